//! What needs attention now, with which the dashboard leads. Start with [`view_attention`].

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::people::identities::ImportedFilter;
use crate::people::screening::lists;
use crate::platform::listing::Selection;
use crate::platform::webhooks;
use crate::verification::records::outcome;
use crate::verification::{cases, requests};
use crate::{Caller, Platform, Privilege, Result};

/// A figure is null if the caller may not list what it counts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Attention {
    pub overdue_cases: Option<i64>,
    /// Counted as the screening queue lists them, with one case for a party that several lists have.
    pub open_hits: Option<i64>,
    /// The names of the watchlists that are stale, or were never downloaded.
    pub stale_lists: Option<Vec<String>>,
    /// The caller's own endpoints that keep failing, or were disabled for it.
    pub failing_webhooks: Option<i64>,
    /// For the operator's administrators: every tenant's endpoints that keep failing.
    pub all_failing_webhooks: Option<i64>,
    /// Verified requests that lapse within 30 days.
    pub lapsing_requests: Option<i64>,
    /// Likewise, of the verifications that were imported.
    pub lapsing_imports: Option<i64>,
}

pub async fn view_attention(platform: &Platform, caller: &Caller) -> Result<Attention> {
    let member = caller.require(Privilege::ListReports)?;
    let mut attention = Attention::default();
    let total = async |source, scope| {
        Selection::of(source, scope)
            .total(&mut *platform.db.acquire().await?, platform)
            .await
    };
    if member.is_operator {
        attention.overdue_cases = Some(cases::count_queue(platform, caller).await?.overdue);
    }
    if member.can(Privilege::ListRequests) {
        outcome::catch_up(platform).await?;
        attention.lapsing_requests =
            Some(total(&requests::list::LAPSING, member.verification_scope()).await?);
    }
    if member.can(Privilege::ReadIdentities) {
        let hits = sqlx::query_scalar!(
            r#"select count(*) as "count!" from screening_cases h join identities i on i.id = h.identity_id and i.deleted_at is null
               where h.status = 'open' and ($1::uuid is null or h.tenant_id = $1)"#,
            member.identity_scope().tenant()
        );
        attention.open_hits = Some(hits.fetch_one(&platform.db).await?);
        attention.stale_lists = Some(
            lists::list_watchlists(platform, caller)
                .await?
                .stale()
                .into_iter()
                .map(Into::into)
                .collect(),
        );
        attention.lapsing_imports =
            Some(total(ImportedFilter::Lapsing.source(), member.identity_scope()).await?);
    }
    if member.can(Privilege::ManageWebhooks) {
        let failing = webhooks::failing_endpoints(platform).await?;
        let own = sqlx::query_scalar!(
            r#"select count(*) as "count!" from webhooks where tenant_id = $1 and (disabled_at is not null or id = any($2))"#,
            member.tenant.uuid(),
            &Vec::from_iter(failing.iter().map(|endpoint| endpoint.id.uuid()))
        );
        attention.failing_webhooks = Some(own.fetch_one(&platform.db).await?);
        attention.all_failing_webhooks = (member.is_operator
            && member.can(Privilege::ManageSystem))
        .then_some(failing.len() as i64);
    }
    Ok(attention)
}
