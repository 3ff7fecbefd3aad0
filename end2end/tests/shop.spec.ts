import { Webhook } from "standardwebhooks";
import { violations } from "../support/axe.ts";
import { Customer } from "../support/customer.ts";
import { expect } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { Order, test } from "../support/shop.ts";

/** The shop's heading for each outcome, and the button that it offers. */
const REACTIONS = {
  waiting: ["Verify your identity", "Verify in a dialog"],
  retry: ["Please try again", "Verify in a dialog"],
  review: ["We are checking your ID"],
  verified: ["Your camera is ready"],
  rejected: ["We cannot rent to you"],
  refused: ["You chose not to be verified", "Start again"],
  expired: ["Your verification timed out", "Start again"],
  withdrawn: ["Your verification was cancelled", "Start again"],
  revoked: ["You took back your verification", "Start again"],
  lapsed: ["Your verification is out of date", "Start again"],
  retracted: ["Your order is on hold"],
} as const;

type Outcome = keyof typeof REACTIONS;

async function expectReaction(order: Order, outcome: Outcome): Promise<void> {
  const [heading, ...button] = REACTIONS[outcome];
  await expect(order.heading).toHaveText(heading);
  await expect(order.page.getByRole("button").first()).toHaveText(button);
}

/** Between them they reach every outcome. */
const HISTORIES: Outcome[][] = [
  ["review", "retry", "verified", "lapsed", "revoked"],
  ["verified", "retracted"],
  ["expired", "waiting", "withdrawn"],
  ["rejected"],
  ["refused"],
];

for (const history of HISTORIES) {
  test(`the shop follows a simulated request: ${history.join(", ")}`, async ({
    openPage,
    openShop,
  }) => {
    const order = await Order.place(await openPage(), await openShop(), person("Sam", "Okafor"));
    await expectReaction(order, "waiting");
    for (const outcome of history) {
      await test.step(outcome, async () => {
        await order.simulate(outcome);
        await expectReaction(order, outcome);
      });
    }
  });
}

test("by redirect, a customer sends their ID and returns to the shop", async ({
  openPage,
  openShop,
  outbox,
}) => {
  const maya = person("Maya", "Fraser");
  const page = await openPage();
  const order = await Order.place(page, await openShop(() => ({})), maya);
  await page.getByRole("link", { name: "Verify on a separate page" }).click();
  await new Customer(page, outbox).submitPassport(maya, await specimen(maya.name));
  await page.getByRole("link", { name: /^Return to / }).click();

  await expect(page).toHaveURL(`${order.url}?requestId=${order.requestId}&outcome=review`);
  await expectReaction(order, "review");
});

test("every ending leads back to the shop, with its outcome", async ({ openPage, openShop }) => {
  const [page, shop] = [await openPage(), await openShop(() => ({ contactCode: false }))];
  for (const outcome of Object.keys(REACTIONS).filter((outcome) => outcome !== "waiting")) {
    await test.step(outcome, async () => {
      const order = await Order.place(page, shop, person("Rita", "Gordon"));
      await order.simulate(outcome);
      await page.goto(order.verificationUrl);
      await page.getByRole("link", { name: /^Return to / }).click();
      await expect(page).toHaveURL(`${order.url}?requestId=${order.requestId}&outcome=${outcome}`);
      await expectReaction(order, outcome as Outcome);
    });
  }
});

test("starting again makes a new request, and the old one no longer counts", async ({
  openPage,
  openShop,
}) => {
  const page = await openPage();
  const first = await Order.place(page, await openShop(), person("Theo", "Grant"));
  await first.simulate("expired");
  await first.press("Start again");
  const second = await Order.shownIn(page);
  expect(second.url).toBe(first.url);
  expect(second.requestId).not.toBe(first.requestId);

  await second.simulate("review");
  await expectReaction(second, "review");
  await first.simulate("withdrawn");
  // Long enough for the webhook, and for the page to ask.
  await page.waitForTimeout(4000);
  await expectReaction(second, "review");
});

test("the shop believes only a signed webhook, once, and the latest", async ({
  openPage,
  openShop,
}) => {
  const [page, shop] = [await openPage(), await openShop()];
  const order = await Order.place(page, shop, person("Cleo", "Watts"));
  const send = async (
    id: string,
    outcome: Outcome,
    second: number,
    { secrets = [shop.secret], signedAt = new Date() } = {},
  ) => {
    const body = JSON.stringify({
      event: `request.${outcome}`,
      occurredAt: new Date(Date.UTC(2100, 0, 1, 0, 0, second)),
      requestId: order.requestId,
      outcome,
      metadata: { orderId: order.url.split("/").at(-1) },
    });
    const signatures = secrets.map((secret) => new Webhook(secret).sign(id, signedAt, body));
    const headers = {
      "webhook-id": id,
      "webhook-timestamp": String(Math.floor(signedAt.getTime() / 1000)),
      "webhook-signature": signatures.join(" "),
    };
    return (await fetch(shop.webhookUrl, { method: "POST", headers, body })).status;
  };
  const expectAfterReturn = async (outcome: Outcome) => {
    await page.goto(`${order.url}?requestId=${order.requestId}&outcome=verified`);
    await expectReaction(order, outcome);
  };

  const otherSecret = `whsec_${btoa("another secret")}`;
  expect(await send("a", "verified", 1, { secrets: [] })).toBe(401);
  expect(await send("a", "verified", 1, { secrets: [otherSecret] })).toBe(401);
  expect(await send("a", "verified", 1, { signedAt: new Date(Date.now() - 600_000) })).toBe(401);
  await expectAfterReturn("waiting");

  expect(await send("a", "verified", 2, { secrets: [otherSecret, shop.secret] })).toBe(204);
  await expectAfterReturn("verified");
  expect(await send("b", "retracted", 2)).toBe(204);
  expect(await send("a", "verified", 2), "a repeat").toBe(204);
  expect(await send("c", "review", 1), "a late one").toBe(204);
  await expectAfterReturn("retracted");
});

test("the shop's form keeps what was typed, and text stays text", async ({
  openPage,
  openShop,
}) => {
  const [page, shop] = [await openPage(), await openShop()];
  const eve = person(`"><b>Eve</b>`, "O'Hara &amp; Co");
  await page.goto(shop.url);
  await page.getByLabel("Full name").fill(eve.name);
  await page.getByLabel("Email address").fill("eve@nowhere");
  await page.getByRole("button", { name: "Order" }).click();
  await expect(page.getByRole("alert")).toContainText(/email/i);
  await expect(page.getByLabel("Full name")).toHaveValue(eve.name);
  expect(await violations(page)).toEqual([]);

  await Order.place(page, shop, eve);
  await expect(page.getByText(`Order for ${eve.name}`)).toBeVisible();
  expect(await violations(page)).toEqual([]);
});
