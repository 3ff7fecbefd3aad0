//! A picture field that can also use the camera.
//!
//! Without a script it is a plain file input. The modules in `public/scripts/capture` add the rest.
//! They are not WebAssembly, so that a cheap phone on a slow line has little to load.

use countersign::say;
use leptos::prelude::*;

use super::script_words;

/// The `picture` field of a form, with the button that sends it. A selfie from the camera is
/// followed by `turns`, whose frames go into the field `files`.
#[component]
pub fn Camera(
    selfie: bool,
    max_bytes: u32,
    turns: Vec<String>,
    camera_only: bool,
) -> impl IntoView {
    let (subject, question, accept) = match selfie {
        true => ("face", say!("camera-check-face"), "image/*,.heic,.heif"),
        false => (
            "document",
            say!("camera-check-document"),
            "image/*,.heic,.heif,.pdf",
        ),
    };
    let needs_camera = camera_only.then(|| {
        view! {
            <p class="camera-problem camera-needed">
                {say!("camera-needed")}
            </p>
        }
        .into_any()
    });
    let file = view! {
        <input type="file" name="files" multiple hidden />
        <label class="camera-file" hidden=camera_only>
            <span>{say!("camera-choose")}</span>
            <input type="file" name="picture" accept=accept required />
        </label>
    }
    .into_any();
    let preview = view! {
        <figure class="camera-preview"><img alt=say!("camera-your-photo") hidden /> <figcaption></figcaption></figure>
    }
    .into_any();
    let viewfinder = viewfinder(!turns.is_empty());
    view! {
        <picture-field data-subject=subject data-turns=turns.join(" ") data-question=question data-words=script_words("capture-")>
            {preview}
            <p class="camera-problem" role="alert" hidden></p>
            {needs_camera}
            {upload_status(max_bytes)}
            <button type="submit" class="btn btn-lg btn-primary">{say!("camera-use-photo")}</button>
            <button type="button" class="btn btn-lg camera-open">{say!("capture-open")}</button>
            {file}
            {viewfinder}
        </picture-field>
    }
    .into_any()
}

/// The full-screen camera.
fn viewfinder(has_turns: bool) -> AnyView {
    let note = match has_turns {
        true => say!("camera-note-turns"),
        false => say!("camera-note"),
    };
    let guide = view! {
        <svg class="camera-guide" aria-hidden="true">
            <path class="camera-surround" />
            <path class="camera-outline" />
        </svg>
    }
    .into_any();
    let controls = view! {
        <p id="camera-note">{note}</p>
        <button type="button" class="camera-shutter" aria-label=say!("camera-shutter")></button>
        <button type="button" class="camera-close" aria-label=say!("camera-close")>{say!("close")}</button>
    }
    .into_any();
    view! {
        <dialog class="viewfinder" aria-label=say!("camera-label") aria-describedby="camera-note">
            <video playsinline aria-hidden="true"></video>
            {guide}
            <p class="camera-hint" aria-live="polite"></p>
            <div class="camera-controls">{controls}</div>
        </dialog>
    }
    .into_any()
}

/// With a script, the form that holds this shrinks its pictures, shows its progress, and survives a
/// dropped connection. It goes just before the form's button.
pub(crate) fn upload_status(max_bytes: u32) -> AnyView {
    super::presence::mark_page_has_upload();
    view! {
        <upload-status data-max-bytes=max_bytes.to_string() data-words=script_words("sending-")>
            <p class="camera-problem" role="alert" hidden></p>
            <p aria-live="polite"></p>
            <progress aria-label=say!("upload-progress")></progress>
            <button type="button" class="btn btn-lg">{say!("upload-stop")}</button>
        </upload-status>
    }
    .into_any()
}
