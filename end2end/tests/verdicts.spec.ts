import { Api, IDENTITY } from "../support/api.ts";
import { expectAnalysed } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import type { Receiver } from "../support/receiver.ts";
import { Records } from "../support/records.ts";

const bodies = (receiver: Receiver) =>
  receiver.calls.map((call) => JSON.parse(call.body) as Record<string, unknown>);

test("a listed person goes from the link to a blocked clearance", async ({
  merchant,
  reviewer,
  receiver,
  openLink,
}) => {
  const listed = person("Baltazar", "Grimvold");
  await merchant.addWebhook(receiver.url);
  const customer = await openLink(await merchant.request(listed));
  await customer.submitPassport(listed, await specimen(listed.name));
  const { page } = reviewer;
  const clear = page.getByRole("button", { name: "Clear", exact: true });

  await test.step("the hit is on the page, and stops the page and the API", async () => {
    await reviewer.openReport(listed);
    await expect(page.locator(".desk-question")).toContainText("resembles Baltazar Grimvold");
    await expect(clear).toBeDisabled();
    const requestId = /\/report\/(\w+)/.exec(page.url())?.[1];
    const decision = { requestId, status: "cleared", decision: {} };
    await expect(
      Api.operator().call("POST", `${IDENTITY}/report/decision`, decision),
    ).rejects.toThrow('"status":"blocked"');
  });

  await test.step("the reviewer confirms it without leaving, and keeps what was typed", async () => {
    await page.getByLabel("Middle name").fill("Typed");
    await page.getByRole("button", { name: "Settle hit" }).click();
    await expect(page.getByRole("dialog")).toContainText("Utopian Moon Mining");
    await page.getByRole("dialog").getByLabel("Comment").fill("The same birthplace.");
    await page.getByRole("button", { name: "Confirm match" }).click();
    await expect(page.getByRole("button", { name: "Settle hit" })).toHaveCount(0);
    await expect(page.getByLabel("Middle name")).toHaveValue("Typed");
    await expect(clear).toBeDisabled();
  });

  await merchant.page.reload();
  await expect(merchant.status).toHaveText("In review");
  await customer.page.reload();
  await expect(customer.page.getByRole("main")).not.toContainText(/watchlist|sanction|verified/i);
  expect(bodies(receiver).filter((body) => body.event === "cleared")).toEqual([]);
  await merchant.deleteWebhook(receiver.url);
});

test("a namesake is cleared once the hit is dismissed", async ({ reviewer }) => {
  const name = "Xenofon Fantastikos";
  const report = await Api.merchant().submit(name, await specimen(name));
  const { page } = reviewer;
  await page.goto(`/identity/report/${report}/details`);
  await expectAnalysed(page);
  await page.setViewportSize({ width: 1280, height: 800 });
  await page.getByRole("button", { name: "Settle hit" }).click();
  const dismiss = page.getByRole("button", { name: "Dismiss hit" });
  await expect(dismiss).toBeInViewport({ ratio: 1 });
  await dismiss.click();
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
});

test("a cleared customer is listed later, and the merchant's receiver gets the retraction", async ({
  merchant,
  reviewer,
  outbox,
  receiver,
  openLink,
}) => {
  const odile = person("Odile", "Marchbanks");
  await merchant.addWebhook(receiver.url);
  const customer = await openLink(await merchant.request(odile));
  await customer.submitPassport(odile, await specimen(odile.name));
  await reviewer.clear(odile);
  await expect.poll(() => bodies(receiver)).toMatchObject([{ outcome: "verified" }]);

  const admin = new Records(outbox.page);
  await admin.importList("Late news", [["name"], [odile.name]]);
  const hit = reviewer.page.getByRole("link", { name: "Open hit" });
  await expect(async () => {
    await reviewer.page.reload();
    await expect(hit).toBeVisible({ timeout: 500 });
  }).toPass({ timeout: 60_000 });
  await hit.click();
  await expect(reviewer.page.getByText("is told that it no longer stands")).toBeVisible();
  await reviewer.page.getByRole("button", { name: "Confirm match" }).click();

  await expect
    .poll(() => bodies(receiver)[1])
    .toMatchObject({
      event: "rejected",
      final: true,
      retracted: true,
      retractionCause: "denied",
      outcome: "retracted",
      referenceNumber: odile.reference,
    });
  await merchant.page.reload();
  await expect(merchant.status).toHaveText("Retracted");
  await customer.page.reload();
  await expect(customer.page.getByRole("main")).not.toContainText(/watchlist|You are verified/i);

  await admin.deleteList("Late news");
  await merchant.deleteWebhook(receiver.url);
});

test("the case file keeps a value as read, and an overturn says who is told", async ({
  reviewer,
}) => {
  const passport = await specimen("Corinne Ashdown");
  const report = await Api.merchant().submit("Corinne Ashdown", passport);
  const { page } = reviewer;
  await page.goto(`/identity/report/${report}/details`);
  await expectAnalysed(page);
  await page.getByLabel("Document number").fill("Z0000001");
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");

  await page.getByRole("button", { name: "Overturn", exact: true }).click();
  await expect(page.getByRole("dialog")).toContainText("Harbour Light Credit Union");
  await page.getByRole("dialog").getByLabel("Reason").fill("The number was mistyped.");
  await page.getByRole("button", { name: "Overturn clearance" }).click();
  await expect(reviewer.status).toHaveText("Rejected");

  await page.getByRole("link", { name: "Case file" }).click();
  await expect(page.getByRole("main")).toContainText(
    `Z0000001Read as: ${passport.number}. Changed by Owen Pinnock.`,
  );
});

test("a form that was opened during the analysis comes back with what is new", async ({
  openPage,
  reviewer,
}) => {
  const passport = await specimen("Harriet Quill");
  const storageState = await reviewer.page.context().storageState();
  const page = await openPage({ storageState, javaScriptEnabled: false });
  // The analyses ahead of it keep this one waiting. If it is quicker than the page, we send another.
  const ahead = await specimen("Ahead Inline");
  let report = "";
  await expect(async () => {
    for (let turn = 0; turn < 2; turn++) await Api.merchant().submit("Ahead Inline", ahead);
    report = await Api.merchant().submit("Harriet Stone", passport);
    await page.goto(`/identity/report/${report}/details`);
    expect(await page.getByLabel("Document number").inputValue()).toBe("");
  }).toPass();
  await page.getByLabel("First name").fill("Hattie");
  await Api.operator().analysed(report);

  await page.getByRole("button", { name: "Clear", exact: true }).click();
  await expect(page.getByRole("alert").first()).toContainText("Nothing was decided");
  await expect(page.getByLabel("First name")).toHaveValue("Hattie");
  await expect(page.getByLabel("Document number")).toHaveValue(passport.number);
  await expect(page.getByText("Failed: Name against the request")).toBeVisible();
});

test("a merge does what is selected, not what was previewed before", async ({ reviewer }) => {
  const passport = await specimen("Gail Thornbury");
  const [first, second] = [
    await Api.merchant(0).submit("Gail Thornbury", passport),
    await Api.merchant(1).submit("Gail Thornbury", passport),
  ];
  for (const report of [first, second]) await Api.operator().analysed(report);
  const { page } = reviewer;
  await page.goto(`/identity/report/${first}/details`);
  await page.getByRole("link", { name: "Compare and merge" }).click();
  const choose = (fate: string) => page.locator(`[name="${second}"][value="${fate}"]`).check();

  await choose("delete");
  await page.getByRole("button", { name: "Preview the outcome" }).click();
  await page.waitForURL(/=delete/);
  await choose("merge");
  await page.getByRole("button", { name: "Merge as previewed" }).click();
  await expect(page.getByText("Nothing was merged")).toBeVisible();
  await page.getByRole("button", { name: "Merge as previewed" }).click();
  await expect(page.getByText("(1 merged, 0 deleted)")).toBeVisible();
});
