import type { Page } from "@playwright/test";
import { Api, IDENTITY } from "../support/api.ts";
import { Reviewer, download, signIn } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { specimen } from "../support/pictures.ts";
import { demo } from "../support/server.ts";

const reportOf = (page: Page) => /report\/(\w+)\/details/.exec(page.url())?.[1];

/** Presses the keys, and waits for the page that they lead to. */
async function press(page: Page, ...keys: string[]): Promise<void> {
  const loaded = page.waitForEvent("load");
  for (const key of keys) await page.keyboard.press(key);
  await loaded;
}

test("ten cases are cleared by keyboard while a second reviewer works the same queue", async ({
  reviewer,
  openPage,
}) => {
  // The operator's own requests, so that the queue of its IDs holds these and no others.
  const reports: string[] = [];
  for (const name of "Abe Bea Cal Dee Eli Fay Gus Hal Ida Jon Kim Lou Max".split(" ")) {
    reports.push(await Api.operator().submit(`${name} Sample`, await specimen(`${name} Sample`)));
  }
  for (const report of reports) await Api.operator().analysed(report);

  const work = async (page: Page, count: number) => {
    const cleared: string[] = [];
    while (cleared.length < count) {
      cleared.push(reportOf(page)!);
      await press(page, "c", "Enter");
      await expect(page.getByText("The decision is recorded")).toBeVisible();
    }
    return cleared;
  };
  const [first, second] = [reviewer.page, await signIn(await openPage(), "admin")];
  const queue = `/queue?kind=id&tenantId=${demo().operator.tenantId}`;
  const watcher = await signIn(await openPage(), "auditor");
  await Promise.all([first, second, watcher].map((page) => page.goto(queue)));
  await expect(watcher.locator(".row-link")).toHaveCount(13);
  await Promise.all([press(first, "n"), press(second, "n")]);
  const helping = work(second, 2);
  const own = await work(first, 5);
  const theirs = await helping;
  own.push(...(await work(first, 5)));
  await expect(first.getByText("No more cases wait for you.")).toBeVisible();
  theirs.push(...(await work(second, 1)));

  expect([...own, ...theirs].sort()).toEqual(reports.sort());
  await expect(watcher.locator(".row-link")).toHaveCount(0);
});

test("a case is looked at, discussed, proposed and approved", async ({ reviewer, openPage }) => {
  const { page } = reviewer;
  const admin = new Reviewer(await signIn(await openPage(), "admin"));
  const setPolicy = async (isOn: boolean) => {
    await admin.page.goto("/settings/review");
    await admin.page.getByLabel("Clearing against a failed check").setChecked(isOn);
    await admin.page.getByRole("button", { name: "Save policy" }).click();
    await expect(admin.page.getByText("Saved.")).toBeVisible();
  };
  await setPolicy(true);
  const passport = await specimen("Wanda Quill");
  const report = await Api.merchant().submit("Someone Else", passport);
  await Api.operator().analysed(report);

  await test.step("found by its number, and turned by keyboard", async () => {
    await page.keyboard.press("/");
    await page.keyboard.type(passport.number);
    await press(page, "Enter");
    await expect(page.getByRole("region", { name: "Standing" })).toContainText("In review");
    await page.getByRole("link", { name: "Passport" }).first().focus();
    await press(page, "Enter");
    expect(reportOf(page)).toBe(report);
    await expect(page.getByRole("button", { name: "Rotate: Front of ID" })).toBeVisible();
    for (const key of ["2", "t", "+", "ArrowLeft"]) await page.keyboard.press(key);
    await expect(page.locator(".zoom-sheet").last()).toHaveAttribute(
      "style",
      /translate\([1-9].*rotate\(90deg\)/,
    );
    await page.getByLabel("Reason for rejection").selectOption("selfieUnclear");
    await expect(page.getByText("Please take your selfie again.")).toBeVisible();
  });

  await test.step("a comment loses nothing that is typed", async () => {
    await page.getByLabel("Issuer").fill("Typed");
    for (const key of ["Escape", "m"]) await page.keyboard.press(key);
    await expect(page.getByLabel("Only staff see it")).toBeFocused();
    await page.keyboard.type("The name differs.");
    await page.getByRole("button", { name: "Add comment" }).click();
    await expect(page.locator(".timeline")).toBeVisible();
    await expect(page.locator(".timeline")).toContainText("Owen Pinnock: The name differs.");
    await expect(page.getByLabel("Issuer")).toHaveValue("Typed");
  });

  await admin.page.goto(page.url());
  await reviewer.press("Clear");
  await expect(page.getByText("needs a second person")).toBeVisible();
  await expect(page.getByRole("button", { name: "Approve" })).toHaveCount(0);

  await admin.press("Clear");
  await expect(admin.page.getByRole("alert")).toContainText("Case proposed by Owen Pinnock at");
  await expect(admin.page.locator(".desk-question")).toContainText("Issuer: Typed.");
  await admin.page.getByRole("button", { name: "Approve" }).click();
  await expect(admin.status).toHaveText("Cleared");
  await setPolicy(false);

  await page.getByRole("link", { name: "Case file" }).click();
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("row", { name: /Approved Nadine Castell/ })).toBeVisible();
  await expect(page.getByRole("navigation", { name: "Main" })).toBeHidden();
});

test("a view is saved, and a lapsed sign-in returns to it", async ({ reviewer: { page } }) => {
  await page.goto("/queue?kind=recovery");
  await page.getByRole("button", { name: "Save as a view" }).click();
  await page.getByRole("dialog").getByLabel("Name").fill("Recoveries");
  await page.getByRole("button", { name: "Save view" }).click();
  await page.goto("/queue");
  const view = page.getByRole("link", { name: "Recoveries" });
  await expect(page.locator("[data-count]")).not.toBeEmpty();
  await page.context().clearCookies();
  await view.click();
  await page.getByRole("button", { name: "owen.pinnock@example.com" }).click();
  await expect(view).toHaveAttribute("aria-current", "true");
});

test("a merchant sends requests from a file, and follows a chart to them", async ({
  merchant: { page },
}) => {
  const buffer = Buffer.from(
    "Name,Email\n=Bulk One,bulk1@example.com\nBulk Two,bulk2@example.com\nBulk Bad,nowhere\n",
  );
  await page.goto("/identity/requests");
  await page.getByRole("link", { name: "From a file" }).click();
  await page.getByLabel("File").setInputFiles({ name: "people.csv", mimeType: "text/csv", buffer });
  await page.getByRole("button", { name: "Preview" }).click();
  await expect(page.getByText("Ready: 2. With faults: 1.")).toBeVisible();
  await page.getByLabel("Leave out the rows with faults").check();
  await page.getByRole("button", { name: "Send the requests" }).click();
  await expect(page.getByText("All 2 requests are made.")).toBeVisible();

  await page.goto("/insights");
  await page.getByRole("link", { name: "Did not start" }).click();
  await expect(page.getByRole("link", { name: "Bulk Two" })).toBeVisible();
  expect(await download(page, "Export CSV")).toContain(",'=Bulk One,request,Waiting for customer,");
  const listed = await Api.merchant().call<object>("GET", `${IDENTITY}/requests`);
  expect(JSON.stringify(listed)).not.toContain("Bulk Bad");
});
