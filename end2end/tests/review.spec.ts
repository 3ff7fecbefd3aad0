import { Api } from "../support/api.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { importRegister } from "../support/registers.ts";

test("a reviewer adopts the stated TRN and enters the first issue date, without scrolling", async ({
  reviewer,
  outbox,
  openLink,
}) => {
  const { page } = reviewer;
  const noel = person("Noel", "Ashworth");
  await importRegister(outbox.page, `900777123,Noel,Ashworth,${noel.dateOfBirth},Active\n`);
  const customer = await openLink(await Api.merchant().request(noel, "900777123"));
  await customer.submitPassport(noel, await specimen(noel.name));

  await reviewer.openReport(noel);
  expect(await page.locator("html").evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  await expect(page.getByLabel("Region")).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("button", { name: "Reject" })).toBeInViewport({ ratio: 1 });

  await reviewer.typeDetails(noel);
  await page.getByLabel("First issued").fill("2004-03-09");
  await page.getByLabel("Adopt the stated TRN, 900-777-123").check();
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
  await expect(page.getByText(/^First issued\s*9 Mar 2004$/)).toBeVisible();
  await expect(page.getByText(/^TRN\s*900-777-123$/)).toBeVisible();
});

test("the review page gives the customer's standing and leads to their page", async ({
  reviewer: { page },
}) => {
  await page.goto("/identity/results?keywords=rooke");
  await page.getByRole("link", { name: "Damian Rooke" }).click();
  await expect(page.getByText("This customer is in review.")).toBeVisible();
  await page.getByRole("link", { name: "Open customer" }).click();
  await expect(page.getByRole("region", { name: "Standing" })).toContainText(
    "The passport looks like one that was cleared",
  );
});
