// `<upload-status>` sends the form that it is in: it shrinks the pictures, shows the progress, and
// keeps everything in place if the upload fails.

import { showScreen } from "../screen.js";
import { words } from "../words.js";
import { part } from "./parts.js";
import { send } from "./send.js";
import { shrunk } from "./shrink.js";

class UploadStatus extends HTMLElement {
  connectedCallback() {
    const form = this.closest("form");
    form?.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!form.hasAttribute("data-sending")) void this.upload(form);
    });
    form?.addEventListener("change", () => this.complain(""));
  }

  /** @param {HTMLFormElement} form */
  async upload(form) {
    const stopping = new AbortController();
    const stop = part(this, "button", HTMLButtonElement);
    stop.onclick = () => stopping.abort();
    this.complain("");
    form.toggleAttribute("data-sending", true);
    this.report(words(this, "photo"), 0);
    stop.focus();
    try {
      const problem = await this.deliver(form, stopping.signal);
      if (!stopping.signal.aborted) this.complain(problem);
    } finally {
      this.report("", 0);
      form.toggleAttribute("data-sending", false);
      part(form, "[type=submit]", HTMLButtonElement).focus();
    }
  }

  /**
   * @param {HTMLFormElement} form
   * @param {AbortSignal} signal
   * @returns {Promise<string>} What went wrong, if the server's next screen is not showing.
   */
  async deliver(form, signal) {
    const body = new FormData();
    for (const [name, value] of new FormData(form)) {
      const sent = value instanceof File ? await shrunk(value) : value;
      // Refusing it here avoids a long upload that the server would reject.
      if (sent instanceof File && sent.size > Number(this.dataset.maxBytes))
        return words(this, "too-large");
      body.append(name, sent);
    }
    const listener = {
      onProgress: (/** @type {number} */ share) => this.report(words(this, "photo"), share),
      onInterruption: () => this.report(words(this, "interrupted"), 0),
    };
    const answer = await send(location.href, body, listener, signal);
    if (answer && showScreen(answer.responseText, answer.responseURL)) return "";
    return words(this, answer?.status === 413 ? "too-large" : "failed");
  }

  /**
   * @param {string} text
   * @param {number} share
   */
  report(text, share) {
    const status = part(this, "[aria-live]", HTMLElement);
    if (status.textContent !== text) status.textContent = text;
    part(this, "progress", HTMLProgressElement).value = share;
  }

  /** @param {string} problem */
  complain(problem) {
    const alert = part(this, "[role=alert]", HTMLElement);
    alert.textContent = problem;
    alert.hidden = problem === "";
  }
}

customElements.define("upload-status", UploadStatus);
