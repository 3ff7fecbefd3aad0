//! The printable file of a whole case. This page also handles the forms of the case toolbar.

use countersign::console::casework::CaseFile;
use countersign::journeys::rules::SampleVerdict;
use countersign::kernel::ids::{ApprovalId, SubjectId, UserId};
use countersign::people::screening::Hit;
use countersign::verification::cases::Assignment;
use countersign::verification::records::SubjectKind;
use countersign::verification::reports::ReportView;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, card, card_with, column, console, customer_button, gallery, page_header,
        status_badge, table, text, text_or_dash,
    },
    functions::{self, cases},
    islands::PrintButton,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{
        case_toolbar::CaseToolbar,
        checks, concerns, fields, findings, hit_comparison, hit_decision,
        next_case::{keeping_place, leave_case},
        proof_details, standing, trn_details,
    },
};

type Body = Box<dyn FnOnce() -> Vec<AnyView> + Send>;

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ViewReport)?;
    let (id, mut form) = (visit.id("id")?, Form::blank());
    if let Some(posted) = visit.form.clone() {
        let back = posted.opt("back").unwrap_or(visit.path.clone());
        match act(id, &posted).await {
            Ok(Outcome::Stay(notice)) => return Ok(Reply::redirect(back).with_notice(notice)),
            Ok(Outcome::Done(notice)) => return leave_case(&visit, back, None, notice).await,
            Ok(Outcome::PassedOn(notice)) => {
                return leave_case(&visit, back, Some(id), notice).await;
            }
            Err(error) => form = Form::refused(posted, error)?,
        }
    } else if let Some(back) = visit.query.opt("back") {
        // The user had to sign in again, which turned the toolbar's POST into this GET.
        return Ok(Reply::redirect(back));
    }
    let (status, clock) = (form.status(), Clock::of(&visit));
    let toolbar = CaseToolbar::of(&visit, id).await?.with_refused_form(form);
    let file = toolbar
        .file
        .clone()
        .ok_or_else(|| Error::Forbidden("Only the operator's staff see case files.".into()))?;
    let body = body(&file, clock).await?;
    let dossier = functions::dossiers::view_dossier(file.id).await?;
    let about = format!(
        "{} {}. Drawn up for {} on {}.",
        file.kind.label(),
        file.id,
        member.name,
        clock.exact(visit.now)
    );
    let case_page = keeping_place(paths::subject(file.kind, file.id), &visit.query);
    let reply = console(&visit, "Case file", move || {
        let header = page_header(file.name)
            .back(case_page, "Back to the case")
            .description(about)
            .action(customer_button(file.id))
            .action(view! { <PrintButton /> });
        let story = toolbar
            .file
            .as_ref()
            .map(|file| timeline_table(file, clock));
        view! { {header.view()} {toolbar.view()} <div class="case-file">{standing::panel(&dossier.standing)}</div> {hits_table(&dossier.hits, clock).map(|hits| view! { <div class="case-file">{hits}</div> })} <div class="case-file">{body()} {story}</div> }
            .into_any()
    });
    Ok(reply.with_status(status))
}

enum Outcome {
    Stay(&'static str),
    /// The reviewer has no more to do with this case.
    Done(&'static str),
    /// The same, and the case still waits.
    PassedOn(&'static str),
}

async fn act(id: SubjectId, posted: &Fields) -> Result<Outcome> {
    use Outcome::{Done, PassedOn, Stay};
    let proposal = || ApprovalId::parse("proposal", posted.get("proposal"));
    let note = posted.opt("note");
    let judge = |is_right| {
        cases::judge_sample(
            id,
            SampleVerdict {
                is_right,
                note: note.clone(),
            },
        )
    };
    let (call, outcome) = match posted.get("action") {
        "comment" => (
            cases::comment_on_case(id, posted.get("comment").into()),
            Stay("The comment is added."),
        ),
        "claim" => (cases::claim_case(id, false), Stay("The case is yours.")),
        "take-over" => (cases::claim_case(id, true), Stay("The case is yours.")),
        "release" => (
            cases::release_case(id),
            Stay("The case is back in the queue."),
        ),
        "escalate" => (
            cases::escalate_case(id, posted.get("note").into()),
            PassedOn("The case is escalated."),
        ),
        "approve" => (
            cases::approve_proposal(proposal()?),
            Done("The proposal is approved and carried out."),
        ),
        "decline" => (
            cases::decline_proposal(proposal()?, note),
            Stay("The proposal has ended, and nothing was changed."),
        ),
        "right" => (judge(true), Done("The spot check is recorded.")),
        "wrong" => (
            judge(false),
            Done(
                "The clearance is overturned, its merchants are being told, and the rule is switched off.",
            ),
        ),
        "assign" => {
            let user_id = posted.choice("userId", UserId::parse)?;
            (
                cases::assign_case(id, Assignment { user_id, note }),
                PassedOn("The case is passed on."),
            )
        }
        _ => (
            Box::pin(async move { cases::view_case_file(id).await.map(drop) }) as _,
            Stay("Nothing was changed."),
        ),
    };
    call.await?;
    Ok(outcome)
}

async fn body(file: &CaseFile, clock: Clock) -> Result<Body> {
    let id = file.id.uuid();
    Ok(match file.kind {
        SubjectKind::Trn => {
            let report = functions::trn::view_trn_report(id.into()).await?;
            Box::new(move || {
                let register = trn_details::register_card(&report, None, false, clock);
                vec![
                    card("Pictures", gallery(&report.media, false)),
                    trn_details::read_only(&report, clock),
                    register,
                ]
            })
        }
        kind if SubjectKind::PROOFS.contains(&kind) => {
            let proof = functions::proofs::view_proof(id.into()).await?;
            Box::new(move || {
                let checks = proof
                    .internal
                    .as_ref()
                    .map(|findings| proof_details::checks(findings, ()));
                let pages = card_with(
                    "Pages",
                    status_badge(proof.summary.status),
                    gallery(&proof.media, false),
                );
                vec![
                    pages,
                    proof_details::stated(&proof, clock),
                    checks.into_any(),
                    proof_details::company(&proof).into_any(),
                ]
            })
        }
        SubjectKind::Hit => {
            let hit = functions::screening::view_hit(id.into()).await?;
            Box::new(move || {
                let decision = card("Decision", hit_decision::outcome(&hit, clock));
                vec![
                    hit_comparison::reasons(&hit),
                    hit_comparison::person(&hit),
                    hit_comparison::entry(&hit),
                    decision,
                    hit_decision::earlier_decisions(&hit, Some(clock)).into_any(),
                ]
            })
        }
        _ => of_report(functions::reports::view_report(file.report_id.unwrap_or(id.into())).await?),
    })
}

fn of_report(report: ReportView) -> Body {
    Box::new(move || {
        let checks = report
            .internal
            .as_ref()
            .map(|internal| checks::expanded_card(&internal.analysis));
        vec![
            concerns::of_report(&report),
            card("Pictures", gallery(&report.summary.media, false)),
            card_with(
                "Details",
                status_badge(report.summary.status),
                fields::read_only(&report),
            ),
            checks.into_any(),
            findings::request_card(&report),
        ]
    })
}

/// All of the person's, whenever they were opened. A case's own status says nothing of a later hit.
fn hits_table(hits: &[Hit], clock: Clock) -> Option<AnyView> {
    let row = |hit: &Hit| {
        let decided = hit
            .decided_at
            .map(|at| format!("{}, {}", hit_comparison::decider(hit), clock.exact(at)));
        vec![
            text(hit_comparison::listed_name(hit)),
            text(&hit.list),
            status_badge(hit.status),
            text_or_dash(decided),
            view! { <span class="prose-cell">{text_or_dash(hit.comment.clone())}</span> }
                .into_any(),
        ]
    };
    let columns = ["Listed as", "List", "Status", "Decided", "Comment"].map(column);
    (!hits.is_empty()).then(|| {
        card(
            "Watchlist hits",
            table(&columns, hits.iter().map(row).collect()),
        )
    })
}

/// Oldest first, with exact times, as a reader on paper needs them.
fn timeline_table(file: &CaseFile, clock: Clock) -> AnyView {
    let rows = file.timeline.iter().rev().map(|event| {
        vec![
            text(clock.exact(event.at)),
            text(&event.title),
            text(&event.by),
            text_or_dash(event.note.clone()),
        ]
    });
    card(
        "Timeline",
        table(&["When", "What", "Who", "Note"].map(column), rows.collect()),
    )
}
