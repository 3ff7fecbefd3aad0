// The shop's HTML.

import { statusOf } from "./orders.js";
import { settings } from "./settings.js";

const LANGUAGES = {
  "": "As in my browser",
  en: "English",
  es: "Español",
  fr: "Français",
  pt: "Português",
};

/** @typedef {{ markup: string }} Html */

/**
 * Escapes every value that it did not make itself, so text stays text.
 *
 * @param {TemplateStringsArray} parts
 * @param {(string | Html | Html[])[]} values
 * @returns {Html}
 */
function html(parts, ...values) {
  /** @param {string | Html} value */
  const write = (value) =>
    typeof value === "string"
      ? value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
      : value.markup;
  const written = values.map((value) => [value].flat().map(write).join(""));
  return { markup: String.raw({ raw: parts }, ...written) };
}

/**
 * @param {string} title
 * @param {Html} content
 */
function page(title, content) {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Harbour Cameras</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="/shop.css" />
      </head>
      <body>
        <header><a href="/">Harbour Cameras</a> An example shop</header>
        <main>${content}</main>
      </body>
    </html>`.markup;
}

/** @param {import("./orders.js").Customer} typed */
export function homePage(typed = { name: "", email: "", locale: "" }, refusal = "") {
  const languages = Object.entries(LANGUAGES).map(
    ([tag, name]) =>
      html`<option value="${tag}" ${tag === typed.locale ? "selected" : ""}>${name}</option>`,
  );
  return page(
    "Rent a camera",
    html`<h1>Rent a camera</h1>
      <p>Order it now, verify your identity, and collect it today.</p>
      ${refusal && html`<p role="alert">${refusal}</p>`}
      <form method="post" action="/orders">
        <label for="name">Full name</label>
        <input id="name" name="name" value="${typed.name}" autocomplete="name" required />
        <label for="email">Email address</label>
        <input id="email" name="email" value="${typed.email}" type="email" required />
        <label for="locale">Language of the verification</label>
        <select id="locale" name="locale">
          ${languages}
        </select>
        <button class="primary">Order</button>
      </form>`,
  );
}

/** @param {import("./orders.js").Order} order */
export function orderPage(order) {
  const { heading, text, action } = statusOf(order);
  return page(
    "Your order",
    html`<p>Order for <strong>${order.customer.name}</strong></p>
      <div role="status">
        <h1 id="heading">${heading}</h1>
        <p id="text">${text}</p>
      </div>
      <div id="verify" ${action === "verify" ? "" : "hidden"}>
        <button id="in-dialog" class="primary" hidden>Verify in a dialog</button>
        <button id="in-place" hidden>Verify in this page</button>
        <a id="redirect" href="${order.verificationUrl}">Verify on a separate page</a>
      </div>
      <form id="restart" method="post" ${action === "restart" ? "" : "hidden"}>
        <button class="primary">Start again</button>
      </form>
      <div id="place"></div>
      <details>
        <summary>For developers</summary>
        <p>The request is <code id="request">${order.requestId}</code>. Events of embed.js:</p>
        <ol id="events"></ol>
      </details>
      <script defer src="${settings.countersignOrigin}/embed.js"></script>
      <script type="module" src="/order.js"></script>`,
  );
}

/** @param {string} message */
export function errorPage(message) {
  return page(
    "Sorry",
    html`<h1>Sorry</h1>
      <p>${message}</p>`,
  );
}
