//! A person's export, legal hold and erasure. It works for a deleted identity too.

use countersign::console::privacy::Privacy;
use countersign::kernel::ids::{IdentityId, Prefixed};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{Clock, Editors, Tone, callout, card, confirm, console, page_header, text},
    functions::{identities, privacy},
    page::{Fields, Form, Reply, Visit},
    paths,
};

const WORD: &str = "ERASE";

pub async fn page(visit: Visit) -> Result<Reply> {
    let is_staff = visit.caller.require(Privilege::ErasePeople)?.is_operator;
    let (id, mut posted) = (visit.id("id")?, Form::blank());
    if let Some(fields) = visit.form.clone() {
        match act(id, &fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => posted = Form::refused(fields, error)?,
        }
    }
    let (state, clock, status) = (
        privacy::view_privacy(id).await?,
        Clock::of(&visit),
        posted.status(),
    );
    // A deleted identity has no page to go back to, and is shown by its id.
    let (whom, back, label) = match identities::view_identity(id).await {
        Ok(person) => (
            person.summary.display_name,
            paths::identity(id),
            "Back to the person",
        ),
        Err(_) => (id.prefixed(), paths::IDENTITIES.to_owned(), "Identities"),
    };
    let reply = console(&visit, "Privacy", move || {
        let header = page_header("Privacy")
            .back(back, label)
            .description(format!(
                "For {whom}, and every record that goes with theirs."
            ))
            .view();
        if state.records == 0 {
            return (header, callout(Tone::Neutral, "This person is erased.")).into_any();
        }
        let editors = Editors::new(paths::identity_privacy(id), posted);
        let download = view! { <a class="btn" href=format!("/api/cis/v1/identities/{}/export", id.prefixed()) download>"Download the export"</a> };
        let parts = vec![
            part(
                "Export",
                export_words(&state, is_staff),
                download.into_any(),
            ),
            hold(&state, is_staff, &editors, clock),
            erasure(&state, &editors),
        ];
        view! { {header} {editors.other_refusal()} <div class="stack max-w-2xl">{parts}</div> }
            .into_any()
    });
    Ok(reply.with_status(status))
}

async fn act(id: IdentityId, fields: &Fields) -> Result<Reply> {
    let here = Reply::redirect(paths::identity_privacy(id));
    let (call, reply) = match fields.get("action") {
        "hold" => (
            privacy::place_hold(id, fields.get("reason").into()),
            here.with_notice("The hold is placed."),
        ),
        "release" => (
            privacy::release_hold(id),
            here.with_notice("The hold is released."),
        ),
        _ if fields.get("confirmation").trim() != WORD => {
            return Err(Error::invalid(
                "confirmation",
                format!("Type {WORD} to go on."),
            ));
        }
        _ => (
            privacy::erase_identity(id),
            Reply::redirect(paths::IDENTITIES).with_notice("The person is erased."),
        ),
    };
    call.await?;
    Ok(reply)
}

fn part(title: &'static str, words: String, action: AnyView) -> AnyView {
    card(
        title,
        view! { <div class="desk-question"><p class="muted">{words}</p> <div class="actions">{action}</div></div> },
    )
}

fn export_words(state: &Privacy, is_staff: bool) -> String {
    let contents = match is_staff {
        true => {
            "One JSON file with all that is held on this person, their pictures and staff's comments included."
        }
        false => "One JSON file with all that your record holds on this person.",
    };
    match state.unconfirmed_records {
        0 => contents.into(),
        count => format!(
            "{contents} Records made in their name, but not confirmed to be them: {count}. Those may show someone else, so read them before you hand the file over."
        ),
    }
}

fn hold(state: &Privacy, is_staff: bool, editors: &Editors, clock: Clock) -> AnyView {
    if let Some(hold) = &state.legal_hold {
        let action = match hold.placed_on {
            Some(other) => view! { <a class="btn" href=paths::identity_privacy(other)>"Open the record that is held"</a> }.into_any(),
            None if hold.placed_by_operator && !is_staff => {
                text("The operator placed this hold, and only the operator can release it.")
            }
            None => {
                let consequence = "The person can then be deleted or erased, by hand or by a retention period.";
                confirm("release", "Release the hold", "Release this hold?", consequence)
                    .action("release", "Release it")
                    .view()
            }
        };
        let words = format!("Since {}: {}", clock.exact(hold.placed_at), hold.reason);
        return part("Legal hold", words, action);
    }
    let editor = editors.editor("hold", "hold", Fields::default());
    let reason = editor
        .field("reason", "Reason")
        .hint("Whoever tries to erase the person is told it.")
        .required()
        .input("text");
    let action =
        editor
            .opened_by("btn", "Place a hold")
            .view("Legal hold", vec![reason], "Place it");
    part(
        "Legal hold",
        "None. A hold keeps this person from deletion, from erasure and from the retention sweep."
            .into(),
        action,
    )
}

fn erasure(state: &Privacy, editors: &Editors) -> AnyView {
    if state.legal_hold.is_some() {
        return part(
            "Erasure",
            "Not possible while the hold stands.".into(),
            ().into_any(),
        );
    }
    let Privacy {
        records,
        reports,
        pictures,
        merchants,
        ..
    } = state;
    let words = format!(
        "Destroys their key and all their data. Records: {records}. ID reports: {reports}. Pictures: {pictures}. Merchants to be told: {merchants}."
    );
    let editor = editors.editor("erase", "erase", Fields::default());
    let controls = vec![
        callout(Tone::Danger, format!("{words} This cannot be undone.")),
        editor
            .field("confirmation", "Type ERASE")
            .required()
            .input("text"),
    ];
    part(
        "Erasure",
        words,
        editor.opened_by("btn text-danger", "Erase").view(
            "Erase this person?",
            controls,
            "Erase for good",
        ),
    )
}
