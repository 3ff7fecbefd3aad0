import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { signIn } from "../support/console.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { Records } from "../support/records.ts";
import { freePort } from "../support/program.ts";

const FILES: Record<string, string | Buffer> = {
  "/uk/UK-Sanctions-List.csv": [
    "Report Date: 13-Feb-2026",
    "Unique ID,Name 6,Name 1,Name type,Designation Type,D.O.B,Regime Name,Gender",
    "UTO1,ZARVETSKY,Ansel,Primary Name,Individual,dd/mm/1971,Utopia,Male\n",
  ].join("\n"),
  "/eu/content": `<export generationDate="2026-02-12T10:00:00Z"><sanctionEntity logicalId="13">
    <subjectType code="person"/><nameAlias wholeName="Anzel Zarvetski"/><birthdate year="1971"/>
    </sanctionEntity></export>`,
  "/opensanctions-peps/targets.simple.csv": gzipSync(
    "id,schema,name,birth_date,dataset\nuto-2,Person,Odile Brannoch,1966-04-02,Utopian ministers\n",
  ),
};

const port = await freePort();
const asked: string[] = [];
const mirror = createServer((request, response) => {
  asked.push(`${request.headers["user-agent"]} ${request.url}`);
  const file = FILES[request.url!.split("?")[0]!];
  response.writeHead(file ? 200 : 404).end(file);
});

test.use({
  serverFlags: [
    [`--watchlist-mirror=http://127.0.0.1:${port}`, "--watchlist-user-agent=Bank/1"],
    { scope: "worker" },
  ],
});
test.beforeAll(() => once(mirror.listen(port, "127.0.0.1"), "listening"));
test.afterAll(() => mirror.close().closeAllConnections());

test("lists are switched on, and a listed person and a politician are each settled", async ({
  openPage,
  records,
}) => {
  const admin = new Records(await signIn(await openPage(), "admin"));
  await admin.page.goto("/settings/watchlists");
  expect(asked).toEqual([]);
  const names = ["UK Sanctions List", "EU financial sanctions", "OpenSanctions PEPs"];
  for (const name of [...names, "UN consolidated list"]) await admin.press(`Switch on ${name}`);
  await expect(async () => {
    await admin.page.reload();
    await expect(admin.page.getByText("Working")).toHaveCount(3, { timeout: 500 });
    await expect(admin.page.getByText("The server answered 404")).toBeVisible({ timeout: 500 });
  }).toPass({ timeout: 60_000 });
  expect(asked).toContain("Bank/1 /uk/UK-Sanctions-List.csv");

  await test.step("the page says what was read, and the dashboard what is missing", async () => {
    await admin.page.getByRole("link", { name: names[0] }).click();
    const read = admin.card("What was read of “UK Sanctions List”");
    await expect(read).toContainText("1 person, 0 organisations");
    await expect(read).toContainText("Gender");
    await admin.page.goto("/");
    await expect(
      admin.page.getByText("may miss listed people: UN consolidated list"),
    ).toBeVisible();
  });

  const { page } = records;
  await test.step("two lists' entries for one person are one case", async () => {
    const ansel = { ...person("Ansel", "Zarvetsky"), dateOfBirth: "1971-05-09" };
    await records.create(ansel);
    await records.search("/screening", ansel.email);
    await page.getByRole("link", { name: ansel.name }).click();
    await expect(records.card(names[0]!)).toContainText("version 1 of 13 Feb 2026");
    await expect(records.card(names[1]!)).toContainText("Anzel Zarvetski");
    await records.press("Confirm match");
    await page.getByRole("link", { name: "Open customer" }).click();
    await expect(records.status).toHaveText("Denied");
    await expect(records.card("Screening").getByText("Confirmed", { exact: true })).toHaveCount(2);
  });

  await test.step("a confirmed politician is active, and shown as exposed", async () => {
    await records.create({ ...person("Odile", "Brannoch"), dateOfBirth: "1966-04-02" });
    await expect(records.status).toHaveText("In review");
    await page.getByRole("link", { name: "Compare with the list" }).click();
    await expect(records.card("Decision")).toContainText("Nobody is denied or blocked.");
    await records.press("Confirm match");
    await page.getByRole("link", { name: "Open customer" }).click();
    await expect(records.status).toHaveText("Active");
    await expect(page.locator(".page-title")).toContainText("Politically exposed");
  });
});
