import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { Api, IDENTITY } from "../support/api.ts";
import { download, signIn } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { Program } from "../support/program.ts";
import { Records } from "../support/records.ts";
import { demo } from "../support/server.ts";

async function verify(...flags: string[]): Promise<[unknown, string]> {
  const command = Program.countersign("evidence", "verify", ...flags);
  const [code] = await command.exited;
  return [code, command.output];
}

test("a phone number leads to one page, and its evidence tells of a retraction", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const holder = person("Marguerite", "Oakhaven");
  const line = holder.reference.slice(-4);
  const customer = await openLink(await merchant.request(holder, `+1876556${line}`));
  await customer.submitPassport(holder, await specimen(holder.name));
  await reviewer.clear(holder);
  const { page } = reviewer;
  const records = new Records(page);

  await test.step("staff reach all that is held from the one page", async () => {
    await page.getByLabel("Search everything").fill(`(876) 556-${line}`);
    await page.getByLabel("Search everything").press("Enter");
    await page.waitForURL(/\/identities\/id_\w+$/);
    await expect(records.standing).toContainText("Verified");
    await expect(records.standing).toContainText("Passport cleared on");
    await expect(records.card("Contacts")).toContainText(`+1876556${line}`);
    await expect(records.card("Devices")).toContainText("Chrome on Android");
    await expect(records.card("Timeline")).toContainText("Passport: Cleared");
    for (const [card, address] of [
      ["Documents", /\/report\//],
      ["Requests", /\/requests\//],
    ] as const) {
      await records.card(card).locator("li a").first().click();
      await expect(page).toHaveURL(address);
      await page.getByRole("link", { name: "Open customer" }).click();
      await page.waitForURL(/\/identities\/id_\w+$/);
    }
  });

  await test.step("the merchant gets the same page, with less on it", async () => {
    await merchant.page.goto(`/identity/requests?keywords=${holder.email}`);
    await merchant.page.getByRole("link", { name: "Customer's page" }).click();
    const own = new Records(merchant.page);
    await expect(own.standing).toContainText("Verified");
    await expect(own.card("Documents")).toContainText(holder.documentNumber);
    await expect(own.card("Devices")).toHaveCount(0);
  });

  await test.step("a block leaves one standing, on the page and on the printed file", async () => {
    await records.changeStatus("Blocked", "A court order.");
    await expect(records.standing).toContainText("A court order. Retracted for Harbour Light");
    await expect(
      page.getByRole("main").locator(".badge", { hasText: /^(Cleared|Verified)$/ }),
    ).toHaveCount(0);
    const address = page.url();
    const report = await records.card("Documents").getByRole("link").first().getAttribute("href");
    await page.goto(`/cases/${/report\/(\w+)/.exec(report!)![1]}`);
    await expect(records.standing).toContainText("Blocked");
    await page.goto(address);
  });

  await test.step("the evidence verifies, until a byte of it changes", async () => {
    const saving = page.waitForEvent("download");
    await page.getByRole("link", { name: "Download evidence" }).click();
    const archive = await (await saving).path();
    const json = execFileSync("python3", [
      "-c",
      "import sys, zipfile; sys.stdout.buffer.write(zipfile.ZipFile(sys.argv[1]).read('evidence.json'))",
      archive,
    ]);
    expect(JSON.parse(json.toString())).toMatchObject({
      customer: { standing: { kind: "blocked" }, requests: [{ outcome: "retracted" }] },
      requests: [{ consent: { language: "en" } }],
      documents: expect.arrayContaining([expect.objectContaining({ title: "Passport" })]),
    });
    const issued = await verify(archive, "--issued-here", "--data", demo().data);
    expect(issued).toEqual([0, expect.stringContaining("This installation issued it")]);

    const bytes = await readFile(archive);
    bytes[bytes.indexOf("%PDF") + 200]! ^= 1;
    await writeFile(archive, bytes);
    expect(await verify(archive)).toEqual([
      1,
      expect.stringContaining("“evidence.pdf” was changed"),
    ]);
  });
});

test("500 people move in, one of them listed, and a bad row is mended", async ({ records }) => {
  const { page } = records;
  const serial = person("", "").reference;
  const row = (name: string, at: number, born = "14/03/1980") =>
    `${name};${born};mover${at}.${serial}@example.com;21/06/2025;Passport`;
  const rows = Array.from({ length: 499 }, (_, at) => row(`Mover Hollowell${at}`, at));
  rows.push(row("Quillon Drathmoor", 499, "02/06/1958"), row("Mendel Later", 500, "31/02/1980"));
  const upload = async (text: string, vendor: string) => {
    await page.goto("/imports");
    await page
      .getByLabel("File")
      .setInputFiles({ name: "people.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await page.getByLabel("Vendor").fill(vendor);
    await records.press("Upload and preview");
  };
  const waitFor = (status: string) =>
    expect(async () => {
      await page.reload();
      await expect(records.status).toHaveText(status, { timeout: 500 });
    }).toPass({ timeout: 120_000 });
  const figure = (label: string) =>
    page.locator(".figure", { has: page.getByText(label, { exact: true }) }).locator("strong");

  await upload(["Kunde;DOB;Email;Verified at;Document", ...rows].join("\n"), "Acme Checks");
  await waitFor("Not started");
  await expect(page.getByRole("alert")).toContainText("No column is known to hold the name");
  await page.getByLabel("Full name").selectOption("Kunde");
  await records.press("Check again");
  await waitFor("Not started");
  await expect(records.card("The first rows, as they were understood")).toContainText(
    "14 Mar 1980",
  );
  await records.press("Import 500 rows");
  await waitFor("Done");
  await expect(figure("New")).toHaveText("500");
  await expect(figure("Of those, held by screening")).toHaveText("1");
  await expect(records.card("Bad rows")).toContainText("502");

  await upload((await download(page, "Download all")).replace("31/02/1980", "03/02/1980"), "");
  await waitFor("Not started");
  await records.press("Import 1 row");
  await waitFor("Done");

  await page.goto(`/search?keywords=mover500.${serial}@example.com`);
  await expect(records.standing).toContainText("Verified by Acme Checks");
  await expect(records.standing).toContainText("21 Jun 2025");
  await page.goto(`/search?keywords=mover499.${serial}@example.com`);
  await expect(records.standing).toContainText("A possible match on");
  const newest = JSON.stringify(await Api.operator().call("GET", "/api/v1/outbox"));
  expect(newest).toContain("@example.com");
  expect(newest).not.toContain(`.${serial}@example.com`);
});

test("the sidebar is short, the typeface is the binary's, and features switch off", async ({
  openPage,
}) => {
  const page = await signIn(await openPage(), "admin");
  const sidebar = page.getByRole("navigation", { name: "Main" }).getByRole("link");
  expect(await sidebar.count()).toBeLessThanOrEqual(12);
  const loaded = await page.evaluate(async () =>
    [...(await document.fonts.ready)].map((face) => `${face.family} ${face.status}`),
  );
  expect(loaded).toEqual([expect.stringMatching(/Inter Variable"? loaded/)]);
  await page.getByRole("link", { name: /hits? (is|are) open/ }).click();
  await expect(page).toHaveURL("/screening");

  const switchTo = async (isOn: boolean) => {
    await sidebar.filter({ hasText: "Settings" }).click();
    await page.getByRole("link", { name: "Features" }).click();
    for (const name of ["Traffic tickets", "TRNs"])
      await page.getByRole("checkbox", { name }).setChecked(isOn);
    await page.getByRole("button", { name: "Save features" }).click();
    await expect(page.getByText("The features are saved.")).toBeVisible();
    await expect(sidebar.filter({ hasText: "Traffic tickets" })).toHaveCount(Number(isOn));
    await sidebar.filter({ hasText: "Results" }).click();
    await page.waitForURL("/identity/results");
    await expect(page.getByRole("link", { name: "TRNs" })).toHaveCount(Number(isOn));
    await Api.operator().call("GET", `${IDENTITY}/trn/results`);
  };
  await switchTo(false);
  await switchTo(true);
});

test("a figure of the period report leads to its rows, and the workbook downloads", async ({
  reviewer: { page },
}) => {
  await page.goto("/insights");
  await page.getByRole("link", { name: "Period report" }).click();
  expect(await download(page, "Download workbook")).toMatch(/^PK/);
  const figure = page.locator("dl > div", { hasText: "IDs rejected" }).getByRole("link");
  const count = await figure.innerText();
  await figure.click();
  await expect(page.getByRole("navigation", { name: "Pages" })).toContainText(`of ${count}`);
});
