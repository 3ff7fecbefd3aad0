//! One person: who they are, where they stand, and all that has happened to them.

use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::{
    actions, compliance, contacts, factors, history, metadata, personal, record::IdentityRecord,
    status, verifications,
};
use crate::{
    components::{Clock, Editors, Tone, badge, confirm, console, page_header, status_badge},
    page::{Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?.clone();
    let id = visit.id("id")?;
    let posted = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => match actions::act(id, &fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => Form::refused(fields, actions::as_field_error(error))?,
        },
    };
    let record = IdentityRecord::read(id, &member).await?;
    let (clock, now, status) = (Clock::of(&visit), visit.now, posted.status());
    let reply = console(&visit, "Identity", move || {
        let dialogs = Editors::new(paths::identity(id), posted);
        // A card shows its edit buttons only when it is given `editors`.
        let editors = member.can(Privilege::WriteIdentities).then_some(&dialogs);
        let person = &record.person;
        let header = header(&record, editors, member.can(Privilege::ErasePeople));
        let main = vec![
            compliance::card(&record, editors.is_some(), clock),
            verifications::card(person, &member, clock),
            factors::card(&record, editors, now, clock),
            history::card(&record, clock),
        ];
        let side = vec![
            personal::data_card(person, editors, clock),
            contacts::addresses_card(&person.addresses, editors),
            contacts::phones_card(&person.phones, editors),
            personal::profile_card(&person.profile, editors),
            metadata::card(&person.metadata, editors),
        ];
        let (refusal, warning) = (dialogs.other_refusal(), compliance::warning(&record));
        view! {
            {header}
            {refusal}
            {warning}
            <div class="split dossier">
                <div class="stack">{side}</div>
                <div class="stack">{main}</div>
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn header(record: &IdentityRecord, editors: Option<&Editors>, may_erase: bool) -> AnyView {
    let person = &record.person.summary;
    let verified = record
        .person
        .id_verified
        .then(|| badge(Tone::Info, "ID verified"));
    let is_held = record.person.on_legal_hold;
    let hold = is_held.then(|| badge(Tone::Warning, "Legal hold"));
    let consequence = match record.is_customer {
        true => {
            "It leaves the list of identities and is no longer screened. Its contact signs nobody in, and is free for \
            a new customer. Open requests are withdrawn, unless a merged record can still answer them. Its data and \
            reports are kept, and merchants keep the verifications that they have. It cannot be brought back."
        }
        false => {
            "It leaves every list and search, and is no longer screened. Its email address \
            becomes free for a new identity. Its data and reports are kept, but it cannot be brought back."
        }
    };
    let delete = editors.filter(|_| !is_held).map(|_| {
        confirm("delete", "Delete", "Delete this identity?", consequence)
            .action("delete", "Delete identity")
            .view()
    });
    page_header(&person.display_name)
        .back(paths::IDENTITIES, "Identities")
        .badge((status_badge(person.status), verified, compliance::exposure(record), hold).into_any())
        .description(format!("{} · {}", person.kind.label(), person.tenant_name))
        .action(editors.and_then(|editors| status::editor(record, editors)))
        .action(may_erase.then(
            || view! { <a class="btn" href=paths::identity_privacy(person.identity_id)>"Privacy"</a> },
        ))
        .action(delete)
        .view()
}
