import { readFile, rm } from "node:fs/promises";
import path from "node:path";
import { Program, newFolder } from "./program.ts";

/** What `countersign serve --demo` writes to demo.json, and the directory that holds it. */
export interface Demo {
  url: string;
  operator: { tenantId: string; apiKey: string };
  merchants: { tenantId: string; apiKey: string }[];
  logins: { role: string; email: string; password: string }[];
  data: string;
}

let running: Demo | undefined;

/** The demo that this worker started. */
export function demo(): Demo {
  if (!running) throw new Error("The demo is not running. Use the `test` of fixtures.ts.");
  return running;
}

export function modelFlags(): string[] {
  const models = process.env.TEST_MODELS;
  if (!models) throw new Error("The models are not named. Use `scripts/test browser`.");
  return ["--models", models];
}

/** Serves a new demo for as long as `use` takes. */
export async function withDemo(use: () => Promise<void>, flags: string[]): Promise<void> {
  const folder = await newFolder();
  const data = path.join(folder, "data");
  const server = Program.countersign(
    "serve",
    "--demo",
    "--data",
    data,
    "--listen",
    "127.0.0.1:0",
    ...modelFlags(),
    ...flags,
  );
  try {
    await server.says(/Countersign is ready/);
    running = {
      ...(JSON.parse(await readFile(path.join(data, "demo.json"), "utf8")) as Demo),
      data,
    };
    await use();
  } finally {
    await server.stop();
    await rm(folder, { recursive: true, force: true });
  }
}
