import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";
import { demo } from "../support/server.ts";

test("a cleared customer shares with a second merchant, without new pictures", async ({
  request,
  merchant,
  reviewer,
  openLink,
}) => {
  const marcia = person("Marcia", "Thorpe");
  const first = await openLink(await merchant.request(marcia));
  await first.submitPassport(marcia, await specimen(marcia.name));
  await reviewer.clear(marcia);
  const report = /\/report\/(\w+)/.exec(reviewer.page.url())?.[1];

  // The demo's second merchant has an API key and no login.
  const api = `${demo().url}/api/v1/merchant/identity`;
  const headers = { authorization: `Bearer ${demo().merchants[1]!.apiKey}` };
  const readReport = () => request.get(`${api}/report/${report}`, { headers });
  const initiated = await request.post(`${api}/verification/initiate`, {
    headers,
    data: {
      name: marcia.name,
      emailAddress: marcia.email,
      verificationRequests: [{ type: "identity", required: true }],
    },
  });
  expect(initiated.status()).toBe(201);
  const { verificationUrl, resultId } = (await initiated.json()) as {
    verificationUrl: string;
    resultId: string;
  };

  const second = await openLink(verificationUrl);
  await expect(second.heading, "a link alone proves nothing").toHaveText("Verify your identity");
  await second.proveContact(marcia);
  await expect(second.heading).toHaveText("You are already verified");
  await expect(second.page.getByText("Blue Ridge Car Hire will see")).toBeVisible();
  expect((await readReport()).status()).toBe(404);

  await second.press("Share my verification");
  await expect(second.heading).toHaveText("You are verified");
  const shared = await (await readReport()).text();
  expect(shared).toContain(marcia.documentNumber);
  expect(shared, "the first merchant's business").not.toContain(marcia.reference);

  expect(resultId).not.toBe(report);
  await reviewer.page.goto(`/identity/report/${resultId}/details`);
  await expect(reviewer.page.getByRole("link", { name: "Case file" })).toHaveAttribute(
    "href",
    new RegExp(report!),
  );
});
