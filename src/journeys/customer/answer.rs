//! Consenting, refusing, or sharing a clearance that the customer already holds.

use super::{Answer, share, visit::Visit};
use crate::platform::audit::Action;
use crate::verification::records::RequestStatus;
use crate::{Caller, Error, Platform, Result};

pub async fn answer_request(
    platform: &Platform,
    caller: &Caller,
    token: String,
    answer: Answer,
) -> Result<()> {
    if answer == Answer::Share {
        return share::share(platform, caller, &token).await;
    }
    let mut visit = unanswered(platform, caller, &token).await?;
    if answer == Answer::Refuse {
        visit.request.refuse(&mut visit.tx, platform).await?;
        return visit.finish_request(Action::RequestRefused).await;
    }
    visit.request.grant_access(&mut visit.tx, platform).await?;
    visit.finish_request(Action::RequestConsented).await
}

pub(super) async fn unanswered<'a>(
    platform: &'a Platform,
    caller: &Caller,
    token: &str,
) -> Result<Visit<'a>> {
    let visit = Visit::proven(platform, caller, token).await?;
    match visit.request.status {
        RequestStatus::Pending => Ok(visit),
        _ => Err(Error::conflict("You have already answered this request.")),
    }
}
