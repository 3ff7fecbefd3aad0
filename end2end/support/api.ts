import { expect } from "@playwright/test";
import type { Person } from "./people.ts";
import type { Specimen } from "./pictures.ts";
import { demo } from "./server.ts";

export const IDENTITY = "/api/v1/merchant/identity";

/** The JSON API, for setting a scene that is not what a test examines. */
export class Api {
  constructor(private readonly key: string) {}

  static operator(): Api {
    return new Api(demo().operator.apiKey);
  }

  static merchant(index = 0): Api {
    return new Api(demo().merchants[index]!.apiKey);
  }

  async call<T>(method: string, path: string, body?: object): Promise<T> {
    const reply = await fetch(demo().url + path, {
      method,
      headers: { authorization: `Bearer ${this.key}` },
      body: body instanceof FormData ? body : JSON.stringify(body),
    });
    const text = await reply.text();
    expect(reply.ok, `${method} ${path}: ${text}`).toBe(true);
    return JSON.parse(text || "null") as T;
  }

  /** Asks the person to verify, and gives their link. */
  async request({ name, email, reference }: Person, trn?: string | true): Promise<string> {
    const { verificationUrl } = await this.call<{ verificationUrl: string }>(
      "POST",
      `${IDENTITY}/verification/initiate`,
      {
        name,
        emailAddress: email,
        referenceNumber: reference,
        verificationRequests: [{ type: "identity" }],
        trn,
      },
    );
    return verificationUrl;
  }

  /** A request at the counter with its pictures. Gives the id of the report. */
  async submit(
    name: string,
    { front, back, selfie }: Specimen,
    emailAddress = "counter@example.com",
    documentType = "passport",
  ): Promise<string> {
    const { requestId, resultId } = await this.call<Record<"requestId" | "resultId", string>>(
      "POST",
      `${IDENTITY}/verification/initiate`,
      {
        name,
        emailAddress,
        mode: "in-person",
        verificationRequests: [{ type: "identity" }],
      },
    );
    const form = new FormData();
    form.set("documentType", documentType);
    const pictures = documentType === "passport" ? { front, selfie } : { front, back, selfie };
    for (const [side, { buffer }] of Object.entries(pictures)) {
      form.set(side, new Blob([new Uint8Array(buffer)]), `${side}.jpg`);
    }
    await this.call("POST", `${IDENTITY}/requests/${requestId}/documents`, form);
    return resultId;
  }

  /** Waits until the report's analysis has ended. */
  async analysed(report: string): Promise<void> {
    const file = () =>
      this.call<{ open: { isAnalysing: boolean } }>("GET", `/api/v1/cases/${report}`);
    await expect
      .poll(async () => (await file()).open.isAnalysing, { timeout: 120_000 })
      .toBe(false);
  }
}
