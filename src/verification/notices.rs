//! Telling the merchant, by webhook, and the customer, by message, what was decided.
//!
//! Start with `publish`, then `tell_customer`.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::ids::{IdentityId, ReportId, RequestId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::platform::messaging::{self, Message, MessagePurpose};
use crate::platform::webhooks::{self, Heading};
use crate::verification::records::{
    DocumentType, Mode, Report, ReportDetails, ReportStatus, Request, RequestOutcome,
    RetractionCause, RetryScope,
};
use crate::{Platform, Result};

/// The `rejectionReason` of every retraction. A merchant may pass it on, so it names no watchlist.
pub(crate) const REASON: &str = "This verification no longer stands.";

/// The body of a webhook.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Outcome)]
pub struct DecisionEvent {
    /// `cleared` or `rejected`.
    pub event: ReportStatus,
    pub occurred_at: DateTime<Utc>,
    pub request_id: RequestId,
    /// The id that `initiate` returned.
    pub result_id: ReportId,
    pub identity_id: Option<IdentityId>,
    pub reference_number: Option<String>,
    pub trn: Option<String>,
    pub first_name: Option<String>,
    pub last_name: Option<String>,
    pub document_type: Option<DocumentType>,
    pub document_number: Option<String>,
    pub issue_date: Option<NaiveDate>,
    pub expiry_date: Option<NaiveDate>,
    pub issuing_authority: Option<String>,
    pub rejection_reason: Option<String>,
}

/// The body of a webhook for a decision.
#[derive(Serialize, ToSchema)]
#[schema(as = Announcement)]
pub struct DecisionWebhook {
    #[serde(flatten)]
    pub outcome: DecisionEvent,
    /// Only on a rejection that the customer cannot answer with a new try.
    #[serde(rename = "final", default, skip_serializing_if = "std::ops::Not::not")]
    pub is_final: bool,
    /// The request's, after this event.
    #[serde(rename = "outcome")]
    pub request_outcome: RequestOutcome,
    /// Only on a rejection that takes an earlier `cleared` back.
    #[serde(rename = "retracted", skip_serializing_if = "std::ops::Not::not")]
    pub is_retracted: bool,
    #[serde(rename = "retractionCause", skip_serializing_if = "Option::is_none")]
    pub retraction_cause: Option<RetractionCause>,
}

impl DecisionWebhook {
    pub(crate) async fn publish(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: TenantId,
        key: &PersonKey,
    ) -> Result<()> {
        let heading = Heading {
            event: self.outcome.event.as_str().parse()?,
            request: Some(self.outcome.request_id),
            identity: self.outcome.identity_id,
        };
        webhooks::publish(conn, platform, tenant, key, heading, self).await
    }
}

/// A `retraction` goes out as a final rejection, which every receiver understands.
pub(crate) async fn publish(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    request: &Request,
    retraction: Option<RetractionCause>,
) -> Result<()> {
    let mut details = match report.status {
        ReportStatus::Deleted => ReportDetails::default(),
        _ => report.details.clone(),
    };
    if retraction.is_some() {
        details.rejection_reason = Some(REASON.into());
    }
    let outcome = DecisionEvent {
        event: retraction.map_or(report.status, |_| ReportStatus::Rejected),
        occurred_at: platform.now(),
        request_id: request.id,
        result_id: request.promised_report_id,
        identity_id: request.identity_id,
        reference_number: request.details.reference_number.clone(),
        trn: details.trn,
        first_name: details.person.biography.first_name,
        last_name: details.person.biography.last_name,
        document_type: report.document_type,
        document_number: details.document.id_number,
        issue_date: details.document.issue_date,
        expiry_date: details.document.expiration_date,
        issuing_authority: details.document.issuer,
        rejection_reason: details.rejection_reason,
    };
    let announcement = DecisionWebhook {
        outcome,
        is_final: retraction.is_some()
            || (report.status == ReportStatus::Rejected && !report.may_try_again()),
        request_outcome: request.outcome(conn).await?,
        is_retracted: retraction.is_some(),
        retraction_cause: retraction,
    };
    announcement
        .publish(conn, platform, request.tenant, &report.customer.key)
        .await
}

/// After a merge, requests with different contacts wait on one report, and each contact is told once.
pub(crate) async fn tell_customers(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    requests: &[Request],
) -> Result<()> {
    if requests.is_empty() {
        return tell_customer(conn, platform, report, None).await;
    }
    let mut told = BTreeSet::new();
    for request in requests {
        let contact = request.details.contact.primary();
        if told.insert(contact.map(|contact| contact.as_str().to_owned())) {
            tell_customer(conn, platform, report, Some(request)).await?;
        }
    }
    Ok(())
}

/// `request` is the one that still waits on the report, unless the merchant withdrew it.
pub(crate) async fn tell_customer(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    request: Option<&Request>,
) -> Result<()> {
    let contact = request.map_or(&report.details.person.contact, |request| {
        &request.details.contact
    });
    let Some(to) = contact.primary() else {
        return Ok(());
    };
    let (subject, news) = match &report.details.rejection_reason {
        None => ("Your identity is verified", "Your identity is verified."),
        Some(reason) => ("We could not verify your identity", reason.as_str()),
    };
    let next = match request {
        None => String::new(),
        Some(request)
            if report.status == ReportStatus::Cleared
                && request.mode == Mode::Full
                && request.wants_trn(report) =>
        {
            format!(
                "{} also asked for your TRN. If you have not yet sent your TRN card or letter, do so here:\n{}",
                request.organisation,
                request.url(platform)
            )
        }
        Some(request) if report.status == ReportStatus::Cleared => {
            let merchant = &request.organisation;
            format!("We have told {merchant}. You need do nothing more.")
        }
        Some(request) if !report.may_try_again() => {
            format!(
                "{} If you have questions, contact {}.",
                RetryScope::Final.sentence(),
                request.organisation
            )
        }
        Some(request) if request.mode == Mode::InPerson => {
            format!("Please visit {} to try again.", request.organisation)
        }
        Some(request) => format!(
            "{} You can try again within three days:\n{}",
            report.retry_scope().sentence(),
            request.url(platform)
        ),
    };
    let body = format!("{news}\n\n{next}").trim_end().to_owned();
    let message = Message::new(to, subject, body);
    match request {
        Some(request) => {
            request
                .send(conn, platform, MessagePurpose::Decision, message)
                .await
        }
        None => messaging::send(conn, platform, &report.customer.key, message).await,
    }
}
