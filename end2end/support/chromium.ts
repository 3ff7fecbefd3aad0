import { existsSync } from "node:fs";
import path from "node:path";
import type { LaunchOptions } from "@playwright/test";

const onPath = (process.env.PATH ?? "")
  .split(path.delimiter)
  .map((folder) => path.join(folder, "chromium-headless-shell"))
  .find((file) => existsSync(file));

/**
 * The Chromium that CHROMIUM names, else the system's headless shell, else Playwright's own; with a
 * fake camera, which plays the file `video` or else a test pattern. The full browser spends more time
 * on its own windows than on our pages.
 */
export function launchOptions(camera: "allow" | "deny" = "allow", video?: string): LaunchOptions {
  return {
    executablePath: process.env.CHROMIUM ?? onPath,
    args: [
      "--use-fake-device-for-media-stream=device-count=2",
      ...(video ? [`--use-file-for-fake-video-capture=${video}`] : []),
      // The headless shell cannot ask, and takes one answer for all its pages.
      `--use-fake-ui-for-media-stream=${camera}`,
      "--allow-loopback-in-peer-connection",
    ],
  };
}
