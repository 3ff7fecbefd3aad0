import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";

test("a listed person goes to review, and a confirmed hit denies them", async ({ records }) => {
  const { page } = records;
  const zoltar = { ...person("Zoltar", "Vexmor"), dateOfBirth: "" };
  await records.create(zoltar);
  await expect(records.status).toHaveText("In review");

  await records.search("/screening", zoltar.email);
  await page.getByRole("link", { name: zoltar.name }).click();
  await expect(records.card("The person")).toContainText(zoltar.name);
  await expect(records.card("The listed entry")).toContainText("Zoltar Vexmoor");
  await expect(records.card("The listed entry")).toContainText("14 Mar 1961");
  await expect(records.card("Why they were matched")).toContainText("No birth date to compare");
  await expect(records.card("Decision")).toContainText("The person is denied at once.");

  await page.getByLabel("Comment").fill("Same passport number.");
  await records.press("Confirm match");
  await expect(records.status).toHaveText("Confirmed");

  await page.getByRole("link", { name: "Open customer" }).click();
  await expect(records.status).toHaveText("Denied");
  await expect(records.card("Timeline")).toContainText("In review → Denied");
  await expect(records.card("Timeline")).toContainText("Camille Verity: Same passport number.");
  await expect(page.getByRole("button", { name: "Change status" })).toHaveCount(0);
});

test("a dismissed hit frees a namesake and stays dismissed", async ({ records, reviewer }) => {
  const { page } = records;
  const namesake = { ...person("Morvana", "Skelthorn"), dateOfBirth: "2001-06-30" };
  const identity = await records.create(namesake);
  await page.getByRole("link", { name: "Compare with the list" }).click();
  await expect(records.card("Why they were matched")).toContainText("Birth date differs");
  await reviewer.page.goto(page.url());

  await records.press("Dismiss hit");
  await expect(page.getByText("The hit is dismissed. This person is active.")).toBeVisible();

  await test.step("a second decision is refused", async () => {
    await records.press("Confirm match", reviewer.page);
    await expect(reviewer.page.getByRole("alert")).toContainText("Hit dismissed by Camille Verity");
  });

  await page.goto(identity);
  await records.press("Screen again");
  await expect(page.getByText("Screened again. This person is active.")).toBeVisible();
  await records.search("/screening", namesake.email);
  await expect(page.getByText("Nothing matches")).toBeVisible();
  await records.search("/screening?status=any", namesake.email);
  await expect(page.getByRole("row").filter({ hasText: namesake.name })).toContainText("Dismissed");
});

test("an uploaded list sends a customer to review, and approval leaves the hit open", async ({
  records,
}) => {
  const { page } = records;
  const fenwick = person("Fenwick", "Quarrelsby");
  const identity = await records.create(fenwick);
  await expect(records.status).toHaveText("Active");

  await records.importList("Former members", [
    ["name", "date of birth"],
    [fenwick.name, "the other day"],
  ]);
  await expect(page.getByRole("alert")).toContainText(/line 2/i);
  await records.importList("Former members", [["name"], ["Quarrelsby, Fenwick"]]);
  await expect(page.getByRole("row").filter({ hasText: "Former members" })).toBeVisible();

  await expect(async () => {
    await page.goto(identity);
    await expect(records.status).toHaveText("In review", { timeout: 500 });
  }).toPass({ timeout: 30_000 });

  await records.press("Change status");
  await expect(records.dialog).toContainText("does not dismiss their open hits");
  await records.press("Cancel", records.dialog);
  await records.changeStatus("Active", "Rejoined with the board's consent.");
  await expect(page.getByText("A watchlist hit waits for a decision.")).toBeVisible();

  await records.deleteList("Former members");
});
