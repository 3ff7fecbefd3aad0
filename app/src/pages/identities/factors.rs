//! The contacts that a person has proved with a code.

use chrono::{DateTime, Utc};
use countersign::Result;
use countersign::kernel::ids::{FactorId, IdentityId};
use countersign::people::identities::{
    FactorCode, FactorKind, FactorStatus, FactorView, NewFactor,
};
use leptos::prelude::*;

use super::{
    record::IdentityRecord,
    rows::{item, items},
};
use crate::{
    components::{Clock, Editors, Tone, badge, card_with, choices_of, confirm, two_lines},
    functions::identities,
    page::Fields,
    shared::sending,
};

pub async fn send(id: IdentityId, fields: &Fields) -> Result<String> {
    let input = NewFactor {
        kind: FactorKind::parse("kind", fields.get("kind"))?,
        handle: fields.get("handle").into(),
    };
    let channel = input.kind.channel();
    identities::create_factor(id, input).await?;
    let notice = sending::notice("code", Some(channel))?;
    Ok(format!(
        "{notice} Enter it when the person reads it to you."
    ))
}

pub async fn verify(fields: &Fields) -> Result<&'static str> {
    let code = fields.get("code").split_whitespace().collect();
    identities::verify_factor(
        FactorId::parse("factor", fields.get("factor"))?,
        FactorCode { code },
    )
    .await?;
    Ok("The code is right, and the factor is verified.")
}

pub async fn revoke(fields: &Fields) -> Result<&'static str> {
    identities::revoke_factor(FactorId::parse("factor", fields.get("factor"))?).await?;
    Ok("The factor is revoked.")
}

pub fn card(
    record: &IdentityRecord,
    editors: Option<&Editors>,
    now: DateTime<Utc>,
    clock: Clock,
) -> AnyView {
    let send = editors.map(|editors| {
        let values = Fields::of([("handle", record.person.summary.email.clone())]);
        let editor = editors.editor(
            "send-code",
            "send-code",
            values.with("kind", FactorKind::EmailOtp),
        );
        let kinds = choices_of(FactorKind::ALL, FactorKind::label);
        let controls = vec![
            editor.field("kind", "Kind").select(kinds),
            editor
                .field("handle", "Email address or phone number")
                .hint("An earlier code to the same contact stops working.")
                .required()
                .input("text"),
        ];
        editor
            .opened_by("btn btn-sm", "Send a code")
            .view("Send a code", controls, "Send code")
    });
    let rows = record
        .factors
        .iter()
        .map(|factor| row(factor, editors, now, clock));
    let otherwise = "No factors. A code proves that the person holds an email address or a phone.";
    card_with("Factors", send, items(rows.collect(), otherwise))
}

fn row(
    factor: &FactorView,
    editors: Option<&Editors>,
    now: DateTime<Utc>,
    clock: Clock,
) -> AnyView {
    let awaits_code = factor.status == FactorStatus::Pending && factor.expires_at > now;
    let state = match factor.status {
        FactorStatus::Pending if awaits_code => badge(Tone::Warning, "Code sent"),
        FactorStatus::Pending => badge(Tone::Neutral, "Code expired"),
        FactorStatus::Verified => badge(Tone::Success, factor.status.label()),
        FactorStatus::Revoked => badge(Tone::Neutral, factor.status.label()),
    };
    let mut end = Vec::new();
    if let Some(editors) = editors {
        end.extend(awaits_code.then(|| code_editor(factor, editors, clock)));
        end.extend(
            (awaits_code || factor.status == FactorStatus::Verified).then(|| revoke_button(factor)),
        );
    }
    end.extend([state, clock.relative(factor.updated_at)]);
    item(two_lines(factor.handle.clone(), factor.kind.label()), end)
}

fn code_editor(factor: &FactorView, editors: &Editors, clock: Clock) -> AnyView {
    let editor = editors
        .editor(
            format!("code-{}", factor.id),
            "enter-code",
            Fields::default(),
        )
        .hidden("factor", factor.id);
    let hint = format!(
        "Sent to {}. It works until {}.",
        factor.handle,
        clock.exact(factor.expires_at)
    );
    let code = editor
        .field("code", "Six-digit code")
        .hint(hint)
        .required()
        .input("text");
    editor
        .opened_by("btn btn-sm", "Enter code")
        .view("Enter the code", vec![code], "Verify")
}

fn revoke_button(factor: &FactorView) -> AnyView {
    let consequence = format!(
        "{} counts as unproved until a new code is sent and entered.",
        factor.handle
    );
    confirm(
        format!("revoke-{}", factor.id),
        "Revoke",
        "Revoke this factor?",
        consequence,
    )
    .action("revoke-factor", "Revoke factor")
    .hidden("factor", factor.id.to_string())
    .quiet()
    .view()
}
