//! Retracts the approvals that became invalid under an earlier release, which could not retract them.
//!
//! Migration 17 lists the customers to look at in `customers_to_judge`, and the merchants in `merchants_to_screen`.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::journeys::rules;
use crate::kernel::ids::IdentityId;
use crate::people::identities::{
    self, ChangedBy, IdentityStatus,
    stored::Identity,
    transition::{self, Remarks},
};
use crate::platform::sweep;
use crate::verification::records::{
    Record, Report, ReportStatus,
    request::{Request, RetractionCause},
};
use crate::verification::reports;
use crate::verification::retraction::{of_barred_customer, relying_on, retract};
use crate::{Actor, Platform, Result};

/// A customer whose rows are damaged is skipped, and tried again at the next start.
pub(super) async fn judge_earlier_approvals(platform: &Platform) -> Result<()> {
    screen_for_merchants(platform).await?;
    let mut after = Uuid::nil();
    loop {
        let batch = sqlx::query_scalar!(
            "select id from customers_to_judge where id > $1 order by id limit 1000",
            after
        );
        let batch = batch.fetch_all(&platform.db).await?;
        let Some(&last) = batch.last() else {
            return Ok(());
        };
        for id in batch {
            sweep::unless_damaged(platform, "upgrade", id, judge(platform, id.into()).await)
                .await?;
        }
        after = last;
    }
}

/// A merchant's own lists once counted only for its own identities.
async fn screen_for_merchants(platform: &Platform) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let merchants = sqlx::query_scalar!("delete from merchants_to_screen returning id");
    for merchant in merchants.fetch_all(&mut *tx).await? {
        reports::screen_all_soon(&mut tx, Some(merchant.into())).await?;
    }
    Ok(tx.commit().await?)
}

async fn judge(platform: &Platform, id: IdentityId) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let customer = identities::lock(&mut tx, platform, id).await?;
    sqlx::query!("delete from customers_to_judge where id = $1", id.uuid())
        .execute(&mut *tx)
        .await?;
    deny_if_confirmed(&mut tx, platform, id).await?;
    for report in Report::all_of(&mut tx, &customer).await? {
        rules::overturn_if_disputed(&mut tx, platform, Actor::System, report).await?;
    }
    for report in Report::all_of(&mut tx, &customer).await? {
        for request in relying_on(&mut tx, &report).await? {
            let cause = match report.status {
                ReportStatus::Deleted => Some(RetractionCause::Deleted),
                status if status.is_clearance() => {
                    barred_when_approved(&mut tx, &report, &request).await?
                }
                // A merge had moved the request to a report that was not cleared.
                _ => Some(RetractionCause::Overturned),
            };
            if let Some(cause) = cause {
                let requests = vec![request];
                retract(&mut tx, platform, Actor::System, &report, requests, cause).await?;
            }
        }
        if report.status.is_undecided() {
            reports::screen_soon(&mut tx, report.id).await?;
        }
    }
    of_barred_customer(&mut tx, platform, Actor::System, id).await?;
    Ok(tx.commit().await?)
}

/// Someone who was frozen when their hit was confirmed could be made active afterwards.
async fn deny_if_confirmed(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
) -> Result<()> {
    let identity = Identity::lock_customer(conn, platform, id).await?;
    let Some(mut identity) = identity.filter(|identity| identity.status == IdentityStatus::Active)
    else {
        return Ok(());
    };
    if !identities::has_confirmed_hit(conn, id).await? {
        return Ok(());
    }
    let remarks = Remarks {
        comment: Some("A reviewer confirmed a watchlist match".into()),
        actor_id: None,
    };
    let by = (ChangedBy::Screening, Actor::System);
    let status = IdentityStatus::Denied;
    transition::advance(conn, platform, &mut identity, status, by, remarks).await
}

/// The merchant's own record has been barred since before the approval. A later change retracts nothing.
async fn barred_when_approved(
    conn: &mut PgConnection,
    report: &Report,
    request: &Request,
) -> Result<Option<RetractionCause>> {
    let status = sqlx::query_scalar!(
        "select i.status from identities i, access_grants g
         where i.id = $1 and g.request_id = $2 and i.status in ('DENIED', 'BLOCKED', 'FROZEN')
           and (select max(created_at) from status_history where identity_id = i.id) < greatest($3, g.created_at)",
        request.identity_id.map(IdentityId::uuid),
        request.id.uuid(),
        report.cleared_at
    );
    let status = status.fetch_optional(conn).await?;
    status
        .map(|status| status.parse().map(RetractionCause::of_bar))
        .transpose()
}
