import { type Locator, type Page, expect } from "@playwright/test";
import { Api } from "./api.ts";
import type { Specimen, Upload } from "./pictures.ts";
import { proofread } from "./proofread.ts";
import { said } from "./pseudo-language.ts";

/** A screen may wait for a picture to be checked. */
const ANALYSIS_MS = 40_000;

export interface Message {
  subject: string | null;
  body: string;
}

/** What the demo holds for this email address or phone number, newest first. */
export async function messagesTo(contact: string): Promise<Message[]> {
  const query = encodeURIComponent(JSON.stringify({ keywords: contact }));
  const path = `/api/v1/outbox?query=${query}`;
  return (await Api.operator().call<{ records: Message[] }>("GET", path)).records;
}

/** A customer who reads the pseudo-language. Buttons and headings are named by their English. */
export class ForeignCustomer {
  /** `data` is the names, and all else that is rightly in Latin letters. */
  constructor(
    readonly page: Page,
    private readonly data: string[],
  ) {}

  get heading(): Locator {
    return this.page.getByRole("heading", { level: 1 });
  }

  field(label: string): Locator {
    return this.page.getByLabel(said(label));
  }

  async press(button: string): Promise<void> {
    await this.page.getByRole("button", { name: said(button) }).click();
  }

  async follow(link: string): Promise<void> {
    await this.page.getByRole("link", { name: said(link) }).click();
  }

  /** Waits for the screen with this heading, and proofreads it. */
  async reaches(heading: string): Promise<void> {
    await expect(this.heading, heading).toHaveText(said(heading), { timeout: ANALYSIS_MS });
    await this.proofread(heading);
  }

  /** Waits for these words, and proofreads their screen. */
  async reads(words: string): Promise<void> {
    const shown = this.page.getByText(said(words)).filter({ visible: true });
    await expect(shown.first(), words).toBeVisible({ timeout: ANALYSIS_MS });
    await this.proofread(words);
  }

  /** A fault fails the test but not the journey, so that one run names them all. */
  async proofread(screen: string): Promise<void> {
    expect.soft(await proofread(this.page, this.data), screen).toEqual([]);
  }

  async enterCode(code: string): Promise<void> {
    await this.page.locator("[name=code]").fill(code);
    await this.press("Continue");
  }

  async proveContact(contact: string): Promise<void> {
    await this.press("Send me a code");
    await this.reaches("Enter your code");
    await this.enterNewestCode(contact);
  }

  async enterNewestCode(contact: string): Promise<void> {
    const [newest] = await messagesTo(contact);
    await this.enterCode(/\b\d{6}\b/.exec(newest!.body)![0]);
  }

  async signIn(contact: string): Promise<void> {
    await this.page.goto("/me");
    await this.reaches("Your verifications");
    await this.field("Email address or phone number").fill(contact);
    await this.proveContact(contact);
  }

  async upload(picture: Upload): Promise<void> {
    await this.field("Choose a photo").setInputFiles(picture);
    await this.reads("Use this photo");
    await this.press("Use this photo");
  }

  /** From the consent to the screen that follows the pictures. */
  async sendPassport({ front, selfie }: Specimen, next = "We have your photos"): Promise<void> {
    await this.reads("Agree and continue");
    await this.press("Agree and continue");
    await this.reaches("Which ID will you use?");
    await this.press("Passport");
    await this.reaches("Photo page of your passport");
    await this.upload(front);
    await this.reaches("Take a selfie");
    await this.upload(selfie);
    await this.reaches("Check and send");
    await this.press("Send for review");
    await this.reaches(next);
  }
}
