import type { Customer } from "../support/customer.ts";
import { expect, test as base } from "../support/fixtures.ts";
import { type Person, person } from "../support/people.ts";
import { type Specimen, specimen } from "../support/pictures.ts";

interface Owner {
  who: Person;
  passport: Specimen;
  /** Signed in, on the device that they verified with. */
  phone: Customer;
}

const test = base.extend<{
  owner: Owner;
  resolve: (choice: string, offered: string[]) => Promise<void>;
}>({
  owner: async ({ merchant, reviewer, openLink }, use) => {
    const who = person("Olive", "Rennie");
    const [passport, phone] = [
      await specimen(who.name),
      await openLink(await merchant.request(who)),
    ];
    await phone.submitPassport(who, passport);
    await reviewer.clear(who);
    await phone.signIn(who.email);
    await use({ who, passport, phone });
  },
  /** Resolves the newest pending case. */
  resolve: async ({ reviewer: { page } }, use) => {
    await use(async (choice, offered) => {
      await page.goto("/identity/recovery?status=pending");
      await page.locator(".row-link").last().click();
      await expect(page.locator(".offers .card-header h2")).toHaveText(offered);
      await expect(async () => {
        await page.reload();
        await expect(page.getByText("are being analysed")).toBeHidden({ timeout: 1000 });
      }).toPass();
      await expect(page.getByText(/Same face.*Similarity/)).toBeVisible();
      await page.getByLabel("Document number").fill(person("", "").documentNumber);
      const button = page.getByRole("button", { name: choice, exact: true });
      const keys = (await button.getAttribute("data-key"))!.split(" ");
      for (const key of ["Escape", keys.at(-1)!]) await page.keyboard.press(key);
      await expect(page.getByRole("button", { name: "Resolve the case" })).toBeFocused();
      await page.keyboard.press("Enter");
      await expect(page.getByText("The case is resolved")).toBeVisible();
    });
  },
});

const CONTACT = ["Same person", "Different person"];
const DEVICE = ["Allow the device", "Refuse the device", "Different person"];

async function expectAccess(phone: Customer, email: string, merchants: number): Promise<void> {
  await phone.signIn(email);
  await expect(phone.page.getByRole("button", { name: "Revoke", exact: true })).toHaveCount(
    merchants,
  );
}

async function expectSignedOut({ page }: Customer): Promise<void> {
  await page.goto("/me");
  await expect(page.getByLabel("Email address or phone number")).toBeVisible();
}

async function expectUnknownDevice(phone: Customer, email: string): Promise<void> {
  await phone.proveOwnContact(email);
  await expect(phone.page.getByText("This device is new to us")).toBeVisible();
}

test("a customer who lost their contact gets their account back", async ({
  owner,
  resolve,
  openLink,
  outbox,
}) => {
  const [renewed, phone] = [person("Olive", "Rennie"), await openLink("/me")];
  await phone.page.getByRole("link", { name: "I have lost that email or phone" }).click();
  await phone.page.getByLabel("Your full name").fill(renewed.name);
  await phone.page.getByLabel("that you have lost").fill(owner.who.email);
  await phone.page.getByLabel("Your email or phone now").fill(renewed.email);
  await phone.press("Continue");
  await phone.submitPassport(renewed, owner.passport);
  await resolve("Same person", CONTACT);

  await phone.page.reload();
  await expect(phone.heading).toHaveText("You can sign in now");
  await expectAccess(phone, renewed.email, 1);
  await expectSignedOut(owner.phone);
  await owner.phone.proveOwnContact(owner.who.email);
  await expect(owner.phone.page.getByText("That code is wrong")).toBeVisible();
  expect(await outbox.newestLink(owner.who.email)).toMatch(/\/recover$/);
});

test("the new holder of a contact gets an account of their own", async ({
  owner,
  resolve,
  merchant,
  openLink,
}) => {
  const heir = { ...person("Hugh", "Palmer"), email: owner.who.email };
  const phone = await openLink(await merchant.request(heir));
  await phone.proveContact(heir);
  await phone.page.getByRole("link", { name: "That was not me" }).click();
  await phone.page.getByLabel("Your full name").fill(heir.name);
  await phone.page.getByLabel("Your email or phone now").fill(heir.email);
  await phone.press("Continue");
  await phone.submitPassport(heir, await specimen(heir.name));
  await resolve("Different person", CONTACT);

  await expectAccess(phone, heir.email, 0);
  await expectSignedOut(owner.phone);
  await expectUnknownDevice(owner.phone, heir.email);
});

test("a new device is refused, another is allowed, and a third is someone else's", async ({
  owner,
  resolve,
  openLink,
}) => {
  test.slow();
  const { email } = owner.who;
  const attempt = async (passport: Specimen, choice: string) => {
    const phone = await openLink("/me");
    await expectUnknownDevice(phone, email);
    await phone.sendPassport(passport);
    await resolve(choice, DEVICE);
    return phone;
  };

  const refused = await attempt(owner.passport, "Refuse the device");
  await refused.page.reload();
  await expect(refused.heading).toHaveText("This device was not allowed");
  await expectSignedOut(refused);

  const allowed = await attempt(owner.passport, "Allow the device");
  await expectAccess(allowed, email, 1);

  const stranger = await attempt(await specimen("Hugh Palmer"), "Different person");
  await expectAccess(stranger, email, 0);
  await expectSignedOut(allowed);
  await expectSignedOut(owner.phone);
});
