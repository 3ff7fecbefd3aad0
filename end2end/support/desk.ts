import type { Browser } from "@playwright/test";

/** What a phone's camera sees when it is held upright. */
const VIEW = { width: 1080, height: 1920 };

/** What can be wrong with a photo. */
export interface Flaws {
  /** In pixels. */
  blur?: number;
  /** The document's width, of 1,080 pixels. */
  width?: number;
  /** 1 is daylight. */
  light?: number;
  glare?: boolean;
}

/** Things with straight edges, and with words and dates that a reader could take for the ID's. */
const CLUTTER = `
  <div style="left: -60px; top: 70px; width: 640px; rotate: -14deg; background: #f4f1e8; font: 34px/1.5 monospace">
    CORNER GROCERY<br>Receipt No. 448120937<br>Date 14 Mar 2024<br>Rice 2 kg 640.00<br>Total 1,915.00</div>
  <div style="left: 680px; top: 190px; width: 300px; rotate: 9deg; background: #f5e36b; font: italic 42px serif">
    Name: Marcus Bell<br>Dentist on 02/11/2031</div>
  <div style="left: 380px; top: 1420px; width: 760px; rotate: 17deg; background: #e9edf2; font: 36px/1.5 sans-serif">
    <b>ISLAND POWER COMPANY</b><br>Account number 771204558<br>Address: 9 Mill Lane<br>Pay by 30 Jun 2025</div>
  <div style="left: -80px; top: 1130px; width: 520px; height: 330px; rotate: -32deg; background: #27467d"></div>
  <div style="left: 560px; top: 620px; width: 620px; padding: 14px; rotate: 58deg; background: #c22; border-radius: 14px"></div>
  <div style="left: 40px; top: 1620px; width: 170px; height: 170px; border-radius: 50%; background: #2a1608; border: 22px solid #eee"></div>`;

/** A JPEG of the document at an angle, in perspective, on a cluttered desk. */
export function photographOnDesk(
  browser: Browser,
  document: Buffer,
  { blur = 0.5, width = 860, light = 0.92, glare = false }: Flaws = {},
): Promise<Buffer> {
  const shine = `<div style="inset: 0; background: radial-gradient(circle at 55% 50%, #fff 9%, #fff0 15%)"></div>`;
  const desk = `
    <style>div { position: absolute; padding: 30px; box-shadow: 3px 6px 12px #0006 }</style>
    <main style="position: fixed; inset: 0; filter: blur(${blur}px) brightness(${light});
      background: repeating-linear-gradient(97deg, #7a4f2c 0 30px, #835733 50px, #70482a 90px)">
      ${CLUTTER}
      <img src="${dataUrl(document)}" style="position: absolute; inset: 0; margin: auto; width: ${width}px;
        border-radius: 3%/5%; box-shadow: 2px 5px 10px #0008;
        transform: perspective(1900px) rotateX(18deg) rotateY(-10deg) rotateZ(-7deg)">
    </main>
    ${glare ? shine : ""}`;
  return photograph(browser, desk);
}

/** A JPEG of any photo, fitted into the camera's view. */
export function reframe(browser: Browser, photo: Buffer, blur: number): Promise<Buffer> {
  const style = `position: fixed; inset: 0; width: 100%; height: 100%; object-fit: contain; filter: blur(${blur}px)`;
  return photograph(browser, `<img src="${dataUrl(photo)}" style="${style}">`);
}

async function photograph(browser: Browser, html: string): Promise<Buffer> {
  const page = await browser.newPage({ viewport: VIEW });
  await page.setContent(html);
  const photo = await page.screenshot({ type: "jpeg", quality: 88 });
  await page.close();
  return photo;
}

function dataUrl(picture: Buffer): string {
  return `data:image/jpeg;base64,${picture.toString("base64")}`;
}
