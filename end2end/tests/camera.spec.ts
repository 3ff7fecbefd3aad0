import { readFile, readdir } from "node:fs/promises";
import path from "node:path";
import { violations } from "../support/axe.ts";
import { seatBeforeCamera } from "../support/camera.ts";
import { expectLoaded } from "../support/console.ts";
import { type Flaws, photographOnDesk, reframe } from "../support/desk.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

const SMALL_PHONE = { viewport: { width: 360, height: 640 } };
/** Well over the time for which a good picture must hold. */
const SHUTTER_MS = 2500;

test("a licence on a cluttered desk goes from the camera to a clearance, and the reviewer types nothing", async ({
  browser,
  camera,
  merchant,
  reviewer,
  openLink,
}) => {
  const nadine = person("Nadine", "Whitlock");
  const licence = await specimen(nadine.name, "driverLicence", { worn: false });
  const customer = await openLink(await merchant.request(nadine), { ...SMALL_PHONE, camera });
  await customer.chooseDocument(nadine, "Driver licence");

  for (const [heading, side] of [
    ["Front of your driver licence", licence.front],
    ["Back of your driver licence", licence.back],
  ] as const) {
    await expect(customer.heading).toHaveText(heading);
    await camera.show(await photographOnDesk(browser, side.buffer));
    await customer.press("Use the camera");
    await expect(customer.photo).toBeVisible({ timeout: 30_000 });
    await customer.usePhoto();
    await expect(customer.page.getByText("Please take this photo again.")).toBeHidden();
  }
  await expect(customer.heading).toHaveText("Take a selfie");
  await customer.performSelfie(licence);
  await customer.sendForReview();

  await reviewer.openReport(nadine);
  for (const [label, value] of Object.entries({
    "First name": "NADINE",
    "Last name": "WHITLOCK",
    "Document number": licence.number,
    "Date of birth": licence.dateOfBirth,
    "Expiry date": licence.expiryDate,
  })) {
    await expect.soft(reviewer.page.getByLabel(label, { exact: true })).toHaveValue(value);
  }
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
  await expect(customer.heading).toHaveText("You are verified", { timeout: 40_000 });
});

test("the camera says what is wrong with a picture, and does not take it", async ({
  browser,
  camera,
  merchant,
  openLink,
}) => {
  const imani = person("Imani", "Clarke");
  const { front } = await specimen(imani.name, "driverLicence", { worn: false });
  const customer = await openLink(await merchant.request(imani), { ...SMALL_PHONE, camera });
  await customer.chooseDocument(imani, "Driver licence");

  const cases: [Flaws, string][] = [
    [{ width: 0 }, "Fit your ID in the frame"],
    [{ width: 460 }, "Move closer"],
    [{ blur: 4 }, "Blurred. Hold steadier"],
    [{ glare: true, light: 0.85 }, "Tilt it away from the glare"],
    [{ light: 0.15 }, "Too dark. Find more light"],
  ];
  for (const [flaws, hint] of cases) {
    await camera.show(await photographOnDesk(browser, front.buffer, flaws));
    await customer.press("Use the camera");
    await expect(customer.hint).toHaveText(hint);
    await customer.page.waitForTimeout(SHUTTER_MS);
    await customer.press("Close the camera");
    await expect(customer.photo).toBeHidden();
  }
});

test("the selfie waits for a face that is near and still, and closing it midway keeps nothing", async ({
  merchant,
  openLink,
}) => {
  const tariq = person("Tariq", "Samuels");
  const passport = await specimen(tariq.name);
  const customer = await openLink(await merchant.request(tariq), SMALL_PHONE);
  await customer.chooseDocument(tariq, "Passport");
  await customer.upload("Photo page of your passport", passport.front);

  // Now and then a drawn face that is far away is taken for a part of a larger one. Then another person sits.
  await expect(async () => {
    await seatBeforeCamera(customer.page, await specimen(tariq.name), { size: 0.45 });
    await customer.press("Use the camera");
    await expect(customer.hint)
      .toHaveText("Move closer", { timeout: 5000 })
      .finally(() => customer.press("Close the camera"));
  }).toPass({ timeout: 30_000 });
  for (const [manner, hint] of [
    [{ sway: 14 }, "Hold steadier"],
    [{}, /Turn your head/],
  ] as const) {
    await seatBeforeCamera(customer.page, passport, manner);
    await customer.press("Use the camera");
    await expect(customer.hint).toHaveText(hint);
    await customer.press("Close the camera");
  }
  await customer.page.waitForTimeout(SHUTTER_MS);
  await expect(customer.photo).toBeHidden();
  await expect(customer.page.getByRole("button", { name: "Use this photo" })).toBeHidden();
});

test("the camera works by keyboard, and each main action fits a small phone", async ({
  merchant,
  openLink,
}) => {
  const kemar = person("Kemar", "Ashby");
  const customer = await openLink(await merchant.request(kemar), SMALL_PHONE);
  const { page } = customer;
  const button = (name: string) => page.getByRole("button", { name });
  const expectInView = (name: string) => expect(button(name)).toBeInViewport({ ratio: 1 });
  await expectInView("Send me a code");
  await customer.proveContact(kemar);
  await expectInView("Agree and continue");
  await customer.press("Agree and continue");
  await customer.press("Passport");
  await expectInView("Use the camera");
  await expect(button("Use this photo")).toBeHidden();

  await test.step("Escape turns the camera off, and gives the focus back", async () => {
    await button("Use the camera").press("Enter");
    await expect(button("Take the photo")).toBeEnabled();
    await expect(button("Take the photo")).toBeFocused();
    expect(await page.getByRole("dialog").boundingBox()).toMatchObject(SMALL_PHONE.viewport);
    expect(await violations(page)).toEqual([]);
    await page.keyboard.press("Escape");
    await expect(button("Use the camera")).toBeFocused();
    await expect(page.locator("video")).toHaveJSProperty("srcObject", null);
  });

  await test.step("the shutter takes a picture of nothing, which is shown first", async () => {
    await page.keyboard.press("Enter");
    await expect(button("Take the photo")).toBeEnabled();
    await page.keyboard.press("Enter");
    await expectLoaded(customer.photo);
    await expect(page.locator("video")).toHaveJSProperty("srcObject", null);
    await expect(button("Use this photo")).toBeFocused();
    await expectInView("Use this photo");
    await expect(customer.photo).toBeInViewport({ ratio: 1 });
    expect(await violations(page)).toEqual([]);
  });

  await customer.usePhoto();
  await expect(customer.heading).toBeFocused();
  await expectInView("Use the camera");
  await customer.keepAnyway();
  await expect(customer.heading).toHaveText("Take a selfie");
  await expectInView("Use the camera");
});

test("a camera that is not allowed leaves the file upload", async ({ merchant, openLink }) => {
  const joy = person("Joy", "Lindo");
  const customer = await openLink(await merchant.request(joy), { permissions: [] });
  await customer.chooseDocument(joy, "Passport");

  await customer.press("Use the camera");
  await expect(customer.page.getByRole("alert")).toContainText("could not open your camera");
  await customer.upload("Photo page of your passport", (await specimen(joy.name)).front);
  await expect(customer.heading).toHaveText("Take a selfie");
});

test("the shutter fires for most real photos, and for none once they are blurred", async ({
  browser,
  camera,
  merchant,
  openLink,
}) => {
  const folder = process.env.TEST_PHONE_PHOTOS ?? "";
  test.skip(!folder, "TEST_PHONE_PHOTOS names no folder of photographed IDs.");
  const names = (await readdir(folder)).filter((name) => name.endsWith(".jpg"));
  test.setTimeout(60_000 + names.length * 30_000);
  const dana = person("Dana", "Reid");
  const customer = await openLink(await merchant.request(dana), { camera });
  await customer.chooseDocument(dana, "Passport");
  const { page } = customer;

  /** "taken", or the hint that showed instead. */
  const outcomeOf = async (photo: Buffer): Promise<string> => {
    await camera.show(photo);
    await page.locator(".camera-open").click();
    await expect(page.locator(".camera-guide")).toHaveAttribute("viewBox");
    await page.waitForTimeout(SHUTTER_MS);
    const hint = await customer.hint.textContent();
    if (!hint?.startsWith("Good")) await page.keyboard.press("Escape");
    await expect(page.getByRole("dialog")).toBeHidden();
    return hint?.startsWith("Good") ? "taken" : hint!;
  };
  const counts = { sharp: new Map<string, number>(), blurred: new Map<string, number>() };
  for (const name of names) {
    const photo = await readFile(path.join(folder, name));
    for (const [count, blur] of [
      [counts.sharp, 0],
      [counts.blurred, 3],
    ] as const) {
      const outcome = await outcomeOf(await reframe(browser, photo, blur));
      count.set(outcome, (count.get(outcome) ?? 0) + 1);
    }
  }
  console.log(counts);
  expect(counts.sharp.get("taken")).toBeGreaterThan(names.length / 2);
  expect(counts.blurred.get("taken")).toBeUndefined();
});
