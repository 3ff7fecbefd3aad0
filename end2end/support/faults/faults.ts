import { expect } from "@playwright/test";
import type { Dice } from "./dice.ts";
import type { Installation } from "./installation.ts";
import type { Line } from "./line.ts";
import type { Load } from "./load.ts";
import { StalledUpload } from "./stalled-upload.ts";

type Outage = "cut" | "silence";

/**
 * What goes wrong under the load. An outage lasts until the server has met it and has done the work
 * that does not depend on it, so a slow machine tests no less than a quick one.
 */
export class Faults {
  constructor(
    private readonly site: Installation,
    private readonly load: Load,
    private readonly dice: Dice,
  ) {}

  async kill(): Promise<void> {
    await this.dice.pause(500);
    await this.site.kill();
    await this.site.serve();
  }

  async killDuringJob(): Promise<void> {
    const { receiver } = this.site;
    const before = receiver.calls.length;
    receiver.isHanging = true;
    await this.load.until("a webhook to hang", () => receiver.calls.length > before);
    await this.site.kill();
    receiver.isHanging = false;
    await this.site.serve();
  }

  /** The server stays, and must find its way back. */
  async restartPostgres(): Promise<void> {
    await this.dice.pause(500);
    await this.site.postgres.halt();
    const isUnready = async () => (await fetch(`${this.site.url}/readyz`)).status === 503;
    await this.load.until("the server to miss its database", isUnready);
    await this.site.postgres.resume();
  }

  /** The primary dies for good. Its standby is promoted, and the database's address then leads there. */
  async failOver(): Promise<void> {
    const { site } = this;
    await this.dice.pause(500);
    await site.postgres.halt();
    await site.standby.execute("select pg_promote()");
    site.postgres = site.standby;
    site.lines.database.mend(site.postgres.port);
  }

  async loseStorage(how: Outage): Promise<void> {
    const { ledger } = this.load;
    await this.meet(this.site.lines.storage, how);
    this.load.reserve = 0;
    await this.load.until("the last decision", () => {
      return ledger.decisions.length === ledger.uploads.length;
    });
    await this.load.advances(["identities", "invitations"]);
    expect((await fetch(`${this.site.url}/readyz`)).status).toBe(200);
    this.load.reserve = 1;
    this.site.lines.storage.mend();
  }

  /** For mail and webhooks, whose outage must hold up no call. */
  async lose(line: Line, how: Outage): Promise<void> {
    await this.meet(line, how);
    await this.load.advances();
    line.mend();
  }

  /** Together they are larger than the server's memory for uploads. */
  async stallUploads(): Promise<void> {
    const url = this.site.url!;
    const unknown = Array.from(
      { length: 17 },
      () => new StalledUpload(url, "/verify/no-such-link", 24),
    );
    const stranger = new StalledUpload(url, "/settings/branding", 2);
    await this.load.until("the unknown links to be refused", () =>
      unknown.every(({ isOver }) => isOver),
    );
    const before = this.load.merchant.setbacks.length;
    await this.load.advances();
    await this.load.until("the stalled body to time out", () => stranger.isOver);
    expect(stranger.reply).toMatch(/^HTTP\/1.1 408/);
    expect(this.load.merchant.setbacks.slice(before)).toEqual([]);
    for (const upload of [...unknown, stranger]) upload.close();
  }

  private async meet(line: Line, how: Outage): Promise<void> {
    const before = line.refused;
    line[how]();
    await this.load.until("a call to meet the outage", () => line.refused > before);
  }
}
