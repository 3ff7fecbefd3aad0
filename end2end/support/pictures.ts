import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Browser } from "@playwright/test";

export interface Upload {
  name: string;
  mimeType: string;
  buffer: Buffer;
}

const PASSPORT = path.join(import.meta.dirname, "../../../shared/data/documents/100_pass-uto.jpg");

/** A plain picture that says SPECIMEN and its caption. */
export async function drawPicture(browser: Browser, caption: string): Promise<Upload> {
  const page = await browser.newPage({ viewport: { width: 900, height: 600 } });
  await page.setContent(
    `<body style="background: #dde6ee; font: 64px sans-serif"><h1>SPECIMEN</h1>${caption}</body>`,
  );
  const buffer = await page.screenshot({ type: "jpeg" });
  await page.close();
  return { name: "photo.jpg", mimeType: "image/jpeg", buffer };
}

/** A scanned passport where the public test data are beside the checkout, else a drawn one. */
export async function passportPicture(browser: Browser): Promise<Upload> {
  if (!existsSync(PASSPORT)) {
    console.log(`${PASSPORT} is absent, so this test uses a generated picture.`);
    return drawPicture(browser, "Passport");
  }
  return { name: "passport.jpg", mimeType: "image/jpeg", buffer: await readFile(PASSPORT) };
}
