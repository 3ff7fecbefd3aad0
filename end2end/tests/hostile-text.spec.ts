import type { Page } from "@playwright/test";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { drawPicture } from "../support/pictures.ts";

// Closes an attribute and each element whose text HTML reads raw, then opens an element of its own.
const MARKUP = `"'></title></textarea></script><b id=injected>`;

async function expectText(page: Page): Promise<void> {
  await expect(page.getByRole("main")).toContainText(MARKUP);
  await expect(page.locator("#injected")).toHaveCount(0);
}

test("markup in a name, a reference or a note stays text", async ({
  browser,
  merchant,
  reviewer,
  outbox,
  openLink,
}) => {
  const mallory = { ...person("Mallory", MARKUP), reference: MARKUP };
  const picture = await drawPicture(browser, "Passport");

  const link = await merchant.request(mallory);
  await expectText(merchant.page);
  await merchant.page.goto("/identity/requests");
  await expectText(merchant.page);

  const customer = await openLink(link);
  await customer.submitPassport(mallory, picture, picture);

  await test.step("in a refused form", async () => {
    await reviewer.openReport(mallory);
    await expectText(reviewer.page);
    await reviewer.page.getByLabel("Issuer").fill(MARKUP);
    await reviewer.page.getByLabel("Note to the customer").fill(MARKUP);
    await reviewer.page.getByLabel("TRN").fill("not a number");
    await reviewer.press("Clear");
    await expect(reviewer.page.getByLabel("TRN")).toHaveAttribute("aria-invalid", "true");
    await expect(reviewer.page.getByLabel("Issuer")).toHaveValue(MARKUP);
    await expect(reviewer.page.getByLabel("Note to the customer")).toHaveValue(MARKUP);
    await expectText(reviewer.page);
  });

  await test.step("in the reason for a rejection", async () => {
    await reviewer.reject(mallory, MARKUP);
    await expectText(reviewer.page);
    for (const page of [customer.page, outbox.page]) {
      await page.reload();
      await expectText(page);
    }
  });
});

test("markup in a search stays text", async ({ merchant: { page } }) => {
  await page.goto(`/identity/results?keywords=${encodeURIComponent(MARKUP)}`);
  await expect(page.getByRole("searchbox")).toHaveValue(MARKUP);
  await expect(page.locator("#injected")).toHaveCount(0);
});
