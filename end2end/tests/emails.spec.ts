import { rm } from "node:fs/promises";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { IDENTITY } from "../support/api.ts";
import { openAccounts } from "../support/faults/accounts.ts";
import { json } from "../support/faults/client.ts";
import { Program, newFolder } from "../support/program.ts";
import { proofread } from "../support/proofread.ts";
import { PSEUDO, said, untranslated, writePseudoLanguage } from "../support/pseudo-language.ts";
import { Receiver } from "../support/receiver.ts";

interface Email {
  to: string[];
  subject: string;
  text: string;
  html: string;
}

const NAMES = ["Countersign", "Harbour"];
const undo: (() => Promise<unknown>)[] = [];

test.use({ viewport: { width: 360, height: 640 } });
test.afterEach(async () => {
  for (const step of undo.splice(0).reverse()) await step();
});

// A demo sends nothing, so this is an installation of its own, and a receiver stands in for Resend.
test("the HTML of an email is translated, runs right to left and fits a phone", async ({
  page,
}) => {
  const [folder, resend] = [await newFolder(), await Receiver.start()];
  undo.push(
    () => rm(folder, { recursive: true, force: true }),
    () => resend.stop(),
  );
  await writePseudoLanguage(folder);
  const server = Program.countersign(
    ...["serve", "--listen=127.0.0.1:0", "--models=off", `--data=${path.join(folder, "data")}`],
    ...[`--languages=${folder}`, "--webhook-allowed-ranges=127.0.0.1/32"],
    ...[`--resend-url=${resend.url}`, "--resend-key=re_test", "--from-address=id@example.com"],
  );
  undo.push(() => server.stop());
  const url = await server.says(/(?<=is ready at )\S+(?=\n)/);
  const { merchant } = await openAccounts({ url, server }, resend.url);

  const read = async (subject: string): Promise<Email> => {
    const find = () =>
      resend.calls
        .map(({ body }) => JSON.parse(body) as Email)
        .find((email) => said(subject).test(email.subject));
    await expect.poll(find, subject).toBeDefined();
    const email = find()!;
    await page.goto("about:blank");
    await page.setContent(email.html);
    expect(await proofread(page, NAMES)).toEqual([]);
    expect(untranslated([email.subject, email.text], NAMES)).toEqual([]);
    return email;
  };

  const body = {
    name: "Amal Nassar",
    emailAddress: "amal@example.com",
    verificationRequests: [{ type: "identity" }],
    locale: PSEUDO,
  };
  const { verificationUrl } = json<{ verificationUrl: string }>(
    await merchant.insist({ method: "POST", path: `${IDENTITY}/verification/initiate`, body }),
    201,
  );
  expect((await read("asks you to verify your identity")).text).toContain(verificationUrl);
  await page.getByRole("link", { name: said("Open the link") }).click();
  await page.getByRole("button", { name: said("Send me a code") }).click();
  await expect(page.getByRole("heading")).toHaveText(said("Enter your code"));

  const [code] = /\d{6}/.exec((await read("Your verification code")).text)!;
  await expect(page.getByText(code, { exact: true })).toBeVisible();
});
