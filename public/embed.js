// Opens a Countersign verification inside your own page. `/embed.d.ts` has the types.
(() => {
  /** How long a frame that has loaded may stay silent before it counts as refused. */
  const PATIENCE_MS = 2000;
  const CUSTOMERS_TURN = [null, "waiting", "retry"];

  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {string} style Set from a script, which a content security policy allows.
   */
  function element(tag, style) {
    const made = document.createElement(tag);
    made.style.cssText = style;
    return made;
  }

  /**
   * @param {HTMLIFrameElement} frame
   * @param {string} closeLabel
   */
  function dialogAround(frame, closeLabel) {
    const dialog = element(
      "dialog",
      "width:min(30rem,100vw);height:min(50rem,100dvh);max-width:none;max-height:none;margin:auto;padding:0;border:0;border-radius:12px;box-shadow:0 0 0 1px #8886,0 0 0 100vmax #0007;overflow:hidden;color-scheme:light dark",
    );
    const close = element(
      "button",
      "display:block;margin-inline-start:auto;width:44px;height:44px;padding:0;border:0;background:none;color:inherit;font:24px sans-serif;cursor:pointer;outline-offset:-6px",
    );
    Object.assign(close, { type: "button", textContent: "×", onclick: () => dialog.close() });
    close.setAttribute("aria-label", closeLabel);
    dialog.setAttribute("aria-label", frame.title);
    frame.style.height = "calc(100% - 44px)";
    dialog.append(close, frame);
    return dialog;
  }

  /** @type {typeof Countersign.open} */
  function open(options) {
    const url = new URL(options.url);
    if (!/^https?:$/.test(url.protocol))
      throw new TypeError("Countersign: url must be the verificationUrl.");
    const { container } = options;
    const place = typeof container === "string" ? document.querySelector(container) : container;
    if (container !== undefined && !place)
      throw new TypeError("Countersign: the container was not found.");

    // It is unseen until it has spoken, since a refused frame shows the browser's error page.
    const frame = element("iframe", "display:block;width:100%;height:100%;border:0;opacity:0");
    Object.assign(frame, {
      src: url.href,
      allow: "camera",
      title: options.title ?? "Identity verification",
    });
    const dialog = place ? null : dialogAround(frame, options.closeLabel ?? "Close");
    /** @type {Countersign.State} */
    let state = { requestId: null, step: null, outcome: null };
    let [isOpen, isFinished, isHeard] = [true, false, false];
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let watchdog;

    /**
     * @param {Countersign.EventType} type
     * @param {Countersign.Failure} [reason]
     */
    function report(type, reason) {
      isFinished ||= type === "finished";
      const event = { type, ...state, ...(reason && { reason }) };
      // A listener that throws must not keep the frame open.
      queueMicrotask(() => options.onEvent?.(event));
    }

    function remove() {
      isOpen = false;
      clearTimeout(watchdog);
      removeEventListener("message", hear);
      if (dialog?.open) dialog.close();
      (dialog ?? frame).remove();
    }

    function close() {
      if (!isOpen) return;
      remove();
      if (!isFinished) report(CUSTOMERS_TURN.includes(state.outcome) ? "cancelled" : "finished");
    }

    /** @param {Countersign.Failure} reason */
    function fail(reason) {
      remove();
      report("error", reason);
      if (options.redirect !== false) setTimeout(() => location.assign(url));
    }

    /** @param {MessageEvent} message */
    function hear({ source, origin, data }) {
      if (source !== frame.contentWindow || origin !== url.origin) return;
      if (data?.countersign === "no-cookies") return fail("cookies");
      if (data?.countersign === "leave") return close();
      if (data?.countersign !== "state") return;
      clearTimeout(watchdog);
      frame.style.opacity = "1";
      frame.contentWindow?.postMessage({ countersign: "host", isDialog: !place }, url.origin);
      const before = state;
      state = { requestId: data.requestId, step: data.step, outcome: data.outcome };
      if (!isHeard) report("ready");
      isHeard = true;
      if (state.step !== before.step) report("step");
      const wasAtWork = before.outcome === "waiting" || before.outcome === "retry";
      if (wasAtWork && (state.outcome === "review" || state.outcome === "verified"))
        report("submitted");
      if (!isFinished && ![...CUSTOMERS_TURN, "review"].includes(state.outcome)) report("finished");
    }

    // A frame that the browser refuses to show loads too, and says nothing.
    frame.addEventListener("load", () => {
      clearTimeout(watchdog);
      if (!isOpen) return;
      watchdog = setTimeout(() => fail("refused"), PATIENCE_MS);
      // A page that spoke while it loaded is asked to speak again.
      if (isHeard) frame.contentWindow?.postMessage({ countersign: "ping" }, url.origin);
    });
    addEventListener("message", hear);
    dialog?.addEventListener("close", close);
    if (!isSecureContext) {
      fail("insecure");
    } else if (dialog && !dialog.showModal) {
      fail("unsupported");
    } else if (dialog) {
      document.body.append(dialog);
      dialog.showModal();
    } else {
      frame.style.minHeight = "40rem";
      place?.append(frame);
    }
    return { close };
  }

  Object.assign(window, { Countersign: { open } });
})();
