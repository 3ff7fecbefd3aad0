import { rm } from "node:fs/promises";
import path from "node:path";
import {
  type BrowserContextOptions,
  type Page,
  devices,
  expect,
  test as base,
} from "@playwright/test";
import { FakeCamera } from "./camera.ts";
import { launchOptions } from "./chromium.ts";
import { Merchant, Outbox, Reviewer, signIn } from "./console.ts";
import { Customer } from "./customer.ts";
import { photographOnDesk } from "./desk.ts";
import { newFolder } from "./program.ts";
import { Receiver } from "./receiver.ts";
import { Records } from "./records.ts";
import { demo, withDemo } from "./server.ts";

export { expect };

const DESKTOP = { viewport: { width: 1440, height: 900 } };

type PageOptions = BrowserContextOptions & { camera?: FakeCamera };

interface Fixtures {
  /**
   * Opens a page with cookies of its own. A fault in it fails the test. With an empty list of
   * `permissions`, its browser refuses the camera.
   */
  openPage: (options?: PageOptions) => Promise<Page>;
  /** Opens a verification link on a new phone. */
  openLink: (link: string, options?: PageOptions) => Promise<Customer>;
  /** Pass it to `openLink`, to choose what that phone's camera sees. */
  camera: FakeCamera;
  merchant: Merchant;
  /** A merchant's administrator, in a browser without JavaScript. */
  records: Records;
  reviewer: Reviewer;
  outbox: Outbox;
  receiver: Receiver;
}

const expectingWarning = new WeakSet<Page>();

/** Answers the browser's next warning of unsaved text. Any other such warning fails its test. */
export async function answerLeaveWarning(page: Page, answer: "stay" | "leave"): Promise<void> {
  expectingWarning.add(page);
  const dialog = await page.waitForEvent("dialog");
  expectingWarning.delete(page);
  expect(dialog.type()).toBe("beforeunload");
  await (answer === "stay" ? dialog.dismiss() : dialog.accept());
}

const expectingDrops = new WeakSet<Page>();

/** For a test that cuts the page's connection, which would otherwise fail it. */
export function expectDroppedConnections(page: Page): void {
  expectingDrops.add(page);
}

/** Collects script errors, policy violations, assets that did not load, and dialogs. */
function watch(page: Page, faults: string[]): void {
  page.on("pageerror", (error) => faults.push(`${page.url()}: ${error.message}`));
  page.on("dialog", (dialog) => {
    if (expectingWarning.has(page)) return;
    faults.push(`${page.url()}: a script opened the ${dialog.type()} "${dialog.message()}"`);
    void (dialog.type() === "beforeunload" ? dialog.accept() : dialog.dismiss());
  });
  // Chromium logs a refused form's 4xx as an error too, so responses are judged separately.
  page.on("console", (message) => {
    if (expectingDrops.has(page) && message.text().includes("net::ERR_")) return;
    if (message.type() === "error" && !message.text().includes("responded with a status of")) {
      faults.push(`${page.url()}: ${message.text()}`);
    }
  });
  page.on("response", (response) => {
    // A poll may cross a sign-out, and takes the 401 as its cue to stop.
    if (response.status() === 401 && "x-background" in response.request().headers()) return;
    // A customer's next screen, which may be a refusal, is also fetched by script.
    const isScreen = /^\/(verify|authenticate|me)(\/|$)/.test(new URL(response.url()).pathname);
    const lowestFault = isScreen || response.request().isNavigationRequest() ? 500 : 400;
    if (response.status() >= lowestFault) faults.push(`${response.url()}: ${response.status()}`);
  });
}

export const test = base.extend<Fixtures, { server: void; serverFlags: string[] }>({
  serverFlags: [[], { scope: "worker" }],
  server: [
    ({ serverFlags }, use) => withDemo(use, serverFlags),
    { scope: "worker", auto: true, timeout: 180_000 },
  ],
  openPage: async ({ browser }, use) => {
    const opened: { close(): Promise<void> }[] = [];
    const faults: string[] = [];
    await use(async ({ camera, ...options }: PageOptions = DESKTOP) => {
      const refuses = options.permissions?.length === 0;
      const launch = launchOptions(refuses ? "deny" : "allow", camera?.file);
      const own = refuses || camera ? await browser.browserType().launch(launch) : undefined;
      const context = await (own ?? browser).newContext({ baseURL: demo().url, ...options });
      opened.push(own ?? context);
      const page = await context.newPage();
      watch(page, faults);
      return page;
    });
    await Promise.all(opened.map((one) => one.close()));
    expect(faults, "faults in the browser").toEqual([]);
  },
  openLink: async ({ openPage, outbox }, use) => {
    await use(async (link, options) => {
      const page = await openPage({ ...devices["Pixel 5"], deviceScaleFactor: 1, ...options });
      await page.goto(link);
      return new Customer(page, outbox);
    });
  },
  camera: async ({ browser }, use) => {
    const folder = await newFolder();
    const camera = new FakeCamera(path.join(folder, "camera.mjpeg"));
    // Chromium lists the camera only if its file is there.
    await camera.show(await photographOnDesk(browser, Buffer.alloc(0), { width: 0 }));
    await use(camera);
    await rm(folder, { recursive: true });
  },
  merchant: async ({ openPage }, use) => {
    await use(new Merchant(await signIn(await openPage(), "merchant-admin")));
  },
  records: async ({ openPage }, use) => {
    const page = await openPage({ ...DESKTOP, javaScriptEnabled: false });
    await use(new Records(await signIn(page, "merchant-admin")));
  },
  reviewer: async ({ openPage }, use) => {
    await use(new Reviewer(await signIn(await openPage(), "operations")));
  },
  outbox: async ({ openPage }, use) => {
    await use(new Outbox(await signIn(await openPage(), "admin")));
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
  receiver: async ({}, use) => {
    const receiver = await Receiver.start();
    await use(receiver);
    await receiver.stop();
  },
});
