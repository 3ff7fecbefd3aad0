// Second taps, reloads and unsaved text, as a browser makes them.

import type { Page } from "@playwright/test";
import { signIn } from "../support/console.ts";
import { answerLeaveWarning, expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";

/** Holds every post back until the function that it returns is called, and counts them. */
async function slowLine(page: Page): Promise<() => number> {
  let posts = 0;
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  await page.route("**/*", async (route) => {
    if (route.request().method() !== "POST") return route.continue();
    posts += 1;
    const response = await route.fetch({ maxRedirects: 0 });
    await opened;
    // The browser may have given this one up for a later one.
    await route.fulfill({ response }).catch(() => {});
  });
  return () => (open(), posts);
}

async function tapTwice(page: Page, name: string): Promise<void> {
  const button = page.getByRole("button", { name });
  await button.scrollIntoViewIfNeeded();
  const box = await button.boundingBox();
  if (!box) throw new Error(`"${name}" is not on the screen.`);
  for (let tap = 0; tap < 2; tap++) {
    await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
}

for (const javaScriptEnabled of [true, false]) {
  const how = javaScriptEnabled ? "with" : "without";
  test(`two taps on a slow line make one request, ${how} JavaScript`, async ({ openPage }) => {
    const page = await openPage({ viewport: { width: 1440, height: 900 }, javaScriptEnabled });
    await signIn(page, "merchant-admin");
    const tess = person("Tess", javaScriptEnabled ? "Twotaps" : "Noscript");
    await page.goto("/identity/requests/new");
    await page.getByLabel("Customer's name").fill(tess.name);
    await page.getByLabel("Email address").fill(tess.email);

    const release = await slowLine(page);
    await tapTwice(page, "Create request");
    expect(release()).toBe(javaScriptEnabled ? 1 : 2);
    await expect(page.getByText("Verification request created.")).toBeVisible();
    await page.goto(`/identity/requests?keywords=${encodeURIComponent(tess.email)}`);
    await expect(page.locator(".row-link")).toHaveCount(1);
  });
}

test("a button shows that it is working", async ({ merchant: { page } }) => {
  await page.goto("/settings/branding");
  // An answer without content leaves the page as it is while it waits.
  await page.route("**/settings/branding", (route) => route.fulfill({ status: 204 }));
  const button = page.getByRole("button", { name: "Save branding" });
  await button.click();
  await expect(button).toHaveAttribute("aria-busy", "true");
});

test("a reload makes no second key, and does not show the first again", async ({
  merchant: { page },
}) => {
  await page.goto("/settings/api-keys");
  await page.getByLabel("Name", { exact: true }).fill("Reloaded till");
  await page
    .getByRole("checkbox", { name: /requests/i })
    .first()
    .check();
  await page.getByRole("button", { name: "Create key" }).click();
  await expect(page.getByTestId("secret")).toContainText("csk_");
  await page.reload();
  await expect(page.getByRole("row", { name: "Reloaded till" })).toHaveCount(1);
  await expect(page.getByTestId("secret")).toHaveCount(0);
});

test("leaving unsaved text asks first", async ({ merchant: { page } }) => {
  await page.goto("/identity/requests/new");
  await page.getByLabel("Customer's name").pressSequentially("Half Typed");
  const results = page.getByRole("navigation").getByRole("link", { name: "Results" });

  const stayed = answerLeaveWarning(page, "stay");
  await results.click({ noWaitAfter: true });
  await stayed;
  await expect(page.getByLabel("Customer's name")).toHaveValue("Half Typed");

  const left = answerLeaveWarning(page, "leave");
  await results.click();
  await left;
  await expect(page).toHaveURL("/identity/results");
});

test("a merchant corrects a mistyped address, and the old link ends", async ({
  merchant,
  openLink,
}) => {
  const cora = person("Cora", "Corrected");
  const old = await merchant.request({ ...cora, email: "cora.mistyped@example.com" });
  const { page } = merchant;
  await page.getByRole("button", { name: "Correct the contact" }).click();
  await page.getByLabel("Email address").fill(cora.email);
  await page.getByRole("button", { name: "Save and send a new link" }).click();
  await expect(page.getByRole("row", { name: "Held: no provider" })).toHaveCount(2);

  await expect((await openLink(old)).heading).toHaveText("This link does not work");
  const link = await page.getByRole("textbox", { name: "Verification link" }).inputValue();
  const customer = await openLink(link);
  await customer.proveContact(cora);
  await expect(customer.heading).toContainText("Share your ID");
});
