//! Answering the flow's questions, and then consenting, refusing, or sharing a clearance that the customer holds.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Agreement, Answer, share, visit::Visit};
use crate::platform::audit::Action;
use crate::verification::records::RequestStatus;
use crate::{Caller, Error, Platform, Result, say};

/// By the questions' ids. They can be changed until the customer agrees, and only then does the merchant see them.
pub async fn answer_questions(
    platform: &Platform,
    caller: &Caller,
    token: String,
    answers: BTreeMap<String, Value>,
) -> Result<()> {
    let mut visit = unanswered(platform, caller, &token).await?;
    let details = &mut visit.request.details;
    details.answers = Some(details.flow().read_answers(&answers)?);
    visit.request.save_details(&mut visit.tx).await?;
    visit.finish_request(Action::RequestAnswered).await
}

/// For a flow that has no box to tick. The consent is recorded with the text as it stands.
pub async fn answer_request(
    platform: &Platform,
    caller: &Caller,
    token: String,
    answer: Answer,
) -> Result<()> {
    answer_with(platform, caller, token, answer, Agreement::default()).await
}

pub async fn answer_with(
    platform: &Platform,
    caller: &Caller,
    token: String,
    answer: Answer,
    agreement: Agreement,
) -> Result<()> {
    if answer == Answer::Share {
        return share::share(platform, caller, &token, &agreement).await;
    }
    let mut visit = unanswered(platform, caller, &token).await?;
    if answer == Answer::Refuse {
        visit.request.refuse(&mut visit.tx, platform).await?;
        return visit.finish_request(Action::RequestRefused).await;
    }
    visit.require_answers()?;
    visit.record_consent(caller, &agreement, None).await?;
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
        _ => Err(Error::conflict(say!("consent-answered"))),
    }
}
