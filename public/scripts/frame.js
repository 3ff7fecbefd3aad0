// The customer's page inside a merchant's frame. It tells `/embed.js`, which runs in the merchant's
// page, where the customer stands. Only the flow's own sites are addressed, and no personal data is sent.

/**
 * @typedef {object} Embedding
 * @property {string[]} origins
 * @property {boolean} needsCookies
 * @property {string} requestId
 * @property {string} step
 * @property {string | null} outcome
 */

/** @returns {Embedding | null} */
function embedding() {
  const written = document.querySelector(".verify")?.getAttribute("data-embedding");
  return written ? JSON.parse(written) : null;
}

/** @param {"state" | "leave" | "no-cookies"} kind */
function tell(kind) {
  const state = embedding();
  if (!state) return;
  const { origins, requestId, step, outcome } = state;
  // A message to a site that is not the one around us is dropped, with an error in the console.
  const around = location.ancestorOrigins?.[0];
  for (const origin of around && origins.includes(around) ? [around] : origins) {
    parent.postMessage({ countersign: kind, requestId, step, outcome }, origin);
  }
}

/** The session that a one-time code opens is a cookie like this one. */
function keepsCookies() {
  const attributes = "SameSite=None; Secure; Partitioned";
  try {
    document.cookie = `countersign_probe=1; ${attributes}`;
    const isKept = document.cookie.includes("countersign_probe=");
    document.cookie = `countersign_probe=; Max-Age=0; ${attributes}`;
    return isKept;
  } catch {
    return false;
  }
}

/** Once `/embed.js` has answered, the way back closes the frame and loads no page. */
function handOverExits() {
  document.documentElement.dataset.embedded = "";
  document.addEventListener("click", (event) => {
    if (!(event.target instanceof Element) || !event.target.closest("[data-return]")) return;
    event.preventDefault();
    tell("leave");
  });
}

/** In place of `autofocus`, which browsers refuse in another site's frame. */
function focusField() {
  const field = document.querySelector(".verify-code input, [aria-invalid=true]");
  const mayTakeFocus = parent === window || document.hasFocus();
  if (field instanceof HTMLElement && mayTakeFocus) field.focus();
}

focusField();
if (parent !== window) {
  addEventListener("message", ({ source, origin, data }) => {
    const isHost = source === parent && embedding()?.origins.includes(origin);
    if (isHost && data?.countersign === "ping") tell("state");
    if (!isHost || data?.countersign !== "host" || "embedded" in document.documentElement.dataset)
      return;
    handOverExits();
    if (!data.isDialog) return;
    // The dialog cannot hear a key that is pressed in here.
    document.addEventListener("keydown", ({ key }) => {
      if (key === "Escape" && !document.querySelector("dialog[open]")) tell("leave");
    });
  });
  document.addEventListener("screenchange", () => tell("state"));
  tell(embedding()?.needsCookies && !keepsCookies() ? "no-cookies" : "state");
}
