// A shop that verifies its customers with Countersign. README.md says how to run it.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { InvalidCustomer, readWebhook } from "./countersign.js";
import { applyEvent, openOrder, orders, statusOf } from "./orders.js";
import { errorPage, homePage, orderPage } from "./pages.js";
import { settings } from "./settings.js";

/**
 * @typedef {import("node:http").IncomingMessage} Request
 * @typedef {{ status?: number, headers?: Record<string, string>, body?: string | Buffer }} Reply
 */

const LARGEST_BODY = 64 * 1024;

const HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "cache-control": "no-store",
  // To embed Countersign, a policy must allow its script and its frame.
  "content-security-policy": [
    "default-src 'self'",
    "img-src data:",
    `script-src 'self' ${settings.countersignOrigin}`,
    `frame-src ${settings.countersignOrigin}`,
  ].join("; "),
};

/**
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function route(request) {
  const [path = ""] = (request.url ?? "").split("?");
  const orderId = /^\/orders\/([^/]+)/.exec(path)?.[1] ?? "";
  const order = orders.get(orderId);
  const call = `${request.method} ${path}`;

  if (call === "GET /") return { body: homePage() };
  if (call === "GET /shop.css") return file("shop.css", "text/css");
  if (call === "GET /order.js") return file("order.js", "text/javascript");
  if (call === "POST /orders") return placeOrder(request);
  if (call === "POST /webhook") return receiveWebhook(request);
  // This is the `returnUrl` too. Anyone can type the `outcome` in its query, so that is not read.
  if (order && call === `GET /orders/${orderId}`) return { body: orderPage(order) };
  if (order && call === `GET /orders/${orderId}/status`) {
    const headers = { "content-type": "application/json" };
    return { headers, body: JSON.stringify(statusOf(order)) };
  }
  if (order && call === `POST /orders/${orderId}`) {
    if (statusOf(order).action === "restart") await openOrder(order.customer, orderId);
    return showOrder(orderId);
  }
  return { status: 404, body: errorPage("There is no such page.") };
}

/** @param {Request} request */
async function placeOrder(request) {
  const form = new URLSearchParams((await readBody(request)).toString());
  const field = (/** @type {string} */ name) => form.get(name) ?? "";
  const customer = { name: field("name"), email: field("email"), locale: field("locale") };
  try {
    return showOrder(await openOrder(customer));
  } catch (error) {
    if (!(error instanceof InvalidCustomer)) throw error;
    return { status: 400, body: homePage(customer, error.message) };
  }
}

/** @param {Request} request */
async function receiveWebhook(request) {
  const webhook = readWebhook(request.headers, await readBody(request));
  if (!webhook) return { status: 401 };
  applyEvent(webhook.id, webhook.event);
  // Also for an event that changed nothing. Any other answer would have it sent again.
  return { status: 204 };
}

/** @param {string} id */
function showOrder(id) {
  return { status: 303, headers: { location: `/orders/${id}` } };
}

/**
 * @param {string} name
 * @param {string} type
 */
async function file(name, type) {
  const body = await readFile(new URL(`public/${name}`, import.meta.url));
  return { headers: { "content-type": type }, body };
}

/** @param {Request} request */
async function readBody(request) {
  let body = Buffer.alloc(0);
  for await (const chunk of request) {
    body = Buffer.concat([body, chunk]);
    if (body.length > LARGEST_BODY) throw new Error("The body is too large.");
  }
  return body;
}

/**
 * @param {unknown} error
 * @returns {Reply}
 */
function apologise(error) {
  console.error(error);
  return { status: 500, body: errorPage("Something went wrong. Please try again.") };
}

createServer(async (request, response) => {
  const { status = 200, headers, body } = await route(request).catch(apologise);
  response.writeHead(status, { ...HEADERS, ...headers }).end(body);
}).listen(settings.port, "127.0.0.1", () => {
  console.log(`The shop is open at ${settings.shopOrigin}`);
});
