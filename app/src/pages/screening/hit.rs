//! One hit, and the decision on it.

use countersign::{
    Privilege, Result,
    identities::{IdentityStatus, Mover},
    ids::HitId,
    screening::{EarlierDecision, Hit, HitDecision, HitStatus, HitVerdict},
};
use leptos::prelude::*;

use super::{comparison, decider};
use crate::{
    components::{
        Clock, card, console, date, definitions, field, form_error, notice_with_status,
        page_header, stamp, status_badge, text, text_or_dash,
    },
    functions::screening,
    page::{Fields, Form, Reply, Visit},
    pages::cases::{self, Desk},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?;
    let may_decide = member.can(Privilege::WriteIdentities);
    let id = visit.id("id")?;
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => match decide(id, &fields).await {
            Ok(notice) => return cases::onward(&visit, paths::hit(id), &notice).await,
            Err(error) => Form::refused(fields, error)?,
        },
    };
    let hit = screening::view_hit(id).await?;
    let (clock, status) = (Clock::of(&visit), form.status());
    let desk = Desk::of(&visit, id.uuid().into()).await?;
    let reply = console(&visit, "Screening hit", move || {
        let is_open = hit.status == HitStatus::Open;
        let onward = (may_decide && !is_open)
            .then(|| view! { <a class="btn" href=paths::HITS>"Open hits"</a> });
        let header = page_header(&hit.name)
            .back(paths::HITS, "Screening")
            .badge(status_badge(hit.status))
            .description(format!("Hit opened {}", clock.exact(hit.opened_at)))
            .action(onward)
            .view();
        let decision = if is_open && may_decide {
            controls(&hit, &form)
        } else {
            outcome(&hit, clock)
        };
        let refusal = form.error("comment").is_none().then(|| form_error(&form));
        let (person, entry) = (comparison::person(&hit), comparison::entry(&hit));
        let (reasons, decision) = (comparison::reasons(&hit), card("Decision", decision));
        view! {
            {header}
            {desk.strip()}
            {refusal}
            <div class="split">
                <div class="stack"><div class="side-by-side">{person} {entry}</div> {reasons}</div>
                <div class="stack">{decision} {earlier_decisions(&hit, Some(clock))} {desk.timeline()}</div>
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn decide(id: HitId, fields: &Fields) -> Result<String> {
    let status = HitVerdict::parse("action", fields.get("action"))?;
    let comment = fields.opt("comment");
    let decided = screening::decide_hit(id, HitDecision { status, comment }).await?;
    Ok(notice_with_status(done(status), decided.identity.status))
}

pub fn done(verdict: HitVerdict) -> &'static str {
    match verdict {
        HitVerdict::Confirmed => "The hit is confirmed.",
        HitVerdict::Dismissed => "The hit is dismissed.",
    }
}

fn controls(hit: &Hit, form: &Form) -> AnyView {
    let comment =
        field(form, "comment", "Comment").hint("Say what you compared. It stays with the hit.");
    let choices = choices(
        hit,
        HitVerdict::Dismissed.to_string(),
        HitVerdict::Confirmed.to_string(),
        true,
    );
    view! { <form method="post" class="form">{stamp()} {comment.textarea(3)} {choices}</form> }
        .into_any()
}

/// The two verdicts and what each does. Their buttons post these values as `action`.
pub fn choices(hit: &Hit, dismiss: String, confirm: String, has_keys: bool) -> AnyView {
    let (dismissal, confirmation) = (dismissal(hit), confirmation(hit));
    view! {
        <div class="verdict-choice">
            <h3>"Someone else"</h3>
            <p>{dismissal}</p>
            <button type="submit" class="btn" name="action" value=dismiss data-focus-key=has_keys.then_some("d")>"Dismiss hit"</button>
        </div>
        <div class="verdict-choice">
            <h3>"The listed person"</h3>
            <p>{confirmation}</p>
            <button type="submit" class="btn btn-danger" name="action" value=confirm data-focus-key=has_keys.then_some("r")>"Confirm match"</button>
        </div>
    }
    .into_any()
}

fn dismissal(hit: &Hit) -> String {
    let effect = match hit.identity_status {
        _ if hit.report_id.is_some() => return "The hit no longer stops a clearance. It returns only if the entry changes, or a name comes closer to it.".into(),
        IdentityStatus::InReview => {
            "If no other hit stands, the person becomes active, unless someone put them in review by hand.".into()
        }
        IdentityStatus::Denied => "If this hit alone denied the person, the denial is undone. Any other denial stays.".into(),
        status => stays(status),
    };
    format!("The hit returns only if the entry changes. {effect}")
}

fn confirmation(hit: &Hit) -> String {
    let status = hit.identity_status;
    if hit.merchant_id.is_some() {
        return "The merchant whose list this is cannot have the person verified, and is told if they were. Other merchants are not affected. This cannot be undone.".into();
    }
    if status
        .next(Mover::Screening)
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
        stays(status)
    )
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

fn stays(status: IdentityStatus) -> String {
    format!("The person stays {}.", status.label().to_lowercase())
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
