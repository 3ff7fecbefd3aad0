import { expect, test } from "@playwright/test";
import { IDENTITY } from "../support/api.ts";
import { openAccounts } from "../support/faults/accounts.ts";
import { json } from "../support/faults/client.ts";
import { Installation } from "../support/faults/installation.ts";
import { freePort } from "../support/program.ts";

const site = new Installation();

test.afterEach(() => site.stop());

test("charts, exports and searches go to the standby, and are never out of date", async () => {
  await site.start("asynchronous");
  const { merchant, admin } = await openAccounts(site, site.webhookUrl);
  const { standby } = site;
  const ask = async (name: string) => {
    const body = {
      name,
      emailAddress: `${name}@example.com`,
      verificationRequests: [{ type: "identity" }],
    };
    json(
      await merchant.insist({ method: "POST", path: `${IDENTITY}/verification/initiate`, body }),
      201,
    );
  };
  const reads = (name: string) => [
    { path: "/api/v1/insights", shows: '"count":', statement: "insight_facts" },
    { path: "/api/v1/exports/requests", shows: name, statement: "from requests" },
    { path: `/api/v1/search?keywords=${name}`, shows: name, statement: "from screening_hits" },
    { path: `${IDENTITY}/requests?query={"keywords":"${name}"}`, shows: name, statement: "@@" },
  ];
  const read = async ({ path, shows }: { path: string; shows: string }) => {
    const reply = await admin.attempt({ path });
    expect([reply?.status, reply?.body.toString()], path).toEqual([
      200,
      expect.stringContaining(shows),
    ]);
  };

  await ask("Annabel");
  await standby.execute("alter system set log_statement = 'all'", "select pg_reload_conf()");
  for (const one of reads("Annabel")) {
    // A standby that is slow for a moment is passed over for some seconds.
    await expect(async () => {
      const before = (await standby.log()).length;
      await read(one);
      expect((await standby.log()).slice(before), one.path).toContain(one.statement);
    }).toPass({ timeout: 30_000 });
  }
  const doctor = async (replica: string) => {
    const program = site.command("doctor", "--models=off", `--replica-url=${replica}`);
    await program.exited;
    return /.*Read replica.*/.exec(program.output)![0];
  };
  expect(await doctor(standby.url)).toMatch(/^ok/);
  expect(await doctor(site.postgres.url)).toMatch(/^FAILED.*no standby.*--replica-url/);
  const otherDatabase = standby.url.replace(/\w+$/, "template1");
  expect(await doctor(otherDatabase)).toMatch(/^FAILED.*cannot be read.*the same database/);

  await standby.execute("select pg_wal_replay_pause()");
  await ask("Bartholomew");
  expect(await doctor(standby.url)).toMatch(/did not catch up.*still streams/);
  for (const one of reads("Bartholomew")) await read(one);
  await standby.halt();
  for (const one of reads("Bartholomew")) await read(one);

  await site.kill();
  await site.serve(`postgres://nobody@127.0.0.1:${await freePort()}/nothing`);
  await site.server.says(/Read replica: .*--replica-url/);
  for (const one of reads("Bartholomew")) await read(one);
  expect(admin.setbacks).toEqual([]);
});
