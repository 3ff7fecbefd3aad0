//! The concerns about clearing a report, and the dialogs for deciding a watchlist hit in place.

use countersign::Result;
use countersign::kernel::error::{Concern, ConcernKind, NumberHolder};
use countersign::kernel::ids::{HitId, Prefixed};
use countersign::people::screening::{Hit, HitDecision, HitStatus, HitVerdict};
use countersign::verification::gate::Assessment;
use countersign::verification::reports::ReportView;
use leptos::prelude::*;

use super::{hit_comparison, hit_decision};
use crate::{
    components::{Tone, badge, callout, dialog, dialog_button},
    page::Fields,
    paths,
};

/// For a page without a decision form. Most warnings are hidden once the review is over.
pub fn of_report(report: &ReportView) -> AnyView {
    let Some(internal) = &report.internal else {
        return ().into_any();
    };
    let is_reviewed = !report.summary.status.is_undecided() && !internal.needs_second_look;
    let mut concerns = internal.assessment.concerns.clone();
    concerns.retain(|concern| {
        !is_reviewed || concern.blocks || concern.kind == ConcernKind::CustomerInReview
    });
    list(&concerns, !is_reviewed, link_to_hit)
}

/// For a page without the checks card, so each failed check includes its evidence.
pub fn with_evidence(concerns: &[Concern]) -> AnyView {
    let mut concerns = concerns.to_vec();
    for concern in concerns.iter_mut().filter(|concern| is_a_check(concern)) {
        concern.title = format!(
            "{}. {}",
            concern.title,
            concern.message.trim_end_matches('.')
        );
        concern.is_new = false;
    }
    list(&concerns, true, link_to_hit)
}

/// Goes inside the decision form, after `enter_guard`, so that deciding a hit keeps what was typed.
pub fn for_decision(report: &ReportView, may_decide_hits: bool) -> AnyView {
    let assessment = report
        .internal
        .as_ref()
        .map(|internal| &internal.assessment);
    assessment
        .map(|assessment| in_decision_form(assessment, may_decide_hits))
        .into_any()
}

/// Like [`for_decision`], for any kind of report.
pub fn in_decision_form(assessment: &Assessment, may_decide_hits: bool) -> AnyView {
    let open = Vec::from_iter(
        assessment
            .hits
            .iter()
            .filter(|hit| hit.status == HitStatus::Open && may_decide_hits),
    );
    let case_of = |concern: &Concern| {
        let hit = open
            .iter()
            .find(|hit| Some(hit.hit_id.prefixed()) == concern.hit_id)?;
        Some(Vec::from_iter(
            open.iter()
                .filter(|other| other.case_id == hit.case_id)
                .map(|&hit| hit.clone()),
        ))
    };
    // A case is shown once, by its gravest concern.
    let mut concerns: Vec<Concern> = Vec::new();
    for concern in &assessment.concerns {
        let case_id = |concern: &Concern| Some(case_of(concern)?.first()?.case_id);
        let own = case_id(concern);
        match concerns
            .iter_mut()
            .find(|first| own.is_some() && case_id(first) == own)
        {
            Some(first) => {
                first.message = format!("{} {}", first.message, concern.message);
                first.is_new |= concern.is_new;
            }
            None => concerns.push(concern.clone()),
        }
    }
    list(&concerns, true, |concern| {
        let dialog = case_of(concern).and_then(|case| hit_dialog(&case));
        dialog.unwrap_or_else(|| link_to_hit(concern))
    })
}

pub fn has_failed_check(report: &ReportView) -> bool {
    let mut findings = report.internal.iter();
    findings.any(|findings| findings.assessment.concerns.iter().any(is_a_check))
}

/// Whether the checks card already shows this concern's evidence.
fn is_a_check(concern: &Concern) -> bool {
    use ConcernKind::*;
    matches!(concern.kind, FailedCheck | NameMismatch | RegisterMismatch)
}

fn mark_if_new(concern: &Concern) -> Option<AnyView> {
    concern
        .is_new
        .then(|| (badge(Tone::Info, "New"), " ").into_any())
}

/// A line for each concern that blocks or is about an open hit, and one for all the other warnings.
fn list(
    concerns: &[Concern],
    with_remedies: bool,
    action: impl Fn(&Concern) -> AnyView,
) -> AnyView {
    let (blocking, warning): (Vec<_>, Vec<_>) = concerns.iter().partition(|concern| {
        concern.blocks
            || matches!(
                concern.kind,
                ConcernKind::OpenPepHit | ConcernKind::OpenOtherHit
            )
    });
    let block = |concern: &Concern| {
        let remedy = concern.remedy.clone().filter(|_| with_remedies);
        let (heading, message) = (format!("{}.", concern.title), concern.message.clone());
        callout(
            if concern.blocks {
                Tone::Danger
            } else {
                Tone::Warning
            },
            view! {
                <div class="desk-question">
                    <p>{mark_if_new(concern)} <strong>{heading}</strong> " " {message} " " {remedy}</p>
                    <div class="actions">{action(concern)}</div>
                </div>
            },
        )
    };
    let warn = |concern: &Concern| {
        let words = match (is_a_check(concern), concern.is_new) {
            (true, false) => format!("Failed: {}. ", concern.title),
            (true, true) => format!("Failed: {}. {} ", concern.title, concern.message),
            (false, _) => format!("{} ", concern.message),
        };
        (mark_if_new(concern), words, see_who(&concern.holders)).into_any()
    };
    let warnings: Vec<AnyView> = warning.into_iter().map(warn).collect();
    let warnings = (!warnings.is_empty()).then(|| callout(Tone::Warning, warnings));
    (
        blocking.into_iter().map(block).collect::<Vec<_>>(),
        warnings,
    )
        .into_any()
}

/// Links to the other customers' reports. They open in a new tab, so that what was typed here stays.
pub fn see_who(holders: &[NumberHolder]) -> AnyView {
    let link = |(holder, number): (&NumberHolder, usize)| {
        let id = holder.report_id.parse().ok()?;
        let href = match holder.is_trn_report {
            true => paths::trn_report(id),
            false => paths::report(id),
        };
        let label = match holders.len() {
            1 => "See who".into(),
            all => format!("See who ({number} of {all})"),
        };
        Some(view! { <a class="link" href=href target="_blank">{label}</a> " " }.into_any())
    };
    Vec::from_iter(holders.iter().zip(1..).filter_map(link)).into_any()
}

fn link_to_hit(concern: &Concern) -> AnyView {
    let id: Option<HitId> = concern.hit_id.as_ref().and_then(|id| id.parse().ok());
    id.map(|id| view! { <a class="btn btn-sm" href=paths::hit(id)>"Open hit"</a> })
        .into_any()
}

fn hit_dialog(case: &[Hit]) -> Option<AnyView> {
    let hit = hit_comparison::gravest(case)?;
    let id = hit.hit_id.prefixed();
    let (comment, action) = (format!("comment.{id}"), |verdict: HitVerdict| {
        format!("hit:{verdict}:{id}")
    });
    let body = view! {
        <div class="hit-dialog stack" tabindex="-1" autofocus=true>
            {hit_comparison::case(case)}
            {Vec::from_iter(case.iter().map(|hit| hit_decision::earlier_decisions(hit, None)))}
            {hit_decision::entry_choices(hit, case)}
            <div class="field">
                <label for=comment.clone()>"Comment, which stays with the hit"</label>
                <textarea class="input" id=comment.clone() name=comment.clone() rows="2"></textarea>
            </div>
            <div class="side-by-side">
                {hit_decision::choices(hit, action(HitVerdict::Dismissed), action(HitVerdict::Confirmed), false)}
            </div>
        </div>
    };
    let button = dialog_button(&id, "btn btn-sm btn-primary", "Settle hit");
    Some((button, dialog(&id, "Is this the listed person?", body)).into_any())
}

/// Carries out the button of a hit's dialog, if that is what was pressed, and says what was done.
pub async fn decide_posted_hit(posted: &Fields) -> Result<Option<&'static str>> {
    let Some((verdict, id)) = posted
        .get("action")
        .strip_prefix("hit:")
        .and_then(|rest| rest.split_once(':'))
    else {
        return Ok(None);
    };
    let (status, comment) = (
        HitVerdict::parse("action", verdict)?,
        posted.opt(&format!("comment.{id}")),
    );
    hit_decision::decide(
        posted,
        HitId::parse("action", id)?,
        HitDecision { status, comment },
    )
    .await?;
    Ok(Some(hit_decision::notice(status)))
}
