// Posts a form with its pictures, and tries again when the line drops. Each try carries the same
// once-only key and the same bytes, so the server acts once however many of them arrive.

/** The pause before each further try. */
const PAUSES_MS = [1000, 2000, 4000, 8000, 15000];
/** A line that has died may never say so. The last bytes, and the reply, get longer than the rest. */
const SILENCE_MS = { sending: 30000, sent: 90000 };

/**
 * @typedef {object} Listener
 * @property {(share: number) => void} onProgress
 * @property {() => void} onInterruption
 */

/**
 * @param {string} url
 * @param {FormData} body
 * @param {Listener} listener
 * @param {AbortSignal} signal
 * @returns {Promise<XMLHttpRequest | null>} The server's answer. Null if it was stopped, or every try failed.
 */
export async function send(url, body, listener, signal) {
  const pauses = [...PAUSES_MS];
  while (!signal.aborted) {
    const request = await post(url, body, listener, signal);
    const { status } = request;
    if (status !== 0 && status !== 408 && status < 500) return request;
    // A phone that knows it is offline uses up no tries.
    const pause = navigator.onLine ? pauses.shift() : SILENCE_MS.sending;
    if (pause === undefined || signal.aborted) break;
    listener.onInterruption();
    await waitForLine(pause, signal);
  }
  return null;
}

/**
 * One try. Unlike `fetch`, this reports an upload's progress.
 *
 * @param {string} url
 * @param {FormData} body
 * @param {Listener} listener
 * @param {AbortSignal} signal
 * @returns {Promise<XMLHttpRequest>} With the status 0 if no answer came.
 */
function post(url, body, listener, signal) {
  const request = new XMLHttpRequest();
  const stop = () => request.abort();
  let watchdog = setTimeout(stop, SILENCE_MS.sending);
  request.upload.addEventListener("progress", ({ loaded, total }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(stop, loaded < total ? SILENCE_MS.sending : SILENCE_MS.sent);
    if (total > 0) listener.onProgress(loaded / total);
  });
  signal.addEventListener("abort", stop);
  return new Promise((resolve) => {
    request.addEventListener("loadend", () => {
      clearTimeout(watchdog);
      resolve(request);
    });
    request.open("POST", url);
    request.send(body);
  });
}

/**
 * Waits for `pause`, or until the phone is back online.
 *
 * @param {number} pause
 * @param {AbortSignal} signal
 */
function waitForLine(pause, signal) {
  return new Promise((resolve) => {
    setTimeout(resolve, pause);
    addEventListener("online", resolve, { once: true });
    signal.addEventListener("abort", resolve);
  });
}
