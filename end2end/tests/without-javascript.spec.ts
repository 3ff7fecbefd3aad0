import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

const WITHOUT_JAVASCRIPT = { javaScriptEnabled: false };

test("a customer gets past a wrong code, bad uploads and a rejection", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const delroy = person("Delroy", "Fairweather");
  const { front: picture, selfie } = await specimen(delroy.name);
  const customer = await openLink(await merchant.request(delroy), WITHOUT_JAVASCRIPT);
  const alert = customer.page.getByRole("alert");

  await test.step("a wrong code costs one try", async () => {
    const code = await customer.askForCode(delroy);
    await customer.enterCode(code === "000000" ? "111111" : "000000");
    await expect(alert).toContainText("You have 4 more tries");
    await customer.enterCode(code);
    await customer.press("Agree and continue");
  });

  await test.step("a bad upload is refused, and the earlier picture is kept", async () => {
    await customer.press("Driver licence");
    await expect(customer.page.getByRole("button", { name: "Use the camera" })).toBeHidden();
    await customer.upload("Front of your driver licence", picture);

    const back = "Back of your driver licence";
    await customer.upload(back, { ...picture, buffer: Buffer.from("A shopping list") });
    await expect(alert).toContainText("not a picture");
    await customer.upload(back, { ...picture, buffer: Buffer.alloc(27_000_000) });
    await expect(alert).toContainText("25 MB");
    await customer.upload(back, picture);

    await customer.upload("Take a selfie", selfie);
    await expect(customer.page.getByRole("link", { name: "Retake" })).toHaveCount(3);
    await customer.sendForReview();
  });

  await test.step("a rejection gives its reason", async () => {
    await reviewer.reject(delroy, "A thumb covers the number.");
    await customer.page.getByRole("link", { name: "Check for a result" }).click();
    await expect(customer.heading).toHaveText("We could not verify you");
    await expect(customer.page.getByText("A thumb covers the number.")).toBeVisible();
  });

  await test.step("a new try is cleared", async () => {
    await customer.press("Try again");
    await customer.press("Passport");
    await customer.upload("Photo page of your passport", picture);
    // The reason named the ID, so the selfie is kept.
    await customer.sendForReview();
    await reviewer.clear(delroy);
    await customer.page.getByRole("link", { name: "Check for a result" }).click();
    await expect(customer.heading).toHaveText("You are verified");
    await merchant.page.reload();
    await expect(merchant.status).toHaveText("Verified");
  });
});

test("a customer refuses, and the merchant gets nothing", async ({ merchant, openLink }) => {
  const paulette = person("Paulette", "Isaacs");
  const customer = await openLink(await merchant.request(paulette), WITHOUT_JAVASCRIPT);
  await customer.proveContact(paulette);
  await customer.page.getByRole("link", { name: "I do not agree" }).click();
  await customer.press("Refuse");
  await expect(customer.heading).toHaveText("You refused this request");

  await merchant.page.reload();
  await expect(merchant.status).toHaveText("Refused");
  await expect(merchant.page.getByRole("link", { name: "Open report" })).toHaveCount(0);
});
