import { rm } from "node:fs/promises";
import path from "node:path";
import type { Page } from "@playwright/test";
import { expectFrames, join } from "../support/call.ts";
import { test as base, expect } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { Program, freePort, newFolder } from "../support/program.ts";

const SECRET = "known to coturn and the server alone";

const test = base.extend({
  serverFlags: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
    async ({}, use) => {
      const [folder, port] = [await newFolder(), await freePort()];
      const coturn = new Program("turnserver", [
        ..."-n --no-tls --no-dtls --no-cli --log-file=stdout --realm=test".split(" "),
        ..."--listening-ip=127.0.0.1 --relay-ip=127.0.0.1 --allow-loopback-peers".split(" "),
        `--listening-port=${port}`,
        "--use-auth-secret",
        `--static-auth-secret=${SECRET}`,
        `--userdb=${path.join(folder, "users")}`,
        `--pidfile=${path.join(folder, "pid")}`,
      ]);
      try {
        await use([`--ice-servers=turn:127.0.0.1:${port}`, `--turn-secret=${SECRET}`]);
      } finally {
        await coturn.kill();
        await rm(folder, { recursive: true });
      }
    },
    { scope: "worker" },
  ],
});

/** As behind a firewall that lets nothing else through. */
async function allowOnlyRelays(page: Page): Promise<void> {
  await page.addInitScript(() => {
    window.RTCPeerConnection = class extends RTCPeerConnection {
      constructor(settings?: RTCConfiguration) {
        super({ ...settings, iceTransportPolicy: "relay" });
      }
    };
  });
}

test("a call is relayed through coturn, with credentials that expire", async ({
  merchant,
  reviewer,
  outbox,
  openLink,
}) => {
  const una = person("Una", "Relay");
  const customer = await openLink(await merchant.request(una));
  await customer.submitPassport(una, await specimen(una.name));
  const { page } = reviewer;
  await Promise.all([page, customer.page].map(allowOnlyRelays));
  await reviewer.openReport(una);
  await page.getByRole("button", { name: "Request a meeting" }).click();
  await page.getByRole("button", { name: "Send the invitation" }).click();
  await page.getByRole("link", { name: "Open meeting" }).click();

  await customer.page.goto(await outbox.newestLink(una.email));
  const told = customer.page.waitForResponse(/exchange_signal/);
  await join(customer.page);
  const { iceServers } = (await (await told).json()) as { iceServers: RTCIceServer[] };
  expect(JSON.stringify(iceServers)).not.toContain(SECRET);
  const hours = (Number(iceServers[0]!.username!.split(":")[0]) - Date.now() / 1000) / 3600;
  expect(Math.round(hours)).toBe(2);

  await join(page);
  await expectFrames(page);
  await expectFrames(customer.page);
});
