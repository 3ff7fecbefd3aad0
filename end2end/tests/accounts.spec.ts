import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";

test("an invited viewer joins, and is kept from what their role lacks", async ({
  merchant: { page },
  openPage,
}) => {
  const colleague = person("Vera", "Viewer");
  await page.goto("/settings/team");
  const form = page.locator("form").filter({ hasText: "Send invitation" });
  await form.getByLabel("Name").fill(colleague.name);
  await form.getByLabel("Email").fill(colleague.email);
  await form.getByLabel("Merchant viewer").check();
  await form.getByRole("button", { name: "Send invitation" }).click();

  const theirs = await openPage();
  await theirs.goto(await page.getByTestId("secret").innerText());
  await theirs.getByLabel("Password").fill("lantern orchard pebble");
  await theirs.getByRole("button", { name: "Accept invitation" }).click();
  await expect(theirs.getByRole("heading", { name: "Dashboard" })).toBeVisible();
  expect((await theirs.goto("/identity/requests/new"))?.status()).toBe(403);
});

test("an API key is shown once, does what was chosen, and stops when revoked", async ({
  merchant: { page },
}) => {
  const name = person("Key", "Test").reference;
  await page.goto("/settings/api-keys");
  await page.getByLabel("Name", { exact: true }).fill(name);
  await page.getByLabel("List requests").check();
  await page.getByRole("button", { name: "Create key" }).click();
  const key = await page.getByTestId("secret").innerText();
  const statusOf = async (list: string) => {
    const headers = { authorization: `Bearer ${key}` };
    return (await page.request.get(`/api/v1/merchant/identity/${list}`, { headers })).status();
  };
  expect([await statusOf("requests"), await statusOf("results")]).toEqual([200, 403]);

  await page.goto("/settings/api-keys");
  await expect(page.getByText(key)).toHaveCount(0);
  const row = page.getByRole("row").filter({ hasText: name });
  await row.getByRole("button", { name: "Revoke", exact: true }).click();
  await page.getByRole("button", { name: "Revoke key" }).click();
  await expect.poll(() => statusOf("requests")).toBe(401);
});
