//! Sending a proof, and waiting for a company's people.

use chrono_tz::Tz;
use countersign::journeys::customer::{CustomerScreen, EarlierProof, OwnerProgress, ProofStep};
use countersign::kernel::language::short_date;
use countersign::say;
use leptos::prelude::*;

use super::screen::{Screen, Stage, Wait, facts, main_button, post, quiet_button, quiet_link};
use crate::{
    components::{Icon, Tone, hidden, once},
    page::{Form, Visit},
    shared::{company_form::Part, proof_form},
};

pub const SEND: &str = "send-proof";

/// `refused` holds what was typed, and what is wrong with it.
pub fn ask(
    visit: &Visit,
    screen: &CustomerScreen,
    step: &ProofStep,
    refused: Option<Form>,
) -> Screen {
    let (kind, path) = (step.kind, visit.path.clone());
    let (is_optional, label) = (!step.is_required, say!("proof-skip"));
    let skip = move || {
        is_optional.then(|| {
            post(
                "skip-proof",
                (hidden("type", kind.as_str()), quiet_button(label)),
            )
        })
    };
    let earlier = step
        .earlier
        .as_ref()
        .filter(|_| visit.query.get("view") != "new" && refused.is_none());
    let page = match (step.company.clone(), earlier) {
        (Some(draft), _) => {
            let part = Part::of(&draft, visit);
            Screen::new(part.heading(), part.lead(&draft))
                .body(move || (part.view(&draft, refused, &path, SEND), skip()))
        }
        (None, Some(earlier)) => {
            let offer = offer(step, earlier, visit.time_zone);
            Screen::new(
                kind.title(),
                say!("proof-earlier-lead", merchant = &screen.merchant),
            )
            .body(move || {
                let share = post(
                    "share-proof",
                    (
                        hidden("type", kind.as_str()),
                        main_button(say!("proof-share")),
                    ),
                );
                (
                    facts(vec![offer]),
                    share,
                    quiet_link(format!("{path}?view=new"), say!("proof-send-new")),
                    skip(),
                )
            })
        }
        (None, None) => {
            let form = refused.unwrap_or_else(|| {
                Form::prefilled(proof_form::prefilled(&step.stated, &visit.country))
            });
            let lead = say!(
                "proof-lead",
                proof = kind.as_str(),
                days = step.most_days.unwrap_or_default()
            );
            Screen::new(say!("proof-heading", proof = kind.as_str()), lead).body(move || {
                let controls = (hidden("action", SEND), proof_form::stated(&form, kind), proof_form::files(&form, kind), main_button(say!("send-for-review")));
                (view! { <form method="post" enctype="multipart/form-data">{once()} {controls}</form> }.into_any(), skip())
            })
        }
    };
    let mut in_order = Vec::from_iter(screen.proofs());
    in_order.sort_by_key(|one| !one.required);
    let page = page.stage(Stage::Proof(
        in_order
            .iter()
            .position(|one| one.kind == kind)
            .unwrap_or_default(),
    ));
    match &step.rejection {
        Some(reason) => page.warning(say!("proof-last-rejected", reason = reason)),
        None => page,
    }
}

fn offer(step: &ProofStep, earlier: &EarlierProof, zone: Tz) -> (Icon, String, String) {
    let day = short_date(earlier.cleared_at.with_timezone(&zone).date_naive());
    let title = Some(earlier.summary.clone()).filter(|summary| !summary.is_empty());
    (
        Icon::Document,
        title.unwrap_or_else(|| step.kind.title()),
        say!("proof-earlier-checked", day = day),
    )
}

pub fn owners(people: &[OwnerProgress], path: &str) -> Screen {
    let fact = |person: &OwnerProgress| match person.has_finished {
        true => (Icon::Check, person.name.clone(), say!("company-finished")),
        false => (
            Icon::Clock,
            person.name.clone(),
            say!("company-not-finished"),
        ),
    };
    let (people, path) = (people.iter().map(fact).collect(), path.to_owned());
    Screen::new(
        say!("company-waiting-heading"),
        say!("company-waiting-lead"),
    )
    .mark(Icon::Users, Tone::Info)
    .waiting_for(Wait::Review)
    .body(move || {
        (
            facts(people),
            view! { <a class="btn btn-lg" href=path>{say!("checking-again")}</a> }.into_any(),
        )
    })
}
