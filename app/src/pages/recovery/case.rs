//! One case: the original and the new person side by side, and the resolutions that fit.

use countersign::journeys::recovery::{
    CaseKind, CaseStatus, CaseView, Offer, RecoveryDecision, Resolution,
};
use countersign::kernel::ids::{self, RecoveryId};
use countersign::platform::audit::in_words;
use countersign::verification::reports::ReportView;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Tone, callout, card, card_with, check_badge, compared, console, customer_button, date,
        definitions, dialog, enter_guard, form_error, gallery, hidden, once, page_header,
        status_badge, text, text_or_dash,
    },
    functions::recovery,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{
        case_toolbar::CaseToolbar,
        checks, concerns, fields,
        next_case::{finish_case, keeping_place, needs_second_approval},
    },
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ViewReport)?;
    let (id, mut form): (RecoveryId, _) = (visit.id("id")?, None);
    // An auditor sees the queue too, and may read the case's file.
    if member.is_operator && !member.can(Privilege::DecideReports) {
        return Ok(Reply::redirect(format!("/cases/{id}")));
    }
    visit.caller.require(Privilege::DecideReports)?;
    if let Some(posted) = visit.form.clone() {
        let order = RecoveryDecision {
            identity_verification_id: ids::ReportId::parse("report", posted.get("report"))?,
            resolution_type: posted.get("resolution").into(),
            recovery_session_id: id,
            decision: Some(fields::corrections(&posted)),
        };
        let acted = match concerns::decide_posted_hit(&posted).await {
            Ok(None) => recovery::resolve_recovery(order)
                .await
                .map(|_| true)
                .map_err(Error::from),
            settled => settled.map(|_| false),
        };
        match acted {
            Ok(true) => {
                return finish_case(
                    &visit,
                    paths::recovery(id),
                    "The case is resolved, and the news is on its way.",
                )
                .await;
            }
            Ok(false) => form = Some(Form::prefilled(posted)),
            Err(error) if needs_second_approval(&error) => {
                return finish_case(&visit, paths::recovery(id), &error.to_string()).await;
            }
            Err(error) => form = Some(Form::refused(posted, error)?),
        }
    }
    let mut case = recovery::view_case(id).await?;
    let form = match form {
        Some(form) => fields::restore_posted(&mut case.report, form).await?,
        None => fields::prefilled(&case.report),
    };
    let may_decide_hits = visit.caller.can(Privilege::WriteIdentities);
    let (status, query) = (form.status(), visit.query.clone());
    let toolbar = CaseToolbar::of(&visit, id.uuid().into()).await?;
    let reply = console(&visit, "Recovery case", move || {
        (
            header(&case),
            toolbar.view(),
            form_error(&form),
            state(&case),
            match toolbar.has_proposal() || case.offers.is_empty() {
                true => (concerns::of_report(&case.report), sides(&case, &query)).into_any(),
                false => resolutions(&case, &form, may_decide_hits, &query),
            },
            toolbar.timeline(),
        )
            .into_any()
    });
    Ok(reply.with_status(status))
}

fn header(case: &CaseView) -> AnyView {
    let claim = match case.summary.kind {
        CaseKind::LostContact => {
            "says that the original account is theirs, and that they have lost its contact"
        }
        CaseKind::ContactInUse => {
            "says that this contact is theirs now, and that any account under it is not"
        }
        CaseKind::NewDevice => "entered the account's code on a device that it has not used",
    };
    page_header(&case.summary.name)
        .back(paths::RECOVERIES, "Recovery")
        .badge(status_badge(case.summary.status))
        .description(format!(
            "{}: this person {claim}.",
            case.summary.recovery_id
        ))
        .action(customer_button(case.summary.recovery_session_id))
        .view()
}

fn state(case: &CaseView) -> AnyView {
    match (case.summary.resolution_type, case.summary.status) {
        (Some(resolution), _) => callout(
            Tone::Neutral,
            format!("Resolved: {}.", resolution.label().to_lowercase()),
        ),
        (_, CaseStatus::Collecting) => {
            callout(Tone::Neutral, "It is the customer's turn to send pictures.")
        }
        (_, CaseStatus::Cancelled) => callout(Tone::Neutral, "Its report was deleted."),
        _ if case.offers.is_empty() => callout(
            Tone::Warning,
            "Another case has moved this contact since. Delete the new report; the customer can begin again.",
        ),
        _ => ().into_any(),
    }
}

fn facts(report: &ReportView) -> [(&'static str, Option<String>); 5] {
    let (person, document) = (&report.personal_info, &report.document_info);
    [
        ("Name", Some(report.summary.name.clone())),
        ("Date of birth", person.biography.date_of_birth.map(date)),
        (
            "Document",
            report.summary.document_type.map(|kind| kind.label().into()),
        ),
        ("Number", document.id_number.clone()),
        ("Address", person.address.line1.clone()),
    ]
}

/// Marks what differs from `other`.
fn side(
    title: &'static str,
    report: &ReportView,
    other: Option<&ReportView>,
    more: Vec<(&'static str, AnyView)>,
    query: &Fields,
) -> AnyView {
    let others = other.map(facts).unwrap_or_default();
    let rows = facts(report)
        .into_iter()
        .zip(others)
        .map(|((label, own), (_, theirs))| (label, compared(own, theirs)));
    let pictures = gallery(
        report.summary.media.iter().filter(|link| !link.merged),
        false,
    );
    let link = view! { <a class="link" href=keeping_place(paths::report(report.summary.id), query)>"Open report"</a> };
    card_with(
        title,
        link,
        view! { <div class="stack">{pictures} {definitions(rows.chain(more).collect())}</div> },
    )
}

fn sides(case: &CaseView, query: &Fields) -> AnyView {
    let known = case
        .original
        .as_ref()
        .and_then(|original| original.identity_verification.as_ref());
    let original = match &case.original {
        None => card(
            "Original account",
            text("No account has the contact that was named. The customer has not been told so."),
        ),
        Some(original) => {
            let user = original.user.clone();
            let more = vec![
                ("Contact", text_or_dash(user.contact)),
                (
                    "Replaced contacts",
                    text_or_dash(Some(user.replaced_contacts.join(", "))),
                ),
                ("Standing", text(in_words(&user.status))),
            ];
            match known {
                Some(known) => side("Original account", known, Some(&case.report), more, query),
                None => card("Original account, with no pictures", definitions(more)),
            }
        }
    };
    let (contact, face) = (case.report.personal_info.contact.clone(), &case.face_match);
    let likeness = (
        check_badge(face.status),
        " ",
        face.evidence.clone().or(face.cause.clone()),
    )
        .into_any();
    let more = vec![
        (
            "Proved contact",
            text_or_dash(contact.email_address.or(contact.phone_number)),
        ),
        ("Same face", likeness),
    ];
    let checks = case
        .report
        .internal
        .as_ref()
        .filter(|_| case.summary.status == CaseStatus::Pending)
        .map(|internal| checks::card(&internal.analysis, ()));
    view! { <div class="merge-sides">{original} {side("New person", &case.report, known, more, query)} {checks}</div> }.into_any()
}

/// The keys that open a resolution's dialog: `c` grants the claim and `r` refuses it, as on any case.
fn keys(resolution: Resolution, offers: &[Offer]) -> &'static str {
    let may_refuse_device = offers
        .iter()
        .any(|offer| offer.resolution == Resolution::NewDeviceRejected);
    match resolution {
        Resolution::SameUser | Resolution::NewDeviceVerified => "c",
        Resolution::NewDeviceRejected => "r",
        Resolution::DifferentUser | Resolution::DifferentPersons if may_refuse_device => "d",
        Resolution::DifferentUser | Resolution::DifferentPersons => "d r",
    }
}

fn resolutions(case: &CaseView, form: &Form, may_decide_hits: bool, query: &Fields) -> AnyView {
    let offer = |offer: &Offer| {
        let (id, label) = (offer.resolution.as_str(), offer.resolution.label());
        let changes: Vec<AnyView> = offer
            .changes
            .iter()
            .map(|change| view! { <li>{change.clone()}</li> }.into_any())
            .collect();
        let last_step = view! { <p>"This cannot be undone."</p> <button type="submit" class="btn btn-primary" name="resolution" value=id autofocus>"Resolve the case"</button> };
        card(
            label,
            (
                view! { <ul>{changes}</ul> }.into_any(),
                view! { <button type="button" class="btn" popovertarget=id data-key=keys(offer.resolution, &case.offers)>{label}</button> }.into_any(),
                dialog(
                    id,
                    format!("{label}?"),
                    view! { <div class="stack">{last_step}</div> },
                ),
            ),
        )
    };
    view! {
        <form method="post" class="stack">
            {once()}
            {enter_guard()}
            {hidden("report", case.report.summary.id.to_string())}
            {concerns::for_decision(&case.report, may_decide_hits)}
            {sides(case, query)}
            <div class="offers">{case.offers.iter().map(offer).collect::<Vec<_>>()}</div>
            {card("Details of the new ID", fields::editable(&case.report, form))}
        </form>
    }
    .into_any()
}
