//! The steps from a new installation to its first cleared case. [`view_checklist`] says which are done.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::RequestId;
use crate::{Caller, Platform, Privilege, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Checklist {
    /// Email or SMS leaves the installation. Until then, links and codes wait in the outbox.
    pub sends_messages: bool,
    pub has_watchlist: bool,
    pub has_merchant: bool,
    /// The newest request, to follow.
    pub request_id: Option<RequestId>,
    pub has_submission: bool,
    pub has_clearance: bool,
}

pub async fn view_checklist(platform: &Platform, caller: &Caller) -> Result<Checklist> {
    caller.require_staff(Privilege::ManageTenants, "The checklist is the operator's.")?;
    let row = sqlx::query!(
        r#"select exists (select from watchlists) as "has_watchlist!", exists (select from tenants where not is_operator and closed_at is null) as "has_merchant!",
                  (select id from requests order by created_at desc limit 1) as request_id,
                  exists (select from reports where submitted_at is not null) as "has_submission!",
                  exists (select from report_history where status = 'cleared' and not is_remark) as "has_clearance!""#
    )
    .fetch_one(&platform.db)
    .await?;
    let settings = &platform.settings;
    Ok(Checklist {
        sends_messages: settings.providers.sends_messages(),
        has_watchlist: row.has_watchlist || settings.compliance_service.is_some(),
        has_merchant: row.has_merchant,
        request_id: row.request_id.map(Into::into),
        has_submission: row.has_submission,
        has_clearance: row.has_clearance,
    })
}
