//! One hit with the others of its case, and the decision on them.

use countersign::kernel::ids::HitId;
use countersign::people::screening::{Hit, HitDecision, HitStatus, HitVerdict};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, card, console, field, form_error, hidden, notice_with_status, once, page_header,
        stamp, status_badge,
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
    let case = screening::view_hit_case(id).await?;
    let (Some(first), Some(hit)) = (case.first(), hit_comparison::gravest(&case).cloned()) else {
        return Err(Error::not_found("Hit"));
    };
    let (clock, status) = (Clock::of(&visit), form.status());
    let toolbar = CaseToolbar::of(&visit, first.hit_id.uuid().into()).await?;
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
            controls(&hit, &case, &form)
        } else {
            hit_decision::outcome(&hit, clock)
        };
        let refusal = form.error("comment").is_none().then(|| form_error(&form));
        let (comparison, decision) = (hit_comparison::case(&case), card("Decision", decision));
        let earlier = Vec::from_iter(
            case.iter()
                .map(|hit| hit_decision::earlier_decisions(hit, Some(clock))),
        );
        let layout = if case.len() > 1 { "stack" } else { "split" };
        view! {
            {header}
            {toolbar.view()}
            {refusal}
            <div class=layout>
                <div class="stack">{comparison}</div>
                <div class="stack">{decision} {earlier} {toolbar.timeline()}</div>
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn decide(id: HitId, fields: &Fields) -> Result<String> {
    let status = HitVerdict::parse("action", fields.get("action"))?;
    let comment = fields.opt("comment");
    let case = fields.choice("hit", HitId::parse)?.unwrap_or(id);
    let decided = hit_decision::decide(fields, case, HitDecision { status, comment }).await?;
    Ok(notice_with_status(
        hit_decision::notice(status),
        decided.identity.status,
    ))
}

fn controls(hit: &Hit, case: &[Hit], form: &Form) -> AnyView {
    let comment =
        field(form, "comment", "Comment").hint("Say what you compared. It stays with the hit.");
    let choices = hit_decision::choices(
        hit,
        HitVerdict::Dismissed.to_string(),
        HitVerdict::Confirmed.to_string(),
        true,
    );
    view! { <form method="post" class="form">{once()} {stamp()} {hidden("hit", hit.hit_id.to_string())} {hit_decision::entry_choices(hit, case)} {comment.textarea(3)} {choices}</form> }
        .into_any()
}
