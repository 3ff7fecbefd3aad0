//! One customer: where they stand, and all that is held on them.

use countersign::console::dossier::Dossier;
use countersign::kernel::ids::IdentityId;
use countersign::{Member, Privilege, Result};
use leptos::prelude::*;

use super::{
    actions, compliance, contacts, dossier, factors, history, metadata, personal,
    record::IdentityRecord, status,
};
use crate::{
    components::{
        Clock, Editors, Header, Icon, Tone, badge, confirm, console, date, icon, page_header,
    },
    functions::dossiers,
    page::{Form, Reply, Visit},
    paths,
    shared::standing,
};

/// The address takes the id of anything of the customer's. If the member can open a record of them, it leads on to that.
pub async fn by_any_id(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ViewReport)?.clone();
    let id = visit.id("id")?;
    if let Some(identity) = dossiers::locate_dossier(id).await?.identity_id {
        return Ok(Reply::redirect(paths::identity(identity)));
    }
    let (dossier, clock) = (dossiers::view_dossier(id).await?, Clock::of(&visit));
    Ok(console(&visit, "Customer", move || {
        let born = dossier
            .date_of_birth
            .map(|day| format!("Born {}", date(day)));
        let header = header(&dossier, &dossier.name)
            .back(paths::REQUESTS, "Requests")
            .description(born.unwrap_or("As your requests name them".into()));
        let screening = member
            .is_operator
            .then(|| compliance::card(&dossier, None, false, clock));
        let main = main_cards(&dossier, &member, false, screening.into_any(), clock)
            .chain([history::card(&dossier, None, clock)]);
        (
            header.view(),
            standing::panel(&dossier.standing),
            columns(side_cards(&dossier, clock).collect(), main.collect()),
        )
            .into_any()
    }))
}

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?.clone();
    let id: IdentityId = visit.id("id")?;
    let posted = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => match actions::act(id, &fields).await {
            Ok(reply) => return Ok(reply),
            Err(error) => Form::refused(fields, actions::as_field_error(error))?,
        },
    };
    let record = IdentityRecord::read(id, &member).await?;
    let (clock, now, status) = (Clock::of(&visit), visit.now, posted.status());
    let reply = console(&visit, "Customer", move || {
        let dialogs = Editors::new(paths::identity(id), posted);
        // A card shows its edit buttons only when it is given `editors`.
        let editors = member.can(Privilege::WriteIdentities).then_some(&dialogs);
        let (person, dossier) = (&record.person, &record.dossier);
        let header = record_header(&record, editors, member.can(Privilege::ErasePeople));
        // A request can name only an identity of the organisation that makes it.
        let may_request =
            member.can(Privilege::ManageRequests) && member.tenant == person.summary.tenant_id;
        let screening = compliance::card(
            dossier,
            Some(person.summary.status),
            editors.is_some(),
            clock,
        );
        let main = main_cards(dossier, &member, may_request, screening, clock).chain([
            factors::card(&record, editors, now, clock),
            history::card(dossier, Some(&record), clock),
        ]);
        let side = [personal::data_card(person, editors, clock)]
            .into_iter()
            .chain(side_cards(dossier, clock))
            .chain([
                contacts::addresses_card(&person.addresses, editors),
                contacts::phones_card(&person.phones, editors),
                personal::profile_card(&person.profile, editors),
                metadata::card(&person.metadata, editors),
            ]);
        let columns = columns(side.collect(), main.collect());
        (
            header,
            dialogs.other_refusal(),
            standing::panel(&dossier.standing),
            compliance::warning(dossier),
            columns,
        )
            .into_any()
    });
    Ok(reply.with_status(status))
}

/// What happened comes first, so that a phone shows it first.
fn columns(side: Vec<AnyView>, main: Vec<AnyView>) -> AnyView {
    view! { <div class="split dossier"><div class="stack">{main}</div> <div class="stack">{side}</div></div> }.into_any()
}

fn main_cards(
    dossier: &Dossier,
    member: &Member,
    may_request: bool,
    screening: AnyView,
    clock: Clock,
) -> impl Iterator<Item = AnyView> {
    [
        dossier::documents(dossier, member.is_operator, clock),
        dossier::requests(dossier, may_request, clock),
        screening,
        dossier::companies(dossier),
        dossier::authentications(dossier, clock),
        dossier::recoveries(dossier, member.can(Privilege::DecideReports)),
    ]
    .into_iter()
}

fn side_cards(dossier: &Dossier, clock: Clock) -> impl Iterator<Item = AnyView> {
    [
        dossier::hold(dossier, clock),
        dossier::imported(dossier),
        dossier::contacts(dossier),
        dossier::other_records(dossier),
        dossier::devices(dossier, clock),
    ]
    .into_iter()
}

fn header(dossier: &Dossier, name: &str) -> Header {
    let hold = dossier
        .legal_hold
        .as_ref()
        .map(|_| badge(Tone::Warning, "Legal hold"));
    let evidence = view! { <a class="btn" href=paths::evidence(dossier.id) download>{icon(Icon::ArrowDown)} "Download evidence"</a> };
    page_header(name)
        .badge((compliance::exposure(dossier), hold).into_any())
        .action(evidence)
}

fn record_header(record: &IdentityRecord, editors: Option<&Editors>, may_erase: bool) -> AnyView {
    let person = &record.person.summary;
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
    let delete = editors.filter(|_| !record.person.on_legal_hold).map(|_| {
        confirm("delete", "Delete", "Delete this identity?", consequence)
            .action("delete", "Delete identity")
            .view()
    });
    header(&record.dossier, &person.display_name)
        .back(paths::IDENTITIES, "Identities")
        .description(format!("{} · {}", person.kind.label(), person.tenant_name))
        .action(editors.and_then(|editors| status::editor(record, editors)))
        .action(may_erase.then(|| view! { <a class="btn" href=paths::identity_privacy(person.identity_id)>"Privacy"</a> }))
        .action(delete)
        .view()
}
