// The camera and the microphone.

/** @type {Record<string, string>} */
const ADVICE = { NotAllowedError: "blocked", NotFoundError: "none", NotReadableError: "busy" };

/**
 * The name of the words that say what to do about it.
 *
 * @param {unknown} error
 */
export function advice(error) {
  const cause = ADVICE[error instanceof Error ? error.name : ""] ?? "failed";
  return `devices-${isSecureContext ? cause : "insecure"}`;
}

export async function openDevices() {
  return navigator.mediaDevices.getUserMedia({
    audio: true,
    video: { facingMode: "user", width: 1280 },
  });
}

export async function cameras() {
  const devices = await navigator.mediaDevices.enumerateDevices();
  return devices.filter((device) => device.kind === "videoinput").map((device) => device.deviceId);
}

/**
 * Puts the next camera into the stream, or the same one again if the next will not start.
 * @param {MediaStream} stream
 */
export async function nextCamera(stream) {
  const [old] = stream.getVideoTracks();
  const [ids, current] = [await cameras(), old?.getSettings().deviceId ?? ""];
  /** @param {string | undefined} exact */
  const open = (exact) =>
    navigator.mediaDevices.getUserMedia({ video: { deviceId: { exact }, width: 1280 } });
  // A phone opens one camera at a time.
  old?.stop();
  const opened = await open(ids[(ids.indexOf(current) + 1) % ids.length]).catch(() =>
    open(current),
  );
  const [track] = opened.getVideoTracks();
  if (old) stream.removeTrack(old);
  if (track) stream.addTrack(track);
  return track;
}

/**
 * @param {MediaStream} stream
 * @param {HTMLMeterElement} meter
 */
export function showLevel(stream, meter) {
  const context = new AudioContext();
  const analyser = context.createAnalyser();
  context.createMediaStreamSource(stream).connect(analyser);
  const samples = new Float32Array(analyser.fftSize);
  setInterval(() => {
    analyser.getFloatTimeDomainData(samples);
    meter.value = Math.sqrt(Math.max(0, ...samples));
  }, 150);
}

/**
 * @param {HTMLVideoElement} video
 * @returns {Promise<Blob | null>} Null while it shows nothing.
 */
export function frameOf(video) {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: video.videoWidth,
    height: video.videoHeight,
  });
  if (canvas.width > 0) canvas.getContext("2d")?.drawImage(video, 0, 0);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.92));
}
