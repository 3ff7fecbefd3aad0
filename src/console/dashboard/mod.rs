//! The dashboard: the newest results of each kind, with exact totals.
//!
//! Start with [`dashboard_summary`]. `category.rs` lists the results behind one figure.

mod category;
mod daily;
mod view;

pub use category::dashboard_category;
pub(crate) use category::list_category;
pub use view::*;

use crate::platform::listing::{Period, Selection, Window, to_strings};
use crate::verification::records::{
    ReportStatus, RequestStatus,
    outcome::{self, RequestOutcome},
};
use crate::verification::{proofs, requests};
use crate::{Caller, Member, Platform, Privilege, Result};
use category::{in_category, select, selection};

const NEWEST: Window = Window {
    limit: 100,
    offset: 0,
};

/// A merchant's figures count only what it may see.
pub async fn dashboard_summary(platform: &Platform, caller: &Caller) -> Result<Summary> {
    let member = caller.require(Privilege::ListReports)?;
    let mut statuses = to_strings(ReportStatus::ALL);
    statuses.retain(|status| status != ReportStatus::Deleted.as_str());
    let all = async |kind| {
        let all = Selection {
            statuses: statuses.clone(),
            ..selection(member, kind)
        };
        select(platform, member, kind, &all, NEWEST).await
    };
    let chosen = |kind, category| in_category(platform, member, kind, category, Period::default());
    let newest = async |kind, category| {
        select(platform, member, kind, &chosen(kind, category), NEWEST).await
    };

    let total = all(ResultKind::Id).await?;
    let recent = newest(ResultKind::Id, Category::RecentlyVerified).await?;
    let processing = newest(ResultKind::Id, Category::Processing).await?;
    let expired = newest(ResultKind::Id, Category::Expired).await?;
    let verified = chosen(ResultKind::Id, Category::Verified)
        .total(&mut *platform.db.acquire().await?, platform)
        .await?;
    let total_trns = all(ResultKind::Trn).await?;
    let recent_trns = newest(ResultKind::Trn, Category::RecentlyVerified).await?;
    let processing_trns = newest(ResultKind::Trn, Category::Processing).await?;
    outcome::catch_up(platform).await?;
    let pending = if member.can(Privilege::ListRequests) {
        let selection = Selection {
            statuses: to_strings(&[RequestStatus::Pending]),
            kinds: to_strings(&[RequestOutcome::Waiting]),
            ..requests::list::selection(member)
        };
        let mut conn = platform.db.acquire().await?;
        let (ids, total) = selection.page(&mut conn, platform, NEWEST).await?;
        let rows = requests::list::rows(&mut *conn, platform, member, &ids).await?;
        (rows, total)
    } else {
        (Vec::new(), 0)
    };
    Ok(Summary {
        counts: Counts {
            total_id_results: total.1,
            pending_requests: pending.1,
            recently_verified_ids: recent.1,
            verified_ids: verified,
            processing_ids: processing.1,
            expired_ids: expired.1,
            total_trn_results: total_trns.1,
            recently_verified_trns: recent_trns.1,
            processing_trns: processing_trns.1,
        },
        outcomes: outcomes(platform, member).await?,
        proofs: proofs::figures(platform, member).await?,
        total_id_results: total.0,
        pending_requests: pending.0,
        recently_verified_ids: recent.0,
        processing_ids: processing.0,
        expired_ids: expired.0,
        daily: daily::days(platform, member).await?,
        total_trn_results: total_trns.0,
        recently_verified_trns: recent_trns.0,
        processing_trns: processing_trns.0,
    })
}

/// Empty for a member who may not list requests.
async fn outcomes(platform: &Platform, member: &Member) -> Result<Vec<OutcomeCount>> {
    if !member.can(Privilege::ListRequests) {
        return Ok(Vec::new());
    }
    let rows = sqlx::query!(
        r#"select kind as "outcome!", sum(n)::bigint as "count!" from live_tallies
           where list = 'requests.created_at' and tenant_id = $1 and at = '-infinity' group by 1"#,
        member.verification_scope().tenant().unwrap_or_default()
    );
    let rows = rows.fetch_all(&platform.db).await?;
    let count = |&outcome: &RequestOutcome| {
        let row = rows.iter().find(|row| row.outcome == outcome.as_str());
        let count = row.map_or(0, |row| row.count);
        OutcomeCount { outcome, count }
    };
    Ok(RequestOutcome::ALL.iter().map(count).collect())
}
