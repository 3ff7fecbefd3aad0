// Finds the four corners of a card or a page: first the straight edges in a small picture, then
// the four of them that best enclose a document's shape.

import { distance } from "./pixels.js";

/** @typedef {import("./pixels.js").Point} Point */
/** @typedef {[Point, Point, Point, Point]} Corners Clockwise from the top left. */
/**
 * Edge pixels that run along one axis, "u", give or take a slope towards the other, "v".
 * `slopes` is indexed by `v * length + u`, and is NaN where there is no such edge.
 *
 * @typedef {{ length: number, breadth: number, slopes: Float32Array }} Edges
 */
/**
 * The line `v = start + slope * u`. `covered[u]` counts the edge pixels on it before `u`.
 *
 * @typedef {{ start: number, slope: number, covered: Uint16Array }} Line
 */

/** About 30 degrees. */
const STEEPEST = 0.6;
const SLOPE_STEP = 0.02;
/** How far an edge pixel's own slope may be from that of its line. */
const SLOPE_TOLERANCE = 0.2;
const FAINTEST_EDGE = 14;
const LINES_PER_AXIS = 36;
const SHORTEST_SIDE = 24;
/** Fingers and a background of the same colour may hide part of a side. */
const LEAST_COVER = { side: 0.35, outline: 0.68 };
/** A card is 1.59 times as long as it is wide, and a passport's page 1.42. Perspective adds to both. */
const SHAPE = { least: 1.2, most: 1.95 };

/**
 * @param {ImageData} picture
 * @returns {Corners | null}
 */
export function findOutline(picture) {
  const [across = [], down = []] = findEdges(picture).map(findLines);
  const crossings = across.map((one) => down.map((other) => crossing(one, other)));
  /** @type {Corners | null} */
  let best = null;
  let bestScore = 0;
  const columns = pairs(down);
  for (const { one: top, other: bottom, first: upper, last: lower } of pairs(across)) {
    for (const { one: left, other: right, first, last } of columns) {
      const a = crossings[upper]?.[first];
      const b = crossings[upper]?.[last];
      const c = crossings[lower]?.[last];
      const d = crossings[lower]?.[first];
      if (!a || !b || !c || !d || Math.abs(top.slope + left.slope) > 0.35) continue;
      const length = b.x - a.x + (c.x - d.x) + (d.y - a.y) + (c.y - b.y);
      if (length <= bestScore) continue;
      const covered =
        cover(top, a.x, b.x) +
        cover(bottom, d.x, c.x) +
        cover(left, a.y, d.y) +
        cover(right, b.y, c.y);
      // Gaps count against an outline, or it would grow to take in the clutter around it.
      const score = covered - 2 * (length - covered);
      if (score > bestScore && covered >= LEAST_COVER.outline * length && hasShape([a, b, c, d])) {
        [best, bestScore] = [[a, b, c, d], score];
      }
    }
  }
  return best;
}

/**
 * The lengths of the longer and the shorter sides.
 *
 * @param {Corners} corners
 */
export function sides([a, b, c, d]) {
  const width = (distance(a, b) + distance(d, c)) / 2;
  const height = (distance(a, d) + distance(b, c)) / 2;
  return { long: Math.max(width, height), short: Math.min(width, height) };
}

/** @param {Corners} corners */
function hasShape(corners) {
  const { long, short } = sides(corners);
  return long >= SHAPE.least * short && long <= SHAPE.most * short;
}

/**
 * The edges that run across the picture, and those that run down it. Each pixel goes by the colour
 * channel that changes most, since a card may be as bright as the desk under it.
 *
 * @param {ImageData} picture
 * @returns {Edges[]}
 */
function findEdges({ data, width, height }) {
  const [strengths, slopesX, slopesY] = [
    new Float32Array(width * height),
    new Int16Array(width * height),
    new Int16Array(width * height),
  ];
  const row = 4 * width;
  /** @type {(at: number, step: number) => number} */
  const smooth = (at, step) =>
    (data[at - step] ?? 0) + 2 * (data[at] ?? 0) + (data[at + step] ?? 0);
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1, pixel = y * width + 1; x < width - 1; x++, pixel++) {
      for (let at = 4 * pixel; at < 4 * pixel + 3; at++) {
        const dx = smooth(at + 4, row) - smooth(at - 4, row);
        const dy = smooth(at + row, 4) - smooth(at - row, 4);
        const strength = Math.sqrt(dx * dx + dy * dy);
        if (strength <= (strengths[pixel] ?? 0)) continue;
        strengths[pixel] = strength;
        slopesX[pixel] = dx;
        slopesY[pixel] = dy;
      }
    }
  }

  const blank = () => new Float32Array(width * height).fill(NaN);
  const across = { length: width, breadth: height, slopes: blank() };
  const down = { length: height, breadth: width, slopes: blank() };
  strengths.forEach((strength, pixel) => {
    if (strength < FAINTEST_EDGE) return;
    const dx = slopesX[pixel] ?? 0;
    const dy = slopesY[pixel] ?? 0;
    const step = Math.abs(dy) > Math.abs(dx) ? width : 1;
    // Only the crest of an edge is kept.
    if (strength < (strengths[pixel - step] ?? 0) || strength <= (strengths[pixel + step] ?? 0)) {
      return;
    }
    if (step === width) across.slopes[pixel] = -dx / dy;
    else down.slopes[(pixel % width) * height + Math.floor(pixel / width)] = -dy / dx;
  });
  return [across, down];
}

/**
 * The lines that most edge pixels lie on (a Hough transform), in order of position.
 *
 * @param {Edges} edges
 * @returns {Line[]}
 */
function findLines(edges) {
  const { length, breadth, slopes } = edges;
  const [reach, spread] = [Math.round(STEEPEST / SLOPE_STEP), SLOPE_TOLERANCE / SLOPE_STEP];
  // A line is counted under its slope, and where it crosses the middle of the picture.
  const votes = new Uint16Array((2 * reach + 1) * breadth);
  slopes.forEach((slope, at) => {
    if (Number.isNaN(slope)) return;
    const u = (at % length) - length / 2;
    const v = Math.floor(at / length);
    const own = Math.round(slope / SLOPE_STEP);
    for (let tilt = Math.max(-reach, own - spread); tilt <= Math.min(reach, own + spread); tilt++) {
      const middle = Math.round(v - tilt * SLOPE_STEP * u);
      const cell = (tilt + reach) * breadth + middle;
      if (middle >= 0 && middle < breadth) votes[cell] = (votes[cell] ?? 0) + 1;
    }
  });

  /** @type {{ count: number, middle: number, slope: number }[]} */
  const candidates = [];
  votes.forEach((count, cell) => {
    if (count < SHORTEST_SIDE * 0.6) return;
    const slope = (Math.floor(cell / breadth) - reach) * SLOPE_STEP;
    candidates.push({ count, middle: cell % breadth, slope });
  });
  /** @type {typeof candidates} */
  const chosen = [];
  for (const line of candidates.sort((one, other) => other.count - one.count)) {
    const isRepeat = chosen.some(
      ({ middle, slope }) =>
        Math.abs(middle - line.middle) < 4 && Math.abs(slope - line.slope) < 0.11,
    );
    if (!isRepeat && chosen.push(line) === LINES_PER_AXIS) break;
  }
  return chosen
    .sort((one, other) => one.middle - other.middle)
    .map(({ middle, slope }) => trace(edges, middle - (slope * length) / 2, slope));
}

/**
 * @param {Edges} edges
 * @param {number} start
 * @param {number} slope
 * @returns {Line}
 */
function trace({ length, slopes }, start, slope) {
  const covered = new Uint16Array(length + 1);
  /** @type {(at: number) => boolean} */
  const agrees = (at) => Math.abs((slopes[at] ?? NaN) - slope) <= SLOPE_TOLERANCE;
  for (let u = 0; u < length; u++) {
    const at = Math.round(start + slope * u) * length + u;
    const isCovered = agrees(at) || agrees(at - length) || agrees(at + length);
    covered[u + 1] = (covered[u] ?? 0) + Number(isCovered);
  }
  return { start, slope, covered };
}

/**
 * The lines that could be opposite sides, with their indices.
 *
 * @param {Line[]} lines
 */
function pairs(lines) {
  return lines.flatMap((one, first) =>
    lines
      .map((other, last) => ({ one, other, first, last }))
      .filter(({ other, last }) => last > first && Math.abs(one.slope - other.slope) < 0.25),
  );
}

/**
 * @param {Line} across
 * @param {Line} down
 * @returns {Point}
 */
function crossing(across, down) {
  const x = (down.start + down.slope * across.start) / (1 - down.slope * across.slope);
  return { x, y: across.start + across.slope * x };
}

/**
 * How much of a side lies on an edge, or minus infinity if that is too little for a side.
 *
 * @param {Line} line
 * @param {number} from
 * @param {number} to
 */
function cover({ covered }, from, to) {
  const end = covered[Math.min(covered.length - 1, Math.round(to))] ?? 0;
  const count = end - (covered[Math.max(0, Math.round(from))] ?? end);
  return to - from >= SHORTEST_SIDE && count >= LEAST_COVER.side * (to - from) ? count : -Infinity;
}
