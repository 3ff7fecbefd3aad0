// Posts some forms without leaving the page, which would end a call or lose what is typed elsewhere.

import { markSent } from "./forms.js";
import { swap } from "./live.js";

/**
 * @param {HTMLElement} panel The one whose button was pressed.
 * @param {HTMLFormElement} form Its controls may stand in other panels too, which are then renewed with it.
 * @param {HTMLElement | null} submitter
 */
async function post(panel, form, submitter) {
  const panels = [...document.querySelectorAll("[data-panel]")].filter((one) =>
    [...form.elements].some((control) => one.contains(control)),
  );
  const selectorOf = (/** @type {Element} */ one) =>
    `[data-panel="${one.getAttribute("data-panel")}"]`;
  const body = new FormData(form, submitter);
  for (const one of panels) one.toggleAttribute("inert", true);
  submitter?.setAttribute("aria-busy", "true");
  const reply = await fetch(location.href, { method: "POST", body, redirect: "manual" }).catch(
    () => null,
  );
  submitter?.removeAttribute("aria-busy");
  for (const one of panels) one.toggleAttribute("inert", false);
  if (reply?.type === "opaqueredirect") {
    markSent(form);
    return location.assign(panel.dataset.done ?? location.href);
  }
  if (reply && (await swap(reply, panels.map(selectorOf).join()))) {
    /** @type {HTMLElement | null} */ (
      document.querySelector(`${selectorOf(panel)} [autofocus]`)
    )?.focus();
    return;
  }
  const note = Object.assign(document.createElement("p"), {
    className: "field-error",
    role: "alert",
  });
  note.textContent =
    reply?.status === 401
      ? "That was not saved, because your sign-in has ended. Sign in in a new tab, then try again."
      : "The server did not answer, so that may not be saved. Try again.";
  panel.querySelector(":scope > .field-error")?.remove();
  panel.append(note);
}

/**
 * A comment joins the timeline in place. Should that fail, the form is posted as usual and shows why.
 *
 * @param {HTMLElement} dialog
 * @param {HTMLFormElement} form
 */
async function comment(dialog, form) {
  dialog.inert = true;
  // The form has a field named "action", which hides the property.
  const target = form.getAttribute("action") ?? "";
  const reply = await fetch(target, { method: "POST", body: new FormData(form) }).catch(() => null);
  dialog.inert = false;
  if (!reply?.ok || !(await swap(reply, ".timeline"))) {
    markSent(form);
    return form.submit();
  }
  form.reset();
  // The next comment is a new one, even in the same words.
  const key = /** @type {HTMLInputElement} */ (form.elements.namedItem("formKey"));
  key.value = crypto.getRandomValues(new Uint32Array(6)).join("-");
  dialog.hidePopover();
  const tab = document.querySelector(".tab:has(+ .tab-panel .timeline) input");
  if (tab instanceof HTMLInputElement) tab.checked = true;
}

document.addEventListener("submit", (event) => {
  const form = /** @type {HTMLFormElement} */ (event.target);
  const [panel, dialog] = [
    (event.submitter ?? form).closest("[data-panel]"),
    form.closest("#comment"),
  ];
  if (panel instanceof HTMLElement) {
    event.preventDefault();
    void post(panel, form, event.submitter);
  } else if (dialog instanceof HTMLElement && document.querySelector(".timeline")) {
    event.preventDefault();
    void comment(dialog, form);
  }
});
