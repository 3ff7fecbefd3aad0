//! A picture that a reviewer can enlarge, drag and turn.

use leptos::{ev, html, prelude::*};
use serde::{Deserialize, Serialize};

const STEP: f64 = 1.5;
/// Pixels for each press of an arrow key.
const PAN: f64 = 60.0;
const LARGEST: f64 = 8.0;

/// The picture's zoom, offset and rotation.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Transform {
    zoom: f64,
    quarter_turns: u8,
    /// Scales a picture that is rotated sideways so that all of it fits.
    fit: f64,
    offset: (f64, f64),
}

impl Transform {
    const WHOLE: Self = Self {
        zoom: 1.0,
        quarter_turns: 0,
        fit: 1.0,
        offset: (0.0, 0.0),
    };

    /// Zooms by `factor`, keeping `anchor` (measured from the frame's centre) in place.
    fn zoomed(self, factor: f64, anchor: (f64, f64)) -> Self {
        let zoom = (self.zoom * factor).clamp(1.0, LARGEST);
        let ratio = zoom / self.zoom;
        let shift = |offset: f64, anchor: f64| anchor + (offset - anchor) * ratio;
        let offset = if zoom > 1.0 {
            (
                shift(self.offset.0, anchor.0),
                shift(self.offset.1, anchor.1),
            )
        } else {
            (0.0, 0.0)
        };
        Self {
            zoom,
            offset,
            ..self
        }
    }

    fn turned(self, frame: (f64, f64), picture: (f64, f64)) -> Self {
        let quarter_turns = (self.quarter_turns + 1) % 4;
        let upright = (frame.0 / picture.0).min(frame.1 / picture.1);
        let sideways = (frame.0 / picture.1).min(frame.1 / picture.0);
        let fit = sideways / upright;
        let fit = if quarter_turns % 2 == 1 && fit.is_finite() {
            fit
        } else {
            1.0
        };
        Self {
            quarter_turns,
            fit,
            ..Self::WHOLE
        }
    }

    /// Drags the picture, but never out of the frame.
    fn dragged(self, by: (f64, f64), frame: (f64, f64)) -> Self {
        let within = |offset: f64, side: f64| {
            let reach = side * (self.zoom - 1.0) / 2.0;
            offset.clamp(-reach, reach)
        };
        let offset = (
            within(self.offset.0 + by.0, frame.0),
            within(self.offset.1 + by.1, frame.1),
        );
        Self { offset, ..self }
    }

    fn transform(self) -> String {
        let (x, y) = self.offset;
        let degrees = u16::from(self.quarter_turns) * 90;
        format!(
            "translate({x}px, {y}px) rotate({degrees}deg) scale({})",
            self.zoom * self.fit
        )
    }
}

/// Where on a picture a text was read.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Mark {
    /// The name of the form's field that the text was read for, or else empty. A field's mark stands
    /// out while it has the focus.
    pub field: String,
    pub title: String,
    /// Corners in the picture's pixels, as SVG lists them.
    pub points: String,
    pub is_doubtful: bool,
    /// Each date that the text can mean, as a date input spells it.
    #[serde(default)]
    pub dates: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Marks {
    pub size: [u32; 2],
    pub marks: Vec<Mark>,
}

fn overlay(
    Marks {
        size: [width, height],
        marks,
    }: Marks,
    focus: RwSignal<Option<String>>,
) -> Option<impl IntoView> {
    let shape = |Mark {
                     field,
                     title,
                     points,
                     is_doubtful,
                     dates,
                 }| {
        let is_read = !field.is_empty();
        let is_active = move || focus.read().as_ref() == Some(&field);
        view! { <polygon points=points data-value=title data-dates=dates.join(" ") class:read=is_read class:doubtful=is_doubtful class:active=is_active /> }
    };
    let shapes: Vec<_> = marks.into_iter().map(shape).collect();
    (!shapes.is_empty()).then(
        || view! { <svg class="marks" aria-hidden="true" viewBox=format!("0 0 {width} {height}")>{shapes}</svg> },
    )
}

/// Without a script this is the picture with its marks, and a link to it at full size.
#[island]
pub fn ZoomPicture(url: String, label: String, marks: Marks) -> impl IntoView {
    super::presence::mark_page_has_island();
    let sheet = NodeRef::<html::Div>::new();
    let focus = RwSignal::new(None::<String>);
    Effect::new(move || {
        let follow = move || {
            let focused = document().active_element();
            focus.set(focused.and_then(|field| field.get_attribute("name")));
        };
        // A field may have taken the focus before this script arrived.
        follow();
        window_event_listener(ev::focusin, move |_| follow());
    });
    let picture = NodeRef::<html::Img>::new();
    let pose = RwSignal::new(Transform::WHOLE);
    let grip = StoredValue::new(None::<(f64, f64)>);
    let ready = RwSignal::new(false);

    // The content security policy forbids a style attribute in markup but allows the style object.
    Effect::new(move || {
        let transform = pose.get().transform();
        if let Some(sheet) = sheet.get() {
            let styled = web_sys::HtmlElement::style(&sheet).set_property("transform", &transform);
            ready.set(styled.is_ok());
        }
    });

    let frame = move || {
        picture.get_untracked().map_or((0.0, 0.0), |picture| {
            (
                f64::from(picture.offset_width()),
                f64::from(picture.offset_height()),
            )
        })
    };
    let zoom = move |factor, anchor| pose.update(|pose| *pose = pose.zoomed(factor, anchor));
    let turn = move |_| {
        if let Some(picture) = picture.get_untracked() {
            let size = (
                f64::from(picture.natural_width()),
                f64::from(picture.natural_height()),
            );
            pose.update(|pose| *pose = pose.turned(frame(), size));
        }
    };
    // A double click comes from the frame itself, which never moves, and so its offset is measured there.
    let from_centre = move |event: &ev::MouseEvent| {
        let (width, height) = frame();
        (
            f64::from(event.offset_x()) - width / 2.0,
            f64::from(event.offset_y()) - height / 2.0,
        )
    };
    let toggle = move |event: ev::MouseEvent| {
        let factor = if pose.get_untracked().zoom > 1.0 {
            0.0
        } else {
            STEP * STEP
        };
        zoom(factor, from_centre(&event));
    };
    let drag = move |event: ev::PointerEvent| {
        let here = (event.buttons() == 1)
            .then(|| (f64::from(event.client_x()), f64::from(event.client_y())));
        if let (Some(from), Some(to)) = (grip.get_value(), here) {
            pose.update(|pose| *pose = pose.dragged((to.0 - from.0, to.1 - from.1), frame()));
        }
        grip.set_value(here);
    };
    let pan = move |event: ev::KeyboardEvent| {
        let by = match event.key().as_str() {
            _ if pose.get_untracked().zoom <= 1.0 => return,
            "ArrowLeft" => (PAN, 0.0),
            "ArrowRight" => (-PAN, 0.0),
            "ArrowUp" => (0.0, PAN),
            "ArrowDown" => (0.0, -PAN),
            _ => return,
        };
        event.prevent_default();
        pose.update(|pose| *pose = pose.dragged(by, frame()));
    };
    let zoomed = move || pose.get().zoom > 1.0;
    let named = |action: &str| format!("{action}: {label}");

    view! {
        <figure class="zoom" on:keydown=pan>
            <figcaption>
                <span>{label.clone()}</span>
                <span class="zoom-tools" hidden=move || !ready.get()>
                    <button type="button" title="Zoom out" aria-label=named("Zoom out") disabled=move || !zoomed() on:click=move |_| zoom(1.0 / STEP, (0.0, 0.0))>
                        {icon("M3 8h10")}
                    </button>
                    <button type="button" title="Zoom in" aria-label=named("Zoom in") on:click=move |_| zoom(STEP, (0.0, 0.0))>
                        {icon("M3 8h10M8 3v10")}
                    </button>
                    <button type="button" title="Rotate" aria-label=named("Rotate") on:click=turn>
                        {icon("M13 8a5 5 0 1 1-1.6-3.7L13 6M13 2.5V6H9.5")}
                    </button>
                </span>
                <a href=url.clone() target="_blank" rel="noopener" title="Open at full size" aria-label=named("Open at full size")>
                    {icon("M9.5 3H13v3.5M13 3 9 7M6.5 13H3V9.5M3 13l4-4")}
                </a>
            </figcaption>
            <div class="zoom-frame" tabindex="-1" class:zoomed=zoomed on:dblclick=toggle on:pointermove=drag on:pointerdown=move |_| grip.set_value(None)>
                <div class="zoom-sheet" node_ref=sheet>
                    <img src=url.clone() alt=label.clone() node_ref=picture />
                    {overlay(marks, focus)}
                </div>
            </div>
        </figure>
    }
}

fn icon(path: &'static str) -> impl IntoView {
    view! {
        <svg viewBox="0 0 16 16" aria-hidden="true">
            <path d=path />
        </svg>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_anchor_in_place_and_zooming_out_recentres() {
        let close = Transform::WHOLE.zoomed(2.0, (50.0, -20.0));
        assert_eq!(close.offset, (-50.0, 20.0));
        assert_eq!(close.zoomed(0.0, (9.0, 9.0)), Transform::WHOLE);
    }

    #[test]
    fn a_wide_picture_on_its_side_shrinks_to_the_frame() {
        let sideways = Transform::WHOLE.turned((400.0, 200.0), (800.0, 400.0));
        assert_eq!(
            sideways.transform(),
            "translate(0px, 0px) rotate(90deg) scale(0.5)"
        );
    }

    #[test]
    fn a_picture_cannot_be_dragged_out_of_its_frame() {
        let close = Transform::WHOLE.zoomed(2.0, (0.0, 0.0));
        assert_eq!(
            close.dragged((900.0, -900.0), (400.0, 200.0)).offset,
            (200.0, -100.0)
        );
    }
}
