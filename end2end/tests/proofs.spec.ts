import type { Page } from "@playwright/test";
import { violations } from "../support/axe.ts";
import { expectLoaded } from "../support/console.ts";
import type { Customer } from "../support/customer.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { type Upload, printLetter, specimen } from "../support/pictures.ts";
import { Records } from "../support/records.ts";
import { initiate } from "../support/requests.ts";

async function fill(page: Page, fields: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label).fill(value);
}

async function sendDocument(customer: Customer, file: Upload): Promise<void> {
  await customer.page.getByLabel("The document").setInputFiles(file);
  await customer.press("Send for review");
}

async function openProof(page: Page, keywords: string): Promise<void> {
  await page.goto(`/identity/proofs?keywords=${encodeURIComponent(keywords)}`);
  await page.locator(".row-link").first().click();
  await page.waitForURL(/\/identity\/proofs\/\w+$/);
  await expect(page.getByRole("link", { name: "Refresh" })).toHaveCount(0, { timeout: 120_000 });
  await expectLoaded(page.getByAltText("Page 1").first());
}

test("an ID with a proof of address is verified, and only the rejected part is sent again", async ({
  browser,
  merchant,
  reviewer,
  openLink,
}) => {
  const nora = person("Nora", "Fenwick");
  await merchant.page.goto("/identity/requests/new");
  await fill(merchant.page, { "Customer's name": nora.name, "Email address": nora.email });
  const required = merchant.page.getByRole("group", { name: "Require" });
  for (const type of ["Identity", "Address"]) await required.getByLabel(type).check();
  await merchant.page.getByRole("button", { name: "Create request" }).click();
  const link = merchant.page.getByRole("textbox", { name: "Verification link" });
  const customer = await openLink(await link.inputValue());

  await test.step("the customer sends both in one visit", async () => {
    await customer.proveContact(nora);
    await expect(customer.page.getByText("Proof of address")).toBeVisible();
    await customer.sendPassport(await specimen(nora.name), "Send a proof of your address");
    expect(await violations(customer.page)).toEqual([]);
    await fill(customer.page, { "Street and number": "7 Quarry Street", "Town or city": "Mona" });
    await sendDocument(customer, {
      name: "a.pdf",
      mimeType: "application/pdf",
      buffer: Buffer.from("%PDF-1.4"),
    });
    await expect(customer.page.getByLabel("The document")).toHaveAttribute("aria-invalid", "true");
    await expect(customer.page.getByLabel("Street and number")).toHaveValue("7 Quarry Street");
    await sendDocument(customer, await printLetter(browser, [nora.name, "17 Quarry St", "Mona"]));
    await expect(customer.heading).toHaveText("We have your documents");
  });

  await test.step("the reviewer clears the ID, and rejects the bill of another house", async () => {
    await reviewer.clear(nora);
    await openProof(reviewer.page, nora.name);
    await expect(reviewer.page.getByText(/Failed: .*address/i)).toBeVisible();
    await reviewer.page.getByLabel("Reason for rejection").selectOption("statementNotShown");
    await reviewer.press("Reject");
    await expect(reviewer.status).toHaveText("Rejected");
    await merchant.page.reload();
    await expect(merchant.status).toHaveText("Waiting for a new try");
  });

  await test.step("the next bill passes, with each match outlined", async () => {
    await customer.page.reload();
    await expect(customer.page.getByText("does not show what you stated")).toBeVisible();
    await sendDocument(
      customer,
      await printLetter(browser, ["Ms N. Fenwick", "7 Quarry St", "Mona"]),
    );
    await expect(customer.heading).toHaveText("We have your documents");
    await openProof(reviewer.page, nora.name);
    await expect(reviewer.page.getByText("Failed:")).toHaveCount(0);
    expect(await reviewer.page.locator(".proof-pages polygon").count()).toBeGreaterThan(2);
    await reviewer.page.setViewportSize({ width: 1280, height: 800 });
    await expect(reviewer.page.getByRole("button", { name: "Clear", exact: true })).toBeInViewport({
      ratio: 1,
    });
    await reviewer.press("Clear");
    await expect(reviewer.status).toHaveText("Cleared");
  });

  await merchant.page.reload();
  await expect(merchant.status).toHaveText("Verified");
  await customer.page.reload();
  await expect(customer.heading).toHaveText("You are verified");
});

test("a company with a holding company and two owners is verified, and retracted when one is listed", async ({
  browser,
  merchant,
  reviewer,
  outbox,
  openLink,
}) => {
  test.setTimeout(400_000);
  const [rhea, direct, indirect] = [
    person("Rhea", "Calloway"),
    person("Ansel", "Thackeray"),
    person("Wilhelmina", "Oduya"),
  ];
  const asked = await initiate(rhea, { verificationRequests: [{ type: "company" }] });
  const representative = await openLink(asked.verificationUrl);
  const { page } = representative;
  const add = (entry: string) => page.getByRole("link", { name: `Add ${entry}` }).click();

  await test.step("the representative verifies, and describes the company", async () => {
    await representative.proveContact(rhea);
    await representative.sendPassport(await specimen(rhea.name), "The company");
    await expect(page.getByLabel("Country")).toHaveValue("JM");
    await fill(page, {
      "Registered name": "Calloway Cranes Limited",
      "Registration number": "771",
    });
    await representative.press("Continue");

    await add("a person who owns shares");
    await fill(page, {
      "Full name": direct.name,
      "Email address": direct.email,
      "Share, in per cent": "140",
    });
    await representative.press("Save");
    await expect(page.getByText("A share cannot be more than 100%.").first()).toBeVisible();
    await expect(page.getByLabel("Email address")).toHaveValue(direct.email);
    expect(await violations(page)).toEqual([]);
    await fill(page, { "Share, in per cent": "40" });
    await representative.press("Save");

    await add("a company that owns shares");
    await fill(page, {
      "Registered name": "Oduya Holdings",
      "Registration number": "772",
      "Share, in per cent": "60",
    });
    await representative.press("Save");
    await expect(page.getByText("No person is listed behind Oduya Holdings.")).toBeVisible();

    await add("a person who owns shares");
    await fill(page, {
      "Full name": indirect.name,
      "Email address": indirect.email,
      "Share, in per cent": "100",
    });
    await page.getByLabel("Shares in which company?").selectOption("Oduya Holdings");
    await representative.press("Save");
    await expect(page.getByText("Owns 100% of Oduya Holdings")).toBeVisible();
    expect(await violations(page)).toEqual([]);
    await page.getByRole("link", { name: "Continue" }).click();
    await sendDocument(representative, await printLetter(browser, ["Calloway Cranes Limited"]));
    await expect(page.getByText("Has not finished yet")).toHaveCount(2);
  });

  await test.step("each owner consents and verifies on a link of their own", async () => {
    for (const owner of [direct, indirect]) {
      const customer = await openLink(await outbox.newestLink(owner.email));
      await expect(customer.page.getByText("Calloway Cranes Limited")).toBeVisible();
      await customer.submitPassport(owner, await specimen(owner.name));
    }
    await page.reload();
    await expect(page.getByText("Has finished")).toHaveCount(2);
  });

  await test.step("the company can be cleared once its people are", async () => {
    await openProof(reviewer.page, "Calloway Cranes");
    await expect(reviewer.page.getByRole("button", { name: "Clear", exact: true })).toBeDisabled();
    for (const one of [rhea, direct, indirect]) await reviewer.clear(one);
    await openProof(reviewer.page, "Calloway Cranes");
    await expect(reviewer.page.locator(".ownership .verifies")).toHaveText([
      /Ansel Thackeray.*40%/,
      /Wilhelmina Oduya.*60%/,
    ]);
    await reviewer.press("Clear");
    await expect(reviewer.status).toHaveText("Cleared");
    await merchant.page.goto(`/identity/requests/${asked.requestId}`);
    await expect(merchant.status).toHaveText("Verified");
  });

  await test.step("an owner is listed, and the company falls with them", async () => {
    const admin = new Records(outbox.page);
    await admin.importList("Owners in the news", [["name"], [indirect.name]]);
    await reviewer.openReport(indirect);
    const hit = reviewer.page.getByRole("link", { name: "Open hit" });
    await expect(async () => {
      await reviewer.page.reload();
      await expect(hit).toBeVisible({ timeout: 500 });
    }).toPass({ timeout: 60_000 });
    await hit.click();
    await reviewer.page.getByRole("button", { name: "Confirm match" }).click();
    await expect(async () => {
      await merchant.page.reload();
      await expect(merchant.status).toHaveText("Retracted", { timeout: 500 });
    }).toPass();
    await page.reload();
    await expect(page.getByRole("main")).not.toContainText(/watchlist|Oduya|You are verified/i);
    await admin.deleteList("Owners in the news");
  });
});
