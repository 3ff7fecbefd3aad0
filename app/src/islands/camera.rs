//! A picture field that can also use the camera.
//!
//! The server renders a plain file input. With a script, a captured frame is put into that same
//! input, so the form is sent in one way only.

use js_sys::{Array, Promise};
use leptos::{html, prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    CanvasRenderingContext2d, DataTransfer, File, FilePropertyBag, HtmlCanvasElement,
    HtmlInputElement, HtmlVideoElement, MediaStream, MediaStreamConstraints, MediaStreamTrack,
    MediaTrackConstraints, Url,
};

const NO_CAMERA: &str =
    "We could not open your camera. Allow it in your browser, or choose a photo below.";
const NO_FRAME: &str = "The camera was not ready. Try again, or choose a photo below.";
const TOO_LARGE: &str = "This file is too large to send. Choose a smaller picture.";

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// No script, or no camera interface: only the file input shows.
    Plain,
    Ready,
    Opening,
    Live,
}

/// The `picture` field of a form, with the button that sends it.
#[island]
pub fn Camera(selfie: bool, max_bytes: u32) -> impl IntoView {
    let input = NodeRef::<html::Input>::new();
    let video = NodeRef::<html::Video>::new();
    let stage = RwSignal::new(Stage::Plain);
    let preview = RwSignal::new(None::<String>);
    let problem = RwSignal::new(None::<&'static str>);
    let live = move || stage.get() == Stage::Live;

    // Browsers offer the camera on HTTPS and loopback only.
    Effect::new(move || {
        if window().is_secure_context() {
            stage.set(Stage::Ready);
        }
    });

    let show_chosen = move || {
        let Some(input) = input.get_untracked() else {
            return;
        };
        let mut file = input.files().and_then(|files| files.get(0));
        // Saying so now spares a slow line the whole upload.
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
        spawn_local(async move {
            if capture(&video, &input).await.is_ok() {
                close();
                show_chosen();
            } else {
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
        </div>
    }
    .into_any();
    let buttons = view! {
        <button
            type="button"
            class="btn btn-lg camera-open"
            hidden=move || matches!(stage.get(), Stage::Plain | Stage::Live)
            disabled=move || stage.get() == Stage::Opening
            on:click=open
        >
            {move || if preview.get().is_some() { "Take it again" } else { "Use the camera" }}
        </button>
        <button type="button" class="btn btn-lg btn-primary" hidden=move || !live() on:click=take>
            "Take the photo"
        </button>
        <button type="button" class="btn btn-lg btn-ghost" hidden=move || !live() on:click=move |_| close()>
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
            <label class="camera-file" hidden=live>
                <span>"Choose a photo"</span>
                <input
                    type="file"
                    name="picture"
                    accept="image/*,.heic,.heif"
                    required
                    node_ref=input
                    on:change=move |_| {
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

async fn stream_into(video: &HtmlVideoElement, selfie: bool) -> Result<(), JsValue> {
    // Plain values are wishes, so a laptop with one modest camera still answers.
    let wishes = MediaTrackConstraints::new();
    wishes.set_facing_mode(&JsValue::from(if selfie { "user" } else { "environment" }));
    wishes.set_width(&JsValue::from(1920));
    wishes.set_height(&JsValue::from(1440));
    let constraints = MediaStreamConstraints::new();
    constraints.set_video(&wishes);
    let asked = window()
        .navigator()
        .media_devices()?
        .get_user_media_with_constraints(&constraints)?;
    let stream: MediaStream = JsFuture::from(asked).await?.dyn_into()?;
    video.set_muted(true);
    video.set_src_object(Some(&stream));
    JsFuture::from(video.play()?).await.map(drop)
}

/// Turns the camera, and its light, off.
fn release(video: &HtmlVideoElement) {
    if let Some(stream) = video.src_object() {
        for track in stream.get_tracks().iter() {
            track.unchecked_into::<MediaStreamTrack>().stop();
        }
    }
    video.set_src_object(None);
}

async fn capture(video: &HtmlVideoElement, input: &HtmlInputElement) -> Result<(), JsValue> {
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.dyn_into()?;
    canvas.set_width(video.video_width());
    canvas.set_height(video.video_height());
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or(JsValue::NULL)?.dyn_into()?;
    context.draw_image_with_html_video_element(video, 0.0, 0.0)?;

    let encoded = Promise::new(&mut |resolve, reject| {
        if let Err(cause) = canvas.to_blob_with_type(&resolve, "image/jpeg") {
            let _ = reject.call1(&JsValue::NULL, &cause);
        }
    });
    // A canvas with no pixels yet yields null.
    let blob: web_sys::Blob = JsFuture::from(encoded).await?.dyn_into()?;
    let properties = FilePropertyBag::new();
    properties.set_type("image/jpeg");
    let file =
        File::new_with_blob_sequence_and_options(&Array::of1(&blob), "photo.jpg", &properties)?;
    let transfer = DataTransfer::new()?;
    transfer.items().add_with_file(&file)?;
    input.set_files(transfer.files().as_ref());
    Ok(())
}
