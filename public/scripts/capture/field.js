// `<picture-field>` adds the camera and a preview to a file input. A photo from the camera is put
// into that same input, so the form is sent in one way only. Start reading here.

import { words } from "../words.js";
import { shoot } from "./camera.js";
import { part } from "./parts.js";
import { shrunk } from "./shrink.js";
import "./upload.js";

/** @type {Record<string, string>} */
const CAMERA_ADVICE = {
  NotAllowedError: "blocked",
  NotFoundError: "none",
  NotReadableError: "busy",
};

class PictureField extends HTMLElement {
  get input() {
    return part(this, "[name=picture]", HTMLInputElement);
  }

  get turnFrames() {
    return part(this, "[name=files]", HTMLInputElement);
  }

  connectedCallback() {
    // Browsers offer the camera on HTTPS and loopback only.
    if ("mediaDevices" in navigator && "HTMLDialogElement" in window) this.dataset.camera = "ready";
    part(this, ".camera-open", HTMLButtonElement).onclick = () => void this.useCamera();
    this.input.addEventListener("change", () => {
      // Head turns belong to the photo that was replaced.
      this.turnFrames.value = "";
      delete this.dataset.framed;
      void this.showChosen();
    });
    // A file may have been chosen before this script arrived.
    void this.showChosen();
  }

  async useCamera() {
    const subject = this.dataset.subject === "face" ? "face" : "document";
    const turns = this.dataset.turns?.split(" ").filter(Boolean) ?? [];
    this.complain("");
    try {
      const shot = await shoot(part(this, "dialog", HTMLDialogElement), subject, turns);
      this.dataset.camera = "ready";
      if (!shot) return;
      fill(this.input, [shot.photo]);
      this.input.dispatchEvent(new Event("change", { bubbles: true }));
      fill(this.turnFrames, shot.turns);
      this.dataset.framed = "";
      part(this, "[type=submit]", HTMLButtonElement).focus();
    } catch (error) {
      const advice = CAMERA_ADVICE[error instanceof Error ? error.name : ""] ?? "failed";
      this.dataset.camera = "failed";
      this.complain(words(this, advice));
    }
  }

  async showChosen() {
    const file = this.input.files?.[0];
    const image = part(this, "img", HTMLImageElement);
    const caption = part(this, "figcaption", HTMLElement);
    this.complain("");
    this.toggleAttribute("data-chosen", file !== undefined);
    part(this, ".camera-open", HTMLButtonElement).textContent = words(
      this,
      file ? "again" : "open",
    );
    URL.revokeObjectURL(image.src);
    image.hidden = true;
    caption.textContent = file?.name ?? "";
    if (!file) return;
    const sent = await shrunk(file);
    if (file !== this.input.files?.[0]) return;
    // A PDF, or HEIC in most browsers, never loads, and shows as its name.
    image.onload = () => {
      image.hidden = false;
      caption.textContent = this.dataset.question ?? "";
    };
    image.src = URL.createObjectURL(sent);
  }

  /** @param {string} problem */
  complain(problem) {
    const alert = part(this, ":scope > [role=alert]", HTMLElement);
    alert.textContent = problem;
    alert.hidden = problem === "";
  }
}

/**
 * @param {HTMLInputElement} input
 * @param {File[]} files
 */
function fill(input, files) {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  input.files = transfer.files;
}

customElements.define("picture-field", PictureField);
