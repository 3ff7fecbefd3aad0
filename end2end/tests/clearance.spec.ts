import { createHmac } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { expectLoaded } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { drawPicture, passportPicture, specimen } from "../support/pictures.ts";

test("a passport goes from request to clearance, and the merchant gets a signed webhook", async ({
  browser,
  merchant,
  reviewer,
  receiver,
  openLink,
}) => {
  const anna = person("Anna", "Eriksson");
  const secret = await merchant.addWebhook(receiver.url);

  const link = await test.step("the merchant asks", async () => {
    const link = await merchant.request(anna);
    await expect(merchant.status).toHaveText("Waiting for customer");
    await expect(merchant.page.getByRole("img", { name: "QR code" })).toBeVisible();
    await expect(merchant.page.getByText("This link was not sent")).toBeVisible();
    return link;
  });

  const customer = await openLink(link);
  await test.step("the customer consents and sends pictures", async () => {
    await customer.proveContact(anna);
    await expect(customer.heading).toHaveText("Share your ID with Harbour Light Credit Union?");
    await customer.press("Agree and continue");
    await customer.press("Passport");
    await customer.upload("Photo page of your passport", await passportPicture());
    await customer.upload("Take a selfie", await drawPicture(browser, "Selfie"));
    await customer.keepAnyway();
    await expectLoaded(customer.page.getByAltText("Front of ID"));
    await customer.sendForReview();
    await merchant.page.reload();
    await expect(merchant.status).toHaveText("In review");
  });

  await test.step("the reviewer compares and clears", async () => {
    await reviewer.openReport(anna);
    await expectLoaded(reviewer.page.getByAltText("Front of ID").first());
    await expectLoaded(reviewer.page.getByAltText("Selfie").first());
    await expect(reviewer.page.getByLabel("Last name")).toHaveValue("ERIKSSON");
    await expect(reviewer.page.getByText("No face was found in the selfie.")).toBeVisible();
    const clear = reviewer.page.getByRole("button", { name: "Clear", exact: true });
    await expect(clear).toBeInViewport({ ratio: 1 });
    await reviewer.typeDetails(anna);
    await clear.click();
    await expect(reviewer.status).toHaveText("Cleared");
  });

  await test.step("the webhook arrives, signed both ways", async () => {
    // Other tests decide this merchant's cases meanwhile.
    const hers = () => receiver.calls.filter((call) => call.body.includes(anna.reference));
    await expect.poll(() => hers().length).toBe(1);
    const { body, headers } = hers()[0]!;
    expect(new Webhook(secret).verify(body, headers)).toMatchObject({
      event: "cleared",
      firstName: anna.firstName,
      lastName: anna.lastName,
      documentNumber: anna.documentNumber,
      referenceNumber: anna.reference,
    });
    expect(() => new Webhook(secret).verify(body.replace("Anna", "Anne"), headers)).toThrow();
    const digest = createHmac("sha256", secret).update(body).digest("hex");
    expect(headers["x-webhook-signature"]).toBe(`sha256=${digest}`);
  });

  await test.step("the customer and the merchant see the result", async () => {
    await expect(customer.heading).toHaveText("You are verified", { timeout: 40_000 });

    await merchant.page.reload();
    await expect(merchant.status).toHaveText("Verified");
    await merchant.page.getByRole("link", { name: "Open report" }).click();
    await expect(merchant.page.getByText(anna.documentNumber)).toBeVisible();
    await expect(merchant.page.getByText("Face match")).toHaveCount(0);
  });

  await merchant.deleteWebhook(receiver.url);
});

test("another customer's document number stops a clearance until it is overridden", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const holder = person("Ingrid", "Salmon");
  const borrower = { ...person("Tobias", "Wray"), documentNumber: holder.documentNumber };
  for (const applicant of [holder, borrower]) {
    const customer = await openLink(await merchant.request(applicant));
    await customer.submitPassport(applicant, await specimen(applicant.name));
  }
  await reviewer.clear(holder);

  await reviewer.openReport(borrower);
  await reviewer.typeDetails(borrower);
  await reviewer.press("Clear");
  await expect(reviewer.page.getByText("Nothing was changed.")).toBeVisible();
  await expect(reviewer.status).toHaveText("Processing");

  await reviewer.page.getByLabel("Clear despite the duplicate").check();
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
});
