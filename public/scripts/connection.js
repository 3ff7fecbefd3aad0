// One side of a WebRTC call. The agent offers and the customer answers. Either side starts again by
// taking a new attempt id, which is all that reconnecting needs.

/** @typedef {{ attempt: string, to?: string | null, description?: string | null }} Signal */

const GATHERING_MS = 3000;
const PATIENCE_MS = 15_000;

export function randomId() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

export class Connection {
  /** @type {Signal} What the other side is to be told. */
  signal = { attempt: randomId() };
  /** Attempts in a row that came to nothing. */
  failures = 0;
  /** @type {RTCPeerConnection | null} */
  #link = null;
  #lastGood = 0;
  #offers;
  #own;
  #show;

  /**
   * @param {boolean} offers
   * @param {MediaStream} own
   * @param {(other: MediaStream | null) => void} show
   */
  constructor(offers, own, show) {
    this.#offers = offers;
    this.#own = own;
    this.#show = show;
  }

  get isConnected() {
    return this.#link?.connectionState === "connected";
  }

  /**
   * Takes the next step, given what the other side last said.
   * @param {Signal | null} peer
   * @param {RTCIceServer[]} iceServers
   */
  async follow(peer, iceServers) {
    if (this.isConnected) {
      [this.#lastGood, this.failures] = [Date.now(), 0];
    } else if (
      this.#link &&
      (!peer ||
        this.#link.connectionState === "failed" ||
        Date.now() - this.#lastGood > PATIENCE_MS)
    ) {
      this.failures = peer ? this.failures + 1 : 0;
      this.close();
    }
    if (!peer) return;
    const sdp = peer.to === this.signal.attempt ? peer.description : null;
    const isNew = peer.attempt !== this.signal.to;
    if (this.#offers && isNew) {
      const description = await describe(this.#open(iceServers));
      this.signal = { attempt: randomId(), to: peer.attempt, description };
    } else if (this.#offers && sdp && this.#link && !this.#link.remoteDescription) {
      await this.#link.setRemoteDescription({ type: "answer", sdp });
    } else if (sdp && isNew) {
      const link = this.#open(iceServers);
      await link.setRemoteDescription({ type: "offer", sdp });
      this.signal = {
        attempt: this.signal.attempt,
        to: peer.attempt,
        description: await describe(link),
      };
    }
  }

  /** @param {MediaStreamTrack} track */
  async showCamera(track) {
    const sender = this.#link?.getSenders().find((sender) => sender.track?.kind === "video");
    await sender?.replaceTrack(track);
  }

  close() {
    this.#link?.close();
    [this.#link, this.signal] = [null, { attempt: randomId() }];
    this.#show(null);
  }

  /** @param {RTCIceServer[]} iceServers */
  #open(iceServers) {
    this.#link?.close();
    const link = new RTCPeerConnection({ iceServers });
    for (const track of this.#own.getTracks()) link.addTrack(track, this.#own);
    link.ontrack = (event) => this.#show(event.streams[0] ?? null);
    [this.#link, this.#lastGood] = [link, Date.now()];
    return link;
  }
}

/**
 * The offer or the answer, with the candidates that are found in time.
 * @param {RTCPeerConnection} link
 */
async function describe(link) {
  const gathered = new Promise((resolve) => {
    link.onicecandidate = (event) => event.candidate ?? resolve(null);
    setTimeout(resolve, GATHERING_MS);
  });
  await link.setLocalDescription();
  await gathered;
  return link.localDescription?.sdp;
}
