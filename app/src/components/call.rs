//! The video and controls of a meeting. `public/scripts/call.js` runs the call.

use countersign::journeys::meetings::Seat;
use leptos::prelude::*;

pub fn call(seat: &Seat) -> AnyView {
    let seat = serde_json::to_string(seat).unwrap_or_default();
    let button = |action: &'static str, class: &'static str, label: &'static str| {
        view! { <button type="button" class=class data-do=action hidden>{label}</button> }
            .into_any()
    };
    let buttons = vec![
        button("check", "btn btn-primary", "Check camera and microphone"),
        button("join", "btn btn-primary", "Join the call"),
        button("mute", "btn", "Mute"),
        button("switch", "btn", "Switch camera"),
    ];
    view! {
        <div class="call" data-seat=seat>
            <div class="call-stage">
                <video class="call-other" aria-label="The other person" autoplay playsinline></video>
                <video class="call-own" aria-label="You" autoplay playsinline></video>
            </div>
            <label class="call-level" hidden>"Microphone" <meter></meter></label>
            <p role="status">"A video call needs JavaScript."</p>
            <div class="actions">{buttons}</div>
            <script type="module" src=crate::page::asset("/scripts/call.js")></script>
        </div>
    }
    .into_any()
}
