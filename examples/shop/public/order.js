// The order's page: opens the verification with embed.js, and keeps the order's status fresh.

const POLL_MS = 2000;

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{ close(): void } | undefined} */
let verification;

/** @param {HTMLElement} [container] Without one, it opens in a dialog. */
function verify(container) {
  verification?.close();
  verification = Countersign.open({
    url: byId("redirect").getAttribute("href") ?? "",
    container,
    onEvent(event) {
      const line = document.createElement("li");
      line.textContent = JSON.stringify(event);
      byId("events").append(line);
      if (event.type === "ready") container?.scrollIntoView();
      // An event is a cue to ask our own server. It comes from the browser, so it proves nothing.
      if (event.type === "submitted" || event.type === "finished") void refresh();
    },
  });
}

async function refresh() {
  try {
    const reply = await fetch(`${location.pathname}/status`);
    /** @type {import("../orders.js").Status} */
    const { heading, text, action } = await reply.json();
    // A screen reader would read it out again.
    if (heading === byId("heading").textContent) return;
    byId("heading").textContent = heading;
    byId("text").textContent = text;
    byId("verify").hidden = action !== "verify";
    byId("restart").hidden = action !== "restart";
  } catch {
    // The line is down. The next round asks again.
  }
}

// If embed.js did not load, the link to the separate page still works.
if ("Countersign" in window) {
  Object.assign(byId("in-dialog"), { hidden: false, onclick: () => verify() });
  Object.assign(byId("in-place"), { hidden: false, onclick: () => verify(byId("place")) });
}
setInterval(refresh, POLL_MS);
