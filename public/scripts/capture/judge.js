// Judges one frame of the camera: what most needs to change, if anything, before it is worth sending.

import { findFace } from "./face.js";
import { findOutline, sides } from "./outline.js";
import { distance, grey, percentile, sample, sharpness } from "./pixels.js";

/** @typedef {import("./outline.js").Corners} Corners */
/** @typedef {import("./pixels.js").Box} Box */
/** @typedef {import("./pixels.js").Grey} Grey */
/** @typedef {"document" | "face"} Subject */
/** @typedef {"dark" | "absent" | "far" | "near" | "blurred" | "glare" | "good"} Verdict */

/** Of 255, for the brightest twentieth of what is in the guide. */
const DARKEST = 60;
/** As a share of the guide's width. */
const SMALLEST = { document: 0.6, face: 0.38 };
const LEAST_SHARPNESS = { document: 0.35, face: 0.33 };
/** As shares of the document. */
const LEAST_PRINT = 0.003;
const MOST_GLARE = 0.03;

/**
 * Where in a frame of this size the subject should be.
 *
 * @param {Subject} subject
 * @param {{ width: number, height: number }} frame
 * @returns {Box}
 */
export function guideIn(subject, frame) {
  const [shape, fill] = subject === "document" ? [1.586, 0.88] : [0.75, 0.72];
  const width = Math.min(fill * frame.width, 0.72 * frame.height * shape);
  const height = width / shape;
  return { x: (frame.width - width) / 2, y: (frame.height - height) / 2, width, height };
}

/**
 * @param {Subject} subject
 * @param {HTMLCanvasElement} frame
 * @returns {Verdict}
 */
export function judge(subject, frame) {
  const guide = guideIn(subject, frame);
  if (percentile(grey(sample(frame, guide, 64)), 0.95) < DARKEST) return "dark";
  return subject === "document" ? judgeDocument(frame, guide) : judgeFace(frame, guide);
}

/**
 * @param {HTMLCanvasElement} frame
 * @param {Box} guide
 * @returns {Verdict}
 */
function judgeDocument(frame, guide) {
  const area = around(guide, 1.3 * guide.width, frame);
  const scale = guide.width / 176;
  const found = findOutline(sample(frame, area, area.width / scale));
  if (!found) return "absent";
  const corners = /** @type {Corners} */ (
    found.map(({ x, y }) => ({ x: area.x + x * scale, y: area.y + y * scale }))
  );
  // A card's corners are round, so the point where two sides meet may lie just outside.
  const slack = 0.01 * guide.width;
  const isCutOff = corners.some(
    ({ x, y }) => Math.min(x, y, frame.width - x, frame.height - y) < -slack,
  );
  if (isCutOff) return "near";
  const { long } = sides(corners);
  const [a, , c] = corners;
  // A small shape to one side may as well be the ID's portrait, or something else on the desk.
  if (offCentre({ x: (a.x + c.x) / 2, y: (a.y + c.y) / 2 }, frame) > 0.4 * long) return "absent";
  if (long < SMALLEST.document * guide.width) return "far";
  const inside = straightened(frame, corners);
  const paper = percentile(inside, 0.5);
  if (glareShare(inside, paper) > MOST_GLARE) return "glare";
  if (sharpness(inside) < LEAST_SHARPNESS.document) return "blurred";
  return printShare(inside, paper) < LEAST_PRINT ? "absent" : "good";
}

/**
 * @param {HTMLCanvasElement} frame
 * @param {Box} guide
 * @returns {Verdict}
 */
function judgeFace(frame, guide) {
  const scale = guide.width / 56;
  const area = around(guide, guide.height, frame);
  const found = findFace(grey(sample(frame, area, area.width / scale)));
  if (!found) return "absent";
  const [width, height] = [found.width * scale, found.height * scale];
  const face = { x: area.x + found.x * scale, y: area.y + found.y * scale, width, height };
  const middle = { x: face.x + width / 2, y: face.y + height / 2 };
  if (offCentre(middle, frame) > 0.3 * guide.width) return "absent";
  if (width < SMALLEST.face * guide.width) return "far";
  if (width > guide.width) return "near";
  return sharpness(grey(sample(frame, face, 128))) < LEAST_SHARPNESS.face ? "blurred" : "good";
}

/**
 * @param {import("./pixels.js").Point} point
 * @param {HTMLCanvasElement} frame
 */
function offCentre(point, frame) {
  return distance(point, { x: frame.width / 2, y: frame.height / 2 });
}

/**
 * The square of this side around the guide, as far as it is in the frame.
 *
 * @param {Box} guide
 * @param {number} side
 * @param {HTMLCanvasElement} frame
 * @returns {Box}
 */
function around(guide, side, frame) {
  const [width, height] = [Math.min(side, frame.width), Math.min(side, frame.height)];
  const [x, y] = [guide.x + (guide.width - width) / 2, guide.y + (guide.height - height) / 2];
  return { x, y, width, height };
}

/**
 * The document without its rim, at one size whatever the camera, so that the limits hold for all.
 *
 * @param {HTMLCanvasElement} frame
 * @param {Corners} corners
 * @returns {Grey}
 */
function straightened(frame, corners) {
  const [a, b, c, d] = corners;
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  const box = { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
  const [long, short, rim] = [400, 256, 0.06];
  const scale = long / (1 - 2 * rim) / sides(corners).long;
  const source = grey(sample(frame, box, box.width * scale));
  const [width, height] = box.width > box.height ? [long, short] : [short, long];
  const values = new Uint8Array(width * height);
  /** @type {(from: number, to: number, share: number) => number} */
  const mix = (from, to, share) => from + (to - from) * share;
  for (let row = 0; row < height; row++) {
    const down = mix(rim, 1 - rim, row / height);
    for (let column = 0; column < width; column++) {
      const across = mix(rim, 1 - rim, column / width);
      const u = (mix(mix(a.x, d.x, down), mix(b.x, c.x, down), across) - x) * scale;
      const v = (mix(mix(a.y, d.y, down), mix(b.y, c.y, down), across) - y) * scale;
      const at = Math.floor(v) * source.width + Math.floor(u);
      const below = at + source.width;
      values[row * width + column] = mix(
        mix(source.values[at] ?? 0, source.values[at + 1] ?? 0, u % 1),
        mix(source.values[below] ?? 0, source.values[below + 1] ?? 0, u % 1),
        v % 1,
      );
    }
  }
  return { width, height, values };
}

/**
 * The share of the document that is burnt out. Paper that is white all over is not glare.
 *
 * @param {Grey} document
 * @param {number} paper The brightness of its background.
 */
function glareShare({ values }, paper) {
  const burnt = Math.max(250, paper + 24);
  return values.reduce((count, value) => count + Number(value >= burnt), 0) / values.length;
}

/**
 * The share of the document that is thin dark strokes on a light ground. It tells an ID from a
 * phone, a wallet or a keyboard of the same shape.
 *
 * @param {Grey} document
 * @param {number} paper
 */
function printShare({ values }, paper) {
  let count = 0;
  for (let at = 3; at < values.length - 3; at++) {
    const ground = Math.min(values[at - 3] ?? 0, values[at + 3] ?? 0);
    if (ground > 0.7 * paper && (values[at] ?? 0) < ground - 0.12 * paper - 8) count += 1;
  }
  return count / values.length;
}
