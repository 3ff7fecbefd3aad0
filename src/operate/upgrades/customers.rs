//! Gives details to customers who were stored before identities had any.

use sqlx::{Connection, PgConnection};
use uuid::Uuid;

use crate::kernel::ids::IdentityId;
use crate::people::identities::{self, Customer, stored::Identity};
use crate::people::screening;
use crate::verification::records::{Record, Report, ReportStatus};
use crate::{Platform, Result};

pub(super) async fn describe_earlier_customers(platform: &Platform) -> Result<()> {
    let mut after = Uuid::nil();
    loop {
        let mut tx = platform.db.begin().await?;
        let ids = sqlx::query_scalar!(
            "select id from identities where details is null and deleted_at is null and id > $1
             order by id limit 200 for no key update skip locked",
            after
        )
        .fetch_all(&mut *tx)
        .await?;
        if ids.is_empty() {
            return Ok(());
        }
        for id in ids {
            let mut savepoint = tx.begin().await?;
            if describe(&mut savepoint, platform, id.into()).await.is_ok() {
                savepoint.commit().await?;
            } else {
                // One damaged row must not keep the server from starting.
                savepoint.rollback().await?;
                tracing::warn!(%id, "a customer stays without details until the next start");
            }
            after = id;
        }
        tx.commit().await?;
    }
}

/// From the newest cleared report, or else the first one.
async fn describe(conn: &mut PgConnection, platform: &Platform, id: IdentityId) -> Result<()> {
    let Some(mut identity) = Identity::lock_customer(conn, platform, id).await? else {
        return Ok(());
    };
    let source = sqlx::query!(
        "select r.id, i.temporary_code from reports r join identities i on i.id = r.customer_id
         where r.customer_id = $1 and r.status <> 'deleted'
         order by r.cleared_at desc nulls last, r.created_at limit 1",
        id.uuid()
    )
    .fetch_optional(&mut *conn)
    .await?;
    let Some(source) = source else {
        return identity.save_details(conn, platform).await;
    };
    let customer = Customer {
        id,
        key: identity.key.clone(),
    };
    let report = Report::load(conn, &customer, source.id.into()).await?;
    let contact = report.details.person.contact.primary();
    let contact = contact.filter(|_| source.temporary_code.is_none());
    identity.details = identities::as_requested(&report.details.requested_name, contact.as_ref());
    identity.save_details(conn, platform).await?;
    if matches!(report.status, ReportStatus::Cleared | ReportStatus::Expired) {
        let document = report.details.document.for_screening(report.document_type);
        screening::record_clearance(
            conn,
            platform,
            id,
            &report.details.person.biography,
            document,
        )
        .await?;
    }
    Ok(())
}
