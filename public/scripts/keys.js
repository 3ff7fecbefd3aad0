// Keyboard shortcuts. A key presses the control that lists it in `data-key`, or goes to the one
// that names it in `data-focus-key`. No single key decides a case.

const OFF = "countersign.keys-off";
const PICTURE_TOOLS = new Map([
  ["+", "Zoom in"],
  ["=", "Zoom in"],
  ["-", "Zoom out"],
  ["t", "Rotate"],
]);

/**
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {HTMLElement[]}
 */
function all(selector, within = document) {
  return [...within.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
}

/** @param {string} selector */
function shown(selector) {
  return all(selector).filter((found) => found.checkVisibility());
}

/**
 * Opens the picture's tab, where the pictures have tabs, and gives its frame.
 *
 * @param {number} index
 */
function choosePicture(index) {
  const tab = all(".picture-tabs .tab input")[index];
  tab?.click();
  return shown(".zoom-frame")[tab ? 0 : index];
}

/** @param {number} step */
function moveThroughRows(step) {
  const links = all("main .row-link");
  const at = links.findIndex((link) => link === document.activeElement);
  return links[at < 0 ? 0 : at + step];
}

/**
 * @param {string} key
 * @returns {HTMLElement | undefined} What the key goes to.
 */
function destination(key) {
  if (key === "j" || key === "k") return moveThroughRows(key === "j" ? 1 : -1);
  if (key === "e") return all("main .review-fields input, main .review-decision input")[0];
  if (/^[1-9]$/.test(key)) return choosePicture(Number(key) - 1);
  return all(`[data-focus-key="${CSS.escape(key)}"]`)[0];
}

/**
 * @param {string} key
 * @returns {HTMLElement | undefined} What the key presses.
 */
function button(key) {
  if (key === "o") return shown(".show-original input")[0];
  const tool = PICTURE_TOOLS.get(key);
  if (!tool) return all(`[data-key~="${CSS.escape(key)}"]`)[0];
  const picture = shown(".zoom:focus-within")[0] ?? shown(".zoom")[0];
  if (!picture) return undefined;
  all(".zoom-frame", picture)[0]?.focus();
  return all(`button[title="${tool}"]`, picture)[0];
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const active = document.activeElement;
  if (document.querySelector(".dialog:popover-open, .dialog-backdrop")) return;
  // The field of a dialog that has just closed keeps the focus for a moment.
  if (
    active instanceof HTMLElement &&
    active.matches("input:not([data-view]), textarea, select") &&
    active.checkVisibility()
  ) {
    if (event.key === "Escape") active.blur();
    return;
  }
  // A key that is held down would run through the queue.
  if (localStorage.getItem(OFF) || (event.repeat && !"jk+=-".includes(event.key))) return;
  const [pressed, focused] = [button(event.key), destination(event.key)];
  if (pressed ?? focused) event.preventDefault();
  if (pressed) pressed.click();
  else focused?.focus();
});

// A popover leaves the focus on the button that opened it.
document.addEventListener(
  "toggle",
  ({ target }) => {
    if (!(target instanceof HTMLElement) || !target.matches(".dialog:popover-open")) return;
    if (target.contains(document.activeElement)) return;
    all("input:not([type=hidden]), select, textarea", target)
      .concat(all("button", target))[0]
      ?.focus();
  },
  true,
);

for (const box of document.querySelectorAll("input[data-use-keys]")) {
  if (!(box instanceof HTMLInputElement)) continue;
  box.checked = !localStorage.getItem(OFF);
  box.addEventListener("change", () => {
    if (box.checked) localStorage.removeItem(OFF);
    else localStorage.setItem(OFF, "1");
  });
}
