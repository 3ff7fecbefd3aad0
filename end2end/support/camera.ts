import { writeFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import type { Specimen } from "./pictures.ts";

/** Chromium's fake camera, which plays a file. One JPEG is a Motion JPEG video of one frame. */
export class FakeCamera {
  constructor(readonly file: string) {}

  /** Shows from the next time that the camera is opened. */
  async show(jpeg: Buffer): Promise<void> {
    await writeFile(this.file, jpeg);
  }
}

/**
 * Gives the page a camera that shows the specimen's holder, who turns whichever way the page asks.
 * A `size` under 1 seats them further away, and they `sway` from side to side by so many pixels.
 */
export async function seatBeforeCamera(
  page: Page,
  holder: Specimen,
  { size = 1, sway = 0 } = {},
): Promise<void> {
  const poses = [holder.selfie, holder.left, holder.right].map(({ buffer }) =>
    buffer.toString("base64"),
  );
  await page.evaluate(
    async ({ poses, size, sway }) => {
      const pictures = poses.map((pose) =>
        Object.assign(new Image(), { src: `data:image/jpeg;base64,${pose}` }),
      );
      await Promise.all(pictures.map((picture) => picture.decode()));
      const canvas = Object.assign(document.createElement("canvas"), { width: 640, height: 576 });
      const context = canvas.getContext("2d")!;
      context.fillStyle = "#bbb";
      const [width, height] = [480 * size, 576 * size];
      // The sitter moves whenever the page has looked, so a slow machine sees no stillness by chance.
      let looks = 0;
      // eslint-disable-next-line @typescript-eslint/unbound-method
      CanvasRenderingContext2D.prototype.drawImage = new Proxy(context.drawImage, {
        apply(draw, target, [source, ...place]: unknown[]) {
          looks += Number(source instanceof HTMLVideoElement);
          Reflect.apply(draw, target, [source, ...place]);
        },
      });
      setInterval(() => {
        const prompt = document.querySelector(".camera-hint")?.textContent ?? "";
        const pose = prompt.includes("←") ? 1 : prompt.includes("→") ? 2 : 0;
        const left = (canvas.width - width) / 2 + sway * ((looks % 3) - 1);
        context.fillRect(0, 0, canvas.width, canvas.height);
        context.drawImage(pictures[pose]!, left, (canvas.height - height) / 2, width, height);
      }, 100);
      navigator.mediaDevices.getUserMedia = () => Promise.resolve(canvas.captureStream(10));
    },
    { poses, size, sway },
  );
}
