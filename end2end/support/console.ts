import { readFile } from "node:fs/promises";
import { type Locator, type Page, expect } from "@playwright/test";
import type { Person } from "./people.ts";
import { demo } from "./server.ts";

export async function signIn(page: Page, role: string): Promise<Page> {
  const login = demo().logins.find((login) => login.role === role);
  if (!login) throw new Error(`The demo has no login for ${role}.`);
  await page.goto("/sign-in");
  await page.getByLabel("Email", { exact: true }).fill(login.email);
  await page.getByLabel("Password", { exact: true }).fill(login.password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await expect(page).toHaveURL("/");
  // The address changes before the scripts that take the keys have run.
  await page.waitForLoadState();
  return page;
}

/** Checks that the browser could fetch and decode the picture. */
export async function expectLoaded(picture: Locator): Promise<void> {
  const width = () => picture.evaluate((image: HTMLImageElement) => image.naturalWidth);
  await expect.poll(width).toBeGreaterThan(0);
}

/** A report's page reloads until its analysis ends, and a page that is half loaded lacks the words too. */
export async function expectAnalysed(page: Page): Promise<void> {
  const isSettled = () =>
    document.readyState === "complete" && !document.body.innerText.includes("are being analysed");
  await expect(async () => expect(await page.evaluate(isSettled)).toBe(true)).toPass({
    timeout: 120_000,
  });
}

/** Follows the link, and gives the text of the file that it saves. */
export async function download(page: Page, link: string): Promise<string> {
  const saving = page.waitForEvent("download");
  await page.getByRole("link", { name: link }).click();
  return readFile(await (await saving).path(), "utf8");
}

/** Opens an area from the sidebar, and then one of its tabs. */
export async function openTab(page: Page, area: string, tab: string): Promise<void> {
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: area }).click();
  await page
    .getByRole("navigation", { name: `${area} area` })
    .getByRole("link", { name: tab })
    .click();
}

/** What merchants and staff both do in the console. */
class Member {
  constructor(readonly page: Page) {}

  /** The state beside the page's heading. */
  get status(): Locator {
    return this.page.getByRole("main").locator(".badge").first();
  }

  /** Finds the person among the results, and opens their newest report. */
  async openReport(person: Person): Promise<void> {
    await this.page.getByRole("navigation").getByRole("link", { name: "Results" }).click();
    await this.page.getByRole("searchbox").fill(person.email);
    await this.page.getByRole("searchbox").press("Enter");
    await this.page.waitForURL(/keywords=/);
    await this.page.locator(".row-link").first().click();
    await this.page.waitForURL(/\/identity\/report\/\w+\/details$/);
    await expectAnalysed(this.page);
  }
}

export class Merchant extends Member {
  /** Returns the customer's link, and stays on the request's page. */
  async request(person: Person, phone = ""): Promise<string> {
    await this.page.goto("/identity/requests/new");
    await this.page.getByLabel("Customer's name").fill(person.name);
    await this.page.getByLabel("Email address").fill(person.email);
    await this.page.getByLabel("Phone number").fill(phone);
    await this.page.getByLabel("Reference number").fill(person.reference);
    await this.page.getByRole("button", { name: "Create request" }).click();
    return this.page.getByRole("textbox", { name: "Verification link" }).inputValue();
  }

  /** Returns the endpoint's signing secret. */
  async addWebhook(url: string): Promise<string> {
    await this.page.goto("/settings/webhooks");
    await this.page.getByLabel("Endpoint URL").fill(url);
    await this.page.getByRole("button", { name: "Add endpoint" }).click();
    return this.page.getByTestId("secret").innerText();
  }

  async deleteWebhook(url: string): Promise<void> {
    await this.page.goto("/settings/webhooks");
    const row = this.page.getByRole("row").filter({ hasText: url });
    await row.getByRole("button", { name: "Delete", exact: true }).click();
    await this.page.getByRole("button", { name: "Delete endpoint" }).click();
    await expect(this.page.getByText("The endpoint is deleted.")).toBeVisible();
  }
}

export class Reviewer extends Member {
  async typeDetails(person: Person): Promise<void> {
    await this.page.getByLabel("First name").fill(person.firstName);
    await this.page.getByLabel("Middle name").clear();
    await this.page.getByLabel("Last name").fill(person.lastName);
    await this.page.getByLabel("Date of birth").fill(person.dateOfBirth);
    await this.page.getByLabel("Document number").fill(person.documentNumber);
    await this.page.getByLabel("Expiry date").fill("2099-04-15");
  }

  async press(button: "Clear" | "Reject"): Promise<void> {
    await this.page.getByRole("button", { name: button, exact: true }).click();
  }

  async clear(person: Person): Promise<void> {
    await this.openReport(person);
    await this.typeDetails(person);
    await this.press("Clear");
    await expect(this.status).toHaveText("Cleared");
  }

  async reject(person: Person, note: string): Promise<void> {
    await this.openReport(person);
    await this.page.getByLabel("Reason for rejection").selectOption({ index: 1 });
    await this.page.getByLabel("Note to the customer").fill(note);
    await this.press("Reject");
    await expect(this.status).toHaveText("Rejected");
  }
}

/** The demo sends no email, so the administrator's outbox stands in for a customer's inbox. */
export class Outbox {
  constructor(readonly page: Page) {}

  async newestLink(recipient: string): Promise<string> {
    await this.page.goto(`/settings/outbox?keywords=${encodeURIComponent(recipient)}`);
    return /http\S+/.exec(await this.page.getByTestId("message-body").first().innerText())![0];
  }

  async newestCode(email: string): Promise<string> {
    await this.page.goto(`/settings/outbox?keywords=${encodeURIComponent(email)}`);
    const message = this.page.getByTestId("message-body").filter({ hasText: /^\d{6} is your/ });
    return (await message.first().innerText()).slice(0, 6);
  }
}
