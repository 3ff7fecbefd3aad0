import path from "node:path";
import { type FrameLocator, type Locator, type Page, expect } from "@playwright/test";
import { Api, IDENTITY } from "./api.ts";
import { seatBeforeCamera } from "./camera.ts";
import { test as base } from "./fixtures.ts";
import type { Person } from "./people.ts";
import type { Specimen } from "./pictures.ts";
import { Program, freePort } from "./program.ts";
import { demo } from "./server.ts";

const SERVER = path.join(import.meta.dirname, "../../examples/shop/server.js");
const WEBHOOKS = "/api/v1/merchant/webhooks";

export interface Shop {
  /** On localhost, which to a browser is another site than the demo's 127.0.0.1. */
  url: string;
  webhookUrl: string;
  secret: string;
}

export interface EmbedEvent {
  type: string;
  requestId: string | null;
  step: string | null;
  outcome: string | null;
  reason?: string;
}

export const test = base.extend<{
  /** Runs `examples/shop`. `flow` gives a saved flow to use in place of the shop's own. */
  openShop: (flow?: (origin: string) => object) => Promise<Shop>;
}>({
  openShop: async ({ browser }, use) => {
    const api = Api.merchant();
    const opened: { program: Program; webhookId: string }[] = [];
    await use(async (flow) => {
      const port = await freePort();
      const [url, webhookUrl] = [`http://localhost:${port}`, `http://127.0.0.1:${port}/webhook`];
      const { id, secret } = await api.call<{ id: string; secret: string }>("POST", WEBHOOKS, {
        url: webhookUrl,
        topics: ["requests"],
      });
      const definition = flow && { name: `Shop ${port}`, ...flow(url) };
      const saved =
        definition &&
        (await api.call<{ id: string }>("POST", "/api/v1/merchant/flows", definition));
      const program = new Program("env", [
        `PORT=${port}`,
        `SHOP_URL=${url}`,
        `COUNTERSIGN_URL=${demo().url}`,
        `COUNTERSIGN_API_KEY=${demo().merchants[0]!.apiKey}`,
        `COUNTERSIGN_WEBHOOK_SECRET=${secret}`,
        `COUNTERSIGN_FLOW_ID=${saved?.id ?? ""}`,
        process.execPath,
        SERVER,
      ]);
      opened.push({ program, webhookId: id });
      await program.says(/The shop is open/);
      return { url, webhookUrl, secret };
    });
    // An order's page polls the shop, and would report it gone.
    await Promise.all(browser.contexts().map((context) => context.close()));
    for (const { program, webhookId } of opened) {
      await program.stop();
      await api.call("DELETE", `${WEBHOOKS}/${webhookId}`);
      expect(program.output, "the shop's log").not.toContain("Error");
    }
  },
});

/** An order's page in the shop, in a browser that blocks third-party cookies. */
export class Order {
  private constructor(
    readonly page: Page,
    readonly url: string,
    readonly requestId: string,
    readonly verificationUrl: string,
  ) {}

  static async place(page: Page, shop: Shop, person: Person, language?: string): Promise<Order> {
    await blockThirdPartyCookies(page);
    await page.goto(shop.url);
    await page.getByLabel("Full name").fill(person.name);
    await page.getByLabel("Email address").fill(person.email);
    if (language) await page.getByLabel("Language").selectOption({ label: language });
    await page.getByRole("button", { name: "Order" }).click();
    return Order.shownIn(page);
  }

  static async shownIn(page: Page): Promise<Order> {
    await expect(page.getByRole("button", { name: "Verify in a dialog" })).toBeVisible();
    const requestId = await page.locator("#request").textContent();
    const link = await page.locator("#redirect").getAttribute("href");
    return new Order(page, page.url(), requestId!, link!);
  }

  get heading(): Locator {
    return this.page.locator("#heading");
  }

  get dialog(): Locator {
    return this.page.getByRole("dialog", { name: "Identity verification" });
  }

  get frame(): FrameLocator {
    return this.page.frameLocator("iframe");
  }

  get frameHeading(): Locator {
    return this.frame.getByRole("heading", { level: 1 });
  }

  async press(button: string): Promise<void> {
    await this.page.getByRole("button", { name: button }).click();
  }

  async pressInFrame(button: string): Promise<void> {
    await this.frame.getByRole("button", { name: button }).click();
  }

  async seatBeforeCamera(holder: Specimen): Promise<void> {
    // It only evaluates a script, which a frame does as a page does.
    await seatBeforeCamera(this.page.frames()[1] as unknown as Page, holder);
  }

  /** All that embed.js has reported to this page. */
  async events(): Promise<EmbedEvent[]> {
    const lines = await this.page.locator("#events li").allTextContents();
    return lines.map((line) => JSON.parse(line) as EmbedEvent);
  }

  /** Each is the name of an event, or for a `step` event the step. */
  async expectEvents(...names: string[]): Promise<void> {
    const name = ({ type, step }: EmbedEvent) => (type === "step" ? step : type);
    await expect.poll(async () => (await this.events()).map(name)).toEqual(names);
  }

  async simulate(outcome: string): Promise<void> {
    const path = `${IDENTITY}/requests/${this.requestId}/simulate`;
    await Api.merchant().call("POST", path, { outcome });
  }
}

/** The headless shell ignores the flags and preferences for this. */
async function blockThirdPartyCookies(page: Page): Promise<void> {
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.setCookieControls", { enableThirdPartyCookieRestriction: true });
}
