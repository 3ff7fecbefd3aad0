import { chown, readFile, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { Program } from "./program.ts";

const LIBRARY = path.join(import.meta.dirname, "../../scripts/lib/postgres.sh");

function shell(script: string, ...values: string[]): Program {
  return new Program("bash", ["-c", `source "$0"; ${script}`, LIBRARY, ...values]);
}

/** The throwaway PostgreSQL server of scripts/lib/postgres.sh. */
export class Postgres {
  private constructor(
    private readonly keeper: Program,
    readonly url: string,
    private readonly folder: string,
  ) {}

  static start(): Promise<Postgres> {
    return Postgres.keep("start_throwaway_postgres");
  }

  startStandby(): Promise<Postgres> {
    return Postgres.keep('start_throwaway_standby "$1"', this.url);
  }

  private static async keep(start: string, ...values: string[]): Promise<Postgres> {
    const keeper = shell(`${start} && echo "$DATABASE_URL $postgres_dir" && read -r`, ...values);
    const [url, folder] = (await keeper.says(/postgres:\S+ \S+(?=\n)/)).split(" ");
    return new Postgres(keeper, url!, folder!);
  }

  get port(): number {
    return Number(new URL(this.url).port);
  }

  /** From now on it takes no connection without TLS. */
  async demandTls(cert: string, key: string): Promise<void> {
    const data = path.join(this.folder, "data");
    const { uid, gid } = await stat(data);
    const files = {
      "server.crt": cert,
      "server.key": key,
      "pg_hba.conf": "hostssl all all 127.0.0.1/32 password\n",
    };
    await this.execute("alter system set ssl = on");
    await this.halt();
    for (const [name, content] of Object.entries(files)) {
      await writeFile(path.join(data, name), content, { mode: 0o600 });
      await chown(path.join(data, name), uid, gid);
    }
    await this.resume();
  }

  log(): Promise<string> {
    return readFile(path.join(this.folder, "log"), "utf8");
  }

  /** Stops it as a crash would, and keeps its data. */
  async halt(): Promise<void> {
    await this.run("halt_throwaway_postgres");
  }

  async resume(): Promise<void> {
    await this.run("resume_throwaway_postgres");
  }

  async rows<Row>(select: string): Promise<Row[]> {
    const asJson = `select coalesce(json_agg(found), '[]') from (${select}) found`;
    return JSON.parse(await this.execute(asJson)) as Row[];
  }

  /** Runs each statement in a transaction of its own. */
  execute(...statements: string[]): Promise<string> {
    const psql = '"$(postgres_programs)/psql" --no-psqlrc -At --set ON_ERROR_STOP=1 "${@:3}"';
    return this.run(psql, `--dbname=${this.url}`, ...statements.map((one) => `--command=${one}`));
  }

  stop(): Promise<void> {
    return this.keeper.stop();
  }

  private async run(script: string, ...values: string[]): Promise<string> {
    const place = [this.folder, String(this.port)];
    const program = shell(`postgres_dir=$1 postgres_port=$2; ${script}`, ...place, ...values);
    await program.succeeds();
    return program.output;
  }
}
