import type { Page } from "@playwright/test";
import { expectLoaded } from "../support/console.ts";
import { expect, expectDroppedConnections, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { type Upload, specimen } from "../support/pictures.ts";

/** An EXIF segment whose one tag says that the picture is to be turned a quarter clockwise. */
const TURNED = Buffer.from(
  "ffe10022457869660000" + "4d4d002a00000008" + "0001011200030000000100060000" + "00000000",
  "hex",
);

/** Twelve megapixels of grain, stored on their side as a phone does. Upright, the red corner is at the top right. */
async function largePhoto(page: Page): Promise<Upload> {
  const encoded = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 4000, height: 3000 });
    const context = canvas.getContext("2d")!;
    const grain = context.createImageData(4000, 3000);
    grain.data.forEach((_, at) => (grain.data[at] = at % 4 === 3 ? 255 : 150 + Math.random() * 30));
    context.putImageData(grain, 0, 0);
    context.fillStyle = "red";
    context.fillRect(0, 0, 500, 500);
    return canvas.toDataURL("image/jpeg", 0.95).split(",")[1]!;
  });
  const jpeg = Buffer.from(encoded, "base64");
  const buffer = Buffer.concat([jpeg.subarray(0, 2), TURNED, jpeg.subarray(2)]);
  return { name: "large.jpg", mimeType: "image/jpeg", buffer };
}

/** Notes the once-only key and the picture's size in each upload that the page starts. */
async function noteUploads(page: Page): Promise<() => Promise<{ key: string; size: number }[]>> {
  const uploads = await page.evaluateHandle(() => {
    const uploads: { key: string; size: number }[] = [];
    window.XMLHttpRequest = class extends XMLHttpRequest {
      override send(body: FormData) {
        const [key] = [...body.values()];
        uploads.push({ key: key as string, size: (body.get("picture") as File).size });
        super.send(body);
      }
    };
    return uploads;
  });
  return () => uploads.jsonValue();
}

test("a large photo is turned upright and shrunk before it is sent", async ({
  merchant,
  openLink,
}) => {
  const ines = person("Ines", "Barrett");
  const customer = await openLink(await merchant.request(ines));
  await customer.chooseDocument(ines, "Passport");
  const { page } = customer;
  const [photo, uploads] = [await largePhoto(page), await noteUploads(page)];
  await page.getByLabel("Choose a photo").setInputFiles(photo);
  await expect(customer.photo).toHaveJSProperty("naturalHeight", 2400);
  await customer.usePhoto();
  expect((await uploads())[0]!.size).toBeLessThan(photo.buffer.length / 3);

  await customer.keepAnyway();
  await customer.upload("Take a selfie", (await specimen(ines.name)).selfie);
  await expectLoaded(page.getByAltText("Front of ID"));
  const stored = await page.getByAltText("Front of ID").evaluate((image: HTMLImageElement) => {
    const context = new OffscreenCanvas(1, 1).getContext("2d")!;
    context.drawImage(image, 10 - image.naturalWidth, -10);
    const green = context.getImageData(0, 0, 1, 1).data[1]!;
    return { shape: image.naturalWidth / image.naturalHeight, isCornerRed: green < 40 };
  });
  expect(stored).toEqual({ shape: 3 / 4, isCornerRed: true });
});

test("a file that the browser cannot read is sent as it is, unless it is too large", async ({
  merchant,
  openLink,
}) => {
  const otis = person("Otis", "Grant");
  const customer = await openLink(await merchant.request(otis));
  await customer.chooseDocument(otis, "Passport");
  const { page } = customer;
  const uploads = await noteUploads(page);
  const [step, buffer] = ["Photo page of your passport", Buffer.alloc(900_000, "x")];

  await customer.upload(step, { name: "id.heic", mimeType: "image/heic", buffer });
  await expect(page.getByRole("alert")).toContainText("not a picture");
  const huge = { name: "id.pdf", mimeType: "application/pdf", buffer: Buffer.alloc(27_000_000) };
  await page.getByLabel("Choose a photo").setInputFiles(huge);
  await expect(page.getByRole("figure")).toHaveText("id.pdf");
  await customer.press("Use this photo");
  await expect(page.getByRole("alert")).toContainText("too large");
  expect(await uploads()).toMatchObject([{ size: buffer.length }]);

  await customer.upload(step, (await specimen(otis.name)).front);
  await expect(customer.heading).toHaveText("Take a selfie");
});

test("an upload shows its progress, and outlasts a dropped connection", async ({
  merchant,
  openLink,
}) => {
  const pia = person("Pia", "Hamilton");
  const { front, selfie } = await specimen(pia.name);
  const customer = await openLink(await merchant.request(pia));
  await customer.chooseDocument(pia, "Passport");
  const { page } = customer;
  const uploads = await noteUploads(page);
  expectDroppedConnections(page);
  const line = await page.context().newCDPSession(page);
  await line.send("Network.enable");
  const limitTo = (uploadThroughput: number) =>
    line.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput,
    });

  await test.step("a slow upload can be stopped, and the picture is kept", async () => {
    await limitTo(front.buffer.length / 10);
    await page.getByLabel("Choose a photo").setInputFiles(front);
    await customer.press("Use this photo");
    const share = () => page.locator("progress").evaluate((bar: HTMLProgressElement) => bar.value);
    await expect.poll(share).toBeGreaterThan(0);
    expect(await share()).toBeLessThan(1);
    await customer.press("Stop sending");
    await expect(customer.photo).toBeVisible();
    await limitTo(-1);
    await line.detach();
  });

  await test.step("it goes on by itself when the phone is back online", async () => {
    await page.context().setOffline(true);
    await customer.press("Use this photo");
    await expect(page.getByText("The connection dropped.")).toBeVisible();
    await page.context().setOffline(false);
    await expect(customer.heading).toHaveText("Take a selfie", { timeout: 90_000 });
    const [first, ...others] = await uploads();
    expect(others).toEqual([first, first]);
  });

  await test.step("a reply that is lost is asked for again", async () => {
    // The server gets the upload and answers it. Only the answer is cut off.
    const replies = await page.context().newCDPSession(page);
    await replies.send("Fetch.enable", {
      patterns: [{ urlPattern: "*/verify/*", requestStage: "Response" }],
    });
    const lost = new Promise<number | undefined>((resolve) =>
      replies.once("Fetch.requestPaused", ({ requestId, responseStatusCode }) => {
        void replies
          .send("Fetch.failRequest", { requestId, errorReason: "ConnectionReset" })
          .then(() => replies.send("Fetch.disable"))
          .then(() => resolve(responseStatusCode));
      }),
    );
    await customer.upload("Take a selfie", selfie);
    expect(await lost).toBe(303);
    await expect(customer.heading).toHaveText("Check and send");
    await expect(page.getByRole("link", { name: "Retake" })).toHaveCount(2);
    const [first, ...others] = (await uploads()).slice(3);
    expect(others).toEqual([first]);
  });
});

test("a photo that is chosen before the script arrives is shown", async ({
  merchant,
  openLink,
}) => {
  const ray = person("Ray", "Slowline");
  const customer = await openLink(await merchant.request(ray));
  const { page } = customer;
  const { front } = await specimen(ray.name);
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/capture/field.js", (route) => released.then(() => route.continue()));
  await customer.proveContact(ray);
  await customer.press("Agree and continue");
  await customer.press("Passport");
  await page.getByLabel("Choose a photo").setInputFiles(front);
  release();
  await expectLoaded(customer.photo);

  const sizes = await page.evaluate(() =>
    (performance.getEntries() as PerformanceResourceTiming[]).map(
      (entry) => entry.encodedBodySize || 0,
    ),
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(60_000);
});
