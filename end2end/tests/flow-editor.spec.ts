import type { Locator, Page } from "@playwright/test";
import { Api } from "../support/api.ts";
import { violations } from "../support/axe.ts";
import { signIn } from "../support/console.ts";
import { answerLeaveWarning, expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { initiate } from "../support/requests.ts";

const FLOWS = "/settings/flows";
const MARKUP = `<b>bold</b> & "quoted" </textarea>`;

/** The page on which a flow is made or changed. */
class Editor {
  constructor(readonly page: Page) {}

  static async open(page: Page, name: string): Promise<Editor> {
    await page.goto(FLOWS);
    await page.getByRole("link", { name: "New flow" }).click();
    await page.waitForLoadState();
    const editor = new Editor(page);
    await editor.field("Name").fill(name);
    return editor;
  }

  get preview(): Locator {
    return this.page.getByTitle("The customer's pages").contentFrame().locator(".flow-screens");
  }

  field(label: string, within: Locator | Page = this.page): Locator {
    return within.getByLabel(label, { exact: true });
  }

  question(number: number): Locator {
    return this.page.getByRole("group", { name: `Question ${number}`, exact: true });
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.page.waitForLoadState();
  }

  async addQuestion(number: number, words: string, answer: string): Promise<Locator> {
    const question = this.question(number);
    if (await question.isHidden()) await this.page.getByText("Add a question").click();
    await this.field("Question", question).fill(words);
    await this.field("Answer", question).selectOption({ label: answer });
    return question;
  }

  async acceptOnlyPassports(): Promise<void> {
    for (const other of ["Driver licence", "National ID card", "Voter ID", "Residence permit"]) {
      await this.field(other).uncheck();
    }
  }

  async save(version: number): Promise<void> {
    await this.press("Save flow");
    await expect(this.page.getByText("The flow is saved.")).toBeVisible();
    await expect(this.page.locator(".page-title .badge")).toHaveText(`Version ${version}`);
  }
}

function card(page: Page, title: string): Locator {
  return page.locator(".card").filter({ has: page.getByRole("heading", { name: title }) });
}

test("a flow is made beside its preview, changed, made the default and deleted", async ({
  merchant: { page },
  openLink,
}) => {
  const editor = await Editor.open(page, "Car loans");
  const { preview } = editor;

  await test.step("the preview follows the typing, and saves nothing", async () => {
    await expect(preview).toContainText("Driver licence");
    await editor.acceptOnlyPassports();
    await editor.field("Issued by").fill("jm, ES");
    await editor.field("Minimum age").fill("21");
    await editor.field("Demand a live selfie").check();
    await expect(preview).toContainText("turn your head");
    await editor.field("Your own text").fill(MARKUP);
    await expect(preview.getByText(MARKUP), "it scrolls to the change").toBeInViewport();
    await editor.addQuestion(1, "What is the car for?", "Text");
    await expect(preview).toContainText("What is the car for?");
    await expect(preview).toContainText("issued by Jamaica or Spain");
    await expect(preview).toContainText("You must be 21 or older.");
    await expect(preview).not.toContainText("Driver licence");
    await expect(editor.field("Question", editor.question(1))).toHaveValue("What is the car for?");
    const saved = await Api.merchant().call("GET", "/api/v1/merchant/flows");
    expect(JSON.stringify(saved)).not.toContain("Car loans");
  });

  await test.step("and shows each language", async () => {
    await editor.question(1).getByText("Other languages").click();
    await editor.field("Question in Español", editor.question(1)).fill("¿Para qué es el coche?");
    await editor.field("Shown in").selectOption("es");
    await expect(preview).toContainText("¿Para qué es el coche?");
    await expect(preview).toContainText("Pasaporte");
    await expect(preview).toHaveAttribute("lang", "es");
  });

  await editor.save(1);
  const address = page.url();
  await expect(editor.field("Issued by")).toHaveValue("JM, ES");
  await expect(editor.field("Your own text")).toHaveValue(MARKUP);
  const firstScreen = async () => {
    const { verificationUrl } = await initiate(person("Tess", "Okafor"));
    return (await openLink(verificationUrl)).page;
  };
  await expect((await firstScreen()).getByRole("main")).not.toContainText("or older");

  await editor.field("Use it for every request that names no flow").check();
  await editor.field("Minimum age").fill("25");
  await editor.save(2);
  const begun = await firstScreen();
  await expect(begun.getByRole("main")).toContainText("You must be 25 or older.");
  await page.goto(FLOWS);
  const row = page.getByRole("row", { name: "Car loans" });
  await expect(row).toContainText("Default");
  await expect(row).toContainText("Only a passport · from JM, ES · 25 or older · live selfie");

  await row.getByRole("link").click();
  await page.waitForURL(address);
  await editor.field("Minimum age").fill("30");
  await editor.field("Remove this question").check();
  await editor.save(3);
  await expect(preview).not.toContainText("A few questions");

  await editor.press("Delete");
  await editor.press("Delete flow");
  await expect(page.getByText("The flow is deleted.")).toBeVisible();
  await expect(row).toBeHidden();
  await expect((await firstScreen()).getByRole("main")).not.toContainText("or older");
  await begun.reload();
  await expect(begun.getByRole("main"), "it keeps its version").toContainText("25 or older");
});

test("a refused flow points at each field, and keeps what was typed", async ({
  merchant: { page },
}) => {
  const editor = await Editor.open(page, "Faulty");
  await editor.field("Your own text").fill("We keep your ID for seven years.");
  await expect(editor.preview).toContainText("seven years");
  const question = await editor.addQuestion(1, "Which branch?", "One of several choices");
  const faults: [Locator, string, RegExp, string][] = [
    [editor.field("Sites that may embed it"), "https://a.example/pay", /no path/, ""],
    [editor.field("Issued by"), "JM, XX", /no country/, "JM"],
    [editor.field("Minimum age"), "200", /120/, "18"],
    [editor.field("Hours that the link works"), "721", /720/, "720"],
    [editor.field("Your privacy notice"), "http://a.example/privacy", /https/i, ""],
    [editor.field("Choices", question), "North\nNorth", /the same/, "North\nSouth"],
  ];
  for (const [field, wrong] of faults) await field.fill(wrong);
  await expect(page.getByText(/The preview waits for this.*120.*minimumAge/)).toBeVisible();
  await expect(editor.preview, "the last good screens stay").toContainText("seven years");

  await editor.press("Save flow");
  for (const [field, wrong, message] of faults) {
    await expect(field).toHaveAttribute("aria-invalid", "true");
    await expect(field).toHaveAccessibleDescription(message);
    await expect(field).toHaveValue(wrong);
  }
  await expect(faults[0]![0]).toBeFocused();
  await expect(editor.field("Name")).toHaveValue("Faulty");
  await expect(editor.field("Your own text")).toHaveValue("We keep your ID for seven years.");
  expect(await violations(page)).toEqual([]);

  for (const [field, , , right] of faults) await field.fill(right);
  await expect(editor.preview).toContainText("South");
  await expect(page.getByText("The preview waits")).toBeHidden();
  await editor.acceptOnlyPassports();
  await editor.field("Passport").uncheck();
  await editor.press("Save flow");
  await expect(editor.field("Passport")).toHaveAccessibleDescription(/nobody can be verified/);
  await editor.field("Passport").check();
  await editor.field("Issued by").fill("XX");
  await page.setViewportSize({ width: 1280, height: 800 });
  await editor.press("Save flow");
  await expect(editor.field("Issued by")).toBeFocused();
  const [error, bar] = [page.locator(".field-error"), page.locator(".flow-save")];
  const { y, height } = (await error.boundingBox())!;
  expect(y + height, "Save does not cover it").toBeLessThan((await bar.boundingBox())!.y);
  await editor.field("Issued by").clear();
  await editor.save(1);
});

test("leaving a flow that is not saved asks first, also after adding a question", async ({
  merchant: { page },
}) => {
  const editor = await Editor.open(page, "Unsaved");
  await editor.addQuestion(1, "Why?", "Text");
  await editor.press("Keep it, and add another");
  await expect(editor.field("Question", editor.question(2))).toBeFocused();
  await expect(editor.field("Question", editor.question(1))).toHaveValue("Why?");
  const leave = page.getByRole("navigation").getByRole("link", { name: "Results" });
  await Promise.all([answerLeaveWarning(page, "stay"), leave.click({ noWaitAfter: true })]);
  await editor.save(1);
});

test("without JavaScript, a button renews the preview", async ({ records: { page } }) => {
  const editor = await Editor.open(page, "No script");
  await editor.field("Minimum age").fill("40");
  await editor.press("Renew the preview");
  await expect(editor.preview).toContainText("You must be 40 or older.");
  await editor.field("Name").press("Enter");
  await expect(page.getByText("The flow is saved.")).toBeVisible();
});

test("a customer's answers and consent reach the merchant and the reviewer", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const { page } = merchant;
  const editor = await Editor.open(page, "Mortgages");
  await editor.acceptOnlyPassports();
  const funds = await editor.addQuestion(1, "Source of funds", "One of several choices");
  await editor.field("Choices", funds).fill("Salary\nInheritance");
  for (const [number, words, answer] of [
    [2, "Your employer", "Text"],
    [3, "First day there", "Date"],
    [4, "Do you hold public office?", "Yes or no"],
  ] as const) {
    await editor.press("Keep it, and add another");
    await expect(editor.question(number)).toBeVisible();
    await editor.addQuestion(number, words, answer);
  }
  await editor.field("Your own text").fill("We keep your ID for seven years.");
  await editor.field("Your privacy notice").fill("https://shop.example/privacy");
  await editor.field("Add a separate box for biometrics").check();
  await editor.save(1);

  const iris = person("Iris", "Monteith");
  await page.goto("/identity/requests/new");
  await page.getByLabel("Customer's name").fill(iris.name);
  await page.getByLabel("Email address").fill(iris.email);
  await editor.field("Flow").selectOption({ label: "Mortgages" });
  await editor.press("Create request");
  await expect(page.getByText("Mortgages, version 1")).toBeVisible();

  const link = await page.getByRole("textbox", { name: "Verification link" }).inputValue();
  const customer = await openLink(link);
  const phone = customer.page;
  await customer.proveContact(iris);
  await phone.getByLabel("Inheritance").check();
  await phone.getByLabel("Your employer").fill(MARKUP);
  await phone.getByLabel("First day there").fill("2019-03-04");
  await phone.getByLabel("No", { exact: true }).check();
  expect(await violations(phone)).toEqual([]);
  await customer.press("Continue");
  await expect(phone.getByText("We keep your ID for seven years.")).toBeVisible();
  await page.reload();
  await expect(page.getByRole("main"), "not before the consent").not.toContainText("Inheritance");
  await phone.getByLabel("I agree that my face is measured").check();
  expect(await violations(phone)).toEqual([]);
  await customer.sendPassport(await specimen(iris.name));

  await page.reload();
  await reviewer.openReport(iris);
  const tab = reviewer.page.locator(".tab", { hasText: "Request" });
  await expect(tab.locator(".badge"), "the count of answers").toHaveText("4");
  await tab.click();
  for (const shown of [page, reviewer.page]) {
    await expect(shown.locator(".answers")).toBeVisible();
    await expect(shown.locator(".answers > div")).toHaveText([
      "Source of fundsInheritance",
      `Your employer${MARKUP}`,
      "First day there4 Mar 2019",
      "Do you hold public office?No",
    ]);
    expect(await violations(shown)).toEqual([]);
  }
  const consent = card(page, "Consent");
  await expect(consent).toContainText("127.0.0.1");
  await expect(consent).toContainText("Agreed to separately");
  await consent.getByText("The exact text").click();
  await expect(consent.getByText(/seven years.*my face is measured/s)).toBeVisible();
});

test("Simulate takes a request to an outcome, and offers only those that can follow", async ({
  merchant,
  openPage,
}) => {
  const { page } = merchant;
  await merchant.request(person("Silas", "Grant"));
  const [open, dialog] = [page.getByRole("button", { name: "Simulate" }), page.getByRole("dialog")];
  const viewer = await signIn(await openPage(), "merchant-viewer");
  await viewer.goto(page.url());
  await expect(viewer.getByRole("heading", { name: "Silas Grant" })).toBeVisible();
  await expect(viewer.getByRole("button", { name: "Simulate" })).toBeHidden();

  for (const outcome of ["In review", "Verified", "Access revoked"]) {
    await open.click();
    const options = await dialog.getByRole("option").allTextContents();
    expect(options.includes("Refused"), "only before the consent").toBe(outcome === "In review");
    expect(await violations(page)).toEqual([]);
    await dialog.getByLabel("Outcome").selectOption({ label: outcome });
    await dialog.getByRole("button", { name: "Simulate it" }).click({ timeout: 90_000 });
    await expect(merchant.status).toHaveText(outcome, { timeout: 90_000 });
  }
  await expect(open).toBeHidden();
});

test("the list and the editor pass axe and fit a phone", async ({ merchant: { page } }) => {
  const editor = await Editor.open(page, "Savings accounts for people who live abroad");
  const question = await editor.addQuestion(1, "Which branch?", "One of several choices");
  await editor.field("Choices", question).fill("North\nSouth");
  await editor.save(1);
  for (const url of [page.url(), FLOWS]) {
    await page.goto(url);
    for (const summary of await page.locator(".flow-more > summary").all()) await summary.click();
    for (const width of [1280, 390]) {
      await page.setViewportSize({ width, height: 800 });
      expect(await violations(page)).toEqual([]);
      const tooWide = await page
        .locator("html, .card")
        .evaluateAll(
          (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth + 1).length,
        );
      expect(tooWide, `${url} at ${width}`).toBe(0);
    }
  }
});
