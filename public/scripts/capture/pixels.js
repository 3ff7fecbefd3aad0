// Small copies of a camera frame, and the measures that are taken from them.

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */
/** @typedef {{ width: number, height: number, values: Uint8Array }} Grey */

const scratch = document.createElement("canvas");

/**
 * A part of the frame, scaled to `width`.
 *
 * @param {HTMLCanvasElement} frame
 * @param {Box} part
 * @param {number} width
 */
export function sample(frame, part, width) {
  scratch.width = Math.max(1, Math.round(width));
  scratch.height = Math.max(1, Math.round((width * part.height) / part.width));
  const context = /** @type {CanvasRenderingContext2D} */ (
    scratch.getContext("2d", { willReadFrequently: true })
  );
  const size = /** @type {const} */ ([0, 0, scratch.width, scratch.height]);
  context.imageSmoothingQuality = "medium";
  context.drawImage(frame, part.x, part.y, part.width, part.height, ...size);
  return context.getImageData(...size);
}

/**
 * @param {ImageData} picture
 * @returns {Grey}
 */
export function grey({ data, width, height }) {
  const values = new Uint8Array(width * height);
  for (let at = 0; at < values.length; at++) {
    values[at] = ((data[4 * at] ?? 0) + 2 * (data[4 * at + 1] ?? 0) + (data[4 * at + 2] ?? 0)) >> 2;
  }
  return { width, height, values };
}

/**
 * The brightness below which `share` of the pixels lie.
 *
 * @param {Grey} picture
 * @param {number} share
 */
export function percentile({ values }, share) {
  const counts = new Uint32Array(256);
  for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
  let seen = 0;
  return counts.findIndex((count) => (seen += count) >= share * values.length);
}

/**
 * How much of an edge's contrast lies within one pixel: near 1 if it is crisp, and 0.25 if it is
 * smeared over many. A shake smears one direction only, so the worst of four counts. Fourth powers
 * let strong edges outweigh the sensor's noise.
 *
 * @param {Grey} picture
 */
export function sharpness({ values, width }) {
  const ratios = [1, width, width + 1, width - 1].map((step) => {
    let [near, far] = [0, 1];
    for (let at = 0; at < values.length - 4 * step; at++) {
      // The end of one row and the start of the next make no edge.
      if ((at + 4) % width < 8) continue;
      const value = values[at] ?? 0;
      const short = value - (values[at + step] ?? 0);
      const long = value - (values[at + 4 * step] ?? 0);
      near += short * short * short * short;
      far += long * long * long * long;
    }
    return (near / far) ** 0.25;
  });
  return Math.min(...ratios);
}

/**
 * Roughly how far the scene has moved between two pictures of one size, as a share of their width.
 *
 * @param {Grey} before
 * @param {Grey} after
 */
export function movement(before, { values, width }) {
  let [change, slope] = [0, 1];
  for (let at = 0; at < values.length - width; at++) {
    const value = values[at] ?? 0;
    change += Math.abs(value - (before.values[at] ?? 0));
    slope += Math.hypot(value - (values[at + 1] ?? 0), value - (values[at + width] ?? 0));
  }
  return change / slope / width;
}

/**
 * @param {Point} from
 * @param {Point} to
 */
export function distance(from, to) {
  return Math.hypot(to.x - from.x, to.y - from.y);
}
