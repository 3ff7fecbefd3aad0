// The shop's two dealings with Countersign: asking for a verification, and reading a webhook.

import { createHmac, timingSafeEqual } from "node:crypto";
import { settings } from "./settings.js";

/** A call that was signed longer ago than this may be a recording. */
const TOLERANCE_SECONDS = 300;

/** What the shop demands, unless COUNTERSIGN_FLOW_ID names a saved flow. */
const FLOW = {
  documentTypes: ["passport"],
  liveSelfie: true,
  minimumAge: 18,
  allowedOrigins: [settings.shopOrigin],
};

/** Countersign would not take what the customer typed. The message says why. */
export class InvalidCustomer extends Error {}

/**
 * @param {string} orderId
 * @param {import("./orders.js").Customer} customer
 * @returns {Promise<{ requestId: string, verificationUrl: string }>}
 */
export async function requestVerification(orderId, customer) {
  const url = `${settings.countersignOrigin}/api/v1/merchant/identity/verification/initiate`;
  const reply = await fetch(url, {
    method: "POST",
    headers: { authorization: `Bearer ${settings.apiKey}`, "content-type": "application/json" },
    signal: AbortSignal.timeout(15_000),
    body: JSON.stringify({
      name: customer.name,
      emailAddress: customer.email,
      locale: customer.locale || undefined,
      ...(settings.flowId ? { flowId: settings.flowId } : { flow: FLOW }),
      returnUrl: `${settings.shopOrigin}/orders/${orderId}`,
      metadata: { orderId },
      // The customer is here, so they need no link by email.
      notify: false,
    }),
  });
  const body = await reply.json();
  if (reply.ok) return body;
  /** @type {{ field: string, message: string }[]} */
  const faults = body.errors ?? [];
  const typed = faults.find(({ field }) => field === "name" || field === "emailAddress");
  if (typed) throw new InvalidCustomer(typed.message);
  throw new Error(`Countersign answered ${reply.status}: ${JSON.stringify(body)}`);
}

/**
 * A webhook of the topic `requests`, as far as the shop reads it.
 *
 * @typedef {object} RequestEvent
 * @property {string} event
 * @property {string} occurredAt
 * @property {string} requestId
 * @property {Countersign.Outcome} outcome
 * @property {{ orderId?: string }} [metadata]
 */

/**
 * Checks the signature, which follows the Standard Webhooks convention.
 *
 * @param {import("node:http").IncomingHttpHeaders} headers
 * @param {Buffer} body Exactly as it arrived.
 * @returns {{ id: string, event: RequestEvent } | null} Null unless Countersign has just signed it.
 */
export function readWebhook(headers, body) {
  const [id, timestamp] = [String(headers["webhook-id"]), String(headers["webhook-timestamp"])];
  const isRecent = Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS;
  const key = Buffer.from(settings.webhookSecret.replace(/^whsec_/, ""), "base64");
  const digest = createHmac("sha256", key).update(`${id}.${timestamp}.`).update(body);
  const expected = Buffer.from(`v1,${digest.digest("base64")}`);
  // There are two for a day after the secret is rotated.
  const isSigned = String(headers["webhook-signature"])
    .split(" ")
    .map((signature) => Buffer.from(signature))
    .some((given) => given.length === expected.length && timingSafeEqual(given, expected));
  return isRecent && isSigned ? { id, event: JSON.parse(body.toString()) } : null;
}
