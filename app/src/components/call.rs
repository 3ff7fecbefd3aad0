//! The video and controls of a meeting. `public/scripts/call.js` runs the call.

use countersign::journeys::meetings::Seat;
use countersign::say;
use leptos::prelude::*;

use crate::islands::script_words;

pub fn call(seat: &Seat) -> AnyView {
    let seat = serde_json::to_string(seat).unwrap_or_default();
    let button = |action: &'static str, class: &'static str, label: String| {
        view! { <button type="button" class=class data-do=action hidden>{label}</button> }
            .into_any()
    };
    let buttons = vec![
        button("check", "btn btn-primary", say!("meeting-check")),
        button("join", "btn btn-primary", say!("meeting-join")),
        button("mute", "btn", say!("call-mute")),
        button("switch", "btn", say!("meeting-switch")),
    ];
    view! {
        <div class="call" data-seat=seat data-words=script_words("call-")>
            <div class="call-stage">
                <video class="call-other" aria-label=say!("meeting-other") autoplay playsinline></video>
                <video class="call-own" aria-label=say!("meeting-you") autoplay playsinline></video>
            </div>
            <label class="call-level" hidden>{say!("meeting-microphone")} <meter></meter></label>
            <p role="status">{say!("meeting-needs-script")}</p>
            <div class="actions">{buttons}</div>
            <script type="module" src=crate::page::asset("/scripts/call.js")></script>
        </div>
    }
    .into_any()
}
