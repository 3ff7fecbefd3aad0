import { signIn } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";

test("search finds the start of a name in any script, and filters narrow it", async ({
  records,
  reviewer,
}) => {
  const { page } = records;
  for (const [words, name] of [
    ["RENEE beau", "Renée Beaumont"],
    ["ελεν", "Ελένη Παπαδάκη"],
    ["lorna.pett", "Lorna Pettigrew"],
  ] as const) {
    await records.search("/identities", words);
    await expect(page.locator(".row-link")).toHaveText([name]);
  }
  await records.search("/identities", "Соколова");
  await expect(page.getByText("Nothing matches"), "another merchant's record").toBeVisible();

  await records.search("/identities?status=FROZEN", "");
  await expect(page.locator(".row-link")).toHaveText(["Yvonne Delacroix"]);
  await expect(page.getByLabel("Organisation")).toHaveCount(0);

  await reviewer.page.goto("/identities?status=FROZEN");
  await expect(reviewer.page.locator(".row-link")).toHaveCount(2);
  await reviewer.page.getByLabel("Organisation").selectOption("Blue Ridge Car Hire");
  await records.press("Apply", reviewer.page);
  await expect(reviewer.page.locator(".row-link")).toHaveText(["Наталья Соколова"]);
});

test("a status moves only along the lifecycle, and the webhook tells of it", async ({
  records,
  merchant,
  receiver,
}) => {
  const identity = await records.create(person("Odette", "Marchbanks"));
  await merchant.addWebhook(receiver.url);

  await records.press("Change status");
  await expect(records.dialog.locator(".choice")).toHaveText([/^\s*In review/, /^\s*Blocked/]);
  await records.press("Cancel", records.dialog);
  await records.changeStatus("Blocked", "Chargebacks.");
  await expect(records.card("Timeline")).toContainText("Camille Verity: Chargebacks.");

  await expect
    .poll(() => receiver.calls.map((call) => JSON.parse(call.body) as unknown))
    .toMatchObject([{ event: "identity.status_changed", nextStatus: "BLOCKED" }]);
  await merchant.page.goto("/settings/webhooks");
  await merchant.page.getByRole("link", { name: "Status changed" }).click();
  await expect(merchant.page).toHaveURL(identity);
  await merchant.deleteWebhook(receiver.url);
});

test("a record is kept up to date, then deleted", async ({ records, outbox }) => {
  const { page, dialog } = records;
  const wilma = person("Wilma", "Harcourt");
  const identity = await records.create(wilma);

  await test.step("a refused address comes back as it was typed", async () => {
    const addresses = records.card("Addresses");
    await records.press("Add", addresses);
    const address = { Street: "4 Fable Lane", "City or town": "Negril", Country: "Jamaica" };
    await records.submit("Save address", address);
    await expect(dialog.getByLabel("Country")).toHaveAttribute("aria-invalid", "true");
    await records.submit("Save address", { Country: "jm" });
    await records.press("Edit", addresses);
    await records.submit("Save address", { Street: "5 Fable Lane" });
    await expect(addresses.locator(".two-lines")).toHaveText(["5 Fable Lane, Negril, JMPrimary"]);
    await records.press("Remove", addresses);
    await records.submit("Remove address");
    await expect(addresses).toContainText("No address is recorded.");
  });

  await test.step("a phone", async () => {
    const phones = records.card("Phones");
    await records.press("Add", phones);
    await records.submit("Save phone", { Number: "(876) 555-0123" });
    await records.press("Edit", phones);
    await records.submit("Save phone", { Extension: "12" });
    await expect(phones.locator(".two-lines")).toContainText(["+18765550123 ext. 12"]);
    await records.press("Remove", phones);
    await records.submit("Remove phone");
    await expect(phones).toContainText("No phone is recorded.");
  });

  await test.step("metadata and the profile", async () => {
    await records.press("Edit", records.card("Metadata"));
    await records.submit("Save metadata", { Key: "CRM id", Value: "C-77" });
    await expect(dialog.getByRole("alert")).toContainText("A key starts with a small letter");
    await records.submit("Save metadata", { Key: "crm_id" });
    await expect(records.card("Metadata").getByRole("definition")).toHaveText(["C-77"]);
    await records.press("Edit", records.card("Profile"));
    await records.submit("Save profile", { "Display name": "Billie" });
    await expect(page.getByRole("heading", { level: 1 })).toHaveText("Billie");
  });

  await test.step("a code proves the email address", async () => {
    await records.press("Send a code");
    await records.submit("Send code");
    await records.press("Enter code");
    await records.submit("Verify", { "Six-digit code": "000000" });
    await expect(dialog.getByRole("alert")).toContainText("Tries left: 4");
    await records.submit("Verify", { "Six-digit code": await outbox.newestCode(wilma.email) });
    await expect(records.card("Timeline")).toContainText("Email code accepted");
    await records.press("Revoke");
    await records.submit("Revoke factor");
    await expect(records.card("Factors").locator(".badge")).toHaveText("Revoked");
  });

  await test.step("a request names the identity", async () => {
    await page.getByRole("link", { name: "Request verification" }).click();
    await expect(page.getByLabel("Customer's name")).toHaveValue(wilma.name);
    await records.press("Create request");
    await expect(records.status).toHaveText("Waiting for customer");
    await page.goto(identity);
    await expect(records.card("Requests")).toContainText("Asked by Harbour Light");
  });

  await test.step("a corrected name is screened", async () => {
    await records.press("Correct");
    const listed = { "First name": "Thessaly", "Last name": "Wormquist" };
    await records.submit("Save correction", listed);
    await expect(records.status).toHaveText("In review");
  });

  await records.press("Delete");
  await records.submit("Delete identity");
  await expect(page.getByText("The identity is deleted.")).toBeVisible();
  expect((await page.goto(identity))?.status()).toBe(404);
});

test("a viewer is offered nothing that changes a person or decides a hit", async ({ openPage }) => {
  const page = await signIn(await openPage(), "merchant-viewer");
  const main = page.getByRole("main");
  await page.goto("/identities");
  await expect(main.getByRole("link", { name: "New identity" })).toHaveCount(0);

  await page.goto("/screening");
  await main.getByRole("link", { name: "Балтазар Гримволд" }).click();
  await expect(main).toContainText("waits for someone who may decide it");
  await expect(main.locator("button, form")).toHaveCount(0);

  await main.getByRole("link", { name: "Open customer" }).click();
  await expect(main.getByRole("heading", { name: "Timeline" })).toBeVisible();
  await expect(main.locator("button, form")).toHaveCount(0);
  await expect(main.getByRole("link", { name: "Request verification" })).toHaveCount(0);
});
