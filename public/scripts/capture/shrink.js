// Makes a picture as small as the server would, before it travels over a slow line.

/** What the server keeps: `LONG_SIDE` in `src/platform/media/picture.rs`. */
const LONG_SIDE = 2400;
/** A little above the server's, since it compresses the picture once more. */
const QUALITY = 0.9;
/** Below this, a second compression would cost more than it saves. */
const SMALL_BYTES = 600 * 1024;

/** @type {WeakMap<File, Promise<File>>} */
const results = new WeakMap();

/**
 * The file to send in place of this one. It is always the same, so a repeated upload is known as one.
 *
 * @param {File} file
 */
export function shrunk(file) {
  // What this browser cannot decode, such as a PDF or often HEIC, the server may still read.
  const result = results.get(file) ?? shrink(file).catch(() => file);
  results.set(file, result);
  return result;
}

/**
 * The canvas as a file, which needs no shrinking.
 *
 * @param {HTMLCanvasElement} canvas
 */
export async function jpegOf(canvas) {
  /** @type {Blob | null} */
  const blob = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
  if (!blob) throw new Error("The picture is empty.");
  const file = new File([blob], "photo.jpg", { type: blob.type });
  results.set(file, Promise.resolve(file));
  return file;
}

/** @param {File} file */
async function shrink(file) {
  // Safari would draw a PDF's first page, and lose the second.
  if (file.size < SMALL_BYTES || !file.type.startsWith("image/")) return file;
  // An image element turns the picture upright by its EXIF orientation.
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(1, LONG_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const width = Math.round(image.naturalWidth * scale);
  const height = Math.round(image.naturalHeight * scale);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  if (!context) return file;
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  // A browser that resists fingerprinting gives noise in place of a canvas's pixels.
  if (context.getImageData(0, 0, 4, 1).data.some((value) => value < 250)) return file;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  const smaller = await jpegOf(canvas);
  return smaller.size < file.size ? smaller : file;
}
