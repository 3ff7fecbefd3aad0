// Finds a face that looks at the camera, well enough to aim by. The server's models do the real check.
//
// Such a face is symmetric, and its eyes and mouth are darker than the skin around them. Both are
// measured against the face's own contrast, and neither uses the colour of the skin.

/** @typedef {import("./pixels.js").Box} Box */
/** @typedef {import("./pixels.js").Grey} Grey */

/** In pixels between the eyes. */
const SMALLEST = 6;
const LEAST_SCORE = 0.5;
/** The head may lean by about seven degrees either way. */
const LEANS = [0, -0.12, 0.12];

/**
 * The box from the brows to the mouth, which is about as wide as the face.
 *
 * @param {Grey} picture
 * @returns {Box | null}
 */
export function findFace(picture) {
  // On dark skin, the whites of the eyes make up for the dark pupils unless they are rubbed out.
  const means = [picture, eroded(picture)].map(boxMeans);
  /** @type {Box | null} */
  let best = null;
  let bestScore = 0;
  for (let span = SMALLEST; span < picture.width / 2.2; span *= 1.13) {
    const step = Math.max(1, span / 10);
    for (let y = 0.8 * span; y < picture.height - 1.5 * span; y += step) {
      for (let x = span; x < picture.width - span; x += step) {
        for (const lean of LEANS) {
          const score = Math.max(...means.map((mean) => likeness(mean, x, y, span, lean)));
          // A part of a face can look like a small face, so size counts too.
          if (score < LEAST_SCORE || score * span <= bestScore) continue;
          bestScore = score * span;
          best = { x: x - span, y: y - span / 2, width: 2 * span, height: 2 * span };
        }
      }
    }
  }
  return best;
}

/**
 * How like a face the place is, if the eyes are `span` apart with (`x`, `y`) between them.
 *
 * @param {ReturnType<typeof boxMeans>} mean
 * @param {number} x
 * @param {number} y
 * @param {number} span
 * @param {number} lean
 */
function likeness(mean, x, y, span, lean) {
  /** @type {(right: number, down: number, width: number, height: number) => number} */
  const patch = (right, down, width, height) =>
    mean(
      x + (right - lean * down) * span,
      y + (down + lean * right) * span,
      width * span,
      height * span,
    );
  const leftEye = patch(-0.5, -0.05, 0.45, 0.3);
  const rightEye = patch(0.5, -0.05, 0.45, 0.3);
  const bridge = patch(0, 0, 0.2, 0.35);
  const eyes = (leftEye + rightEye) / 2;
  if (bridge < eyes + 3) return 0;
  const leftCheek = patch(-0.52, 0.42, 0.4, 0.25);
  const rightCheek = patch(0.52, 0.42, 0.4, 0.25);
  const forehead = patch(0, -0.6, 0.9, 0.25);
  const weakest = Math.min(
    leftCheek - leftEye,
    rightCheek - rightEye,
    bridge - eyes,
    1.5 * (forehead - eyes),
  );
  if (weakest < 3) return 0;
  const cheeks = (leftCheek + rightCheek) / 2;
  const mouth = Math.min(patch(0, 0.98, 0.7, 0.14), patch(0, 1.14, 0.7, 0.14));
  if (mouth > cheeks) return 0;

  // Each half is taken less its own mean, since light often comes from one side.
  let [count, sumLeft, sumRight, squaresLeft, squaresRight, products] = [0, 0, 0, 0, 0, 0];
  for (let down = -0.6; down < 1.3; down += 0.17) {
    for (let out = 0.1; out < 0.75; out += 0.2) {
      const left = patch(-out, down, 0.2, 0.17);
      const right = patch(out, down, 0.2, 0.17);
      count += 1;
      sumLeft += left;
      sumRight += right;
      squaresLeft += left * left;
      squaresRight += right * right;
      products += left * right;
    }
  }
  const variance = Math.sqrt(
    (squaresLeft - sumLeft ** 2 / count) * (squaresRight - sumRight ** 2 / count),
  );
  const symmetry = (products - (sumLeft * sumRight) / count) / (variance + count);
  return symmetry > 0 ? (symmetry ** 2 * weakest) / Math.sqrt(variance / count + 4) : 0;
}

/**
 * Each pixel takes the darkest value of itself and its neighbours to the left, the right and below.
 *
 * @param {Grey} picture
 * @returns {Grey}
 */
function eroded(picture) {
  const { values, width } = picture;
  const darkest = values.map((own, at) =>
    Math.min(own, values[at - 1] ?? own, values[at + 1] ?? own, values[at + width] ?? own),
  );
  return { ...picture, values: darkest };
}

/**
 * Gives the mean brightness of any box, by its middle and its size, from a summed-area table.
 *
 * @param {Grey} picture
 * @returns {(x: number, y: number, width: number, height: number) => number}
 */
function boxMeans({ values, width, height }) {
  const stride = width + 1;
  const sums = new Uint32Array(stride * (height + 1));
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = 0; x < width; x++) {
      row += values[y * width + x] ?? 0;
      sums[(y + 1) * stride + x + 1] = row + (sums[y * stride + x + 1] ?? 0);
    }
  }
  return (x, y, across, down) => {
    const left = Math.round(x - across / 2);
    const top = Math.round(y - down / 2);
    const columns = Math.max(1, Math.round(across));
    const rows = Math.max(1, Math.round(down));
    const first = top * stride + left;
    const last = first + rows * stride;
    const sum =
      (sums[last + columns] ?? 0) -
      (sums[last] ?? 0) -
      (sums[first + columns] ?? 0) +
      (sums[first] ?? 0);
    return sum / (columns * rows);
  };
}
