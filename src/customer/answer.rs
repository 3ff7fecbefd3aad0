//! Consenting, refusing, or sharing a clearance that the customer already holds.

use super::{Answer, visit::Visit};
use crate::{Caller, Error, Platform, Result, reports::outcome, requests::RequestStatus};

pub async fn answer_request(
    platform: &Platform,
    caller: &Caller,
    token: String,
    answer: Answer,
) -> Result<()> {
    let mut visit = Visit::proven(platform, caller, &token).await?;
    if visit.request.status != RequestStatus::Pending {
        return Err(Error::conflict("You have already answered this request."));
    }
    let action = match answer {
        Answer::Refuse => {
            visit.request.advance(RequestStatus::Denied)?;
            visit.request.save(&mut visit.tx).await?;
            "request.refused"
        }
        Answer::Consent => {
            visit.request.grant_access(&mut visit.tx, platform).await?;
            "request.consented"
        }
        Answer::Share => {
            share(&mut visit).await?;
            "request.shared"
        }
    };
    visit.finish_request(action).await
}

/// The clearance takes the place of the empty report that came with the request.
async fn share(visit: &mut Visit<'_>) -> Result<()> {
    let clearance = visit.clearance().await?;
    let clearance = clearance.ok_or_else(|| {
        Error::conflict("You have no valid verification to share. Please send your ID.")
    })?;
    visit.request.report_id = clearance.id;
    visit
        .request
        .grant_access(&mut visit.tx, visit.platform)
        .await?;
    sqlx::query!("delete from reports where id = $1", visit.report.id.uuid())
        .execute(&mut *visit.tx)
        .await?;
    outcome::tell_merchant(
        &mut visit.tx,
        visit.platform,
        &clearance,
        &mut visit.request,
    )
    .await
}
