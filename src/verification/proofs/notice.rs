//! Telling the merchant and the customer what was decided about a proof.

use chrono::{DateTime, Utc};
use serde::Serialize;
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::list;
use crate::kernel::ids::{IdentityId, ReportId, RequestId};
use crate::platform::messaging::MessagePurpose;
use crate::platform::webhooks::{self, Heading, WebhookEvent};
use crate::tenancy::branding::Letter;
use crate::verification::notices::{self, RequestContext};
use crate::verification::records::{
    Mode, Proof, ReportStatus, Request, RequestOutcome, RequestType, Statement,
};
use crate::{Platform, Result, say};

/// The body of a webhook on the topic `proofs`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProofEvent {
    /// `proof.cleared` or `proof.rejected`.
    pub event: WebhookEvent,
    pub occurred_at: DateTime<Utc>,
    pub request_id: RequestId,
    /// The proof's.
    pub result_id: ReportId,
    #[serde(rename = "type")]
    pub kind: RequestType,
    pub required: bool,
    pub stated: Statement,
    pub identity_id: Option<IdentityId>,
    pub reference_number: Option<String>,
    pub rejection_reason: Option<String>,
    /// No new try may follow this rejection.
    #[serde(rename = "final")]
    pub is_final: bool,
    /// This rejection takes an earlier clearance back.
    pub retracted: bool,
    /// The request's, after this event. Only `verified` means that all it requires is cleared.
    pub outcome: RequestOutcome,
    #[serde(flatten)]
    pub context: RequestContext,
}

/// A merchant that has lost its access hears nothing.
pub(super) async fn publish(
    conn: &mut PgConnection,
    platform: &Platform,
    proof: &Proof,
    request: &Request,
    is_retracted: bool,
) -> Result<()> {
    match request.is_granted(conn).await? {
        true => publish_regardless(conn, platform, proof, request, is_retracted).await,
        false => Ok(()),
    }
}

pub(super) async fn publish_regardless(
    conn: &mut PgConnection,
    platform: &Platform,
    proof: &Proof,
    request: &Request,
    retracted: bool,
) -> Result<()> {
    let is_cleared = proof.status == ReportStatus::Cleared;
    let reason = proof.details.rejection.as_ref().filter(|_| !is_cleared);
    let body = ProofEvent {
        event: if is_cleared {
            WebhookEvent::ProofCleared
        } else {
            WebhookEvent::ProofRejected
        },
        occurred_at: platform.now(),
        request_id: request.id,
        result_id: proof.id,
        kind: proof.kind,
        required: proof.is_required,
        stated: list::row(proof, request).stated,
        identity_id: request.identity_id,
        reference_number: request.details.reference_number.clone(),
        rejection_reason: reason.map(|wording| wording.text_in("en").into()),
        is_final: proof.is_final,
        retracted,
        outcome: request.outcome(conn).await?,
        context: RequestContext::new(platform, request.details.metadata.clone()),
    };
    let heading = Heading {
        event: body.event,
        request: Some(request.id),
        identity: request.identity_id,
    };
    webhooks::publish(
        conn,
        platform,
        request.tenant,
        &proof.customer.key,
        heading,
        &body,
    )
    .await
}

/// `request` is as the rejection has left it. Nobody is written to about a request that has ended for another reason.
pub(super) async fn tell_of_rejection(
    conn: &mut PgConnection,
    platform: &Platform,
    proof: &Proof,
    request: &Request,
) -> Result<()> {
    let report = request.report(conn).await?;
    let may_retry = request
        .due_proofs(&report, platform.now())
        .any(|due| due.kind == proof.kind);
    if !request.is_granted(conn).await? || !(may_retry || proof.is_final) {
        return Ok(());
    }
    let write = || {
        let (merchant, reason) = (
            &request.organisation,
            proof.rejection_for_customer().unwrap_or_default(),
        );
        let subject = say!("mail-proof-rejected-subject", proof = proof.kind.noun());
        // An SMS has no subject.
        let letter = Letter::new(subject.clone(), format!("{subject}. {reason}"));
        match (may_retry, request.mode) {
            (true, Mode::Full) => {
                notices::with_way_back(letter, platform, request, say!("mail-proof-retry"))
            }
            (true, Mode::InPerson) => {
                letter.paragraph(say!("mail-retry-in-person", merchant = merchant))
            }
            (false, _) if proof.is_required => {
                letter.paragraph(say!("rejected-final", merchant = merchant, scope = "final"))
            }
            (false, _) => letter.paragraph(say!("proof-optional", merchant = merchant)),
        }
    };
    request
        .send(conn, platform, MessagePurpose::Decision, write)
        .await
}
