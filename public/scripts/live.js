// Renews parts of a page from the server without a reload, which would end a call.

const REFRESH_MS = 3000;

/**
 * @param {Response} reply
 * @param {string} selector
 * @returns {Promise<boolean>} Whether the reply had that part.
 */
async function swap(reply, selector) {
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  const [part, old] = [page.querySelector(selector), document.querySelector(selector)];
  if (part && old && !part.isEqualNode(old)) old.replaceWith(part);
  return part !== null;
}

/**
 * @param {HTMLElement} panel
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} submitter
 */
async function post(panel, form, submitter) {
  const selector = `[data-panel="${panel.dataset.panel}"]`;
  const body = new FormData(form, submitter);
  panel.inert = true;
  const reply = await fetch(location.href, { method: "POST", body, redirect: "manual" }).catch(
    () => null,
  );
  panel.inert = false;
  if (reply?.type === "opaqueredirect") return location.assign(panel.dataset.done ?? location.href);
  if (reply && (await swap(reply, selector))) {
    /** @type {HTMLElement | null} */ (document.querySelector(`${selector} [autofocus]`))?.focus();
    return;
  }
  const note = Object.assign(document.createElement("p"), {
    className: "field-error",
    role: "alert",
  });
  note.textContent = "That was not saved, because the server did not answer. Try again.";
  panel.querySelector(":scope > .field-error")?.remove();
  panel.append(note);
}

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const panel = form.closest("[data-panel]");
  if (!(panel instanceof HTMLElement)) return;
  event.preventDefault();
  void post(panel, form, event.submitter);
});

async function refresh() {
  // Someone who is moving through the list by keyboard would lose their place.
  if (!document.hidden && !document.activeElement?.closest("[data-live]")) {
    await fetch(location.href)
      .then((reply) => swap(reply, "[data-live]"))
      .catch(() => false);
  }
  setTimeout(() => void refresh(), REFRESH_MS);
}

if (document.querySelector("[data-live]")) setTimeout(() => void refresh(), REFRESH_MS);
