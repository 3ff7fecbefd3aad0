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
        let effect = match one {
            Sensitivity::Strict => "the fewest false alarms, but it misses some mistyped names",
            Sensitivity::Normal => "catches typos, other spellings and other word orders",
            Sensitivity::Wide => {
                "also catches names that differ in a word, with many more false alarms"
            }
        };
        choice(one, format!("{}: {effect}", one.label()))
    });
    let choices = field(&form, "sensitivity", "How close a name must come")
        .hint("It applies to every list and merchant. A change screens everyone again: hits open or lapse.")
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
