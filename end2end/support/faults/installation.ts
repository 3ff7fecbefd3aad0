import { randomBytes } from "node:crypto";
import { rm } from "node:fs/promises";
import path from "node:path";
import { Bucket } from "../bucket.ts";
import { Postgres } from "../postgres.ts";
import { Program, newFolder } from "../program.ts";
import { Receiver } from "../receiver.ts";
import { Line } from "./line.ts";
import { Mailbox } from "./mailbox.ts";

/** An empty installation without models: one server, and all that it depends on. */
export class Installation {
  /** Absent while no server runs. Each start takes a new port. */
  url: string | undefined;
  server!: Program;
  /** The primary. */
  postgres!: Postgres;
  /** It is also the read replica. */
  standby!: Postgres;
  mailbox!: Mailbox;
  receiver!: Receiver;
  lines!: Record<"database" | "storage" | "mail" | "webhooks", Line>;
  private earlierLogs = "";
  private storage: string[] = [];
  private readonly undo: (() => Promise<void>)[] = [];

  async start(replication: "synchronous" | "asynchronous"): Promise<void> {
    const folder = await newFolder();
    this.undo.push(() => rm(folder, { recursive: true, force: true }));
    this.postgres = this.keep(await Postgres.start());
    this.standby = this.keep(await this.postgres.startStandby());
    if (replication === "synchronous") {
      await this.postgres.execute(
        "alter system set synchronous_standby_names = '*'",
        "select pg_reload_conf()",
      );
    }
    this.mailbox = this.keep(await Mailbox.start());
    this.receiver = this.keep(await Receiver.start());
    const bucket = this.keep(await Bucket.start(path.join(folder, "s3")));
    this.lines = {
      database: this.keep(await Line.to(this.postgres.port)),
      storage: this.keep(await Line.to(bucket.port)),
      mail: this.keep(await Line.to(this.mailbox.port)),
      webhooks: this.keep(await Line.to(this.receiver.port)),
    };
    const database = Object.assign(new URL(this.postgres.url), { port: this.lines.database.port });
    this.storage = [
      `--data=${path.join(folder, "data")}`,
      `--database-url=${database.href}`,
      `--master-key=${randomBytes(32).toString("base64")}`,
      ...bucket.flags(this.lines.storage.port),
    ];
    await this.serve();
  }

  async stop(): Promise<void> {
    for (const step of this.undo.reverse()) await step();
  }

  /** What every server so far has printed. */
  get log(): string {
    return this.earlierLogs + (this.server?.output ?? "");
  }

  get webhookUrl(): string {
    return `http://127.0.0.1:${this.lines.webhooks.port}/hooks`;
  }

  async serve(replica = this.standby.url): Promise<void> {
    this.earlierLogs = this.log;
    const server = this.command(
      "serve",
      "--listen=127.0.0.1:0",
      "--models=off",
      `--replica-url=${replica}`,
      "--rate-per-key=0",
      "--rate-per-address=0",
      "--webhook-allowed-ranges=127.0.0.1/32",
      `--smtp-url=smtp://127.0.0.1:${this.lines.mail.port}`,
      "--from-address=countersign@example.com",
    );
    this.server = server;
    this.undo.push(() => server.kill());
    this.url = await server.says(/(?<=is ready at )\S+(?=\n)/);
  }

  async kill(): Promise<void> {
    this.url = undefined;
    await this.server.kill();
  }

  command(...words: string[]): Program {
    return Program.countersign(...words, ...this.storage);
  }

  private keep<T extends { stop(): Promise<void> }>(part: T): T {
    this.undo.push(() => part.stop());
    return part;
  }
}
