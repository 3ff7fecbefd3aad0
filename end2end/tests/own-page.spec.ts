import { expect, test } from "../support/fixtures.ts";
import { person } from "../support/people.ts";
import { specimen } from "../support/pictures.ts";

test("a customer publishes a badge under each option, withdraws it, and revokes a merchant", async ({
  merchant,
  reviewer,
  openLink,
}) => {
  const nadine = person("Nadine", "Cushnie");
  const link = await merchant.request(nadine, "876 555 0142");
  const phone = await openLink(link);
  await phone.submitPassport(nadine, await specimen(nadine.name));
  await reviewer.openReport(nadine);
  await reviewer.typeDetails(nadine);
  await reviewer.page.getByLabel("Address", { exact: true }).fill("4 Fern Row");
  await reviewer.page.getByLabel("Region").fill("Portland");
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
  await merchant.openReport(nadine);

  const customer = await openLink("/me", {
    javaScriptEnabled: false,
    storageState: await phone.page.context().storageState(),
  });
  const { page } = customer;
  const visitor = await openLink("/me");
  await customer.signIn(nadine.email);
  await page.getByRole("link", { name: "Manage" }).click();
  const levels = [
    {
      shown: [nadine.name, "4 Fern Row, Portland", nadine.email, "Passport"],
      // Her code went by email, so her phone number is only the merchant's word.
      hidden: [nadine.documentNumber, "5550142"],
    },
    {
      shown: ["Nadine C.", "Portland", "c***@example.com"],
      hidden: ["Cushnie", "Fern", nadine.email, "+1876"],
    },
    { shown: ["N. C."], hidden: ["Nadine", "Portland", "example.com", "+1876", "Passport"] },
  ];
  for (const [at, { shown, hidden }] of levels.entries()) {
    for (const setting of ["Name", "Address", "Email", "Phone"]) {
      await page.getByRole("group", { name: setting }).getByRole("radio").nth(at).check();
    }
    await page.getByLabel("Show the type of ID").setChecked(at < 2);
    const preview = await page.getByRole("region", { name: "Badge" }).innerText();
    await customer.press(at === 0 ? "Publish" : "Save");
    const sent = await (await visitor.page.goto(
      await page.getByLabel("Link to your badge").inputValue(),
    ))!.text();
    expect(await visitor.page.getByRole("region", { name: "Badge" }).innerText()).toBe(preview);
    await expect(visitor.page.getByRole("contentinfo")).toContainText("Identity checks by");
    for (const words of shown) expect(preview).toContain(words);
    for (const words of hidden) expect(sent).not.toContain(words);
  }
  await expect(visitor.page.getByRole("img", { name: "QR code" })).toBeVisible();
  await customer.press("Withdraw the badge");
  await expect(page.getByText("Your badge is withdrawn.")).toBeVisible();
  await visitor.page.reload();
  await expect(visitor.heading).toHaveText("There is no badge here");

  await page.getByRole("link", { name: "Go back" }).click();
  await page.getByRole("button", { name: "Revoke", exact: true }).click();
  await customer.press("Revoke access");
  await expect(page.getByText("No organisation has access")).toBeVisible();
  expect((await merchant.page.reload())!.status()).toBe(404);
  await customer.press("Sign out");
  await expect(page.getByLabel("Email address or phone number")).toBeVisible();
});
