import { expectLoaded } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

test("the camera takes the document, and a picture of nothing is asked for again", async ({
  merchant,
  openLink,
}) => {
  const kemar = person("Kemar", "Ashby");
  const customer = await openLink(await merchant.request(kemar));
  await customer.proveContact(kemar);
  await customer.press("Agree and continue");
  await customer.press("Passport");

  await customer.press("Use the camera");
  await customer.press("Take the photo");
  await expectLoaded(customer.page.getByAltText("Your photo"));
  await expect(customer.page.locator("video")).toHaveJSProperty("srcObject", null);
  await customer.usePhoto();
  await customer.keepAnyway();
  await expect(customer.heading).toHaveText("Take a selfie");
});

test("a photo that is chosen before the script arrives is shown", async ({
  merchant,
  openLink,
}) => {
  const ray = person("Ray", "Slowline");
  const customer = await openLink(await merchant.request(ray));
  await customer.proveContact(ray);
  await customer.press("Agree and continue");
  const { page } = customer;
  const { front } = await specimen(ray.name);
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => released.then(() => route.continue()));
  await customer.press("Passport");
  await page.getByLabel("Choose a photo").setInputFiles(front);
  release();
  await expectLoaded(page.getByAltText("Your photo"));
});

test("a camera that is not allowed leaves the file upload", async ({ merchant, openLink }) => {
  const joy = person("Joy", "Lindo");
  const customer = await openLink(await merchant.request(joy), { permissions: [] });
  await customer.proveContact(joy);
  await customer.press("Agree and continue");
  await customer.press("Passport");

  await customer.press("Use the camera");
  await expect(customer.page.getByRole("alert")).toContainText("could not open your camera");
  await customer.upload("Photo page of your passport", (await specimen(joy.name)).front);
  await expect(customer.heading).toHaveText("Take a selfie");
});
