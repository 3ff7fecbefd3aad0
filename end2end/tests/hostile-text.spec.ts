import type { Page } from "@playwright/test";
import { answerLeaveWarning, expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

// Closes an attribute and each element whose text HTML reads raw, then opens an element of its own.
const MARKUP = `"'></title></textarea></script><b id=injected>`;

async function expectText(page: Page): Promise<void> {
  await expect(page.getByRole("main")).toContainText(MARKUP);
  await expect(page.locator("#injected")).toHaveCount(0);
}

test("markup in a name, a reference or a note stays text", async ({
  merchant,
  reviewer,
  outbox,
  openLink,
}) => {
  const mallory = { ...person("Mallory", MARKUP), reference: MARKUP };

  const link = await merchant.request(mallory);
  await expectText(merchant.page);
  await merchant.page.goto("/identity/requests");
  await expectText(merchant.page);

  const customer = await openLink(link);
  await customer.submitPassport(mallory, await specimen(mallory.name));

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
    const warning = answerLeaveWarning(reviewer.page, "leave");
    await Promise.all([warning, reviewer.reject(mallory, MARKUP)]);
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

test("markup in an identity, a watchlist or a comment stays text", async ({ records }) => {
  const { page } = records;
  const mallory = person("Marlowe", MARKUP);
  await records.importList(`List ${MARKUP}`, [
    ["name", "aliases", "notes"],
    [mallory.name, `Alias ${MARKUP}`, MARKUP],
  ]);
  await expectText(page);
  const identity = await records.create(mallory);
  await expectText(page);

  await test.step("in a refused dialog, and once saved", async () => {
    await records.press("Edit", records.card("Metadata"));
    await records.submit("Save metadata", { Key: MARKUP, Value: MARKUP });
    await expect(records.dialog.getByLabel("Key").first()).toHaveAttribute("aria-invalid", "true");
    await expect(records.dialog.getByLabel("Value").first()).toHaveValue(MARKUP);
    await expectText(page);
    await records.submit("Save metadata", { Key: "note" });
    await records.press("Add", records.card("Addresses"));
    await records.submit("Save address", { Street: MARKUP, "City or town": MARKUP, Country: "JM" });
    await records.changeStatus("Frozen", MARKUP);
    for (const title of ["Metadata", "Addresses", "Timeline"]) {
      await expect(records.card(title)).toContainText(MARKUP);
    }
    await expectText(page);
  });

  for (const list of ["/identities", "/screening"]) {
    await records.search(list, mallory.email);
    await expectText(page);
  }
  await page.getByRole("link", { name: mallory.name }).click();
  await page.getByLabel("Comment").fill(MARKUP);
  await records.press("Dismiss hit");
  await expect(records.status).toHaveText("Dismissed");
  await expect(records.card("Decision")).toContainText(MARKUP);
  await expectText(page);

  await page.goto(identity);
  await records.press("Delete");
  await records.submit("Delete identity");
  await expect(page.getByText("The identity is deleted.")).toBeVisible();
  await records.deleteList(MARKUP);
});
