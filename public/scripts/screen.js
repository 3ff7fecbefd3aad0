// Moves a customer's page on to its next screen without loading a new page, so that a dropped
// connection never leaves them on the browser's error page. A screen that is marked `data-waiting`
// asks again and again whether it is still the one that is due.

/** The pause between two questions starts at the screen's own, and grows to this. */
const LONGEST_PAUSE_MS = 20000;
const GROWTH = 1.15;
const PATIENCE_MS = 30000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/**
 * Puts the screen that the server has sent in place of the one that is showing.
 *
 * @param {string} html
 * @param {string} url Where it came from, after any redirect.
 * @returns {boolean} Whether it was a customer's screen, and not, say, a proxy's error page.
 */
export function showScreen(html, url) {
  const page = parse(html);
  const screen = page.querySelector(".verify");
  if (!screen) return false;
  document.querySelector(".verify")?.replaceWith(screen);
  document.title = page.title;
  history.replaceState(null, "", url);
  // A script in parsed text does not run. One that has run already does not run twice.
  for (const script of page.querySelectorAll("script[type=module][src]")) {
    void import(script.getAttribute("src") ?? "");
  }
  // As on a new page, a screen reader starts from the top.
  const heading = screen.querySelector("h1");
  heading?.setAttribute("tabindex", "-1");
  heading?.focus({ preventScroll: true });
  scrollTo(0, 0);
  document.dispatchEvent(new Event("screenchange"));
  watch();
  return true;
}

/** @param {string} html */
function parse(html) {
  // The merchant's colours carry another page's nonce, and Chromium reports them even when parsing.
  return new DOMParser().parseFromString(html.replace(/<style[^]*?<\/style>/g, ""), "text/html");
}

/** @param {number} [pause] */
function watch(pause) {
  clearTimeout(timer);
  const screen = document.querySelector("[data-waiting]");
  if (!screen) return;
  const next = pause ?? Number(screen.getAttribute("data-waiting"));
  timer = setTimeout(async () => {
    const hasMoved = !document.hidden && (await moveOn(screen));
    if (!hasMoved) watch(Math.min(next * GROWTH, LONGEST_PAUSE_MS));
  }, next);
}

/**
 * @param {Element} screen
 * @returns {Promise<boolean>} Whether another screen has taken its place.
 */
async function moveOn(screen) {
  const patience = new AbortController();
  setTimeout(() => patience.abort(), PATIENCE_MS);
  try {
    const options = { headers: { "X-Background": "1" }, signal: patience.signal };
    const reply = await fetch(location.pathname, options);
    const html = await reply.text();
    if (!screen.isConnected) return true;
    const isSame =
      parse(html).querySelector("h1")?.textContent === screen.querySelector("h1")?.textContent;
    return !isSame && showScreen(html, reply.url);
  } catch {
    // The line is down. The next round asks again.
    return false;
  }
}

// Someone who comes back to the page should not wait out a long pause.
document.addEventListener("visibilitychange", () => watch(500));
watch();
