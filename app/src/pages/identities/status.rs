//! A person's status, and the dialog that changes it.

use countersign::Result;
use countersign::kernel::ids::IdentityId;
use countersign::people::identities::{ChangedBy, IdentityStatus, StatusChange};
use countersign::people::screening::HitStatus;
use leptos::prelude::*;

use super::{compliance, record::IdentityRecord};
use crate::{
    components::{Editors, Tone, callout, choice},
    functions::identities,
    page::Fields,
};

pub async fn change(id: IdentityId, fields: &Fields) -> Result<IdentityStatus> {
    let input = StatusChange {
        next_status: IdentityStatus::parse("nextStatus", fields.get("nextStatus"))?,
        comment: fields.opt("comment"),
        actor_id: None,
    };
    Ok(identities::change_status(id, input).await?.next_status)
}

/// `None` when the status is final.
pub fn editor(record: &IdentityRecord, editors: &Editors) -> Option<AnyView> {
    let mut allowed = record.person.summary.status.next(ChangedBy::Person);
    let is_listed = record
        .dossier
        .hits
        .iter()
        .any(|hit| hit.status == HitStatus::Confirmed && hit.would_deny());
    allowed.retain(|&next| next != IdentityStatus::Active || !is_listed);
    if allowed.is_empty() {
        return None;
    }
    let editor = editors.editor("status", "status", Fields::default());
    let hits_stay = allowed.contains(&IdentityStatus::Active)
        && compliance::open_hits(&record.dossier).next().is_some();
    let reminder = "Approving this person does not dismiss their open hits. Those stay in the \
        screening queue until someone decides them.";
    let choices = allowed
        .iter()
        .map(|next| choice(next, format!("{}: {}", next.label(), meaning(*next))));
    let retracts = record.is_customer && allowed.iter().any(|next| next.is_barred());
    let retraction = "Denying, blocking or freezing a customer retracts every verification of theirs for good, and each merchant that relied on one is told.";
    let controls = vec![
        retracts
            .then(|| callout(Tone::Warning, retraction))
            .into_any(),
        hits_stay
            .then(|| callout(Tone::Warning, reminder))
            .into_any(),
        editor
            .field("nextStatus", "New status")
            .required()
            .radios(choices),
        editor
            .field("comment", "Comment")
            .hint("It stays in the history, and goes out with the webhook.")
            .textarea(3),
    ];
    Some(editor.opened_by("btn btn-primary", "Change status").view(
        "Change the status",
        controls,
        "Save status",
    ))
}

fn meaning(status: IdentityStatus) -> &'static str {
    match status {
        IdentityStatus::Pending => "not yet screened",
        IdentityStatus::Active => "approve this person",
        IdentityStatus::InReview => "hold until someone decides",
        IdentityStatus::Denied => "refuse for good. This cannot be undone",
        IdentityStatus::Blocked => "stop for breaking a policy",
        IdentityStatus::Frozen => "stop while a risk is looked into",
    }
}
