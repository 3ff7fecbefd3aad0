//! What screening found about a person.

use countersign::console::dossier::Dossier;
use countersign::people::identities::IdentityStatus;
use countersign::people::screening::{ComplianceResult, Hit, HitStatus, ListCategory};
use leptos::prelude::*;
use std::collections::HashSet;

use super::rows::{item, items};
use crate::{
    components::{
        Clock, Icon, Tone, badge, callout, card_with, hidden, icon, once, status_badge, two_lines,
    },
    paths,
    shared::hit_comparison::listed_name,
};

/// Earlier results are in the timeline.
const RESULTS_SHOWN: usize = 3;

pub fn open_hits(dossier: &Dossier) -> impl Iterator<Item = &Hit> {
    dossier
        .hits
        .iter()
        .filter(|hit| hit.status == HitStatus::Open)
}

pub fn exposure(dossier: &Dossier) -> Option<AnyView> {
    let is_exposed =
        |hit: &Hit| (hit.status, hit.matched.category) == (HitStatus::Confirmed, ListCategory::Pep);
    dossier
        .hits
        .iter()
        .any(is_exposed)
        .then(|| badge(Tone::Warning, "Politically exposed"))
}

pub fn warning(dossier: &Dossier) -> Option<AnyView> {
    let first = open_hits(dossier).next()?;
    let words = match HashSet::<_>::from_iter(open_hits(dossier).map(|hit| hit.case_id)).len() {
        1 => {
            "A watchlist hit waits for a decision. Changing the status does not dismiss it. ".into()
        }
        count => format!(
            "{count} watchlist hits wait for a decision. Changing the status does not dismiss them. "
        ),
    };
    let link = view! { <a class="link" href=paths::hit(first.hit_id)>"Compare with the list"</a> };
    Some(callout(Tone::Warning, (words, link.into_any())))
}

/// `status` is the record's, which screening and staff set.
pub fn card(
    dossier: &Dossier,
    status: Option<IdentityStatus>,
    may_screen: bool,
    clock: Clock,
) -> AnyView {
    let label = if dossier.screenings.is_empty() {
        "Screen now"
    } else {
        "Screen again"
    };
    let again = may_screen.then(|| {
        view! {
            <form method="post">
                {once()}
                {hidden("action", "screen")}
                <button type="submit" class="btn btn-sm">{icon(Icon::Refresh)} {label}</button>
            </form>
        }
    });
    let mut hits: Vec<_> = dossier.hits.iter().collect();
    hits.sort_by_key(|hit| hit.status);
    let hits = hits.into_iter().map(|hit| hit_item(hit, clock));
    let results = dossier.screenings.iter().take(RESULTS_SHOWN);
    let rows = hits.chain(
        results
            .enumerate()
            .map(|(at, result)| result_item(result, at == 0, clock)),
    );
    let otherwise = "Not screened yet. A customer is screened once their document is cleared.";
    let status = status.map(|status| view! { <span class="muted text-[0.8125rem]">"Status: " <span data-testid="status">{status.label()}</span></span> });
    card_with(
        "Screening",
        view! { <div class="actions">{status} {again}</div> },
        items(rows.collect(), otherwise),
    )
}

fn hit_item(hit: &Hit, clock: Clock) -> AnyView {
    let name = listed_name(hit);
    let link = view! { <a class="link" href=paths::hit(hit.hit_id)>{name}</a> };
    let about = format!("Hit on {}, score {:.1}", hit.list, hit.matched.score);
    let when = clock.relative(hit.decided_at.unwrap_or(hit.opened_at));
    item(
        two_lines(link, about),
        vec![
            status_badge(hit.matched.category),
            status_badge(hit.status),
            when,
        ],
    )
}

fn result_item(result: &ComplianceResult, is_newest: bool, clock: Clock) -> AnyView {
    let decision = &result.decision;
    let title = decision
        .reason
        .as_deref()
        .unwrap_or("Nothing found that needs a review");
    let about = match decision.score.filter(|score| *score > 0.0) {
        Some(score) => format!("Screening result, best score {score:.1}"),
        None => "Screening result".into(),
    };
    let editions = Vec::from_iter(decision.editions.iter().map(ToString::to_string));
    let about = match editions.is_empty() || !is_newest {
        true => about,
        false => format!("{about}, against {}", editions.join(", ")),
    };
    let outcome = status_badge(decision.outcome);
    item(
        two_lines(title.to_owned(), about),
        vec![outcome, clock.relative(result.checked_at)],
    )
}
