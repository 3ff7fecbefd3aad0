//! Carries out a plan.

use sqlx::PgConnection;

use super::plan::{Merging, Plan};
use super::transfer;
use crate::kernel::ids::MediaId;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::{Copies, store::Slot};
use crate::verification::analysis::faces;
use crate::verification::completion;
use crate::verification::gate::Pass;
use crate::verification::notices;
use crate::verification::records::{
    Record, Report, ReportStatus, RequestStatus, Reviewed, outcome,
};
use crate::verification::reports::{clear, delete, screen_soon};
use crate::verification::trn::link;
use crate::{Member, Platform, Result};

/// `passed` is the gate's pass and its remarks, if the plan has a case. Returns the pictures whose files
/// are to be discarded after the commit.
pub(super) async fn apply(
    conn: &mut PgConnection,
    platform: &Platform,
    reviewer: &Member,
    plan: Plan,
    passed: Option<(Pass, Vec<String>)>,
    copies: &mut Copies,
) -> Result<Vec<MediaId>> {
    let (pass, remarks) = passed.unzip();
    let Plan {
        mut primary,
        merging,
        deleting,
        owner,
        ..
    } = plan;
    faces::lock(conn).await?;
    let mut replaced = Vec::new();
    if let Some(owner) = &owner {
        replaced = transfer::report(conn, platform, &mut primary, owner, copies).await?;
    }
    primary.save(conn, platform).await?;
    completion::approve_waiting_requests(conn, platform, &primary).await?;

    let merged: Vec<String> = merging
        .iter()
        .map(|merging| merging.report.id.to_string())
        .collect();
    for merging in merging {
        take_in(
            conn,
            platform,
            reviewer,
            &primary,
            merging,
            pass.as_ref(),
            copies,
        )
        .await?;
    }
    screen_soon(conn, primary.id).await?;
    // Afresh, since deleting one also deletes its copies.
    for report in deleting {
        let mut report = Report::peek(conn, platform, report.id).await?;
        delete::delete(conn, platform, reviewer, &mut report).await?;
    }
    if !merged.is_empty() {
        let mut note = format!("Merged in: {}.", merged.join(", "));
        if let Some(owner) = owner {
            note += &format!(" Passed from a temporary customer to {}.", owner.id);
        }
        for remark in remarks.into_iter().flatten() {
            note += &format!(" {remark}");
        }
        primary
            .remark(conn, platform, reviewer.actor, &note)
            .await?;
        Entry::by(reviewer, Action::ReportMerged, primary.id)
            .with_detail(note)
            .record(conn, platform)
            .await?;
    }
    Ok(replaced)
}

async fn take_in(
    conn: &mut PgConnection,
    platform: &Platform,
    reviewer: &Member,
    primary: &Report,
    merging: Merging,
    pass: Option<&Pass>,
    copies: &mut Copies,
) -> Result<()> {
    let mut report = merging.report;
    for picture in merging.pictures {
        let slot = Slot {
            report: primary.id,
            attempt: primary.attempt,
            merged_from: Some(report.id),
        };
        transfer::picture(
            conn,
            platform,
            &report,
            picture,
            &primary.customer,
            slot,
            copies,
        )
        .await?;
    }
    for mut request in merging.requests {
        request.move_to(conn, primary.id, &primary.customer).await?;
        outcome::refresh(conn, platform, primary.customer.id).await?;
        request.emit_grants(conn, platform).await?;
        request
            .entry(reviewer.actor, Action::RequestMoved)
            .with_detail("Its report was merged into another.")
            .record(conn, platform)
            .await?;
        if primary.status == ReportStatus::Cleared
            && request.status == RequestStatus::AwaitingClearance
            && let Some(pass) = pass
        {
            clear::tell_of_clearance(conn, platform, primary, &mut request, pass).await?;
            notices::tell_customer(conn, platform, primary, Some(&request)).await?;
        }
    }
    let note = format!("Merged into {}.", primary.id);
    let (next, by) = (ReportStatus::Duplicated, reviewer.actor);
    report
        .advance(conn, platform, next, by, Some(&note))
        .await?;
    link::close_with(conn, platform, &report).await?;
    sqlx::query!(
        "update reports set merged_into = case when $1 in (id, merged_into) then $2 else merged_into end,
                            shared_from = case when shared_from = $1 then nullif($2, id) else shared_from end
         where id = $1 or merged_into = $1 or shared_from = $1",
        report.id.uuid(),
        primary.id.uuid()
    )
    .execute(&mut *conn)
    .await?;
    Entry::by(reviewer, Action::ReportDuplicated, report.id)
        .with_detail(note)
        .record(conn, platform)
        .await
}
