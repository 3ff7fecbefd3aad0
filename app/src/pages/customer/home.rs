//! The customer's own page: what waits for them, their reports, and who has access.

use chrono::{DateTime, Utc};
use chrono_tz::Tz;
use countersign::journeys::portal::{Grant, OpenAction, Overview, OwnProof, OwnReport};
use countersign::kernel::ids::TenantId;
use countersign::verification::records::ReportStatus;
use countersign::verification::trn::TrnStanding;
use countersign::{Error, Result};
use countersign::{kernel::language::short_date, say};
use leptos::prelude::*;

use super::{
    screen::{Screen, post, quiet_button, quiet_link},
    sign_in,
};
use crate::{
    components::{Icon, Status, Tone, badge, confirm, icon},
    functions::{current, portal},
    page::{Cookie, Fields, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let refusal = match &visit.form {
        Some(form) if form.has("contact") => return sign_in::page(&visit).await,
        Some(form) => match act(form).await {
            Ok(reply) => return Ok(reply),
            Err(Error::Forbidden(_)) => return Ok(sign_in::required(&visit)),
            Err(error) => Some(error),
        },
        None => None,
    };
    let overview = match portal::view_overview().await.map_err(Error::from) {
        Err(Error::Forbidden(_)) => return sign_in::page(&visit).await,
        other => other?,
    };
    let (zone, parties) = (
        visit.time_zone,
        (overview.operator.clone(), overview.operator.clone()),
    );
    let has_trns = current()?.0.offers_trns();
    let screen = Screen::new(say!("own-heading"), say!("own-lead"))
        .body(move || sections(overview, zone, has_trns));
    Ok(screen.reply(&visit, Some(parties), refusal))
}

async fn act(form: &Fields) -> Result<Reply> {
    let home = Reply::redirect(paths::CUSTOMER_HOME);
    if form.get("action") == "sign-out" {
        portal::sign_out_customer().await?;
        return Ok(home
            .with_cookie(Cookie::Customer {
                path: paths::CUSTOMER_HOME.into(),
                token: String::new(),
            })
            .with_notice(say!("signed-out")));
    }
    portal::revoke_access(TenantId::parse("merchant", form.get("merchant"))?).await?;
    Ok(home.with_notice(say!("revoke-done")))
}

fn section(title: String, rows: Vec<AnyView>, if_empty: Option<String>) -> AnyView {
    let empty = if_empty
        .filter(|_| rows.is_empty())
        .map(|words| line(words, String::new(), ()));
    view! { <section class="own-section"><h2>{title}</h2> <ul>{rows} {empty}</ul></section> }
        .into_any()
}

fn line(title: String, detail: String, end: impl IntoAny) -> AnyView {
    let end = end.into_any();
    view! { <li><div><strong>{title}</strong> <p>{detail}</p></div> {end}</li> }.into_any()
}

fn onward(href: String, label: String) -> AnyView {
    view! { <a class="btn" href=href>{label} {icon(Icon::ChevronRight)}</a> }.into_any()
}

fn day_of(time: DateTime<Utc>, zone: Tz) -> String {
    short_date(time.with_timezone(&zone).date_naive())
}

fn standing(status: ReportStatus) -> AnyView {
    badge(status.tone(), say!("own-status", status = status.as_str()))
}

fn sections(overview: Overview, zone: Tz, has_trns: bool) -> AnyView {
    let action = |action: OpenAction| {
        let open = onward(action.path, say!("own-task-open"));
        line(
            action.task,
            say!("own-task-for", merchant = action.merchant),
            open,
        )
    };
    let actions = overview.actions.into_iter().map(action).collect();
    let reports = overview.reports.into_iter().map(|own| report(own, zone));
    let reports = reports.chain(overview.proofs.into_iter().map(|own| proof(own, zone)));
    let reports = reports.chain(has_trns.then(|| trn(overview.trn))).collect();
    let grants = overview
        .grants
        .into_iter()
        .map(|grant| access(grant, zone))
        .collect();
    let badge = overview.badge_is_published.map(|is_published| {
        let (state, detail) = match is_published {
            true => (say!("badge-published"), say!("badge-published-detail")),
            false => (say!("badge-unpublished"), say!("badge-unpublished-detail")),
        };
        let manage = onward("/me/badge".into(), say!("badge-manage"));
        section(
            say!("badge-heading"),
            vec![line(state, detail, manage)],
            None,
        )
    });
    vec![
        section(say!("own-tasks"), actions, Some(say!("own-no-tasks"))),
        section(say!("own-reports"), reports, Some(say!("own-no-reports"))),
        section(say!("own-access"), grants, Some(say!("own-no-access"))),
        badge.into_any(),
        post("sign-out", quiet_button(say!("sign-out"))),
        quiet_link(
            format!("{}?view=not-me", paths::RECOVER),
            say!("own-not-mine"),
        ),
    ]
    .into_any()
}

fn report(report: OwnReport, zone: Tz) -> AnyView {
    let status = match report.is_suspended && report.status != ReportStatus::Submitted {
        true => badge(Tone::Neutral, say!("own-suspended")),
        false => standing(report.status),
    };
    let sent = report
        .submitted_at
        .map(|at| say!("own-sent", day = day_of(at, zone)));
    let detail = Vec::from_iter(sent.into_iter().chain(report.rejection_reason)).join(" ");
    let document = report.document_type.map_or("", |kind| kind.as_str());
    line(say!("document-label", document = document), detail, status)
}

fn proof(proof: OwnProof, zone: Tz) -> AnyView {
    let sent = say!("own-sent", day = day_of(proof.submitted_at, zone));
    let detail = Vec::from_iter([sent].into_iter().chain(proof.rejection_reason)).join(" ");
    line(proof.kind.title(), detail, standing(proof.status))
}

fn trn(trn: TrnStanding) -> AnyView {
    let (detail, end) = match trn {
        TrnStanding::Verified => (String::new(), standing(ReportStatus::Cleared)),
        TrnStanding::InReview => (String::new(), standing(ReportStatus::Submitted)),
        TrnStanding::Missing(reason) => (
            reason.unwrap_or_else(|| say!("own-no-trn")),
            onward("/me/trn".into(), say!("own-send-trn")),
        ),
    };
    line(say!("trn-name"), detail, end)
}

fn access(grant: Grant, zone: Tz) -> AnyView {
    let question = say!("revoke-question", merchant = &grant.merchant);
    let revoke = confirm(
        format!("revoke-{}", grant.tenant_id),
        say!("revoke"),
        question,
        say!("revoke-consequence"),
    )
    .action("revoke", say!("revoke-confirm"))
    .hidden("merchant", grant.tenant_id.to_string());
    line(
        grant.merchant,
        say!("own-granted", day = day_of(grant.since, zone)),
        revoke.view(),
    )
}
