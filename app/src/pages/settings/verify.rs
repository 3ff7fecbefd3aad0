//! Checks the audit log against its chain.

use countersign::platform::audit::Verification;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Tone, callout, card, console, field, form_error, grouped, once, page_header, submit,
    },
    functions::privacy,
    page::{Form, Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    if !visit.caller.require(Privilege::ViewAudit)?.is_operator {
        return Err(Error::Forbidden(
            "Only the operator verifies the log.".into(),
        ));
    }
    let (mut form, mut outcome) = (Form::blank(), None);
    if let Some(fields) = visit.form.clone() {
        match privacy::verify_audit(fields.opt("checkpoint")).await {
            Ok(verification) => outcome = Some(verification),
            Err(error) => form = Form::refused(fields, error)?,
        }
    }
    let status = form.status();
    let reply = console(&visit, "Verify the audit log", move || {
        let checkpoint = field(&form, "checkpoint", "An earlier checkpoint")
            .hint("Optional. Without one, a log whose tail was cut off still looks whole.")
            .autocomplete("off");
        let body = view! { <form method="post" class="form" data-lookup>{once()} {form_error(&form)} {checkpoint.input("text")} <div class="actions">{submit("Verify")}</div></form> };
        view! {
            {page_header("Verify the audit log").back("/settings/audit", "Audit log").description("Finds an entry that was changed, removed or moved.").view()}
            <div class="stack max-w-2xl">{outcome.map(result)} {card("Check", body)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn result(
    Verification {
        entries,
        faults,
        checkpoint,
    }: Verification,
) -> AnyView {
    if !faults.is_empty() {
        return callout(
            Tone::Danger,
            view! { <ul>{faults.into_iter().map(|fault| view! { <li>{fault}</li> }).collect_view()}</ul> },
        );
    }
    let words = format!(
        "All {} entries are whole. Keep this checkpoint outside the installation: ",
        grouped(entries)
    );
    callout(
        Tone::Success,
        view! { {words} <code class="break-all select-all">{checkpoint}</code> },
    )
}
