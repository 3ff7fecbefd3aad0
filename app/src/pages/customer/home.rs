//! The customer's own page: what waits for them, their reports, and who has access.

use countersign::journeys::portal::{Grant, OpenAction, Overview, OwnReport};
use countersign::kernel::ids::TenantId;
use countersign::verification::records::ReportStatus;
use countersign::verification::trn::TrnStanding;
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{
    screen::{Screen, post, quiet_link},
    sign_in,
};
use crate::{
    components::{Clock, Icon, Tone, badge, confirm, icon, status_badge},
    functions::portal,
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
    let (clock, parties) = (
        Clock::of(&visit),
        (overview.operator.clone(), overview.operator.clone()),
    );
    let screen = Screen::new("Your verifications", "Only you see this page.")
        .body(move || sections(overview, clock));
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
            .with_notice("You are signed out."));
    }
    portal::revoke_access(TenantId::parse("merchant", form.get("merchant"))?).await?;
    Ok(home.with_notice("They can no longer see your verification."))
}

fn section(title: &'static str, rows: Vec<AnyView>, if_empty: &'static str) -> AnyView {
    let empty = rows.is_empty().then(|| line(if_empty, "", ()));
    view! { <section class="own-section"><h2>{title}</h2> <ul>{rows} {empty}</ul></section> }
        .into_any()
}

fn line(title: impl Into<String>, detail: impl IntoAny, end: impl IntoAny) -> AnyView {
    let (title, detail, end): (String, _, _) = (title.into(), detail.into_any(), end.into_any());
    view! { <li><div><strong>{title}</strong> <p>{detail}</p></div> {end}</li> }.into_any()
}

fn onward(href: String, label: &'static str) -> AnyView {
    view! { <a class="btn" href=href>{label} {icon(Icon::ChevronRight)}</a> }.into_any()
}

fn sections(overview: Overview, clock: Clock) -> AnyView {
    let action = |action: OpenAction| {
        line(
            action.task,
            format!("For {}", action.merchant),
            onward(action.path, "Open"),
        )
    };
    let report = |report: OwnReport| {
        let status = if report.status == ReportStatus::Submitted {
            badge(Tone::Info, "Being checked")
        } else if report.is_suspended {
            badge(Tone::Neutral, "Cannot be used now")
        } else {
            status_badge(report.status)
        };
        let detail = (
            "Sent ",
            clock.relative_or(report.submitted_at, "earlier"),
            report.rejection_reason.map(|reason| format!(". {reason}")),
        );
        line(
            report.document_type.map_or("ID", |kind| kind.label()),
            detail,
            status,
        )
    };
    let trn = match overview.trn {
        TrnStanding::Verified => line("TRN", "", badge(Tone::Success, "Cleared")),
        TrnStanding::InReview => line("TRN", "", badge(Tone::Info, "Being checked")),
        TrnStanding::Missing(reason) => line(
            "TRN",
            reason.unwrap_or_else(|| "No card or letter is verified.".into()),
            onward("/me/trn".into(), "Send"),
        ),
    };
    let badge = overview.badge_is_published.map(|is_published| {
        let (state, detail) = if is_published {
            ("Published", "Anyone with its link can see it.")
        } else {
            (
                "Not published",
                "A page that shows others that you are verified.",
            )
        };
        section(
            "Your badge",
            vec![line(state, detail, onward("/me/badge".into(), "Manage"))],
            "",
        )
    });
    let sign_out = view! { <button type="submit" class="btn btn-lg btn-ghost">"Sign out"</button> };
    vec![
        section(
            "To do",
            overview.actions.into_iter().map(action).collect(),
            "Nothing waits for you",
        ),
        section(
            "Your reports",
            overview
                .reports
                .into_iter()
                .map(report)
                .chain([trn])
                .collect(),
            "",
        ),
        section(
            "Who has access",
            overview
                .grants
                .into_iter()
                .map(|grant| access(grant, clock))
                .collect(),
            "No organisation has access",
        ),
        badge.into_any(),
        post("sign-out", sign_out),
        quiet_link(
            format!("{}?view=not-me", paths::RECOVER),
            "This is not my account",
        ),
    ]
    .into_any()
}

fn access(grant: Grant, clock: Clock) -> AnyView {
    let consequence = "They can no longer open your reports, and any request of theirs that still waits is withdrawn. They keep what they were already told.";
    let revoke = confirm(
        format!("revoke-{}", grant.tenant_id),
        "Revoke",
        format!("Revoke the access of {}?", grant.merchant),
        consequence,
    )
    .action("revoke", "Revoke access")
    .hidden("merchant", grant.tenant_id.to_string());
    line(
        grant.merchant,
        ("Granted ", clock.relative(grant.since)),
        revoke.view(),
    )
}
