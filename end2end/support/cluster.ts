import { existsSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { Bucket } from "./bucket.ts";
import { Postgres } from "./postgres.ts";
import { Program, freePort, newFolder } from "./program.ts";
import { demo, modelFlags } from "./server.ts";

const CHECKOUT = path.join(import.meta.dirname, "../..");

/**
 * The demo's data, restored into an outside PostgreSQL and an S3 bucket, and served by two servers
 * and a worker behind the nginx of deploy/nginx.conf. No two of them share a directory.
 */
export class Cluster {
  url = "";
  readonly servers: Program[] = [];
  private folder = "";
  private storage: string[] = [];
  private readonly undo: (() => Promise<void>)[] = [];

  async start(): Promise<void> {
    this.folder = await newFolder();
    this.undo.push(() => rm(this.folder, { recursive: true, force: true }));
    const [front, ...ports] = [await freePort(), await freePort(), await freePort()];
    this.url = `https://127.0.0.1:${front}`;
    const key = (await readFile(path.join(demo().data, "master.key"), "utf8")).trim();
    const postgres = this.keep(await Postgres.start());
    const bucket = this.keep(await Bucket.start(this.at("s3")));
    this.storage = ["--database-url", postgres.url, "--master-key", key, ...bucket.flags()];

    await Program.countersign("backup", this.at("backup"), "--data", demo().data).succeeds();
    await Program.countersign(
      "restore",
      this.at("backup"),
      "--data",
      this.at("restore"),
      ...this.storage,
    ).succeeds();
    for (const port of ports) {
      this.servers.push(await this.run("serve", "--no-worker", "--listen", `127.0.0.1:${port}`));
    }
    await this.nginx(front, ports);
  }

  async stop(): Promise<void> {
    for (const step of this.undo.reverse()) await step();
  }

  /** Starts `serve` or `worker`. */
  async run(command: string, ...flags: string[]): Promise<Program> {
    const own = ["--data", this.at(`data-${this.undo.length}`), "--public-url", this.url];
    // The restored demo is a sandbox.
    own.push("--convert-to", "live");
    const ranges = [
      "--trusted-proxies",
      "127.0.0.1/32",
      "--webhook-allowed-ranges",
      "127.0.0.1/32",
    ];
    const program = this.keep(
      Program.countersign(command, ...flags, ...own, ...ranges, ...this.storage, ...modelFlags()),
    );
    await program.says(/is ready/);
    return program;
  }

  private at(name: string): string {
    return path.join(this.folder, name);
  }

  private keep<T extends { stop(): Promise<void> }>(part: T): T {
    this.undo.push(() => part.stop());
    return part;
  }

  /** Only the ports and the certificate's folder differ from the example. */
  private async nginx(front: number, ports: number[]): Promise<void> {
    const certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1".split(" ");
    await new Program("openssl", [
      ...certificate,
      "-keyout",
      this.at("key.pem"),
      "-out",
      this.at("certificate.pem"),
    ]).succeeds();
    const site = (await readFile(path.join(CHECKOUT, "deploy/nginx.conf"), "utf8"))
      .replaceAll(/:808([01]);/g, (_, index: string) => `:${ports[Number(index)]};`)
      .replace("listen 443", `listen 127.0.0.1:${front}`)
      .replaceAll("/etc/countersign/tls", this.folder);
    const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (kind) => `${kind}_temp_path ${this.at(kind)};`,
    );
    const main = `daemon off; pid ${this.at("nginx.pid")}; error_log stderr notice; events {}`;
    await writeFile(
      this.at("nginx.conf"),
      `${main} http { access_log off; ${scratch.join(" ")}\n${site} }`,
    );
    const nginx = existsSync("/usr/sbin/nginx") ? "/usr/sbin/nginx" : "nginx";
    await this.keep(new Program(nginx, ["-e", "stderr", "-c", this.at("nginx.conf")])).says(
      /start worker process/,
    );
  }
}
