//! How the operator wants cases reviewed: service levels, claims, tries, second approval, and reasons.
//!
//! Start with [`Policy`]. `reasons.rs` holds what each rejection tells the customer.

pub(crate) mod reasons;
mod rewrite;

pub use reasons::{
    Reason, ReasonChange, ReasonTranslation, Reasons, change_reason, list_reasons, translate_reason,
};
pub use rewrite::{RejectionDraft, Rewritten, rewrite_reason};

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::ids::TenantId;
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::{Action, Entry};
use crate::verification::records;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

/// Thirty days.
const LONGEST_SERVICE_MINUTES: i32 = 43_200;

words! {
    /// Why a decision may need a second person.
    #[schema(as = Ground)]
    ApprovalReason {
        Override = "override", "Overriding a duplicate";
        FailedCheck = "failedCheck", "Clearing against a failed check";
        Merge = "merge", "Merging reports";
        Recovery = "recovery", "Resolving a recovery";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Policy {
    /// How long a case may wait, unless its merchant has a level of its own.
    pub service_minutes: i32,
    /// How long a claim lasts after its holder last opened the case.
    pub claim_minutes: i32,
    /// A rejection of the last try is final, whatever its reason.
    pub most_tries: i32,
    /// What waits for a second person. Empty unless set.
    pub second_approval: Vec<ApprovalReason>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PolicyView {
    #[serde(flatten)]
    pub policy: Policy,
    /// Every tenant, the operator first.
    pub service_levels: Vec<ServiceLevel>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ServiceLevel {
    pub tenant_id: TenantId,
    pub name: String,
    /// Null where the policy's own applies.
    pub service_minutes: Option<i32>,
}

pub(crate) fn require_manager(caller: &Caller) -> Result<&Member> {
    caller.require_staff(
        Privilege::ManageReview,
        "Only the operator sets how cases are reviewed.",
    )
}

pub(crate) async fn load(conn: &mut PgConnection) -> Result<Policy> {
    let row = sqlx::query!(
        "select service_minutes, claim_minutes, most_tries, second_approval from review_policy"
    );
    let row = row.fetch_one(conn).await?;
    let reasons = row.second_approval.iter().map(|reason| reason.parse());
    Ok(Policy {
        service_minutes: row.service_minutes,
        claim_minutes: row.claim_minutes,
        most_tries: row.most_tries,
        second_approval: reasons.collect::<Result<_>>()?,
    })
}

/// All staff may read the policy that they work under.
pub async fn view_policy(platform: &Platform, caller: &Caller) -> Result<PolicyView> {
    records::require_reviewer(caller, Privilege::ListReports)?;
    let mut conn = platform.db.acquire().await?;
    let tenants = sqlx::query_as!(
        ServiceLevel,
        "select id as tenant_id, name, service_minutes from tenants order by is_operator desc, lower(name)"
    );
    Ok(PolicyView {
        service_levels: tenants.fetch_all(&mut *conn).await?,
        policy: load(&mut conn).await?,
    })
}

/// Open cases take the new service level at once. Proposals that wait go on waiting.
pub async fn change_policy(platform: &Platform, caller: &Caller, policy: Policy) -> Result<()> {
    let member = require_manager(caller)?;
    let mut faults = Faults::default();
    for (field, value, most) in [
        (
            "serviceMinutes",
            policy.service_minutes,
            LONGEST_SERVICE_MINUTES,
        ),
        ("claimMinutes", policy.claim_minutes, 480),
        ("mostTries", policy.most_tries, 20),
    ] {
        faults.check(validate::within(field, value, 1..=most));
    }
    faults.finish()?;
    let reasons = ApprovalReason::ALL
        .iter()
        .filter(|reason| policy.second_approval.contains(reason));
    let reasons: Vec<String> = reasons.map(ApprovalReason::to_string).collect();

    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "update review_policy set service_minutes = $1, claim_minutes = $2, most_tries = $3, second_approval = $4",
        policy.service_minutes,
        policy.claim_minutes,
        policy.most_tries,
        &reasons
    )
    .execute(&mut *tx)
    .await?;
    let detail = format!(
        "Due in {} minutes, claims of {} minutes, {} tries. Second approval: {}.",
        policy.service_minutes,
        policy.claim_minutes,
        policy.most_tries,
        if reasons.is_empty() {
            "none".into()
        } else {
            reasons.join(", ")
        }
    );
    Entry::by(member, Action::PolicyChanged, member.tenant)
        .with_detail(detail)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

/// Without `minutes`, the merchant goes back to the policy's own level.
pub async fn set_service_level(
    platform: &Platform,
    caller: &Caller,
    tenant: TenantId,
    minutes: Option<i32>,
) -> Result<()> {
    let member = require_manager(caller)?;
    if let Some(minutes) = minutes {
        validate::within("serviceMinutes", minutes, 1..=LONGEST_SERVICE_MINUTES)?;
    }
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "update tenants set service_minutes = $2 where id = $1 returning id",
        tenant.uuid(),
        minutes
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Tenant"))?;
    let detail = minutes.map_or("The usual level.".into(), |minutes| {
        format!("{minutes} minutes.")
    });
    Entry::by(member, Action::ServiceLevelChanged, tenant)
        .with_detail(detail)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}
