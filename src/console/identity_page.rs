//! One identity with its addresses, phones and verifications. Start with [`view_identity`].

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::ids::{IdentityId, ReportId, RequestId};
use crate::people::identities::{
    self, AddressView, IdentityRow, Metadata, PhoneView, Profile, stored::Identity,
};
use crate::people::legal_holds;
use crate::platform::audit::Action;
use crate::verification::records::{ReportStatus, RequestOutcome, request::RequestStatus};
use crate::{Caller, Platform, Privilege, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct IdentityView {
    #[serde(flatten)]
    pub summary: IdentityRow,
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<NaiveDate>,
    pub profile: Profile,
    pub metadata: Metadata,
    pub addresses: Vec<AddressView>,
    pub phones: Vec<PhoneView>,
    /// Whether one of `verifications` has a cleared report, and has neither lapsed nor been retracted.
    pub id_verified: bool,
    /// If so, the identity can be neither deleted nor erased.
    #[serde(default)]
    pub on_legal_hold: bool,
    /// Newest first, at most 100: a customer's own requests, or those that named this identity.
    pub verifications: Vec<Verification>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Verification {
    pub request_id: RequestId,
    pub result_id: ReportId,
    pub organisation: String,
    pub request_status: RequestStatus,
    pub outcome: RequestOutcome,
    /// Null until the customer consents.
    pub report_status: Option<ReportStatus>,
    pub created_at: DateTime<Utc>,
}

/// Every view is audited.
pub async fn view_identity(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<IdentityView> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let mut conn = platform.db.acquire().await?;
    let identity = Identity::read_in(&mut *conn, platform, member.identity_scope(), id).await?;
    let entry = identity.entry(member.actor, Action::IdentityViewed);
    entry.record(&mut conn, platform).await?;
    let tenant_name = if identity.tenant == member.tenant {
        member.tenant_name.clone()
    } else {
        let tenant = identity.tenant.uuid();
        let name = sqlx::query_scalar!("select name from tenants where id = $1", tenant);
        name.fetch_one(&mut *conn).await?
    };
    let (addresses, phones) = identities::addresses_and_phones(&mut conn, &identity).await?;
    let verifications = verifications(&mut conn, id).await?;
    let hold = legal_holds::covering(&mut conn, &[id.uuid()]).await?;
    let details = identity.details;
    Ok(IdentityView {
        summary: IdentityRow {
            identity_id: id,
            tenant_id: identity.tenant,
            tenant_name,
            kind: identity.kind,
            status: identity.status,
            display_name: details.display_name(),
            phone: phones
                .first()
                .filter(|_| details.email.is_none())
                .map(|view| view.phone.number.clone()),
            email: details.email,
            imported_verification: details.imported,
            created_at: identity.created_at,
            updated_at: identity.updated_at,
        },
        first_name: details.first_name,
        middle_name: details.middle_name,
        last_name: details.last_name,
        date_of_birth: details.date_of_birth,
        profile: details.profile,
        metadata: details.metadata,
        addresses,
        phones,
        id_verified: verifications.iter().any(|one| {
            one.report_status == Some(ReportStatus::Cleared)
                && (one.outcome == RequestOutcome::Verified || one.outcome.is_open())
        }),
        on_legal_hold: hold.is_some(),
        verifications,
    })
}

async fn verifications(conn: &mut PgConnection, id: IdentityId) -> Result<Vec<Verification>> {
    let rows = sqlx::query!(
        r#"select q.id, result_of(q) as "result_id!", t.name, q.status, q.outcome, coalesce(p.status, r.status) as "report_status?", q.created_at
           from requests q
           join tenants t on t.id = q.tenant_id
           left join access_grants g on g.request_id = q.id
           left join reports r on r.id = g.report_id
           left join proofs p on r.status = 'skipped' and p.id = result_of(q)
           where q.customer_id = $1 or q.identity_id = $1
           order by q.created_at desc limit 100"#,
        id.uuid()
    )
    .fetch_all(conn)
    .await?;
    rows.into_iter()
        .map(|row| {
            Ok(Verification {
                request_id: row.id.into(),
                result_id: row.result_id.into(),
                organisation: row.name,
                request_status: row.status.parse()?,
                outcome: row.outcome.parse()?,
                report_status: row.report_status.map(|status| status.parse()).transpose()?,
                created_at: row.created_at,
            })
        })
        .collect()
}
