import { Api, IDENTITY } from "../support/api.ts";
import { expect, test } from "../support/fixtures.ts";
import { messagesTo } from "../support/foreign-customer.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { initiate } from "../support/requests.ts";

const JAMAICAN = /\bTRN\b|taxpayer|parish|Jamaica|\b876\b/i;

test.use({ serverFlags: [["--country", "GB"], { scope: "worker" }] });

test("outside Jamaica, a customer meets no TRN and no parish", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const freya = person("Freya", "Holt");
  await merchant.page.goto("/identity/requests/new");
  await expect(merchant.page.getByRole("main")).not.toContainText(JAMAICAN, { useInnerText: true });
  const customer = await openLink(await merchant.request(freya));
  const { page } = customer;
  const expectNothingJamaican = async (words: string) => {
    await expect(page.getByText(words).first()).toBeVisible();
    expect.soft(await page.locator("body").textContent(), words).not.toMatch(JAMAICAN);
  };

  await expectNothingJamaican("Send me a code");
  await customer.proveContact(freya);
  await expectNothingJamaican("The details on your ID");
  await customer.sendPassport(await specimen(freya.name));
  await reviewer.openReport(freya);
  await reviewer.typeDetails(freya);
  await reviewer.page.getByLabel("Address", { exact: true }).fill("4 Fern Row");
  await reviewer.page.getByLabel("Region").fill("Kent");
  await reviewer.page.getByLabel("Postal code").fill("CT1 2AB");
  await reviewer.press("Clear");
  await expect(customer.heading).toHaveText("You are verified", { timeout: 40_000 });

  await page.goto((await initiate(freya, {}, Api.merchant(1))).verificationUrl);
  await customer.proveContact(freya);
  await expectNothingJamaican("You are already verified");

  await page.goto("/me");
  await page.getByLabel("Email address or phone number").fill("12");
  await customer.press("Send me a code");
  await expectNothingJamaican("Enter a phone number");
  await customer.signIn(freya.email);
  await expectNothingJamaican("Your reports");
  await page.getByRole("link", { name: "Manage" }).click();
  await expectNothingJamaican("Region only");
  await page.getByLabel("Full address").check();
  await expect(page.getByRole("region", { name: "Badge" })).toContainText(/Kent,? CT1 2AB/);
  expect((await page.goto("/me/trn"))!.status()).toBe(404);
  expect(JSON.stringify(await messagesTo(freya.email))).not.toMatch(JAMAICAN);
});

test("a phone number without a country code is of the installation's country", async () => {
  const terms = { emailAddress: undefined, phoneNumber: "07400 123456" };
  const { requestId } = await initiate(person("Owen", "Pryce"), terms);
  const request = await Api.merchant().call("GET", `${IDENTITY}/requests/${requestId}/details`);
  expect(JSON.stringify(request)).toContain("+447400123456");
});
