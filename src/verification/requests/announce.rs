//! What follows when a request is opened or its outcome changes: the merchant is told, and a lapse may bring a new
//! request. `records/outcome.rs` notes each change in the transaction that makes it, and this job acts on the notes.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::ask_again::ask_again;
use crate::kernel::caller::Unattended;
use crate::kernel::ids::{FlowId, IdentityId, ReportId, RequestId};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::webhooks::{self, Heading, WebhookEvent};
use crate::verification::notices::RequestContext;
use crate::verification::records::{Record, Request, RequestOutcome, RetractionCause};
use crate::{Platform, Result};

/// The body of a webhook on the topic `requests`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RequestEvent {
    /// `request.opened` for a new request, and otherwise `request.` and the outcome.
    pub event: WebhookEvent,
    /// Calls may arrive out of order: the one with the latest time counts.
    pub occurred_at: DateTime<Utc>,
    pub request_id: RequestId,
    /// The id that `initiate` returned.
    pub result_id: ReportId,
    pub identity_id: Option<IdentityId>,
    pub reference_number: Option<String>,
    pub outcome: RequestOutcome,
    /// Null for a new request.
    pub previous_outcome: Option<RequestOutcome>,
    /// Only when `outcome` is `retracted`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub retraction_cause: Option<RetractionCause>,
    pub flow_id: Option<FlowId>,
    /// The lapsed request that this one was made to follow.
    pub follows_request_id: Option<RequestId>,
    #[serde(flatten)]
    pub context: RequestContext,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct AnnounceChanges {
    id: RequestId,
}

pub(crate) async fn announce_soon(conn: &mut PgConnection, id: RequestId) -> Result<()> {
    jobs::enqueue(conn, AnnounceChanges { id }).await
}

impl Job for AnnounceChanges {
    const NAME: &'static str = "announce_outcome_changes";

    fn place(&self) -> Place {
        Place::of(JobClass::Webhooks)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        let request = Request::lock(&mut tx, platform, self.scope(), self.id).await?;
        let changes = sqlx::query!(
            "with taken as (delete from outcome_changes where request_id = $1 returning *)
             select c.previous, c.outcome, c.occurred_at, q.retraction_cause
             from taken c join requests q on q.id = c.request_id where c.previous is distinct from c.outcome order by c.position",
            self.id.uuid()
        );
        for change in changes.fetch_all(&mut *tx).await? {
            let outcome = change.outcome.parse()?;
            let previous_outcome = change
                .previous
                .map(|previous| previous.parse())
                .transpose()?;
            let cause = change
                .retraction_cause
                .filter(|_| outcome == RequestOutcome::Retracted);
            let event = RequestEvent {
                event: match previous_outcome {
                    None => WebhookEvent::RequestOpened,
                    Some(_) => format!("request.{outcome}").parse()?,
                },
                occurred_at: change.occurred_at,
                request_id: request.id,
                result_id: request.result_id(),
                identity_id: request.identity_id,
                reference_number: request.details.reference_number.clone(),
                outcome,
                previous_outcome,
                retraction_cause: cause.map(|cause| cause.parse()).transpose()?,
                flow_id: request.details.flow.as_ref().and_then(|flow| flow.id),
                follows_request_id: request.details.follows,
                context: RequestContext::new(platform, request.details.metadata.clone()),
            };
            let heading = Heading {
                event: event.event,
                request: Some(request.id),
                identity: request.identity_id,
            };
            let key = &request.customer.key;
            webhooks::publish(&mut tx, platform, request.tenant, key, heading, &event).await?;
            if outcome == RequestOutcome::Lapsed {
                ask_again(&mut tx, platform, &request).await?;
            }
        }
        Ok(tx.commit().await?)
    }
}
