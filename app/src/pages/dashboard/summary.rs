//! The first page after signing in.

use countersign::console::dashboard::{Category, Counts, OutcomeCount};
use countersign::platform::features::Feature;
use countersign::verification::proofs::ProofFigures;
use countersign::verification::records::ReportStatus;
use countersign::verification::reports::ReportRow;
use countersign::verification::requests::RequestRow;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::{attention, chart, checklist::checklist};
use crate::{
    components::{
        Clock, Icon, card_with, column, columns_with_end, console, empty_state, grouped,
        new_button, page_header, person_link, status_badge, table, text, two_lines,
    },
    functions::{dashboard, health},
    page::{Reply, Visit},
    pages::tickets,
    paths,
    shared::case_toolbar::next_button,
};

const ROWS_SHOWN: usize = 6;
const PENDING: &str = "/identity/requests?status=pending&outcome=waiting";

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.member()?;
    if !member.can(Privilege::ListReports) {
        if member.can(Privilege::RetrieveTickets) {
            return tickets::page(visit).await;
        }
        let next_step =
            "Your role does not include verifications. An administrator can give you another.";
        return Ok(console(&visit, "Dashboard", move || {
            (
                page_header("Dashboard").view(),
                empty_state(Icon::Lock, "Nothing to show", next_step, ()),
            )
        }));
    }
    let summary = dashboard::dashboard_summary().await?;
    let first_steps = match member.is_operator && member.can(Privilege::ManageTenants) {
        true => Some(health::view_checklist().await?),
        false => None,
    };
    let (attention, has_trns) = (
        dashboard::view_attention().await?,
        visit.features.has(Feature::Trns),
    );
    let is_reviewer = member.can(Privilege::DecideReports);
    let about = format!("Identity verification at {}.", member.tenant_name);
    let (clock, may_request) = (Clock::of(&visit), member.can(Privilege::ManageRequests));
    Ok(console(&visit, "Dashboard", move || {
        view! {
            {page_header("Dashboard").description(about).action(is_reviewer.then(|| next_button(&Default::default(), None, "btn"))).action(may_request.then(|| new_button(paths::NEW_REQUEST, "New request"))).view()}
            {attention::panel(attention)}
            {first_steps.as_ref().and_then(checklist)}
            {figures(&summary.counts, has_trns)}
            {outcomes(&summary.outcomes)}
            {proofs(&summary.proofs)}
            {card_with("The last 14 days", view! { <a class="link" href="/insights">"More charts"</a> }, chart::daily(&summary.daily))}
            <div class="halves">{queue(summary.processing_ids, clock)} {pending(summary.pending_requests, clock)}</div>
        }
        .into_any()
    }))
}

fn category_path(category: Category) -> String {
    format!("/identity/dashboard/id/{category}")
}

fn figures(counts: &Counts, has_trns: bool) -> AnyView {
    let of = |category: Category, label, count| (category_path(category), label, count);
    let figures = [
        of(
            Category::Processing,
            "IDs awaiting a decision",
            counts.processing_ids,
        ),
        (PENDING.into(), "Pending requests", counts.pending_requests),
        of(
            Category::RecentlyVerified,
            "IDs cleared in 7 days",
            counts.recently_verified_ids,
        ),
        of(
            Category::Verified,
            "IDs cleared in all",
            counts.verified_ids,
        ),
        of(Category::Expired, "IDs expired", counts.expired_ids),
    ];
    let of_trns = [
        (
            "/identity/dashboard/trn/processing".into(),
            "TRNs awaiting a decision",
            counts.processing_trns,
        ),
        (
            "/identity/dashboard/trn/recentlyVerified".into(),
            "TRNs verified in 7 days",
            counts.recently_verified_trns,
        ),
    ];
    let figures = figures
        .into_iter()
        .chain(of_trns.into_iter().filter(|_| has_trns));
    let figure = |(href, label, count): (String, &'static str, i64)| {
        view! { <a class="card figure" href=href><span>{label}</span> <strong>{grouped(count)}</strong></a> }
            .into_any()
    };
    view! { <div class="figures" data-live="figures">{Vec::from_iter(figures.map(figure))}</div> }
        .into_any()
}

/// The outcomes that any request has.
fn outcomes(counts: &[OutcomeCount]) -> Option<AnyView> {
    let figure = |one: &OutcomeCount| {
        view! { <li><a href=paths::requests_with_outcome(one.outcome)><strong>{grouped(one.count)}</strong> {status_badge(one.outcome)}</a></li> }.into_any()
    };
    let figures: Vec<AnyView> = counts
        .iter()
        .filter(|one| one.count > 0)
        .map(figure)
        .collect();
    (!figures.is_empty()).then(|| {
        card_with(
            "Requests by outcome",
            see_all(paths::REQUESTS.into()),
            view! { <ul class="outcomes" data-live="outcomes">{figures}</ul> },
        )
    })
}

/// Each figure leads to its rows.
fn proofs(figures: &[ProofFigures]) -> Option<AnyView> {
    let row = |one: &ProofFigures| {
        let count = |count, statuses: &[ReportStatus]| {
            let statuses =
                String::from_iter(statuses.iter().map(|status| format!("&status={status}")));
            view! { <a class="link" href=format!("{}?type={}{statuses}", paths::PROOFS, one.kind)>{grouped(count)}</a> }.into_any()
        };
        vec![
            text(one.kind.label()),
            count(one.undecided, ReportStatus::UNDECIDED),
            count(one.cleared, &[ReportStatus::Cleared]),
            count(one.rejected, &[ReportStatus::Rejected]),
        ]
    };
    let columns = [
        column("Type"),
        column("Awaiting a decision").end(),
        column("Cleared").end(),
        column("Rejected").end(),
    ];
    (!figures.is_empty()).then(|| {
        card_with(
            "Proofs",
            see_all(paths::PROOFS.into()),
            table(&columns, figures.iter().map(row).collect()),
        )
    })
}

fn see_all(href: String) -> AnyView {
    view! { <a class="link" href=href>"See all"</a> }.into_any()
}

fn queue(waiting: Vec<ReportRow>, clock: Clock) -> AnyView {
    let row = |report: ReportRow| {
        let name = two_lines(
            person_link(paths::report(report.id), report.name, report.id),
            report.organisation.unwrap_or_default(),
        );
        vec![
            name,
            status_badge(report.status),
            clock.relative_or(report.submitted_at, "—"),
        ]
    };
    let rows: Vec<_> = waiting.into_iter().take(ROWS_SHOWN).map(row).collect();
    let body = match rows.is_empty() {
        true => empty_state(
            Icon::Check,
            "Nothing is waiting",
            "Results appear here when customers send their pictures.",
            (),
        ),
        false => table(&columns_with_end(["Name", "Status", "Submitted"]), rows),
    };
    card_with(
        "IDs awaiting a decision",
        see_all(category_path(Category::Processing)),
        body,
    )
}

fn pending(unanswered: Vec<RequestRow>, clock: Clock) -> AnyView {
    let row = |request: RequestRow| {
        let status = status_badge(request.outcome);
        let name = two_lines(
            person_link(paths::request(request.id), request.name, request.id),
            request.organisation,
        );
        vec![name, status, clock.relative(request.created_at)]
    };
    let rows: Vec<_> = unanswered.into_iter().take(ROWS_SHOWN).map(row).collect();
    let body = match rows.is_empty() {
        true => empty_state(
            Icon::Send,
            "No pending requests",
            "A new request waits here until the customer answers.",
            (),
        ),
        false => table(&columns_with_end(["Name", "Status", "Sent"]), rows),
    };
    card_with("Pending requests", see_all(PENDING.into()), body)
}
