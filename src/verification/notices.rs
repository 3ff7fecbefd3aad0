//! Telling the merchant, by webhook, and the customer, by message, what was decided.
//!
//! Start with `publish`, then `tell_customer`.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::ids::{IdentityId, ReportId, RequestId, TenantId};
use crate::kernel::language::yes_or_no;
use crate::platform::crypto::PersonKey;
use crate::platform::messaging::MessagePurpose;
use crate::platform::webhooks::{self, Heading};
use crate::tenancy::branding::Letter;
use crate::verification::records::{
    DocumentType, Mode, Report, ReportDetails, ReportStatus, Request, RequestOutcome,
    RetractionCause,
};
use crate::{Platform, Result, say};

/// What every webhook about a request carries, beside its id, its outcome and its reference number.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct RequestContext {
    /// As it was given to `initiate`.
    #[schema(value_type = Object)]
    pub metadata: Map<String, Value>,
    /// False in a sandbox.
    pub livemode: bool,
}

impl RequestContext {
    pub(crate) fn new(platform: &Platform, metadata: Map<String, Value>) -> Self {
        Self {
            metadata,
            livemode: !platform.settings.sandbox,
        }
    }
}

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
    #[serde(flatten)]
    pub context: RequestContext,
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
        // A merchant may pass it on, so it names no watchlist.
        let english = platform.settings.languages.english();
        details.rejection_reason = Some(english.during(|| say!("rejection-retracted")));
    }
    let outcome = DecisionEvent {
        event: retraction.map_or(report.status, |_| ReportStatus::Rejected),
        occurred_at: platform.now(),
        request_id: request.id,
        result_id: request.result_id(),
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
        context: RequestContext::new(platform, request.details.metadata.clone()),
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
    if let Some(request) = request {
        let write = || with_next_step(news(report), platform, report, request);
        return request
            .send(conn, platform, MessagePurpose::Decision, write)
            .await;
    }
    let Some(to) = report.details.person.contact.primary() else {
        return Ok(());
    };
    let language = Request::language_of(conn, platform, &report.customer).await?;
    let letter = language.during(|| news(report));
    letter
        .send(conn, platform, platform.operator, &report.customer.key, to)
        .await
}

fn news(report: &Report) -> Letter {
    match report.details.rejection_for_customer() {
        None => Letter::new(say!("mail-cleared-subject"), say!("mail-cleared")),
        Some(reason) => Letter::new(say!("mail-rejected-subject"), reason),
    }
}

fn with_next_step(
    letter: Letter,
    platform: &Platform,
    report: &Report,
    request: &Request,
) -> Letter {
    let (merchant, scope) = (&request.organisation, report.retry_scope().as_str());
    let is_in_person = request.mode == Mode::InPerson;
    let invitation = match report.status {
        ReportStatus::Cleared if !is_in_person && request.wants_trn(report) => {
            say!("mail-cleared-trn", merchant = merchant)
        }
        ReportStatus::Cleared if !is_in_person && request.is_customers_turn(report) => {
            say!("mail-cleared-proofs", merchant = merchant)
        }
        ReportStatus::Cleared if !request.has_required_proofs() => {
            return letter.paragraph(say!("mail-cleared-not-all", merchant = merchant));
        }
        ReportStatus::Cleared => return letter.paragraph(nothing_more(platform, request)),
        _ if !report.may_try_again() => {
            return letter.paragraph(say!("rejected-final", merchant = merchant, scope = "final"));
        }
        _ if is_in_person => {
            return letter.paragraph(say!("mail-retry-in-person", merchant = merchant));
        }
        _ => say!("mail-retry", scope = scope),
    };
    with_way_back(letter, platform, request, invitation)
}

/// Leads the customer back to their link, unless that is the merchant's to pass on.
pub(crate) fn with_way_back(
    letter: Letter,
    platform: &Platform,
    request: &Request,
    invitation: String,
) -> Letter {
    match request.details.withholds_link {
        true => letter.paragraph(say!("mail-at-merchant", merchant = &request.organisation)),
        false => letter.paragraph(invitation).link(request.url(platform)),
    }
}

fn nothing_more(platform: &Platform, request: &Request) -> String {
    let alone = yes_or_no(request.is_the_operators(platform));
    say!(
        "mail-cleared-done",
        merchant = &request.organisation,
        alone = alone
    )
}

/// For a request that a proof has completed.
pub(crate) async fn tell_of_completion(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<()> {
    let write = || {
        Letter::new(say!("mail-complete-subject"), say!("mail-complete"))
            .paragraph(nothing_more(platform, request))
    };
    request
        .send(conn, platform, MessagePurpose::Decision, write)
        .await
}
