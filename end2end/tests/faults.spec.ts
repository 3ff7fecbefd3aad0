import { writeFile } from "node:fs/promises";
import { expect, test } from "@playwright/test";
import { openAccounts } from "../support/faults/accounts.ts";
import { Checks, expectJobsToEnd } from "../support/faults/checks.ts";
import { Dice } from "../support/faults/dice.ts";
import { Faults } from "../support/faults/faults.ts";
import { Installation } from "../support/faults/installation.ts";
import { Load } from "../support/faults/load.ts";

const KILLS = Number(process.env.FAULT_KILLS ?? 3);
const SEED = process.env.FAULT_SEED ?? "1";
const KILLS_PER_ROUND = 10;

const site = new Installation();
let running: Load | undefined;

test.afterEach(async () => {
  await Promise.all([running?.abandon(), site.stop()]);
  await writeFile(test.info().outputPath("server.log"), site.log);
});

test("nothing acknowledged is lost or doubled by kills, outages and a failover", async () => {
  expect(KILLS, "FAULT_KILLS").toBeGreaterThan(0);
  test.setTimeout(600_000 + KILLS * 30_000);
  await site.start("synchronous");
  const { merchant, staff, webhookSecret } = await openAccounts(site, site.webhookUrl);
  const load = new Load(merchant, staff, SEED);
  running = load;
  const faults = new Faults(site, load, new Dice(SEED));
  const survive = (name: string, fault: () => Promise<void>) =>
    test.step(name, () => fault().then(() => load.advances()));

  await load.advances();
  for (let kill = 0; kill < KILLS; kill++) {
    if (kill % KILLS_PER_ROUND) {
      await survive("a kill", () => faults.kill());
      continue;
    }
    // First, so that the wait for a dead worker's jobs passes during the other faults.
    await survive("a kill during a job", () => faults.killDuringJob());
    await survive("no database", () => faults.restartPostgres());
    for (const how of ["cut", "silence"] as const) {
      await survive(`storage: ${how}`, () => faults.loseStorage(how));
      await survive(`mail: ${how}`, () => faults.lose(site.lines.mail, how));
      await survive(`webhooks: ${how}`, () => faults.lose(site.lines.webhooks, how));
    }
  }
  await survive("stalled uploads", () => faults.stallUploads());
  await survive("a failover", () => faults.failOver());
  await load.finish();

  const checks = new Checks(site, load);
  await checks.identities();
  await checks.reports();
  await checks.auditLog();
  await expectJobsToEnd(site.postgres);
  await checks.requestsAndEmails();
  checks.webhooks(webhookSecret);

  const { identities, invitations, uploads, decisions, reads } = load.ledger;
  const setbacks = [...merchant.setbacks, ...staff.setbacks];
  console.table({
    kills: KILLS,
    "outages of each kind": Math.ceil(KILLS / KILLS_PER_ROUND),
    identities: identities.length,
    invitations: invitations.length,
    uploads: uploads.length,
    decisions: decisions.length,
    reads: reads.length,
    "calls without a reply": setbacks.filter(({ status }) => !status).length,
    "calls turned away": setbacks.filter(({ status }) => status).length,
    "emails, with repeats": site.mailbox.emails.length,
    "webhooks, with repeats": site.receiver.calls.length,
  });
  expect(site.log).not.toContain("panicked");
  const errors = setbacks.filter(({ status }) => status && ![429, 503].includes(status));
  expect(errors, "outages that were answered as errors").toEqual([]);
});
