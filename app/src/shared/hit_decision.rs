//! The decision on a watchlist hit: the two choices, the result, and earlier decisions.

use countersign::Result;
use countersign::kernel::ids::{HitId, Prefixed};
use countersign::people::identities::{ChangedBy, IdentityStatus};
use countersign::people::screening::{
    CaseDecision, EarlierDecision, Hit, HitDecision, HitStatus, HitVerdict, ListCategory, Refreshed,
};
use leptos::prelude::*;

use super::hit_comparison::{decider, listed_name};
use crate::{
    components::{Clock, card, date, definitions, status_badge, text, text_or_dash},
    functions::screening,
    page::Fields,
};

pub fn notice(verdict: HitVerdict) -> &'static str {
    match verdict {
        HitVerdict::Confirmed => "The hit is confirmed.",
        HitVerdict::Dismissed => "The hit is dismissed.",
    }
}

/// What [`decide`] reads under the id of `hit`: the category that was shown, and which entries of the case are meant.
pub fn entry_choices(hit: &Hit, case: &[Hit]) -> AnyView {
    let id = hit.hit_id.prefixed();
    let (name, category) = (format!("entries.{id}"), hit.matched.category);
    let seen =
        view! { <input type="hidden" name=format!("category.{id}") value=category.as_str() /> }
            .into_any();
    if case.len() == 1 {
        return (seen, view! { <input type="hidden" name=name value=id /> }).into_any();
    }
    let choice = |hit: &Hit| {
        let words = format!(
            "{} on {} ({})",
            listed_name(hit),
            hit.list,
            hit.matched.category.label()
        );
        view! { <label class="choice"><input type="checkbox" name=name.clone() value=hit.hit_id.prefixed() checked=true /><span>{words}</span></label> }
    };
    let is_mixed =
        hit.matched.is_sanction() && case.iter().any(|other| !other.matched.is_sanction());
    let harmless = is_mixed
        .then_some(" If you confirm no entry of a sanctions list, nobody is denied or blocked.");
    view! {
        <fieldset class="field">
            <legend>"The decision is about"</legend>
            {seen}
            <div class="choices">{case.iter().map(choice).collect_view()}</div>
            <p class="field-hint">"An entry that you untick stays open." {harmless}</p>
        </fieldset>
    }
    .into_any()
}

/// Decides the entries that the form of the hit `id` names, or else that hit alone.
pub async fn decide(posted: &Fields, id: HitId, decision: HitDecision) -> Result<Refreshed> {
    let category = posted.choice(&format!("category.{}", id.prefixed()), ListCategory::parse)?;
    let hit_ids = match category {
        Some(_) => posted.choices(&format!("entries.{}", id.prefixed()), HitId::parse)?,
        None => vec![id],
    };
    Ok(screening::decide_hits(CaseDecision {
        hit_ids,
        category,
        decision,
    })
    .await?)
}

/// The two verdicts and what each does. Their buttons post these values as `action`.
pub fn choices(hit: &Hit, dismiss: String, confirm: String, has_keys: bool) -> AnyView {
    let (dismissal, confirmation) = (dismissal(hit), confirmation(hit));
    let class = if hit.matched.is_sanction() {
        "btn btn-danger"
    } else {
        "btn"
    };
    view! {
        <div class="verdict-choice">
            <h3>"Someone else"</h3>
            <p>{dismissal}</p>
            <button type="submit" class="btn" name="action" value=dismiss data-focus-key=has_keys.then_some("d")>"Dismiss hit"</button>
        </div>
        <div class="verdict-choice">
            <h3>"The listed person"</h3>
            <p>{confirmation}</p>
            <button type="submit" class=class name="action" value=confirm data-focus-key=has_keys.then_some("r")>"Confirm match"</button>
        </div>
    }
    .into_any()
}

fn dismissal(hit: &Hit) -> String {
    let effect = match hit.identity_status {
        _ if hit.report_id.is_some() || hit.request_id.is_some() => return "The hit no longer counts against a clearance. It returns only if the entry changes, or a name comes closer to it.".into(),
        IdentityStatus::InReview => {
            "If no other hit stands, the person becomes active, unless someone put them in review by hand.".into()
        }
        IdentityStatus::Denied => "If this hit alone denied the person, the denial is undone. Any other denial stays.".into(),
        status => status_stays(status),
    };
    format!("The hit returns only if the entry changes. {effect}")
}

fn confirmation(hit: &Hit) -> String {
    let status = hit.identity_status;
    if !hit.matched.is_sanction() {
        let shown = match hit.matched.category {
            ListCategory::Pep => "The person's page shows that they are politically exposed.",
            _ => "The match shows on the person's page, and as a warning at each clearance.",
        };
        let review = match status {
            IdentityStatus::InReview => {
                " If no other hit stands, they become active, unless someone put them in review by hand."
            }
            _ => "",
        };
        return format!("{shown} Nobody is denied or blocked.{review} This cannot be undone.");
    }
    if hit.merchant_id.is_some() {
        return "The merchant whose list this is cannot have the person verified, and is told if they were. Other merchants are not affected. This cannot be undone.".into();
    }
    if status
        .next(ChangedBy::Screening)
        .contains(&IdentityStatus::Denied)
    {
        let told = if hit.is_of_a_customer {
            " Any merchant for whom they are verified is told that it no longer stands."
        } else {
            ""
        };
        return format!("The person is denied at once.{told} This cannot be undone.");
    }
    format!(
        "The match is recorded, and cannot be undone. {} They can never become active.",
        status_stays(status)
    )
}

fn status_stays(status: IdentityStatus) -> String {
    format!("The person stays {}.", status.label().to_lowercase())
}

/// Why the hit is open again. With no `clock`, the times are dates.
pub fn earlier_decisions(hit: &Hit, clock: Option<Clock>) -> Option<AnyView> {
    let row = |earlier: &EarlierDecision| {
        let by = earlier
            .decided_by
            .clone()
            .unwrap_or_else(|| "A reviewer".into());
        let when = clock.map_or_else(
            || text(date(earlier.decided_at.date_naive())),
            |clock| clock.relative(earlier.decided_at),
        );
        definitions(vec![
            ("Verdict", status_badge(earlier.status)),
            ("By", text(by)),
            ("When", when),
            ("Listed then as", text(&earlier.matched.matched_name.text)),
            (
                "Remarks then",
                text_or_dash(earlier.matched.entry.remarks.clone()),
            ),
            ("Comment", text_or_dash(earlier.comment.clone())),
        ])
    };
    let rows: Vec<AnyView> = hit.earlier_decisions.iter().map(row).collect();
    (!rows.is_empty()).then(|| {
        card(
            "Earlier decisions",
            view! { <div class="stack">{rows}</div> },
        )
    })
}

pub fn outcome(hit: &Hit, clock: Clock) -> AnyView {
    let words = match hit.status {
        HitStatus::Open => "This hit waits for someone who may decide it.",
        HitStatus::Lapsed => {
            "None is needed: the entry left the list, or it or the person's details changed."
        }
        HitStatus::Confirmed | HitStatus::Dismissed => {
            return definitions(vec![
                ("Verdict", status_badge(hit.status)),
                ("By", text(decider(hit))),
                ("When", clock.relative_or(hit.decided_at, "—")),
                ("Comment", text_or_dash(hit.comment.clone())),
            ]);
        }
    };
    view! { <p class="muted">{words}</p> }.into_any()
}
