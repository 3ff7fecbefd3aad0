// What every form gains from a browser: its button shows that it is working, and leaving unsaved text asks first.
// The server makes a form act once, with or without this.

/** After this long the button works again, in case the browser was told to stop loading. */
const BUSY_MS = 15000;

const TYPED = "textarea, input:is([type=text], [type=email], [type=tel], [type=url], [type=date])";

/**
 * The form that is on its way, whose text is therefore not lost by leaving.
 *
 * @type {HTMLFormElement | null}
 */
let sending = null;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/**
 * For a script that has sent a form by itself, and is about to leave the page.
 *
 * @param {HTMLFormElement | null} form
 */
export function markSent(form) {
  sending = form;
}

function rest() {
  clearTimeout(timer);
  sending = null;
  for (const button of document.querySelectorAll("button[aria-busy]")) {
    button.removeAttribute("aria-busy");
  }
}

/**
 * Whether the field holds text that only this page has. A refused form was drawn with its notes in it.
 *
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 */
function isUnsaved(field) {
  const { form, value, defaultValue } = field;
  if (!form?.matches("[method=post]:not([data-lookup])") || form === sending) return false;
  const wasRefused =
    field.matches("textarea") && form.querySelector(".form-error, [aria-invalid]") !== null;
  return value.trim() !== "" && (value !== defaultValue || wasRefused);
}

document.addEventListener(
  "submit",
  (event) => {
    if (event.target !== sending) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  },
  true,
);

// On the window, so that a script that sends the form by itself has had its say.
addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  if (event.defaultPrevented || !form.matches("[method=post]")) return;
  rest();
  sending = form;
  event.submitter?.setAttribute("aria-busy", "true");
  timer = setTimeout(rest, BUSY_MS);
});

addEventListener("pageshow", rest);

addEventListener("beforeunload", (event) => {
  /** @type {NodeListOf<HTMLInputElement | HTMLTextAreaElement>} */
  const fields = document.querySelectorAll(`.console-main :is(${TYPED})`);
  if (![...fields].some(isUnsaved)) return;
  event.preventDefault();
  // If the user stays, the form that they sent has not gone.
  timer = setTimeout(rest);
});

// Cancel means that the text is not wanted.
document.addEventListener("click", ({ target }) => {
  const cancel =
    target instanceof Element && target.closest(".dialog form > footer > :not([type=submit])");
  if (!cancel) return;
  const form = cancel.closest("form");
  form?.reset();
  if (cancel instanceof HTMLAnchorElement) markSent(form);
});

document.addEventListener("input", ({ target }) => {
  if (target instanceof Element)
    target.closest("[data-panel]")?.querySelector("[data-saved]")?.remove();
});
