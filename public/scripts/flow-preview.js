// Renews the preview in a flow's editor while its form is filled in. Nothing is saved by it.

const PAUSE_MS = 400;

const form = document.querySelector("form.flow-editor");
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
let asking = new AbortController();

/** @param {string} html */
function parse(html) {
  // The merchant's colours carry another page's nonce, and Chromium reports them even when parsing.
  return new DOMParser().parseFromString(html.replace(/<style[^]*?<\/style>/g, ""), "text/html");
}

/** @param {HTMLFormElement} form */
async function renew(form) {
  asking.abort();
  asking = new AbortController();
  const body = new URLSearchParams([["action", "preview"]]);
  for (const [name, value] of new FormData(form)) {
    if (name !== "formKey" && typeof value === "string") body.append(name, value);
  }
  const reply = await fetch(location.pathname, { method: "POST", body, signal: asking.signal });
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  const fault = page.querySelector("[data-preview-fault]");
  if (!fault) return;
  form.querySelector("[data-preview-fault]")?.replaceWith(fault);
  const screens = parse(page.querySelector("iframe")?.srcdoc ?? "").querySelector(".flow-screens");
  // In place, so that the frame stays where it was scrolled to. A fault leaves the last good screens.
  if (screens?.querySelector(".verify")) {
    form.querySelector("iframe")?.contentDocument?.querySelector(".flow-screens")?.replaceWith(screens);
  }
}

if (form instanceof HTMLFormElement) {
  form.querySelector("[data-renew]")?.remove();
  form.addEventListener("input", () => {
    clearTimeout(timer);
    // While the line is down, the preview stays as it is.
    timer = setTimeout(() => renew(form).catch(() => {}), PAUSE_MS);
  });
}
