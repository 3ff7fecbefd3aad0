import { type Page, expect } from "@playwright/test";

export async function join(page: Page): Promise<void> {
  await page.getByRole("button", { name: "Check camera and microphone" }).click();
  await page.getByRole("button", { name: "Join the call" }).click();
}

/** The other person's picture arrives, and moves. */
export async function expectFrames(page: Page): Promise<void> {
  await expect(page.getByText("Connected.")).toBeVisible({ timeout: 60_000 });
  const frames = () =>
    page
      .getByLabel("The other person")
      .evaluate((video: HTMLVideoElement) => video.getVideoPlaybackQuality().totalVideoFrames);
  await expect.poll(frames, { timeout: 30_000 }).toBeGreaterThan((await frames()) + 5);
}
