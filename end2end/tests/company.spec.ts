import { randomBytes } from "node:crypto";
import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { CLIENT_SECRET, CompanyServices, newAuthority, startProxy } from "../support/company.ts";
import { openAccounts } from "../support/faults/accounts.ts";
import { json } from "../support/faults/client.ts";
import { IDENTITIES } from "../support/faults/load.ts";
import { Postgres } from "../support/postgres.ts";
import { Program, freePort, newFolder } from "../support/program.ts";

const undo: (() => Promise<unknown>)[] = [];

test.afterEach(async () => {
  for (const step of undo.splice(0).reverse()) await step();
});

test("with a private CA, a proxy and secrets in files, everything works or is named", async () => {
  const folder = await newFolder();
  undo.push(() => rm(folder, { recursive: true, force: true }));
  const at = (name: string) => path.join(folder, name);
  const [own, foreign] = [await newAuthority(folder, "own"), await newAuthority(folder, "foreign")];
  const [postgres, services] = [await Postgres.start(), await CompanyServices.start(own)];
  const proxy = await startProxy(folder);
  undo.push(() => Promise.all([postgres.stop(), services.stop(), proxy.program.kill()]));
  await postgres.demandTls(own.cert, own.key);

  const database = `${postgres.url.replace("127.0.0.1", "localhost")}?sslmode=verify-full`;
  const secrets = { DATABASE_URL: database, SMTP_OAUTH_CLIENT_SECRET: CLIENT_SECRET };
  for (const [name, value] of Object.entries(secrets)) await writeFile(at(name), `${value}\n`);
  await writeFile(at("key"), randomBytes(32).toString("base64"));
  const run = (...words: string[]) =>
    new Program("env", [
      ...Object.keys(secrets).map((name) => `COUNTERSIGN_${name}_FILE=${at(name)}`),
      process.env.COUNTERSIGN_BINARY!,
      ...words,
      `--data=${at("data")}`,
      `--master-key-command=cat ${at("key")}`,
    ]);
  const serving = ["--listen=127.0.0.1:0", "--models=off", ...services.mailFlags()];
  const [trusting, proxied] = [`--ca-file=${own.caFile}`, `--proxy=${proxy.url}`];
  const site = { url: undefined as string | undefined, server: undefined! as Program };
  const serve = async (...flags: string[]) => {
    await site.server?.stop();
    const server = (site.server = run("serve", ...serving, ...flags));
    undo.push(() => server.kill());
    site.url = await server.says(/(?<=is ready at )\S+(?=\n)/);
  };
  const complaint = async (...words: string[]) => {
    const program = run(...words);
    expect((await program.exited)[0], program.output).toBe(1);
    return program.output;
  };

  await test.step("another authority is named at the start and by doctor", async () => {
    for (const command of ["serve", "doctor"]) {
      const said = await complaint(command, ...serving, `--ca-file=${foreign.caFile}`);
      expect(said).toMatch(/certificate.*--ca-file or the URL's sslrootcert/);
      if (command === "doctor") expect(said).toMatch(/Email: .*not trusted.*--ca-file/);
    }
  });

  await serve(trusting, proxied, "--webhook-allowed-ranges=127.0.0.1/32");
  const host = `localhost:${services.webPort}`;
  const { merchant, admin } = await openAccounts(site, `https://ann:pass@${host}/hooks?for=us`);
  const causeAnEvent = async (email: string) => {
    const body = { type: "INDIVIDUAL", email, firstName: "Sam", lastName: "Sample" };
    json(await merchant.insist({ method: "POST", path: IDENTITIES, body }), 201);
  };
  const tunnelsByAddress = () =>
    proxy.program.output.split(`CONNECT 127.0.0.1:${services.webPort}`).length - 1;

  await test.step("mail goes over TLS with one token, and a webhook through the proxy", async () => {
    await expect.poll(() => services.recipients).toEqual(["hal@example.com"]);
    expect(proxy.program.output).toContain(`CONNECT ${host}`);
    expect(services.tokensIssued).toBe(1);
    await causeAnEvent("first@example.com");
    await expect
      .poll(() => services.webhooks)
      .toMatchObject([{ host, path: "/hooks?for=us", authorization: `Basic ${btoa("ann:pass")}` }]);
    const delivered = () => postgres.rows("select status from webhook_deliveries");
    await expect.poll(delivered).toEqual([{ status: "delivered" }]);
    expect(tunnelsByAddress()).toBe(1);
    await run("doctor", ...serving, trusting, proxied).succeeds();
    await run("backup", at("backup"), trusting).succeeds();
  });

  await test.step("the guard holds through the proxy", async () => {
    await serve(trusting, proxied);
    await causeAnEvent("second@example.com");
    const causes = () =>
      postgres.rows("select distinct cause from webhook_attempts where cause is not null");
    await expect.poll(causes).toEqual([{ cause: expect.stringContaining("private address") }]);
    expect([tunnelsByAddress(), services.webhooks.length]).toEqual([1, 1]);
  });

  await test.step("a wrong proxy is named at the start and by doctor", async () => {
    const nowhere = `--proxy=http://127.0.0.1:${await freePort()}`;
    await serve(trusting, nowhere);
    await site.server.says(/Proxy: It takes no connection.*--proxy/);
    await admin.read("/api/v1/system/health");
    const locked = `--proxy=${proxy.url.replace(":out@", ":in@")}`;
    const said = await complaint("doctor", ...serving, trusting, locked);
    expect(said).toMatch(/Proxy: It refuses the user name or the password/);
    expect(said).toMatch(/Email: .*--proxy and its password/);
  });

  await test.step("an S3 server under another authority is named by doctor", async () => {
    const bucket = ["--s3-bucket=b", "--s3-access-key=a", "--s3-secret-key=s"];
    const flags = [...bucket, `--s3-endpoint=https://${host}`, `--ca-file=${foreign.caFile}`];
    expect(await complaint("doctor", ...serving, ...flags)).toMatch(
      /S3 server: .*not trusted.*--ca-file/,
    );
  });
  expect(site.server.output).not.toContain(CLIENT_SECRET);
});
