import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Browser } from "@playwright/test";
import { demo } from "./server.ts";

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

/** A PDF of today, as a browser prints one, that is made out to these lines. */
export async function printLetter(browser: Browser, addressee: string[]): Promise<Upload> {
  const page = await browser.newPage();
  const today = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  await page.setContent(`<body style="margin: 70px; font: 16px/1.4 sans-serif">
    <h1>Utopia Water Company</h1><p>1 Reservoir Road, Sampletown. Telephone 555 0100</p>
    <p style="margin: 70px 0">${addressee.join("<br>")}</p>
    <p>Bill date: ${today}</p><p>Amount due: 41.20</p></body>`);
  const buffer = await page.pdf({ format: "A4" });
  await page.close();
  return { name: "letter.pdf", mimeType: "application/pdf", buffer };
}

export interface Specimen {
  number: string;
  /** As `YYYY-MM-DD`, or empty if the document has none. */
  dateOfBirth: string;
  expiryDate: string;
  front: Upload;
  /** The front again, for a document without a back. */
  back: Upload;
  selfie: Upload;
  left: Upload;
  right: Upload;
}

/** A new document in this name, and its holder's face. If `worn`, as a cheap phone would photograph it. */
export async function specimen(
  name: string,
  idType = "passport",
  { worn = true } = {},
): Promise<Specimen> {
  const reply = await fetch(`${demo().url}/api/v1/merchant/identity/id-generator/generate-text`, {
    method: "POST",
    headers: { authorization: `Bearer ${demo().operator.apiKey}` },
    body: JSON.stringify({ idType, name: name.slice(0, 60), worn }),
  });
  const made = (await reply.json()) as Record<`${string}ImageUrl`, string> & {
    frontTextFields: { id: string; text: string }[];
  };
  const picture = async (part: string): Promise<Upload> => {
    const file = await fetch(made[`${part}ImageUrl`]!);
    const buffer = Buffer.from(await file.arrayBuffer());
    return { name: `${part}.jpg`, mimeType: "image/jpeg", buffer };
  };
  const date = (id: string): string => {
    const printed = made.frontTextFields.find((field) => field.id === id)?.text;
    return printed ? new Date(`${printed} UTC`).toISOString().slice(0, 10) : "";
  };
  return {
    dateOfBirth: date("dateOfBirth"),
    expiryDate: date("expirationDate"),
    number: made.frontTextFields.find((field) => ["idNumber", "trn"].includes(field.id))!.text,
    front: await picture("front"),
    back: await picture(made.backImageUrl ? "back" : "front"),
    selfie: await picture("selfie"),
    left: await picture("leftTurn"),
    right: await picture("rightTurn"),
  };
}

/** A scanned passport where the public test data are beside the checkout, else a specimen. */
export async function passportPicture(): Promise<Upload> {
  if (!existsSync(PASSPORT)) {
    console.log(`${PASSPORT} is absent, so this test uses a generated picture.`);
    return (await specimen("Anna Eriksson")).front;
  }
  return { name: "passport.jpg", mimeType: "image/jpeg", buffer: await readFile(PASSPORT) };
}
