import { rm } from "node:fs/promises";
import { Api, IDENTITY } from "../support/api.ts";
import { violations } from "../support/axe.ts";
import { seatBeforeCamera } from "../support/camera.ts";
import { expect, test as base } from "../support/fixtures.ts";
import { ForeignCustomer, messagesTo } from "../support/foreign-customer.ts";
import { person } from "../support/people.ts";
import { drawPicture, specimen } from "../support/pictures.ts";
import { newFolder } from "../support/program.ts";
import { proofread } from "../support/proofread.ts";
import {
  PSEUDO,
  pseudo,
  said,
  untranslated,
  writePseudoLanguage,
} from "../support/pseudo-language.ts";
import { initiate, simulate } from "../support/requests.ts";

const SMALL_PHONE = { viewport: { width: 360, height: 640 } };
const NAMES = ["Countersign", "Harbour Light Credit Union", "Blue Ridge Car Hire"];
const IN_PSEUDO = { locale: PSEUDO };

interface Fixtures {
  /** Opens a link on a small phone. Its browser asks for English, unless `options` say otherwise. */
  visit: (link: string, options?: object, data?: string[]) => Promise<ForeignCustomer>;
}

const test = base.extend<Fixtures>({
  serverFlags: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from this pattern.
    async ({}, use) => {
      const folder = await newFolder();
      await writePseudoLanguage(folder);
      await use(["--languages", folder]);
      await rm(folder, { recursive: true });
    },
    { scope: "worker" },
  ],
  visit: async ({ openPage }, use) => {
    await use(async (link, options, data = []) => {
      const page = await openPage({ ...SMALL_PHONE, isMobile: true, hasTouch: true, ...options });
      await page.goto(link);
      return new ForeignCustomer(page, [...NAMES, ...data]);
    });
  },
});

/** Each of `expected` has been sent, and no message to this contact has English in it. */
async function expectMessages(contact: string, ...expected: string[]): Promise<void> {
  const texts = async () =>
    (await messagesTo(contact)).flatMap(({ subject, body }) => [subject ?? "", body]);
  for (const words of expected) {
    await expect.poll(async () => (await texts()).join("\n"), words).toMatch(said(words));
  }
  expect.soft(untranslated(await texts(), NAMES), `messages to ${contact}`).toEqual([]);
}

async function newestLink(contact: string): Promise<string> {
  return /http[\w:/.-]+/.exec((await messagesTo(contact))[0]!.body)![0];
}

/** A merchant's text, which it has translated. */
const translated = (english: string) => ({ en: english, [PSEUDO]: pseudo(english) });

const FLOW = {
  documentTypes: ["passport", "driverLicence"],
  countries: ["UTO", "JM", "CI"],
  minimumAge: 18,
  liveSelfie: true,
  questions: [
    { id: "work", type: "text", label: translated("What is your work?") },
    {
      id: "funds",
      type: "choice",
      label: translated("Where does the money come from?"),
      choices: ["Salary", "Savings"].map((value) => ({ value, label: translated(value) })),
    },
    { id: "office", type: "yesNo", label: translated("Do you hold public office?") },
    { id: "since", type: "date", label: translated("Since when?"), required: false },
  ],
  consent: { privacyUrl: "https://shop.example/privacy", biometrics: true },
};

test("the proofreader notices English, a wrong direction and text that does not fit", async ({
  openPage,
}) => {
  const [page, words] = [await openPage(SMALL_PHONE), pseudo("Send for review")];
  await page.setContent(`
    <p>${words} Countersign</p> <p hidden>Left over</p> <img alt="A photo">
    <p style="width: 60px; overflow: hidden; white-space: nowrap">${words}</p>
    <button style="width: 100px; height: 20px">${words}</button>
    <h2 style="width: 20px; overflow-wrap: anywhere">${pseudo("Continue")}</h2>`);
  expect((await proofread(page, NAMES)).map((fault) => fault.split(": <")[0])).toEqual([
    "the page is , ",
    "not translated: Left over",
    "not translated: A photo",
    "out of its p",
    "out of its button",
    "a word is split",
  ]);
});

test("a verification under a flow is translated from its link to its result", async ({
  browser,
  reviewer,
  visit,
}) => {
  test.slow();
  const amal = person("Amal", "Nassar");
  const passport = await specimen(amal.name);
  const returnUrl = "https://shop.example/back";
  const { verificationUrl } = await initiate(amal, { ...IN_PSEUDO, flow: FLOW, returnUrl });
  const customer = await visit(verificationUrl);
  const { page } = customer;

  await test.step("the needs, and the code", async () => {
    await customer.reaches("Verify your identity");
    await customer.reads("Utopia, Jamaica or Cote");
    expect(await violations(page)).toEqual([]);
    await customer.follow("I cannot provide this");
    await customer.reaches("We are sorry");
    await customer.follow("Go back");
    await customer.press("Send me a code");
    await customer.enterCode("12");
    await customer.reads("The code has six digits.");
    await customer.enterCode("000000");
    await customer.reads("That code is wrong.");
    await customer.press("Send a new code");
    await customer.reads("Use the new code.");
    await customer.enterNewestCode(amal.email);
  });

  await test.step("the questions, and the consent", async () => {
    await customer.reaches("A few questions");
    await customer.field("What is your work?").fill(" ");
    await customer.field("Savings").check();
    await customer.field("Yes").check();
    await customer.press("Continue");
    await customer.reads("This is required.");
    await expect(customer.field("Savings")).toBeChecked();
    await customer.field("What is your work?").fill(pseudo("Baker"));
    await customer.press("Continue");
    await customer.reaches("Share your ID with");
    expect(await violations(page)).toEqual([]);
    await customer.follow("I do not agree");
    await customer.reaches("Refuse this request?");
    await customer.follow("Go back");
    await customer.field("I agree that my face is measured").check();
    await customer.press("Agree and continue");
  });

  await test.step("a file that is no picture, and a picture that is no ID", async () => {
    await customer.reaches("Which ID will you use?");
    await customer.press("Passport");
    await customer.reaches("Photo page of your passport");
    await customer.upload({ name: "1.2", mimeType: "image/jpeg", buffer: Buffer.from("Words") });
    await expect.soft(page.locator(".callout")).toHaveText(said("This file is not a picture"));
    await customer.proofread("a refused file");
    await customer.upload(await drawPicture(browser, ""));
    await customer.reads("Please take this photo again.");
  });

  await test.step("the camera", async () => {
    await customer.press("Use the camera");
    await customer.reads("The photo takes itself");
    await expect(page.locator(".camera-hint")).not.toHaveText(said("Allow the camera"));
    await customer.proofread("the camera's hint");
    await customer.press("Close the camera");
    await customer.upload(passport.front);
    await customer.reaches("Take a selfie");
    await seatBeforeCamera(page, passport);
    await customer.press("Use the camera");
    await expect(page.locator(".camera-hint")).toHaveText(said("Turn your head"));
    await customer.proofread("a head turn");
    await customer.reads("Is your face clear?");
    await customer.press("Use this photo");
  });

  await customer.reaches("Check and send");
  await customer.press("Send for review");
  await customer.reaches("We have your photos");
  await reviewer.openReport(amal);
  await reviewer.press("Clear");
  await expect(reviewer.status).toHaveText("Cleared");
  await customer.reaches("You are verified");
  await expectMessages(amal.email, "asks you to verify", "is your code", "identity is verified");
  await customer.follow("See who has access");
  await customer.reaches("Your verifications");
});

test("so are a refused camera, an ID that the flow does not take, and the move to a phone", async ({
  visit,
}) => {
  const [omar, flow] = [person("Omar", "Khoury"), { countries: ["ES"], contactCode: false }];
  const { verificationUrl } = await initiate(omar, { ...IN_PSEUDO, flow });
  const desktop = { isMobile: false, hasTouch: false, viewport: { width: 1280, height: 800 } };
  const computer = await visit(verificationUrl, { ...desktop, permissions: [] });
  await computer.reads("It must have been issued by Spain.");
  await computer.press("Agree and continue");
  await computer.press("Passport");
  await computer.press("Use the camera");
  await computer.reads("We could not open your camera.");
  await computer.upload((await specimen(omar.name, "passport", { worn: false })).front);
  await computer.reaches("This ID may not be accepted");
  await computer.press("That is a mistake");
  await computer.reaches("Take a selfie");
  await computer.press("Continue on my phone");
  await computer.reaches("Continue on your phone");
  const link = await computer.page.locator("[data-link]").getAttribute("data-link");
  await (await visit(link!)).proofread("the arrival on the phone");
});

const ENDINGS: [outcome: string, heading: string, flow?: object][] = [
  ["review", "We have your photos"],
  ["verified", "You are verified"],
  ["retry", "We could not verify you"],
  ["rejected", "We could not verify you"],
  ["retracted", "This request was withdrawn"],
  ["refused", "You refused this request"],
  ["expired", "This link has expired"],
  ["withdrawn", "This request was withdrawn"],
  ["revoked", "You ended this access"],
  ["lapsed", "Your ID has expired"],
  ["lapsed", "It is time to verify again", { reverifyMonths: 12 }],
];

test("so is every ending, and what is sent about it", async ({ visit }) => {
  test.slow();
  const terms = { ...IN_PSEUDO, returnUrl: "https://shop.example/" };
  for (const [outcome, heading, flow] of ENDINGS) {
    await test.step(outcome, async () => {
      const who = person("Layla", "Mansour");
      const request = await initiate(who, { ...terms, flow: { contactCode: false, ...flow } });
      await simulate(request, outcome);
      const customer = await visit(request.verificationUrl);
      await customer.reaches(heading);
      await customer.reads("Return to");
      await expectMessages(who.email, "asks you to verify");
      await customer.page.close();
    });
  }
});

test("so are links that lead nowhere, by the browser's language", async ({ visit }) => {
  for (const [link, heading] of [
    ["/verify/unknown", "This link does not work"],
    ["/authenticate/unknown", "This link does not work"],
    ["/meet/unknown", "This link does not work"],
    ["/tickets/view/unknown", "This link does not work"],
    ["/badge/unknown", "There is no badge here"],
    ["/me/unknown", "There is nothing here"],
  ] as const) {
    await (await visit(link, IN_PSEUDO)).reaches(heading);
  }
});

test("so are the SMS, a rejection, and the TRN", async ({ reviewer, visit }) => {
  const [hana, phoneNumber] = [person("Hana", "Saleh"), "+18765550177"];
  const terms = { ...IN_PSEUDO, emailAddress: undefined, phoneNumber, trn: true };
  const request = await initiate(hana, terms);
  const customer = await visit(await newestLink(phoneNumber));
  await customer.reaches("Verify your identity");
  await customer.proveContact(phoneNumber);
  const passport = await specimen(hana.name);
  await customer.sendPassport(passport, "Send your TRN");
  await customer.field("Your TRN").fill("123");
  await customer.field("A photo of it").setInputFiles((await specimen(hana.name, "trn")).front);
  await customer.press("Send for review");
  await customer.reads("A TRN has nine digits");

  await Api.operator().analysed(request.resultId);
  await reviewer.page.goto(`/identity/report/${request.resultId}/details`);
  await reviewer.page.getByLabel("Reason for rejection").selectOption("selfieUnclear");
  await reviewer.press("Reject");
  await expect(reviewer.status).toHaveText("Rejected");
  await customer.page.goto(request.verificationUrl);
  await customer.reads("We could not see your face clearly.");
  await customer.press("Try again");
  await customer.reaches("Take a selfie");
  await customer.upload(passport.selfie);
  await customer.reaches("Check and send");
  await customer.press("Send for review");
  await customer.reaches("Send your TRN");
  await Api.operator().analysed(request.resultId);
  await reviewer.page.reload();
  await reviewer.press("Clear");
  await expectMessages(phoneNumber, "is your code", "your face clearly", "also asked for your TRN");
});

test("so are a call, sharing, a face check, the customer's own page and a recovery", async ({
  reviewer,
  visit,
}) => {
  test.slow();
  const rami = person("Rami", "Haddad");
  const passport = await specimen(rami.name);
  const { requestId, resultId, verificationUrl } = await initiate(rami, IN_PSEUDO);
  const onBadge = [rami.name, "Rami H.", "R. H.", `${rami.documentNumber.slice(0, 3)}*`];
  const customer = await visit(verificationUrl, {}, onBadge);
  const { page } = customer;
  await customer.proveContact(rami.email);
  await customer.sendPassport(passport);

  await test.step("the meeting room", async () => {
    await Api.operator().call("POST", `${IDENTITY}/requests/${resultId}/request-meeting`, {});
    await expectMessages(rami.email, "invites you to a video call");
    await page.goto(await newestLink(rami.email));
    await customer.reaches("Your video call");
    await customer.press("Check camera and microphone");
    await customer.reads("Can you see yourself");
    await customer.press("Join the call");
    await customer.reads("You are in the waiting room.");
    await reviewer.page.goto("/identity/meetings");
    await reviewer.page.getByRole("link", { name: rami.name }).click();
    await reviewer.typeDetails(rami);
    await reviewer.press("Clear");
    await customer.reads("The meeting is over.");
    await page.reload();
    await customer.reaches("This meeting is over");
  });

  await test.step("sharing", async () => {
    await page.goto((await initiate(rami, IN_PSEUDO, Api.merchant(1))).verificationUrl);
    await customer.proveContact(rami.email);
    await customer.reaches("You are already verified");
    await customer.press("Share my verification");
    await customer.reaches("You are verified");
  });

  await test.step("face authentication", async () => {
    await Api.merchant().call("POST", `${IDENTITY}/authentication/initiate`, { requestId });
    await expectMessages(rami.email, "asks you to confirm that it is you");
    await page.goto(await newestLink(rami.email));
    await customer.reaches("Confirm that it is you");
    await seatBeforeCamera(page, passport);
    await customer.press("Use the camera");
    await customer.reads("Is your face clear?");
    await customer.press("Use this photo");
    await customer.reads("You can close this page.");
  });

  await test.step("their own page, and their badge", async () => {
    await page.goto(`/me?lang=${PSEUDO}`);
    await customer.signIn(rami.email);
    await customer.reads("Only you see this page.");
    await customer.follow("Manage");
    await customer.reaches("Your badge");
    await customer.press("Publish");
    await customer.reads("Your badge is published.");
    const badge = await customer.field("Link to your badge").inputValue();
    await (await visit(badge, IN_PSEUDO, onBadge)).reaches("Verified identity");
    await customer.follow("Go back");
    await page
      .getByRole("button", { name: said("Revoke") })
      .first()
      .click();
    await customer.reads("They can no longer open your reports");
    await customer.press("Revoke access");
    await customer.reads("They can no longer see your verification.");
    await customer.press("Sign out");
    await customer.reads("You are signed out.");
  });

  await test.step("a new device", async () => {
    const phone = await visit("/me", IN_PSEUDO);
    await phone.signIn(rami.email);
    await phone.reads("This device is new to us");
  });

  await test.step("recovery", async () => {
    const [{ email }, phone] = [person("Rami", "Haddad"), await visit("/me", IN_PSEUDO)];
    await phone.follow("I have lost that email or phone");
    await phone.reaches("Recover your account");
    await phone.field("Your full name").fill(rami.name);
    await phone.field("that you have lost").fill(rami.email);
    await phone.field("Your email or phone now").fill("rami@");
    await phone.press("Continue");
    await phone.reads("Enter an email address");
    await phone.field("Your email or phone now").fill(email);
    await phone.press("Continue");
    await phone.reaches("Verify your identity");
    await phone.proveContact(email);
    await phone.sendPassport(passport);

    const staff = reviewer.page;
    await staff.goto("/identity/recovery?status=pending");
    await staff.locator(".row-link").last().click();
    await expect(async () => {
      await staff.reload();
      await expect(staff.getByText(/Same face.*Similarity/)).toBeVisible({ timeout: 1000 });
    }).toPass();
    await staff.getByLabel("Document number").fill(rami.documentNumber);
    await staff.getByRole("button", { name: "Same person", exact: true }).click();
    await staff.getByRole("button", { name: "Resolve the case" }).click();
    await phone.reaches("You can sign in now");
    await expectMessages(email, "is your code", "Your account is recovered");
  });
  await expectMessages(rami.email, "Your sign-in code", "This contact was removed");
});

test("the language is the customer's choice, else the merchant's, else the browser's, else English", async ({
  visit,
}) => {
  const open = async (locale: string | undefined, browser: string) => {
    const { verificationUrl } = await initiate(person("Ana", "Vidal"), { locale });
    return (await visit(verificationUrl, { locale: browser })).page;
  };
  for (const [locale, browser, shown] of [
    ["es", "fr-FR", "es"],
    ["pt-BR", "en-US", "pt"],
    [undefined, "fr-CA", "fr"],
    ["de", "es-MX", "es"],
    ["de", "ja-JP", "en"],
    [undefined, "ja-JP", "en"],
  ] as const) {
    const root = (await open(locale, browser)).locator("html");
    await expect(root, `${locale} in a ${browser} browser`).toHaveAttribute("lang", shown);
    await expect(root).toHaveAttribute("dir", "ltr");
  }

  const page = await open("es", "fr-FR");
  const [root, current] = [page.locator("html"), page.locator("nav [aria-current]")];
  await expect(current).toHaveText("Español");
  await page.getByRole("link", { name: "English" }).click();
  await page.getByRole("button", { name: "Send me a code" }).click();
  await expect(page.getByRole("heading")).toHaveText("Enter your code");
  await page.getByRole("link", { name: "Português" }).click();
  await expect(root).toHaveAttribute("lang", "pt");
  await expect(page.locator("[name=code]"), "the step stays").toBeVisible();
  await page.goto("/me?lang=de");
  await expect(current).toHaveText("Português");
  await page.goto("/sign-in");
  await expect(root, "the console is in English").toHaveAttribute("lang", "en");
});

test("after a switch, messages come in the language that was chosen", async ({ visit }) => {
  const nour = person("Nour", "Aziz");
  const request = await initiate(nour, { locale: "es" });
  const customer = await visit(request.verificationUrl);
  await customer.page.locator(`nav a[lang=${PSEUDO}]`).click();
  await customer.proveContact(nour.email);
  await customer.sendPassport(await specimen(nour.name));
  await simulate(request, "verified");
  const newest = async () => (await messagesTo(nour.email))[0]!.subject;
  await expect.poll(newest).toMatch(said("Your identity is verified"));
});
