//! One hit, and the decision on it.

use countersign::kernel::ids::HitId;
use countersign::people::screening::{Hit, HitDecision, HitStatus, HitVerdict};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, card, console, field, form_error, notice_with_status, once, page_header, stamp,
        status_badge,
    },
    functions::screening,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{case_toolbar::CaseToolbar, hit_comparison, hit_decision, next_case::finish_case},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?;
    let may_decide = member.can(Privilege::WriteIdentities);
    let id = visit.id("id")?;
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => match decide(id, &fields).await {
            Ok(notice) => return finish_case(&visit, paths::hit(id), &notice).await,
            Err(error) => Form::refused(fields, error)?,
        },
    };
    let hit = screening::view_hit(id).await?;
    let (clock, status) = (Clock::of(&visit), form.status());
    let toolbar = CaseToolbar::of(&visit, id.uuid().into()).await?;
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
            hit_decision::outcome(&hit, clock)
        };
        let refusal = form.error("comment").is_none().then(|| form_error(&form));
        let (person, entry) = (hit_comparison::person(&hit), hit_comparison::entry(&hit));
        let (reasons, decision) = (hit_comparison::reasons(&hit), card("Decision", decision));
        view! {
            {header}
            {toolbar.view()}
            {refusal}
            <div class="split">
                <div class="stack"><div class="side-by-side">{person} {entry}</div> {reasons}</div>
                <div class="stack">{decision} {hit_decision::earlier_decisions(&hit, Some(clock))} {toolbar.timeline()}</div>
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
    Ok(notice_with_status(
        hit_decision::notice(status),
        decided.identity.status,
    ))
}

fn controls(hit: &Hit, form: &Form) -> AnyView {
    let comment =
        field(form, "comment", "Comment").hint("Say what you compared. It stays with the hit.");
    let choices = hit_decision::choices(
        hit,
        HitVerdict::Dismissed.to_string(),
        HitVerdict::Confirmed.to_string(),
        true,
    );
    view! { <form method="post" class="form">{once()} {stamp()} {comment.textarea(3)} {choices}</form> }
        .into_any()
}
