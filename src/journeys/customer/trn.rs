//! The Taxpayer Registration Number (TRN) that a request asks for, when the customer's ID does not give it.

use super::visit::Visit;
use crate::say;
use crate::verification::records::RequestStatus;
use crate::verification::trn::{TrnSubmission, submit};
use crate::{Caller, Error, Platform, Result};

async fn asked<'a>(platform: &'a Platform, caller: &Caller, token: &str) -> Result<Visit<'a>> {
    let visit = Visit::proven(platform, caller, token).await?;
    match visit.request.status == RequestStatus::AwaitingClearance
        && visit.request.wants_trn(&visit.report)
    {
        true => Ok(visit),
        false => Err(Error::conflict(say!("trn-unneeded"))),
    }
}

pub async fn submit_trn(
    platform: &Platform,
    caller: &Caller,
    token: String,
    submission: TrnSubmission,
) -> Result<()> {
    // Checked once before the slow look at the picture, which holds no lock, and again after it.
    let visit = asked(platform, caller, &token).await?;
    visit.tx.rollback().await?;
    let prepared = submit::prepare(platform, &visit.request.customer, submission).await?;
    let visit = asked(platform, caller, &token).await?;
    let (mut tx, request) = (visit.tx, Some(&visit.request));
    let (customer, contact) = (
        &visit.request.customer,
        visit.request.details.contact.clone(),
    );
    submit::submit(&mut tx, platform, customer, contact, request, prepared).await?;
    Ok(tx.commit().await?)
}
