import { existsSync } from "node:fs";
import path from "node:path";
import type { LaunchOptions } from "@playwright/test";

const onPath = (process.env.PATH ?? "")
  .split(path.delimiter)
  .map((folder) => path.join(folder, "chromium"))
  .find((file) => existsSync(file));

/** The Chromium that CHROMIUM names, else the system's, else Playwright's own; with a fake camera. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath,
  args: [
    "--use-fake-device-for-media-stream=device-count=2",
    "--allow-loopback-in-peer-connection",
  ],
};
