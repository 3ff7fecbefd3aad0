import { Cluster } from "../support/cluster.ts";
import { Merchant, Outbox, Reviewer, expectLoaded, signIn } from "../support/console.ts";
import { Customer } from "../support/customer.ts";
import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

const cluster = new Cluster();
test.afterEach(() => cluster.stop());

test("a verification passes through two servers while one is killed, and so is the worker", async ({
  openPage,
  receiver,
}) => {
  test.setTimeout(300_000);
  await cluster.start();
  const worker = await cluster.run("worker");
  const open = () => openPage({ baseURL: cluster.url, ignoreHTTPSErrors: true });
  const merchant = new Merchant(await signIn(await open(), "merchant-admin"));
  const admin = await signIn(await open(), "admin");
  const customer = new Customer(await open(), new Outbox(admin));
  const lena = person("Lena", "Okafor");
  await merchant.addWebhook(receiver.url);
  await customer.page.goto(await merchant.request(lena));
  await customer.proveContact(lena);
  await customer.press("Agree and continue");
  await customer.press("Passport");
  const { front, selfie } = await specimen(lena.name);
  await customer.upload("Photo page of your passport", front);
  await expect(customer.heading).toHaveText("Take a selfie");
  await customer.page.waitForLoadState("networkidle");
  await Promise.all([merchant.page, admin].map((page) => page.goto("about:blank")));
  for (const server of cluster.servers) expect(server.output).toContain("/verify/");

  await cluster.servers[0]!.stop("SIGKILL");
  await customer.upload("Take a selfie", selfie);
  await customer.sendForReview();
  const reviewer = new Reviewer(admin);
  await admin.goto("/");
  await reviewer.openReport(lena);
  await expectLoaded(admin.getByAltText("Front of ID").first());
  await expect(admin.getByLabel("Last name")).toHaveValue("OKAFOR");

  await test.step("the job that a killed worker had in hand goes to the next", async () => {
    // The rules of the demo clear other customers of this merchant meanwhile.
    const hers = () => receiver.calls.filter((call) => call.body.includes(lena.reference));
    receiver.isHanging = true;
    await reviewer.press("Clear");
    await expect.poll(() => hers().length).toBe(1);
    await worker.stop("SIGKILL");
    receiver.isHanging = false;
    await cluster.run("worker");
    await expect.poll(() => hers().length, { timeout: 90_000 }).toBe(2);
    expect(JSON.parse(hers()[1]!.body)).toMatchObject({
      event: "cleared",
      referenceNumber: lena.reference,
    });
  });
});
