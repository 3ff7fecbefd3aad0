// The shop's orders, and what each outcome of a verification means for one.
// They are kept in memory. A real shop keeps them, and the webhooks' ids, in its database.

import { randomUUID } from "node:crypto";
import { requestVerification } from "./countersign.js";

/**
 * @typedef {{ name: string, email: string, locale: string }} Customer
 *
 * @typedef {object} Order
 * @property {string} id Whoever knows it can see the order. A real shop signs its customers in.
 * @property {Customer} customer
 * @property {string} requestId
 * @property {string} verificationUrl
 * @property {Countersign.Outcome} outcome Only a signed webhook moves it on.
 * @property {number} occurredAt The time of that webhook's event.
 *
 * @typedef {object} Status
 * @property {string} heading
 * @property {string} text
 * @property {"verify" | "restart" | null} action What the customer can do about it.
 */

/** @type {Record<Countersign.Outcome, Status>} */
const STATUSES = {
  waiting: {
    heading: "Verify your identity",
    text: "We need to know who you are before we hand over the camera.",
    action: "verify",
  },
  retry: {
    heading: "Please try again",
    text: "We could not use what you sent. You can send it again.",
    action: "verify",
  },
  review: {
    heading: "We are checking your ID",
    text: "You have nothing more to do. The result will appear here.",
    action: null,
  },
  verified: {
    heading: "Your camera is ready",
    text: "You are verified. Collect it at our counter.",
    action: null,
  },
  rejected: {
    heading: "We cannot rent to you",
    text: "We could not verify your identity, so your order is cancelled.",
    action: null,
  },
  refused: {
    heading: "You chose not to be verified",
    text: "We cannot hand over the camera without it. You can change your mind.",
    action: "restart",
  },
  expired: {
    heading: "Your verification timed out",
    text: "It was not finished in time. Start again to keep your order.",
    action: "restart",
  },
  withdrawn: {
    heading: "Your verification was cancelled",
    text: "Start again to keep your order.",
    action: "restart",
  },
  revoked: {
    heading: "You took back your verification",
    text: "We can no longer see it, so your order is on hold until you verify again.",
    action: "restart",
  },
  lapsed: {
    heading: "Your verification is out of date",
    text: "Your order is on hold until you verify again with a valid ID.",
    action: "restart",
  },
  // Never show `retractionCause`: it can reveal that the customer is on a watchlist.
  retracted: {
    heading: "Your order is on hold",
    text: "Your verification no longer stands. Please talk to us at the counter.",
    action: null,
  },
};

/** @type {Map<string, Order>} */
export const orders = new Map();
/** @type {Set<string>} */
const handledWebhooks = new Set();

/** @param {Order} order */
export function statusOf(order) {
  return STATUSES[order.outcome];
}

/**
 * Makes an order, or with `id` starts its verification again.
 *
 * @param {Customer} customer
 * @param {string} id
 */
export async function openOrder(customer, id = randomUUID()) {
  const { requestId, verificationUrl } = await requestVerification(id, customer);
  orders.set(id, { id, customer, requestId, verificationUrl, outcome: "waiting", occurredAt: 0 });
  return id;
}

/**
 * Webhooks can arrive twice, and out of order.
 *
 * @param {string} webhookId
 * @param {import("./countersign.js").RequestEvent} event
 */
export function applyEvent(webhookId, event) {
  const order = orders.get(event.metadata?.orderId ?? "");
  // It may be of another topic, or about a request that the order has since replaced.
  if (!event.event.startsWith("request.") || order?.requestId !== event.requestId) return;
  const occurredAt = Date.parse(event.occurredAt);
  if (handledWebhooks.has(webhookId) || occurredAt < order.occurredAt) return;
  handledWebhooks.add(webhookId);
  Object.assign(order, { outcome: event.outcome, occurredAt });
  console.log(`Request ${event.requestId} is ${event.outcome}.`);
}
