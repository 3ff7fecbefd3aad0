import { type Page, devices } from "@playwright/test";
import type { Outbox } from "../support/console.ts";
import { photographOnDesk } from "../support/desk.ts";
import { expect } from "../support/fixtures.ts";
import { type Person, person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { demo } from "../support/server.ts";
import { type EmbedEvent, Order, test } from "../support/shop.ts";

const PHONE = { ...devices["Pixel 5"], deviceScaleFactor: 1 };

const withoutCode = (origin: string) => ({ contactCode: false, allowedOrigins: [origin] });

async function newestMessage({ page }: Outbox, { email }: Person): Promise<string> {
  await page.goto(`/settings/outbox?keywords=${encodeURIComponent(email)}`);
  return page.getByTestId("message-body").first().innerText();
}

/** Reads the events from the shop's list as they come, for a page that is about to be left. */
async function recordEvents(page: Page): Promise<EmbedEvent[]> {
  const events: EmbedEvent[] = [];
  await page.exposeFunction("record", (line: string) =>
    events.push(JSON.parse(line) as EmbedEvent),
  );
  await page.locator("#events").evaluate((list) => {
    const { record } = window as unknown as { record: (line: unknown) => void };
    const observer = new MutationObserver(() => record(list.lastChild?.textContent));
    observer.observe(list, { childList: true });
  });
  return events;
}

test("a Spanish speaker is verified in the shop's dialog, by passport and live selfie, with third-party cookies blocked", async ({
  browser,
  camera,
  openPage,
  openShop,
  outbox,
  reviewer,
}) => {
  const lucia = person("Lucia", "Herrera");
  const passport = await specimen(lucia.name, "passport", { worn: false });
  const page = await openPage({ ...PHONE, camera });
  const order = await Order.place(page, await openShop(), lucia, "Español");
  const { frame, frameHeading } = order;
  await order.press("Verify in a dialog");

  await test.step("the frame is in Spanish, and can keep no ordinary cookie", async () => {
    await expect(frameHeading).toHaveText("Verifique su identidad");
    await expect(frame.locator("html")).toHaveAttribute("lang", "es");
    await expect(frame.getByText("Se acepta: pasaporte.")).toBeVisible();
    const kept = await frameHeading.evaluate(() => {
      document.cookie = "ordinary=1; SameSite=None; Secure";
      return document.cookie;
    });
    expect(kept).toBe("");
  });

  await test.step("the code opens a session that belongs to the shop's site", async () => {
    await order.pressInFrame("Enviarme un código");
    await expect(frameHeading).toHaveText("Ingrese su código");
    const message = await newestMessage(outbox, lucia);
    expect(message).toContain("código");
    await frame.getByLabel("Código").fill(/\d{6}/.exec(message)![0]);
    await order.pressInFrame("Continuar");
    await order.pressInFrame("Aceptar y continuar");
    const sites = (await page.context().cookies()).map(({ partitionKey }) => partitionKey);
    expect(new Set(sites)).toEqual(new Set(["http://localhost"]));
  });

  await test.step("only a passport is offered, and the browser's camera takes it", async () => {
    await expect(frame.locator(".verify-option")).toHaveText([/Pasaporte/]);
    await order.pressInFrame("Pasaporte");
    await camera.show(await photographOnDesk(browser, passport.front.buffer));
    await order.pressInFrame("Usar la cámara");
    await expect(frame.getByAltText("Su foto")).toBeVisible({ timeout: 30_000 });
    await order.pressInFrame("Usar esta foto");
  });

  await test.step("the selfie cannot be a file", async () => {
    await expect(frameHeading).toHaveText("Tómese una selfie", { timeout: 90_000 });
    await expect(frame.getByRole("button", { name: "Usar la cámara" })).toBeVisible();
    await expect(frame.getByText("Elegir una foto")).toBeHidden();
    await order.seatBeforeCamera(passport);
    await order.pressInFrame("Usar la cámara");
    await expect(frame.getByAltText("Su foto")).toBeVisible({ timeout: 60_000 });
    await order.pressInFrame("Usar esta foto");
    await expect(frameHeading).toHaveText("Revise y envíe", { timeout: 90_000 });
    await order.pressInFrame("Enviar a revisión");
    await expect(frameHeading).toHaveText("Recibimos sus fotos");
    await expect(order.heading).toHaveText("We are checking your ID");
  });

  await reviewer.openReport(lucia);
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
  await expect(frameHeading).toHaveText("Su identidad está verificada", { timeout: 40_000 });
  await frame.getByRole("link", { name: /^Volver a / }).click();
  await expect(order.dialog).toBeHidden();
  await expect(page).toHaveURL(order.url);
  await expect(order.heading).toHaveText("Your camera is ready");

  await test.step("the events hold the request's id, the step and the outcome, and nothing else", async () => {
    const event = (type: string, step: string, outcome: string | null) => ({
      type,
      requestId: order.requestId,
      step,
      outcome,
    });
    expect(await order.events()).toEqual([
      event("ready", "code", null),
      event("step", "code", null),
      ...["consent", "document", "selfie", "confirm"].map((step) => event("step", step, "waiting")),
      event("step", "result", "review"),
      event("submitted", "result", "review"),
      event("finished", "result", "verified"),
    ]);
  });
});

test("closing the dialog cancels, and it opens again where the customer was", async ({
  openPage,
  openShop,
  outbox,
}) => {
  const omar = person("Omar", "Bennett");
  const order = await Order.place(await openPage(), await openShop(), omar);
  await order.press("Verify in a dialog");
  await order.pressInFrame("Send me a code");
  await expect(order.frameHeading).toHaveText("Enter your code");
  await expect(order.frame.getByLabel("Code")).toBeFocused();
  await order.frame.getByLabel("Code").fill(await outbox.newestCode(omar.email));
  await order.pressInFrame("Continue");
  await order.pressInFrame("Agree and continue");
  await order.pressInFrame("Passport");

  await test.step("Escape closes the camera first, and then the dialog", async () => {
    await order.pressInFrame("Use the camera");
    await expect(order.frame.getByRole("button", { name: "Take the photo" })).toBeEnabled();
    await expect(order.frame.getByRole("button", { name: "Take the photo" })).toBeFocused();
    await order.page.keyboard.press("Escape");
    await expect(order.frame.getByRole("button", { name: "Use the camera" })).toBeFocused();
    await expect(order.dialog).toBeVisible();
    await order.page.keyboard.press("Escape");
    await expect(order.page.locator("iframe")).toHaveCount(0);
    await expect(order.page.getByRole("button", { name: "Verify in a dialog" })).toBeFocused();
  });
  const first = ["ready", "code", "consent", "document", "cancelled"];
  await order.expectEvents(...first);

  await order.press("Verify in a dialog");
  await expect(order.frameHeading).toHaveText("Photo page of your passport");
  await order.expectEvents(...first, "ready", "document");
  await order.press("Close");
  await order.expectEvents(...first, "ready", "document", "cancelled");
  await expect(order.heading).toHaveText("Verify your identity");
});

test("closing the dialog during the review finishes it", async ({ openPage, openShop }) => {
  const shop = await openShop(withoutCode);
  const order = await Order.place(await openPage(), shop, person("Petra", "Novak"));
  await order.press("Verify in a dialog");
  await order.expectEvents("ready", "consent");
  await order.simulate("review");
  await order.frameHeading.evaluate(() => location.reload());
  await expect(order.frameHeading).toHaveText("We have your photos");
  await order.expectEvents("ready", "consent", "result", "submitted");
  await order.press("Close");
  await order.expectEvents("ready", "consent", "result", "submitted", "finished");
  expect((await order.events()).at(-1)?.outcome).toBe("review");
});

test("in place, a customer changes the language, refuses, and returns to the page around", async ({
  openPage,
  openShop,
}) => {
  const page = await openPage(PHONE);
  const order = await Order.place(page, await openShop(withoutCode), person("Ines", "Duarte"));
  await order.press("Verify in this page");
  await expect(page.locator("#place iframe")).toHaveCSS("opacity", "1");
  await expect(order.dialog).toHaveCount(0);
  await order.expectEvents("ready", "consent");

  await order.frame.getByRole("link", { name: "Español" }).click();
  await order.frame.getByRole("link", { name: "No acepto" }).click();
  await page.keyboard.press("Escape");
  await order.pressInFrame("Rechazar");
  await expect(order.frameHeading).toHaveText("Usted rechazó esta solicitud");
  await order.expectEvents("ready", "consent", "result", "finished");
  await order.frame.getByRole("link", { name: /^Volver a / }).click();

  await expect(page.locator("iframe")).toHaveCount(0);
  await expect(page).toHaveURL(order.url);
  await expect(order.heading).toHaveText("You chose not to be verified");
  await order.expectEvents("ready", "consent", "result", "finished");
});

// These two use the plain `page`, since `openPage` takes a refused frame for a fault.
test("a site that the flow does not list cannot frame it, and is redirected", async ({
  page,
  openShop,
}) => {
  const shop = await openShop(() => ({ allowedOrigins: ["https://shop.example"] }));
  const order = await Order.place(page, shop, person("Hugo", "Marsh"));
  const events = await recordEvents(page);
  const refusal = page.waitForEvent("console", (line) => line.text().includes("frame-ancestors"));
  await order.press("Verify in a dialog");
  await refusal;

  await expect(page).toHaveURL(order.verificationUrl);
  await expect(page.getByRole("button", { name: "Send me a code" })).toBeVisible();
  expect(events).toEqual([
    { type: "error", reason: "refused", requestId: null, step: null, outcome: null },
  ]);
});

test("a listed site can frame no other page, and may choose not to be redirected", async ({
  page,
  openShop,
}) => {
  const order = await Order.place(page, await openShop(), person("Vera", "Stone"));
  const urls = ["/me", "/sign-in", "/verify/unknown"].map((path) => demo().url + path);
  const refusals: string[] = [];
  page.on("console", (line) => refusals.push(line.text()));
  const events = await page.evaluate((urls) => {
    const { Countersign } = window as unknown as { Countersign: { open(options: object): void } };
    const firstEvent = (url: string) =>
      new Promise((onEvent) =>
        Countersign.open({ url, container: "#place", redirect: false, onEvent }),
      );
    return Promise.all(urls.map(firstEvent));
  }, urls);

  expect(events).toMatchObject(urls.map(() => ({ type: "error", reason: "refused" })));
  expect(refusals.filter((line) => line.includes("frame-ancestors 'none'"))).toHaveLength(3);
  await order.press("Verify in a dialog");
  await order.expectEvents("ready", "code");
  await expect(page).toHaveURL(order.url);
});

test("a frame that can keep no cookie at all is redirected, unless the flow has no code", async ({
  openPage,
  openShop,
}) => {
  const page = await openPage();
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setDocumentCookieDisabled", { disabled: true });

  const signedIn = await Order.place(page, await openShop(withoutCode), person("Ada", "Frost"));
  await signedIn.press("Verify in a dialog");
  await signedIn.expectEvents("ready", "consent");

  const order = await Order.place(page, await openShop(), person("Noel", "Frost"));
  const events = await recordEvents(page);
  await order.press("Verify in a dialog");
  await expect(page).toHaveURL(order.verificationUrl);
  expect(events).toMatchObject([{ type: "error", reason: "cookies" }]);
});

test("a refused answer gets the focus in the frame, and no answer reaches the page around", async ({
  openPage,
  openShop,
}) => {
  const questions = [{ type: "text", label: "What will you film?" }];
  const shop = await openShop((origin) => ({ ...withoutCode(origin), questions }));
  const order = await Order.place(await openPage(PHONE), shop, person("Zara", "Quinn"));
  await order.press("Verify in a dialog");
  const answer = order.frame.getByLabel("What will you film?");
  await answer.fill(" ");
  await order.pressInFrame("Continue");
  await expect(answer).toHaveAttribute("aria-invalid", "true");
  await expect(answer).toBeFocused();

  await answer.fill("A wedding");
  await order.pressInFrame("Continue");
  await order.expectEvents("ready", "questions", "consent");
  expect(JSON.stringify(await order.events())).not.toContain("wedding");
});

test("a later page that cannot be framed is an error too, and the customer goes on outside", async ({
  page,
  openShop,
}) => {
  const order = await Order.place(page, await openShop(), person("Noor", "Haddad"));
  const events = await recordEvents(page);
  await order.press("Verify in a dialog");
  await order.expectEvents("ready", "code");
  await order.frame.locator("body").evaluate(() => location.assign("/me"));

  await expect(page).toHaveURL(order.verificationUrl);
  expect(events.at(-1)).toMatchObject({ type: "error", reason: "refused", step: "code" });
});
