// Renews the preview in a flow's editor while its form is filled in, and adds questions in place. Nothing is saved by it.

const PAUSE_MS = 400;
const QUESTIONS = ".card:has(.flow-question)";

const form = document.querySelector("form.flow-editor");
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
let asking = new AbortController();

/** @param {string} html */
function parse(html) {
  // The merchant's colours carry another page's nonce, and Chromium reports them even when parsing.
  return new DOMParser().parseFromString(html.replace(/<style[^]*?<\/style>/g, ""), "text/html");
}

/**
 * The editor as the server draws it for what is typed.
 *
 * @param {HTMLFormElement} form
 * @param {AbortSignal} [signal]
 */
async function redrawn(form, signal) {
  const body = new URLSearchParams([["action", "preview"]]);
  for (const [name, value] of new FormData(form)) {
    if (name !== "formKey" && typeof value === "string") body.append(name, value);
  }
  const reply = await fetch(location.pathname, { method: "POST", body, signal });
  return new DOMParser().parseFromString(await reply.text(), "text/html");
}

/**
 * The frame holds several screens, so what was just typed is often out of sight.
 *
 * @param {Element} before
 * @param {Element} after
 */
function scrollToChange(before, after) {
  const texts = (/** @type {Element} */ screens) => [
    ...screens.querySelectorAll("main :not(:has(*))"),
  ];
  const known = new Set(texts(before).map((text) => text.textContent));
  const changed = texts(after).find((text) => !known.has(text.textContent));
  const frame = after.ownerDocument.defaultView;
  if (!changed || !frame || before.getAttribute("lang") !== after.getAttribute("lang")) return;
  const { top, bottom } = changed.getBoundingClientRect();
  // `scrollIntoView` would move the editor too.
  if (top < 0 || bottom > frame.innerHeight) frame.scrollBy(0, top - frame.innerHeight / 3);
}

/** @param {HTMLFormElement} form */
async function renew(form) {
  asking.abort();
  asking = new AbortController();
  const page = await redrawn(form, asking.signal);
  const fault = page.querySelector("[data-preview-fault]");
  if (!fault) return;
  form.querySelector("[data-preview-fault]")?.replaceWith(fault);
  const before = form.querySelector("iframe")?.contentDocument?.querySelector(".flow-screens");
  const after = parse(page.querySelector("iframe")?.srcdoc ?? "").querySelector(".flow-screens");
  // A fault leaves the last good screens.
  if (!before || !after?.querySelector(".verify")) return;
  before.replaceWith(after);
  scrollToChange(before, after);
}

/**
 * Loading a new page for this would lose the user's place, and the warning about unsaved text.
 *
 * @param {HTMLFormElement} form
 * @param {HTMLElement} card
 */
async function addQuestion(form, card) {
  card.inert = true;
  const page = await redrawn(form).catch(() => undefined);
  card.inert = false;
  const longer = page?.querySelector(QUESTIONS);
  if (!longer) return;
  card.replaceWith(longer);
  // forms.js takes text for unsaved if it differs from the field's default.
  for (const field of longer.querySelectorAll("input")) {
    if (field.type === "text") Object.assign(field, { defaultValue: "", value: field.value });
  }
  const blank = longer.querySelector("details:has(.flow-question)");
  blank?.setAttribute("open", "");
  blank?.querySelector("input")?.focus();
}

if (form instanceof HTMLFormElement) {
  form.querySelector("[data-renew]")?.remove();
  form.addEventListener("input", () => {
    clearTimeout(timer);
    // While the line is down, the preview stays as it is.
    timer = setTimeout(() => renew(form).catch(() => {}), PAUSE_MS);
  });
  form.addEventListener("submit", (event) => {
    const card = event.submitter?.closest(QUESTIONS);
    if (!(card instanceof HTMLElement)) return;
    event.preventDefault();
    void addQuestion(form, card);
  });
}
