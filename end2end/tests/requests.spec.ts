import { Reviewer, signIn } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { drawPicture } from "../support/pictures.ts";

test("a merchant extends a request, then withdraws it and its link", async ({
  merchant,
  openLink,
}) => {
  const { page } = merchant;
  const link = await merchant.request(person("Wendy", "Withdrawn"));
  await page.getByRole("button", { name: "Extend by a day" }).click();
  await expect(page.getByText("in 2 days")).toBeVisible();

  await page.getByRole("button", { name: "Withdraw", exact: true }).click();
  await page.getByRole("button", { name: "Withdraw request" }).click();
  await expect(merchant.status).toHaveText("Withdrawn");
  const customer = await openLink(link);
  await expect(customer.heading).toContainText("withdrawn");
});

test("a customer seen in person gets one decision, though two reviewers make one", async ({
  browser,
  merchant,
  reviewer,
  openPage,
}) => {
  const { page } = merchant;
  const customer = person("Ian", "Counter");
  await page.goto("/identity/requests/new");
  await page.getByLabel("Customer's name").fill(customer.name);
  await page.getByLabel("In person").check();
  await page.getByRole("button", { name: "Create request" }).click();
  await expect(page.getByLabel("Email address")).toHaveAttribute("aria-invalid", "true");
  await expect(page.getByLabel("Customer's name")).toHaveValue(customer.name);
  await page.getByLabel("Email address").fill(customer.email);
  await page.getByRole("button", { name: "Create request" }).click();

  await page.getByLabel("Front of ID").setInputFiles(await drawPicture(browser, "Passport"));
  await page.getByRole("button", { name: "Submit for review" }).click();
  await expect(page.getByText("The documents are submitted for review.")).toBeVisible();

  const colleague = new Reviewer(await signIn(await openPage(), "admin"));
  await colleague.openReport(customer);
  await reviewer.clear(customer);
  await colleague.page.getByLabel("Reason for rejection").selectOption({ index: 1 });
  await colleague.press("Reject");
  await expect(colleague.page.getByRole("alert")).toContainText("Report cleared by Owen Pinnock");
  await expect(colleague.status).toHaveText("Cleared");
});

test("a dashboard figure leads to its results, which dates narrow", async ({
  reviewer: { page },
}) => {
  await page.getByRole("link", { name: /^IDs expired \d+$/ }).click();
  await expect(page.getByRole("link", { name: "Winston Garrick" })).toBeVisible();
  await page.getByLabel("To", { exact: true }).fill("2001-01-01");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(page.getByText("Nothing matches")).toBeVisible();
});
