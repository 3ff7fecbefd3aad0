// The meeting page: the device check, the waiting room and the call.

import { Connection, randomId } from "./connection.js";
import { advice, cameras, frameOf, nextCamera, openDevices, showLevel } from "./devices.js";
import { words } from "./words.js";

/** @typedef {{ state: "open", peer: import("./connection.js").Signal | null, iceServers: RTCIceServer[] } | { state: "replaced" | "over" }} Exchange */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 */
function part(selector, kind) {
  const found = document.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page lacks ${selector}`);
  return found;
}

/** @param {string} action */
const button = (action) => part(`.call [data-do="${action}"]`, HTMLButtonElement);
const root = part(".call", HTMLElement);
const [own, other] = [part(".call-own", HTMLVideoElement), part(".call-other", HTMLVideoElement)];
const level = part(".call-level", HTMLElement);
const seat = /** @type {{ customer?: string, agent?: string }} */ (
  JSON.parse(root.dataset.seat ?? "")
);
const isAgent = seat.agent !== undefined;

/** @param {string} text */
function say(text) {
  const status = part(".call [role=status]", HTMLElement);
  if (status.textContent !== text) status.textContent = text;
}

/**
 * Null when the server is out of reach.
 * @param {string} name
 * @param {object} input
 */
function rpc(name, input) {
  const [headers, signal] = [{ "content-type": "application/json" }, AbortSignal.timeout(10_000)];
  return fetch(`/rpc/${name}`, {
    method: "POST",
    headers,
    body: JSON.stringify(input),
    signal,
  }).catch(() => null);
}

/**
 * @param {MediaStream} stream
 * @param {string} why
 */
function end(stream, why) {
  for (const track of stream.getTracks()) track.stop();
  for (const action of ["join", "mute", "switch"]) button(action).hidden = true;
  [root.dataset.stage, level.hidden] = ["over", true];
  say(why);
}

/**
 * @param {Connection} connection
 * @param {boolean} hasPeer
 */
function progress(connection, hasPeer) {
  if (connection.isConnected) return words(root, "connected");
  if (!hasPeer) return isAgent ? "Waiting for the customer." : words(root, "waiting");
  if (connection.failures < 2) return words(root, "connecting");
  return isAgent
    ? "Still trying. These two networks may need a TURN server; ask your administrator."
    : words(root, "still-trying");
}

/**
 * Runs until the meeting is over. A call that is connected outlives an outage of the server.
 * @param {Connection} connection
 * @returns {Promise<string>} Why it ended.
 */
async function attend(connection) {
  const tab = randomId();
  for (let enters = true; ; await new Promise((resolve) => setTimeout(resolve, 1000))) {
    const reply = await rpc("exchange_signal", {
      seat,
      presence: { tab, enters, signal: connection.signal },
    });
    if (reply?.status === 401 || reply?.status === 403) return words(root, "signed-out");
    const exchange = /** @type {Exchange | null} */ (
      reply?.ok ? await reply.json().catch(() => null) : null
    );
    if (exchange?.state === "open") {
      enters = false;
      await connection.follow(exchange.peer, exchange.iceServers).catch(() => connection.close());
      say(progress(connection, exchange.peer !== null));
    } else if (exchange) {
      return exchange.state === "over" ? words(root, "over") : words(root, "replaced");
    } else if (!connection.isConnected) {
      say(words(root, "lost"));
    }
    root.dataset.stage = connection.isConnected ? "connected" : "waiting";
  }
}

/**
 * @param {MediaStream} stream
 * @param {Connection} connection
 */
async function join(stream, connection) {
  button("join").hidden = true;
  const reply = await (isAgent
    ? rpc("join_meeting", { name: seat.agent })
    : rpc("enter_room", { token: seat.customer }));
  if (reply?.status === 409) return end(stream, words(root, "closed"));
  if (!reply?.ok) {
    button("join").hidden = false;
    return say(words(root, "unreachable"));
  }
  level.hidden = true;
  end(stream, await attend(connection));
  connection.close();
}

async function check() {
  button("check").hidden = true;
  const stream = await openDevices().catch((error) => say(words(root, advice(error))));
  if (!stream) return void (button("check").hidden = false);
  const connection = new Connection(isAgent, stream, (theirs) => (other.srcObject = theirs));
  [own.muted, own.srcObject, root.dataset.stage, level.hidden] = [true, stream, "checking", false];
  showLevel(stream, part(".call meter", HTMLMeterElement));
  say(words(root, "test"));

  button("join").onclick = () => join(stream, connection);
  button("mute").onclick = () => {
    for (const track of stream.getAudioTracks()) {
      track.enabled = !track.enabled;
      button("mute").textContent = words(root, track.enabled ? "mute" : "unmute");
    }
  };
  button("switch").onclick = async () => {
    button("switch").disabled = true;
    const track = await nextCamera(stream).catch((error) => say(words(root, advice(error))));
    if (track) await connection.showCamera(track).catch(() => connection.close());
    own.srcObject = stream;
    button("switch").disabled = false;
  };
  button("switch").hidden = (await cameras()).length < 2;
  button("join").hidden = button("mute").hidden = false;
}

/** Sends the customer's picture through the page's own form. */
async function saveStill() {
  const frame = await frameOf(other);
  if (!frame) return say("There is no picture to save yet.");
  const [input, files] = [part("input[name=still]", HTMLInputElement), new DataTransfer()];
  files.items.add(new File([frame], "still.jpg", { type: frame.type }));
  input.files = files.files;
  input.form?.requestSubmit();
}

document.addEventListener("click", (event) => {
  if (event.target instanceof Element && event.target.closest("[data-do=still]")) void saveStill();
});
button("check").onclick = check;
button("check").hidden = false;
say(words(root, "private"));
