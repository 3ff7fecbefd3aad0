import type { Page } from "@playwright/test";
import type { Specimen } from "./pictures.ts";

/** Gives the page a camera that shows the specimen's holder, who turns whichever way the page asks. */
export async function seatBeforeCamera(page: Page, holder: Specimen): Promise<void> {
  const poses = [holder.selfie, holder.left, holder.right].map(({ buffer }) =>
    buffer.toString("base64"),
  );
  await page.evaluate(async (poses) => {
    const pictures = poses.map((pose) =>
      Object.assign(new Image(), { src: `data:image/jpeg;base64,${pose}` }),
    );
    await Promise.all(pictures.map((picture) => picture.decode()));
    const canvas = Object.assign(document.createElement("canvas"), { width: 640, height: 576 });
    setInterval(() => {
      const prompt = document.querySelector(".camera-prompt")?.textContent ?? "";
      const pose = prompt.includes("head left") ? 1 : prompt.includes("head right") ? 2 : 0;
      canvas.getContext("2d")!.drawImage(pictures[pose]!, 80, 0);
    }, 100);
    navigator.mediaDevices.getUserMedia = () => Promise.resolve(canvas.captureStream(10));
  }, poses);
}
