import { Api } from "../support/api.ts";
import { expectLoaded, signIn, openTab } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { importRegister, uploadRegister } from "../support/registers.ts";

test("a licence yields a validated, cleared TRN", async ({
  merchant,
  reviewer,
  outbox,
  openLink,
}) => {
  const carla = person("Carla", "Mignott");
  const licence = await specimen(carla.name, "driverLicence");
  carla.documentNumber = licence.number;
  await uploadRegister(outbox.page, "900000001,Ann,Lee,,Active\n12,Bo,Lee,,Active\n");
  await expect(
    outbox.page.getByRole("row", { name: /^3 Column trn: A TRN has nine digits/ }),
  ).toBeVisible();
  await importRegister(
    outbox.page,
    `${licence.number},Carla,Mignott,${carla.dateOfBirth},Active\n`,
  );

  const customer = await openLink(await merchant.request(carla));
  await customer.proveContact(carla);
  await customer.press("Agree and continue");
  await customer.press("Driver licence");
  await customer.upload("Front of your driver licence", licence.front);
  await customer.upload("Back of your driver licence", licence.back);
  await customer.upload("Take a selfie", licence.selfie);
  await customer.sendForReview();

  const { page } = reviewer;
  await reviewer.openReport(carla);
  await reviewer.typeDetails(carla);
  await page.getByRole("button", { name: "Check TRN" }).click();
  await expect(page.getByText("The register has this TRN").first()).toBeVisible();
  await expect(page.getByLabel("Date of birth")).toHaveValue(carla.dateOfBirth);
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");

  await openTab(page, "Results", "TRNs");
  await page.getByRole("link", { name: carla.name }).click();
  await expect(reviewer.status).toHaveText("Cleared");
  await expect(page.getByText("The register has this TRN, and nothing differs.")).toBeVisible();
  await expectLoaded(page.getByAltText("Front of ID"));

  await openTab(merchant.page, "Requests", "References");
  await merchant.page.getByLabel("Reference number").fill(carla.reference);
  await merchant.page.getByRole("button", { name: "Check" }).click();
  await expect(
    merchant.page.getByText("This reference belongs to a cleared report."),
  ).toBeVisible();
});

test("a card that a request asks for differs from the register, and is rejected", async ({
  reviewer,
  outbox,
  openLink,
}) => {
  const omar = person("Omar", "Tulloch");
  const card = await specimen(omar.name, "trn");
  await importRegister(outbox.page, `${card.number},Omar,Brissett,1901-01-01,Suspended\n`);
  const customer = await openLink(await Api.merchant().request(omar, true));
  const passport = await specimen(omar.name);
  await customer.proveContact(omar);
  await customer.press("Agree and continue");
  await customer.press("Passport");
  await customer.upload("Photo page of your passport", passport.front);
  await customer.upload("Take a selfie", passport.selfie);
  await customer.press("Send for review");
  await customer.page.getByLabel("Your TRN").fill(card.number);
  await customer.page.getByLabel("A photo of it").setInputFiles(card.front);
  await customer.sendForReview();

  const { page } = reviewer;
  await page.goto(`/identity/trn/results?keywords=${omar.email}`);
  await page.locator(".row-link").click();
  await page.getByRole("button", { name: "Ask the register" }).click();
  for (const field of ["Last name", "Date of birth", "Status"]) {
    await expect(page.getByRole("row", { name: field })).toContainText("Differs");
  }
  await expect(page.getByRole("row", { name: "First name" })).toContainText("Agrees");
  await page.getByLabel("Note to the customer").fill("This TRN is someone else's.");
  await reviewer.press("Reject");
  await expect(reviewer.status).toHaveText("Rejected");
  await customer.page.reload();
  await expect(customer.page.getByText("This TRN is someone else's.")).toBeVisible();
});

test("the link in a ticket SMS opens without a sign-in", async ({ openPage, outbox, openLink }) => {
  const page = await signIn(await openPage(), "traffic-tickets-onboarding-team");
  await page.getByLabel("Licence number or report id").fill("900 418 263");
  await page.getByRole("button", { name: "Find tickets" }).click();
  await expect(page.getByTestId("balance")).toHaveText("J$16,250.50");
  await page.getByLabel("Phone number").fill("876 555 0199");
  await page.getByRole("button", { name: "Send the SMS" }).click();
  await expect(page.getByText("The SMS waits in the outbox")).toBeVisible();

  const driver = await openLink(await outbox.newestLink("+18765550199"));
  await expect(driver.page.getByTestId("balance")).toHaveText("J$16,250.50");
  await expect(driver.page.getByText("Using a phone while driving")).toBeVisible();
  await expect(driver.page.getByRole("button", { name: "Print" })).toBeVisible();
});
