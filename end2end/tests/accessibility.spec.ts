import type { Page } from "@playwright/test";
import { Api, IDENTITY } from "../support/api.ts";
import { violations } from "../support/axe.ts";
import { expectAnalysed, signIn } from "../support/console.ts";
import { crawl, sampling, shapeOf } from "../support/crawl.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

const pathOf = (url: string) => shapeOf(url).replace(/\?.*|(?<=\/dashboard)\/.*/, "");

/** The page, and its tables and cards, where they scroll sideways or cut something off. */
async function tooWideFor(page: Page, width: number): Promise<string[]> {
  const desktop = page.viewportSize()!;
  await page.setViewportSize({ width, height: 844 });
  const parts = await page.evaluate(() =>
    [...document.querySelectorAll("html, .table-scroll, .card")]
      .filter((part) => part.scrollWidth > part.clientWidth + 1)
      .map(
        (part) => `${location.href}: ${part.className || "the page"} is too wide at ${innerWidth}`,
      ),
  );
  await page.setViewportSize(desktop);
  return parts;
}

test("every console page passes axe, light and dark, and fits a phone and a laptop", async ({
  openPage,
}) => {
  test.setTimeout(600_000);
  const page = await openPage();
  const found: string[] = [];
  for (const path of ["/sign-in", "/forgot-password", "/me", "/recover", "/verify/unknown"]) {
    await page.goto(path);
    found.push(...(await violations(page)));
  }
  await signIn(page, "admin");
  const pages = (await crawl(page, sampling(1, pathOf))).filter(({ text }) => text);
  expect(pages.length).toBeGreaterThan(40);
  for (const url of [...pages.map(({ url }) => url), "/search?keywords=a"]) {
    await page.goto(url);
    found.push(
      ...(await violations(page)),
      ...(await tooWideFor(page, 390)),
      ...(await tooWideFor(page, 1280)),
    );
  }

  await page.goto("/identity/results?status=flagged&status=processing");
  await page.locator(".row-link").first().click();
  await page.waitForURL(/details$/);
  await expectAnalysed(page);
  found.push(...(await violations(page)));
  for (const key of ["?", "a"]) {
    await page.keyboard.press(key);
    await expect(page.getByRole("dialog")).toBeVisible();
    found.push(...(await violations(page)));
    await page.keyboard.press("Escape");
  }
  expect(found).toEqual([]);
});

test("a branded verification passes axe at each step, and moves from computer to phone", async ({
  merchant,
  openLink,
}) => {
  await merchant.page.goto("/settings/branding");
  await merchant.page.getByLabel("Colour").fill("#ffe600");
  await merchant.page.getByRole("button", { name: "Save branding" }).click();
  await expect(merchant.page.getByText("Saved.")).toBeVisible();

  const noor = person("Noor", "Haddad");
  const [link, passport] = [await merchant.request(noor), await specimen(noor.name)];
  const computer = await openLink(link, {
    isMobile: false,
    hasTouch: false,
    viewport: { width: 1280, height: 800 },
  });
  const found = await violations(computer.page);
  await expect(computer.page.locator(".brand-logo")).toBeVisible();
  await expect(computer.page.getByRole("button")).toHaveCSS(
    "background-color",
    /^rgb\(1\d\d, \d+, 0\)$/,
  );
  const sizes = await computer.page.evaluate(() =>
    (performance.getEntries() as PerformanceResourceTiming[]).map(
      (entry) => entry.transferSize || 0,
    ),
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(200_000);

  const code = await computer.askForCode(noor);
  found.push(...(await violations(computer.page)));
  await computer.enterCode(code);
  await expect(computer.page.getByRole("button", { name: "Agree and continue" })).toBeVisible();
  found.push(...(await violations(computer.page)));
  await computer.press("Agree and continue");
  await computer.press("Continue on my phone");
  await expect(computer.page.getByRole("img", { name: "QR code of the link" })).toBeVisible();

  const phone = await openLink(
    (await computer.page.locator("[data-link]").getAttribute("data-link"))!,
  );
  const check = async (heading: string) => {
    await expect(phone.heading).toHaveText(heading);
    found.push(...(await violations(phone.page)));
  };
  await phone.press("Continue");
  await check("Which ID will you use?");
  await expect(phone.page.getByRole("button", { name: "Continue on my phone" })).toBeHidden();
  await phone.press("Passport");
  await check("Photo page of your passport");
  await phone.upload("Photo page of your passport", passport.front);
  await phone.upload("Take a selfie", passport.selfie);
  await check("Check and send");
  await phone.sendForReview();
  await computer.page.getByRole("link", { name: "Go on here" }).click();
  await expect(computer.heading).toHaveText("We have your photos");

  const query = encodeURIComponent(JSON.stringify({ keywords: noor.email }));
  const { records } = await Api.operator().call<{ records: { _id: string }[] }>(
    "GET",
    `${IDENTITY}/results?query=${query}`,
  );
  const decision = {
    requestId: records[0]!._id,
    status: "cleared",
    decision: { firstName: "Noor" },
  };
  await Api.operator().call("POST", `${IDENTITY}/report/decision`, decision);
  await phone.signIn(noor.email);
  for (const path of ["/me", "/me/badge", "/me/trn"]) {
    await phone.page.goto(path);
    found.push(...(await violations(phone.page)));
  }
  expect(found).toEqual([]);
});
