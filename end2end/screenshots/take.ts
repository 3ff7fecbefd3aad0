import type { Page } from "@playwright/test";
import { Api } from "../support/api.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

async function take(page: Page, file: string, address?: string): Promise<void> {
  if (address) await page.goto(address);
  await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
  await page.screenshot({ path: `docs/${file}.png`, animations: "disabled" });
}

test("the pictures of the guides", async ({ reviewer, merchant, openLink }) => {
  const report = await Api.merchant().submit("Imani Rowe", await specimen("Imani Rowe"));
  await Api.operator().analysed(report);
  await take(reviewer.page, "images/queue", "/queue");
  await reviewer.page.goto(`/identity/report/${report}/details`);
  await expect(reviewer.page.getByRole("button", { name: "Rotate: Front of ID" })).toBeVisible();
  await take(reviewer.page, "images/review");

  await take(reviewer.page, "images/dashboard", "/");
  await reviewer.page.goto("/identity/requests?outcome=verified&keywords=ellington");
  await reviewer.page.getByRole("link", { name: "Customer's page" }).first().click();
  await reviewer.page.waitForURL(/identities/);
  await take(reviewer.page, "images/customer-page");

  await take(merchant.page, "images/requests", "/identity/requests");
  await take(merchant.page, "images/insights", "/insights");
  await take(merchant.page, "images/api", "/docs/api");
  const customer = await openLink(await merchant.request(person("Noor", "Haddad")));
  await take(customer.page, "images/customer");
});
