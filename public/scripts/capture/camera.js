// The full-screen camera: it shows the hints, fires the shutter, and then asks for the head turns.

import { words } from "../words.js";
import { guideIn, judge } from "./judge.js";
import { part } from "./parts.js";
import { grey, movement, sample } from "./pixels.js";
import { jpegOf } from "./shrink.js";

/** @typedef {import("./judge.js").Subject} Subject */
/** @typedef {import("./judge.js").Verdict | "moving"} Hint */
/** @typedef {{ photo: File, turns: File[] }} Shot */

/** A pale card on a pale table shows no outline. After this long, the hint says what else to do. */
const PATIENCE_MS = 8000;

/** The rest between two frames, which leaves a slow phone time to show the video. */
const REST_MS = 150;
/** How long every frame must be good before the shutter fires. A face needs time to settle. */
const HOLD_MS = { document: 1000, face: 1600 };
/** Between two frames, as a share of the guide's width. */
const MOST_MOVEMENT = 0.012;
/** Time to read the prompt and turn, and to turn back. */
const TURN_MS = 2200;
const RETURN_MS = 900;
/** Enough for a face, and quick to send on a slow line. */
const TURN_SIDE = 640;

/**
 * Opens the camera in `dialog`, and fails if there is none to open.
 *
 * @param {HTMLDialogElement} dialog
 * @param {Subject} subject
 * @param {string[]} turns The head turns that follow the photo, each `left` or `right`.
 * @returns {Promise<Shot | null>} Null if it was closed first.
 */
export async function shoot(dialog, subject, turns) {
  const video = part(dialog, "video", HTMLVideoElement);
  const shutter = part(dialog, ".camera-shutter", HTMLButtonElement);
  const ending = new AbortController();
  const { signal } = ending;
  const end = () => ending.abort();
  dialog.addEventListener("cancel", end, { signal });
  part(dialog, ".camera-close", HTMLButtonElement).addEventListener("click", end, { signal });
  signal.addEventListener("abort", () => dialog.close());
  document.addEventListener("visibilitychange", () => document.hidden && video.srcObject && end(), {
    signal,
  });
  part(dialog, ".camera-guide", SVGSVGElement).removeAttribute("viewBox");
  say(dialog, "opening", words(dialog, "allow"));
  shutter.setAttribute("aria-disabled", "true");
  dialog.showModal();
  shutter.focus();
  try {
    await stream(video, subject, signal);
    shutter.removeAttribute("aria-disabled");
    const photo = await jpegOf(await aim(dialog, video, subject, signal));
    shutter.setAttribute("aria-disabled", "true");
    const frames = await followTurns(dialog, video, turns, signal);
    throwIfClosed(signal);
    return { photo, turns: frames };
  } catch (error) {
    if (signal.aborted) return null;
    throw error;
  } finally {
    end();
  }
}

/**
 * Plays the camera in `video` until `signal` turns it, and its light, off.
 *
 * @param {HTMLVideoElement} video
 * @param {Subject} subject
 * @param {AbortSignal} signal
 */
async function stream(video, subject, signal) {
  // Plain values are preferences, not requirements, so a basic camera still works.
  const facingMode = subject === "face" ? "user" : "environment";
  const wishes = { facingMode, width: 1920, height: 1440, resizeMode: "none" };
  const camera = await navigator.mediaDevices.getUserMedia({ video: wishes });
  const stop = () => camera.getTracks().forEach((track) => track.stop());
  if (signal.aborted) stop();
  throwIfClosed(signal);
  signal.addEventListener("abort", () => {
    stop();
    video.srcObject = null;
  });
  video.muted = true;
  video.srcObject = camera;
  await video.play();
}

/**
 * Gives hints until the shutter is pressed or the picture has been good for a while. The frame
 * that it returns by itself is the very one that it judged last.
 *
 * @param {HTMLDialogElement} dialog
 * @param {HTMLVideoElement} video
 * @param {Subject} subject
 * @param {AbortSignal} signal
 */
async function aim(dialog, video, subject, signal) {
  const frame = document.createElement("canvas");
  /** @type {HTMLCanvasElement | undefined} */
  let pressed;
  const press = () => (pressed ??= copy(video, document.createElement("canvas")));
  part(dialog, ".camera-shutter", HTMLButtonElement).addEventListener("click", press, { signal });
  say(dialog, "absent", words(dialog, `${subject}-absent`));

  /** @type {{ hint: Hint, since: number, view: import("./pixels.js").Grey } | undefined} */
  let last;
  for (;;) {
    await pause(REST_MS, signal);
    if (pressed) return pressed;
    if (!(video.srcObject instanceof MediaStream && video.srcObject.active)) {
      throw new DOMException("The camera has stopped.", "NotReadableError");
    }
    const guide = guideIn(subject, copy(video, frame));
    drawGuide(dialog, subject, frame, guide);
    const view = grey(sample(frame, guide, 48));
    const verdict = judge(subject, frame);
    const isMoving = last !== undefined && movement(last.view, view) > MOST_MOVEMENT;
    const hint = isMoving && ["good", "blurred"].includes(verdict) ? "moving" : verdict;
    const now = performance.now();
    // A hint must hold for two frames, or it would flicker and a screen reader would never finish it.
    if (hint === last?.hint) {
      const isStuck = hint === "absent" && now - last.since > PATIENCE_MS;
      say(dialog, hint, words(dialog, `${subject}-${isStuck ? "stuck" : hint}`));
    }
    last = { hint, since: hint === last?.hint ? last.since : now, view };
    if (hint === "good" && now - last.since >= HOLD_MS[subject]) return frame;
  }
}

/**
 * One frame for each turn.
 *
 * @param {HTMLDialogElement} dialog
 * @param {HTMLVideoElement} video
 * @param {string[]} turns
 * @param {AbortSignal} signal
 */
async function followTurns(dialog, video, turns, signal) {
  const frames = [];
  for (const turn of turns) {
    // The video is shown as a mirror, so the person's left is the screen's.
    dialog.dataset.turn = turn;
    say(dialog, "turn", words(dialog, `turn-${turn}`));
    await pause(TURN_MS, signal);
    frames.push(await jpegOf(copy(video, document.createElement("canvas"), TURN_SIDE)));
    delete dialog.dataset.turn;
    say(dialog, "turn", words(dialog, "turn-back", { done: frames.length, all: turns.length }));
    await pause(RETURN_MS, signal);
  }
  return frames;
}

/**
 * Draws the current frame, unmirrored and no longer than `longSide`.
 *
 * @param {HTMLVideoElement} video
 * @param {HTMLCanvasElement} canvas
 */
function copy(video, canvas, longSide = Infinity) {
  const scale = Math.min(1, longSide / Math.max(video.videoWidth, video.videoHeight));
  canvas.width = video.videoWidth * scale;
  canvas.height = video.videoHeight * scale;
  canvas.getContext("2d")?.drawImage(video, 0, 0, canvas.width, canvas.height);
  return canvas;
}

/**
 * The guide is drawn in the video's own pixels, so it is where the judge looks on any screen.
 *
 * @param {HTMLDialogElement} dialog
 * @param {Subject} subject
 * @param {HTMLCanvasElement} frame
 * @param {import("./pixels.js").Box} guide
 */
function drawGuide(dialog, subject, frame, guide) {
  const drawing = part(dialog, ".camera-guide", SVGSVGElement);
  const viewBox = `0 0 ${frame.width} ${frame.height}`;
  if (drawing.getAttribute("viewBox") === viewBox) return;
  drawing.setAttribute("viewBox", viewBox);
  const { x, y, width, height } = guide;
  const [rx, ry] = subject === "face" ? [width / 2, height / 2] : [width / 25, width / 25];
  const [across, down] = [width - 2 * rx, height - 2 * ry];
  const corner = `a${rx} ${ry} 0 0 1`;
  const outline =
    `M${x + rx} ${y}h${across}${corner} ${rx} ${ry}v${down}${corner} ${-rx} ${ry}` +
    `h${-across}${corner} ${-rx} ${-ry}v${-down}${corner} ${rx} ${-ry}z`;
  const surround = `M0 0H${frame.width}V${frame.height}H0z${outline}`;
  part(drawing, ".camera-surround", SVGPathElement).setAttribute("d", surround);
  part(drawing, ".camera-outline", SVGPathElement).setAttribute("d", outline);
}

/**
 * @param {HTMLDialogElement} dialog
 * @param {Hint | "opening" | "turn"} state
 * @param {string} text
 */
function say(dialog, state, text) {
  const hint = part(dialog, ".camera-hint", HTMLElement);
  dialog.dataset.state = state;
  // A turn cannot wait for its place in a screen reader's queue.
  hint.setAttribute("aria-live", state === "turn" ? "assertive" : "polite");
  if (hint.textContent !== text) hint.textContent = text;
}

/**
 * @param {number} length
 * @param {AbortSignal} signal
 */
async function pause(length, signal) {
  await new Promise((resolve) => setTimeout(resolve, length));
  throwIfClosed(signal);
}

/**
 * Older phones lack `AbortSignal.throwIfAborted`.
 *
 * @param {AbortSignal} signal
 */
function throwIfClosed(signal) {
  if (signal.aborted) throw new DOMException("The camera was closed.", "AbortError");
}
