import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import type { Installation } from "./installation.ts";

export interface Call {
  method?: "POST" | "PUT";
  path: string;
  body?: object;
  idempotencyKey?: string;
}

export interface Reply {
  status: number;
  body: Buffer;
}

const RETRY_PAUSE = 100;

export function json<T>(reply: Reply, status = 200): T {
  expect(reply.status, reply.body.toString()).toBe(status);
  return JSON.parse(reply.body.toString()) as T;
}

/** A caller of the JSON API that expects outages. */
export class Client {
  /** The calls that met an outage. One without a status got no reply. */
  readonly setbacks: { path: string; status?: number }[] = [];
  private isClosed = false;

  constructor(
    private readonly site: Pick<Installation, "url">,
    private readonly credentials: Record<string, string>,
  ) {}

  /** Gives nothing if the call met an outage, and so may or may not have taken effect. */
  async attempt({ method, path, body, idempotencyKey }: Call): Promise<Reply | undefined> {
    while (!this.site.url && !this.isClosed) await sleep(RETRY_PAUSE);
    if (this.isClosed) throw new Error("The test has ended.");
    const reply = await fetch(this.site.url + path, {
      method,
      headers: {
        ...this.credentials,
        ...(idempotencyKey && { "idempotency-key": idempotencyKey }),
      },
      body: body instanceof FormData ? body : JSON.stringify(body),
    })
      .then(async (head) => ({ status: head.status, body: Buffer.from(await head.arrayBuffer()) }))
      .catch(() => undefined);
    if (reply && reply.status < 500 && reply.status !== 429) return reply;
    this.setbacks.push({ path, status: reply?.status });
    await sleep(RETRY_PAUSE);
    return undefined;
  }

  /** Repeats the call until it is answered. */
  async insist(call: Call): Promise<Reply & { wasRepeated: boolean }> {
    for (let wasRepeated = false; ; wasRepeated = true) {
      const reply = await this.attempt(call);
      if (reply) return { ...reply, wasRepeated };
    }
  }

  async read<T>(path: string): Promise<T> {
    return json<T>(await this.insist({ path }));
  }

  close(): void {
    this.isClosed = true;
  }
}
