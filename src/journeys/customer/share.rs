//! Answering a request with an earlier clearance: at once if nothing speaks against it, and otherwise
//! through a reviewer.

use super::{Agreement, Clearance, answer::unanswered, visit::Visit};
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::media::Copies;
use crate::verification::gate::{self, Case, Judgement, Pass, ServiceAnswers};
use crate::verification::records::{PersonalInfo, Report, ReportDetails, pictures};
use crate::verification::reports::{
    clear,
    submit::{self, Channel},
};
use crate::{Actor, Caller, Error, Platform, Result, say};

pub(super) async fn share(
    platform: &Platform,
    caller: &Caller,
    token: &str,
    agreement: &Agreement,
) -> Result<()> {
    let (mut answers, mut copies) = Default::default();
    loop {
        let visit = try_sharing(
            platform,
            caller,
            token,
            agreement,
            &mut answers,
            &mut copies,
        )
        .await?;
        if let Some(visit) = visit.cover(&mut copies).await? {
            return visit.finish_request(Action::RequestShared).await;
        }
    }
}

async fn try_sharing<'a>(
    platform: &'a Platform,
    caller: &Caller,
    token: &str,
    agreement: &Agreement,
    answers: &mut ServiceAnswers,
    copies: &mut Copies,
) -> Result<Visit<'a>> {
    let (mut visit, clearance) = loop {
        let mut visit = unanswered(platform, caller, token).await?;
        visit.require_answers()?;
        identities::lock_person(&mut visit.tx, visit.request.customer.id).await?;
        let clearance = visit.clearance().await?;
        let clearance = clearance.ok_or_else(|| Error::conflict(say!("share-none")))?;
        let covered = answers
            .cover(visit.tx, platform, &Case::new(&clearance, [&visit.request]))
            .await;
        // The customer is told of no compliance service.
        let covered = covered.map_err(|error| match error.code() {
            Some(_) => Error::Unavailable(error.to_string()),
            None => error,
        });
        if let Some(tx) = covered? {
            visit.tx = tx;
            break (visit, clearance);
        }
    };
    visit
        .record_consent(caller, agreement, Some(&Clearance::of(&clearance)))
        .await?;
    let case = Case::new(&clearance, [&visit.request]);
    let judgement = gate::judge(&mut visit.tx, platform, &case, answers).await?;
    match judgement.pass_unattended() {
        Some(pass) => approve(&mut visit, &clearance, &pass).await?,
        None => {
            send_to_reviewer(&mut visit, caller, clearance, answers, &judgement, copies).await?
        }
    }
    Ok(visit)
}

/// The clearance takes the place of the empty report that came with the request.
async fn approve(visit: &mut Visit<'_>, clearance: &Report, pass: &Pass) -> Result<()> {
    let (conn, platform, request) = (&mut *visit.tx, visit.platform, &mut visit.request);
    request
        .move_to(conn, clearance.id, &clearance.customer)
        .await?;
    request.grant_access(conn, platform).await?;
    sqlx::query!("delete from reports where id = $1", visit.report.id.uuid())
        .execute(&mut *conn)
        .await?;
    clear::tell_of_clearance(conn, platform, clearance, request, pass).await
}

/// The request's own report becomes a copy of the clearance, and is decided like any other. So the
/// merchant sees nothing cleared meanwhile, and a rejection leaves the earlier merchants alone.
async fn send_to_reviewer(
    visit: &mut Visit<'_>,
    caller: &Caller,
    clearance: Report,
    answers: &ServiceAnswers,
    judgement: &Judgement,
    copies: &mut Copies,
) -> Result<()> {
    let by = visit.actor();
    let (conn, platform, copy) = (&mut *visit.tx, visit.platform, &mut visit.report);
    let shown = (
        pictures::own(conn, &clearance).await?,
        &clearance.customer.key,
    );
    pictures::attach_copies(conn, platform, copy, shown, copies).await?;
    let first_cleared_at = clearance.verified_since();
    let (own, shared) = (std::mem::take(&mut copy.details), clearance.details);
    copy.document_type = clearance.document_type;
    copy.details = ReportDetails {
        first_cleared_at,
        requested_name: own.requested_name,
        reference_number: own.reference_number,
        person: PersonalInfo {
            contact: own.person.contact,
            ..shared.person
        },
        ..shared
    };
    answers.keep_on(copy);
    sqlx::query!(
        "update reports set shared_from = $2 where id = $1",
        copy.id.uuid(),
        clearance.id.uuid()
    )
    .execute(&mut *conn)
    .await?;

    visit.request.grant_access(conn, platform).await?;
    let channel = Channel::Browser {
        user_agent: caller.user_agent.as_deref(),
    };
    submit::submit(conn, platform, copy, by, channel).await?;
    let concerns = judgement.concerns().iter();
    let titles: Vec<&str> = concerns.map(|concern| concern.title.as_str()).collect();
    let (source, titles) = (clearance.id, titles.join("; "));
    let note = format!("Shared from report {source}, and held for: {titles}.");
    copy.remark(conn, platform, Actor::System, &note).await
}
