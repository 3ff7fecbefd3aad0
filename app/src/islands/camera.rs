//! A picture field that can also use the camera.
//!
//! The server renders a plain file input. With a script, a captured frame is put into that same
//! input, so the form is sent in one way only.

use std::time::Duration;

use leptos::{html, prelude::*, task::spawn_local};
use wasm_bindgen::JsValue;
use web_sys::{File, HtmlVideoElement, Url};

use super::camera_stream::{capture, pause, put_into, release, stream_into};

/// Time to read the prompt and turn.
const TURN_TIME: Duration = Duration::from_millis(2200);
const RETURN_TIME: Duration = Duration::from_millis(900);
/// Enough for a face, and quick to send on a slow line.
const FRAME_SIDE: f64 = 640.0;
const NO_CAMERA: &str = "We could not open your camera. Allow it in your browser, then try again.";
const NO_FRAME: &str = "The camera was not ready. Try again.";
const TOO_LARGE: &str = "This file is too large to send. Choose a smaller picture.";

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// No script, or no camera interface: only the file input shows.
    Plain,
    Ready,
    Opening,
    Live,
    /// The photo is taken, and the head turns are being asked for.
    Turning,
}

/// One frame for each turn, which is `left` or `right`.
async fn capture_head_turns(
    video: &HtmlVideoElement,
    turns: &[String],
    prompt: RwSignal<String>,
) -> Result<Vec<File>, JsValue> {
    let mut frames = Vec::new();
    for turn in turns {
        // The viewfinder is a mirror, so the person's left is the screen's.
        prompt.set(
            if turn == "left" {
                "← Turn your head left"
            } else {
                "Turn your head right →"
            }
            .into(),
        );
        pause(TURN_TIME).await?;
        frames.push(capture(video, FRAME_SIDE).await?);
        prompt.set(format!(
            "Look straight ahead ({} of {})",
            frames.len(),
            turns.len()
        ));
        pause(RETURN_TIME).await?;
    }
    Ok(frames)
}

/// The `picture` field of a form, with the button that sends it. A selfie from the camera is
/// followed by `turns`, whose frames go into the field `files`.
#[island]
pub fn Camera(
    selfie: bool,
    max_bytes: u32,
    turns: Vec<String>,
    camera_only: bool,
) -> impl IntoView {
    super::presence::mark_page_has_island();
    let frames = NodeRef::<html::Input>::new();
    let prompt = RwSignal::new(String::new());
    let take_label = if turns.is_empty() {
        "Take the photo"
    } else {
        "Take the photo, then turn your head"
    };
    let turns = StoredValue::new(turns);
    let input = NodeRef::<html::Input>::new();
    let video = NodeRef::<html::Video>::new();
    let stage = RwSignal::new(Stage::Plain);
    let preview = RwSignal::new(None::<String>);
    let problem = RwSignal::new(None::<&'static str>);
    let live = move || matches!(stage.get(), Stage::Live | Stage::Turning);
    let aiming = move || stage.get() == Stage::Live;

    let show_chosen = move || {
        let Some(input) = input.get_untracked() else {
            return;
        };
        let mut file = input.files().and_then(|files| files.get(0));
        // Refusing it here avoids a long upload that the server would reject.
        let too_large = file
            .take_if(|file| file.size() > f64::from(max_bytes))
            .is_some();
        if too_large {
            input.set_value("");
        }
        problem.set(too_large.then_some(TOO_LARGE));
        if let Some(old) = preview.get_untracked() {
            let _ = Url::revoke_object_url(&old);
        }
        preview.set(file.and_then(|file| Url::create_object_url_with_blob(&file).ok()));
    };
    Effect::new(move || {
        // Browsers offer the camera on HTTPS and loopback only.
        if window().is_secure_context() {
            stage.set(Stage::Ready);
        }
        // A file may have been chosen before this script arrived.
        show_chosen();
    });
    let close = move || {
        if let Some(video) = video.get_untracked() {
            release(&video);
        }
        if stage.get_untracked() != Stage::Plain {
            stage.set(Stage::Ready);
        }
    };
    let open = move |_| {
        let Some(video) = video.get_untracked() else {
            return;
        };
        stage.set(Stage::Opening);
        problem.set(None);
        spawn_local(async move {
            let opened = stream_into(&video, selfie).await;
            // A file may have been chosen while the browser was asking for permission.
            if stage.get_untracked() != Stage::Opening {
                close();
            } else if opened.is_ok() {
                stage.set(Stage::Live);
            } else {
                close();
                problem.set(Some(NO_CAMERA));
            }
        });
    };
    let take = move |_| {
        let Some((video, input)) = video.get_untracked().zip(input.get_untracked()) else {
            return;
        };
        stage.set(Stage::Turning);
        spawn_local(async move {
            let taking = async {
                let photo = capture(&video, f64::MAX).await?;
                let turned = capture_head_turns(&video, &turns.get_value(), prompt).await?;
                put_into(&frames.get_untracked().ok_or(JsValue::NULL)?, &turned)?;
                put_into(&input, &[photo])
            };
            let taken = taking.await;
            prompt.set(String::new());
            if taken.is_ok() {
                close();
                show_chosen();
            } else {
                stage.set(Stage::Live);
                problem.set(Some(NO_FRAME));
            }
        });
    };

    let viewfinder = view! {
        <div class="viewfinder" data-subject=if selfie { "face" } else { "document" }>
            <video node_ref=video playsinline hidden=move || !live()></video>
            // Not every browser can show HEIC, which the server reads all the same.
            <img
                alt="Your photo"
                src=move || preview.get()
                hidden=move || live() || preview.get().is_none()
                on:error=move |_| preview.set(None)
            />
            <div class="guide" hidden=move || !live() && preview.get().is_some()></div>
            <p class="camera-prompt" aria-live="assertive" hidden=move || prompt.read().is_empty()>{prompt}</p>
        </div>
    }
    .into_any();
    let buttons = view! {
        <button
            type="button"
            class="btn btn-lg camera-open"
            hidden=move || stage.get() == Stage::Plain || live()
            disabled=move || stage.get() == Stage::Opening
            on:click=open
        >
            {move || if preview.get().is_some() { "Take it again" } else { "Use the camera" }}
        </button>
        <button type="button" class="btn btn-lg btn-primary" hidden=move || !aiming() on:click=take>
            {take_label}
        </button>
        <button type="button" class="btn btn-lg btn-ghost" hidden=move || !aiming() on:click=move |_| close()>
            "Close the camera"
        </button>
    }
    .into_any();
    view! {
        <div class="camera">
            {viewfinder}
            <p class="camera-problem" role="alert" hidden=move || problem.get().is_none()>
                {move || problem.get().unwrap_or_default()}
            </p>
            {buttons}
            <p class="camera-problem" hidden=move || !camera_only || stage.get() != Stage::Plain>
                "This step needs the camera. Open the link in a browser with JavaScript and a camera."
            </p>
            <input type="file" name="files" multiple hidden node_ref=frames />
            <label class="camera-file" hidden=move || camera_only || live()>
                <span>"Choose a photo"</span>
                <input
                    type="file"
                    name="picture"
                    accept=if selfie { "image/*,.heic,.heif" } else { "image/*,.heic,.heif,.pdf" }
                    required
                    node_ref=input
                    on:change=move |_| {
                        // The turns belong to the camera's photo, not to this file.
                        if let Some(frames) = frames.get_untracked() {
                            frames.set_value("");
                        }
                        close();
                        show_chosen();
                    }
                />
            </label>
            <button type="submit" class="btn btn-lg btn-primary" hidden=live>"Use this photo"</button>
        </div>
    }
    .into_any()
}
