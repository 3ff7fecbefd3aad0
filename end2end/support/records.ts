import { type Locator, type Page, expect } from "@playwright/test";
import type { Person } from "./people.ts";

/** The pages on which a merchant keeps its identities and watchlists. */
export class Records {
  constructor(readonly page: Page) {}

  /** A person's status, or on another page the state beside its heading. */
  get status(): Locator {
    return this.page
      .locator("[data-testid=status], main:not(:has([data-testid=status])) .page-title .badge")
      .first();
  }

  get standing(): Locator {
    return this.page.getByRole("region", { name: "Standing" });
  }

  /** The one dialog that is open. */
  get dialog(): Locator {
    return this.page.getByRole("dialog");
  }

  card(title: string): Locator {
    const heading = this.page.getByRole("heading", { name: title, exact: true });
    return this.page.locator("section.card").filter({ has: heading });
  }

  async press(name: string, within: Locator | Page = this.page): Promise<void> {
    await within.getByRole("button", { name, exact: true }).click();
  }

  /** Fills the open dialog's fields by their labels, and presses its button. */
  async submit(button: string, fields: Record<string, string> = {}): Promise<void> {
    for (const [label, value] of Object.entries(fields)) {
      await this.dialog.getByLabel(label, { exact: true }).first().fill(value);
    }
    await this.press(button, this.dialog);
  }

  /** Stays on the new identity's page, and returns its address. */
  async create(person: Person): Promise<string> {
    await this.page.goto("/identities");
    await this.page.getByRole("link", { name: "New identity" }).click();
    await this.page.getByLabel("First name").fill(person.firstName);
    await this.page.getByLabel("Last name").fill(person.lastName);
    await this.page.getByLabel("Date of birth").fill(person.dateOfBirth);
    await this.page.getByLabel("Email address").fill(person.email);
    await this.press("Create and screen");
    await this.page.waitForURL(/\/identities\/id_\w+$/);
    return this.page.url();
  }

  async changeStatus(status: string, comment: string): Promise<void> {
    await this.press("Change status");
    await this.dialog.getByRole("radio", { name: `${status}:` }).check();
    await this.submit("Save status", { Comment: comment });
    await expect(this.status).toHaveText(status);
  }

  async search(path: string, words: string): Promise<void> {
    await this.page.goto(path);
    await this.page.getByRole("searchbox").fill(words);
    await this.press("Apply");
    await this.page.waitForURL(/keywords=/);
  }

  async importList(name: string, rows: string[][]): Promise<void> {
    const line = (row: string[]) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");
    const buffer = Buffer.from(`${rows.map(line).join("\r\n")}\r\n`);
    await this.page.goto("/settings/watchlists");
    await this.page
      .getByLabel("Files", { exact: true })
      .setInputFiles({ name: "list.csv", mimeType: "text/csv", buffer });
    await this.page.getByLabel("Name of your own list").fill(name);
    await this.press("Import");
  }

  async deleteList(name: string): Promise<void> {
    await this.page.goto("/settings/watchlists");
    await this.press("Delete", this.page.getByRole("row").filter({ hasText: name }));
    await this.submit("Delete list");
    await expect(this.page.getByText("The list is deleted.")).toBeVisible();
  }
}
