import { expectLoaded, openTab } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

test("one document and face under two names is read, found twice, and merged", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const [holder, alias] = [person("Verona", "Maragh"), person("Fiona", "Beckford")];
  const passport = await specimen(holder.name);
  for (const applicant of [holder, alias]) {
    const customer = await openLink(await merchant.request(applicant));
    await customer.submitPassport(applicant, passport);
  }
  const { page } = reviewer;

  await test.step("the reviewer finds the case read and checked", async () => {
    // Analyses finish in any order, and the duplicate shows once both have.
    await reviewer.openReport(holder);
    await reviewer.openReport(alias);
    await expect(page.getByLabel("First name")).toHaveValue("VERONA");
    await expect(page.getByLabel("Document number")).toHaveValue(passport.number);
    await page.getByLabel("Document number").focus();
    await expect(page.locator("polygon.active:visible")).toHaveAttribute(
      "data-value",
      passport.number,
    );
    for (const check of ["Name against the request", "Picture submitted before"]) {
      await expect(page.getByRole("listitem").filter({ hasText: check }).first()).toContainText(
        "Failed",
      );
    }
    await expect(page.getByText("same face, document number")).toBeVisible();
    await expect(page.getByRole("button", { name: "Reject", exact: true })).toBeInViewport({
      ratio: 1,
    });
  });

  await test.step("the merge is previewed, then made", async () => {
    await reviewer.openReport(holder);
    await page.getByRole("link", { name: "Compare and merge" }).click();
    const other = page.locator(".merge-sides .card").filter({ hasText: alias.email });
    await expectLoaded(other.getByAltText("Selfie"));
    await other.getByLabel("Merge").check();
    await page.getByRole("button", { name: "Preview the outcome" }).click();
    await expect(
      page.getByText("Pictures copied to the primary: Front of ID, Selfie."),
    ).toBeVisible();
    await page.getByRole("button", { name: "Merge as previewed" }).click();
    await expect(page.getByText("(1 merged, 0 deleted)")).toBeVisible();
    await expectLoaded(page.getByAltText("Selfie (merged)"));
    await reviewer.press("Clear");
    await expect(reviewer.status).toHaveText("Cleared");
  });

  await merchant.page.reload();
  await expect(merchant.status).toHaveText("Verified");
  await reviewer.openReport(alias);
  await expect(reviewer.status).toHaveText("Duplicate");
});

test("a cleared customer turns their head, and is authenticated", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const leon = person("Leon", "Gayle");
  const passport = await specimen(leon.name);
  const customer = await openLink(await merchant.request(leon));
  await customer.submitPassport(leon, passport);
  await reviewer.clear(leon);

  const { page } = merchant;
  await page.getByRole("button", { name: "Authenticate by face" }).click();
  await page.getByRole("button", { name: "Send the link", exact: true }).click();
  await expect(merchant.status).toHaveText("Waiting");
  await expect(page.getByText("This link was not sent")).toBeVisible();
  const returning = await openLink(
    await page.getByRole("textbox", { name: "Authentication link" }).inputValue(),
  );
  await expect(returning.page.getByLabel("Choose a photo")).toBeHidden();
  await returning.performSelfie(passport);
  await expect(returning.heading).toHaveText("It is you", { timeout: 60_000 });

  await page.reload();
  await expect(merchant.status).toHaveText("Cleared");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await openTab(page, "Results", "Authentications");
  await expect(page.getByRole("row").filter({ hasText: leon.reference })).toContainText("Cleared");
});

test("a selfie from the camera shows the reviewer that it is live", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const sasha = person("Sasha", "Dixon");
  const passport = await specimen(sasha.name);
  const customer = await openLink(await merchant.request(sasha));
  await customer.proveContact(sasha);
  await customer.press("Agree and continue");
  await customer.press("Passport");
  await customer.upload("Photo page of your passport", passport.front);
  await expect(customer.heading).toHaveText("Take a selfie");
  await customer.performSelfie(passport);
  await customer.sendForReview();
  await reviewer.openReport(sasha);
  await expect(reviewer.page.getByText("One person turned their head as asked")).toBeVisible();
});

test("the specimens page draws a document", async ({ merchant: { page } }) => {
  await page.getByRole("navigation").getByRole("link", { name: "Specimens" }).click();
  await page.getByRole("button", { name: "Generate" }).click();
  for (const part of ["Front", "Back", "Selfie"]) await expectLoaded(page.getByAltText(part));
});
