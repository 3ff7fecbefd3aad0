//! The form that sets how close a name must come to be a hit.

use countersign::people::screening::Sensitivity;
use leptos::prelude::*;

use crate::{
    components::{self, choice, field, hidden, once},
    page::{Fields, Form},
};

pub fn card(current: Sensitivity) -> AnyView {
    let form = Form::prefilled(Fields::of([("sensitivity", Some(current.to_string()))]));
    let choices = Sensitivity::ALL.iter().map(|&one| {
        // From the table of people without birth dates in docs/operating/performance.md.
        let (caught, alarms) = match one {
            Sensitivity::Strict => ("98.7%", "0.3%"),
            Sensitivity::Normal => ("99.6%", "0.6%"),
            Sensitivity::Wide => ("100%", "2.7%"),
        };
        choice(
            one,
            format!("{}: {caught} caught, {alarms} false alarms", one.label()),
        )
    });
    let choices = field(&form, "sensitivity", "How close a name must come")
        .hint("Measured on mistyped names without birth dates, against 5,400 listed people. Larger lists give more false alarms. It applies to every list and merchant. A change screens everyone again: hits open or lapse.")
        .radios(choices);
    let body = view! {
        <form method="post" class="form">
            {once()}
            {hidden("action", "sensitivity")}
            {choices}
            <div><button type="submit" class="btn">"Save sensitivity"</button></div>
        </form>
    };
    components::card("Sensitivity", body)
}
