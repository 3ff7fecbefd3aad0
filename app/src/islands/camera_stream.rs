//! The browser's camera: opening it, taking a frame, and putting frames into a form.

use std::time::Duration;

use js_sys::{Array, Promise};
use leptos::prelude::{document, set_timeout, window};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    CanvasRenderingContext2d, DataTransfer, File, FilePropertyBag, HtmlCanvasElement,
    HtmlInputElement, HtmlVideoElement, MediaStream, MediaStreamConstraints, MediaStreamTrack,
    MediaTrackConstraints,
};

pub async fn stream_into(video: &HtmlVideoElement, selfie: bool) -> Result<(), JsValue> {
    // Plain values are preferences, not requirements, so a basic camera still works.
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
pub fn release(video: &HtmlVideoElement) {
    if let Some(stream) = video.src_object() {
        for track in stream.get_tracks().iter() {
            track.unchecked_into::<MediaStreamTrack>().stop();
        }
    }
    video.set_src_object(None);
}

/// The current frame as a JPEG file, unmirrored, and no larger than `long_side`.
pub async fn capture(video: &HtmlVideoElement, long_side: f64) -> Result<File, JsValue> {
    let (width, height) = (
        f64::from(video.video_width()),
        f64::from(video.video_height()),
    );
    let scale = (long_side / width.max(height)).min(1.0);
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.dyn_into()?;
    canvas.set_width((width * scale) as u32);
    canvas.set_height((height * scale) as u32);
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d")?.ok_or(JsValue::NULL)?.dyn_into()?;
    context.draw_image_with_html_video_element_and_dw_and_dh(
        video,
        0.0,
        0.0,
        width * scale,
        height * scale,
    )?;

    let encoded = Promise::new(&mut |resolve, reject| {
        if let Err(cause) = canvas.to_blob_with_type(&resolve, "image/jpeg") {
            let _ = reject.call1(&JsValue::NULL, &cause);
        }
    });
    // A canvas with no pixels yet yields null.
    let blob: web_sys::Blob = JsFuture::from(encoded).await?.dyn_into()?;
    let properties = FilePropertyBag::new();
    properties.set_type("image/jpeg");
    File::new_with_blob_sequence_and_options(&Array::of1(&blob), "photo.jpg", &properties)
}

pub fn put_into(input: &HtmlInputElement, files: &[File]) -> Result<(), JsValue> {
    let transfer = DataTransfer::new()?;
    for file in files {
        transfer.items().add_with_file(file)?;
    }
    input.set_files(transfer.files().as_ref());
    Ok(())
}

pub async fn pause(length: Duration) -> Result<(), JsValue> {
    let over = Promise::new(&mut |resolve, reject| {
        if let Err(cause) = set_timeout(move || drop(resolve.call0(&JsValue::NULL)), length) {
            let _ = reject.call1(&JsValue::NULL, &cause);
        }
    });
    JsFuture::from(over).await.map(drop)
}
