import { type Locator, type Page, expect } from "@playwright/test";
import { seatBeforeCamera } from "./camera.ts";
import type { Outbox } from "./console.ts";
import type { Person } from "./people.ts";
import type { Specimen, Upload } from "./pictures.ts";

/** A customer's phone, with their verification link open. */
export class Customer {
  constructor(
    readonly page: Page,
    private readonly outbox: Outbox,
  ) {}

  get heading(): Locator {
    return this.page.getByRole("heading", { level: 1 });
  }

  /** The picture that is shown before it is sent. */
  get photo(): Locator {
    return this.page.getByAltText("Your photo");
  }

  /** What the open camera says. */
  get hint(): Locator {
    return this.page.locator(".camera-hint");
  }

  async press(button: string): Promise<void> {
    await this.page.getByRole("button", { name: button }).click();
  }

  async askForCode(person: Person): Promise<string> {
    await this.press("Send me a code");
    await expect(this.heading).toHaveText("Enter your code");
    return this.outbox.newestCode(person.email);
  }

  async enterCode(code: string): Promise<void> {
    await this.page.getByLabel("Code").fill(code);
    await this.press("Continue");
  }

  async proveContact(person: Person): Promise<void> {
    await this.enterCode(await this.askForCode(person));
  }

  /** On the customer's own page. */
  async signIn(email: string): Promise<void> {
    await this.proveOwnContact(email);
    await expect(this.page.getByText("Only you see this page.")).toBeVisible();
  }

  async proveOwnContact(email: string): Promise<void> {
    await this.page.goto("/me");
    await this.page.getByLabel("Email address or phone number").fill(email);
    await this.press("Send me a code");
    await expect(this.heading).toHaveText("Enter your code");
    await this.enterCode(await this.outbox.newestCode(email));
  }

  /** Every step from the first screen to the first picture. */
  async chooseDocument(person: Person, document: string): Promise<void> {
    await this.proveContact(person);
    await this.press("Agree and continue");
    await this.press(document);
    await expect(this.page.getByRole("button", { name: "Use the camera" })).toBeVisible();
  }

  async upload(step: string, picture: Upload): Promise<void> {
    await expect(this.heading).toHaveText(step);
    await this.page.getByLabel("Choose a photo").setInputFiles(picture);
    await this.usePhoto();
  }

  /** Sends the photo that is shown, and waits until the page has moved on from checking it. */
  async usePhoto(): Promise<void> {
    // The next screen may have the same heading, but its form has a key of its own.
    const keys = this.page.locator("form:has([name=picture]) > input:first-of-type");
    const sent = this.page.locator(`input[value="${await keys.inputValue()}"]`);
    await this.press("Use this photo");
    await expect(sent).toHaveCount(0, { timeout: 90_000 });
    await expect(this.heading).toBeVisible();
    await expect(this.heading).not.toHaveText("Checking your photo", { timeout: 90_000 });
  }

  /** For a picture that the reader finds fault with. */
  async keepAnyway(): Promise<void> {
    await expect(this.page.getByText("Please take this photo again.")).toBeVisible();
    await this.press("Keep the last photo anyway");
  }

  /** Lets the camera take the selfie, and makes the head turns. */
  async performSelfie(holder: Specimen): Promise<void> {
    await seatBeforeCamera(this.page, holder);
    await this.press("Use the camera");
    await expect(this.photo).toBeVisible({ timeout: 60_000 });
    await this.usePhoto();
  }

  /** `next` is the heading of the screen that follows. */
  async sendForReview(next = "We have your photos"): Promise<void> {
    await this.press("Send for review");
    await expect(this.heading).toHaveText(next);
  }

  /** Every step from the first screen to the wait for a decision. */
  async submitPassport(person: Person, passport: Specimen): Promise<void> {
    await this.proveContact(person);
    await this.sendPassport(passport);
  }

  /** The steps that follow the code. */
  async sendPassport({ front, selfie }: Specimen, next?: string): Promise<void> {
    await this.press("Agree and continue");
    await this.press("Passport");
    await this.upload("Photo page of your passport", front);
    await this.upload("Take a selfie", selfie);
    await this.sendForReview(next);
  }
}
