//! Lets the phone numbers that were stored earlier find their identities.

use sqlx::Row;

use super::pass::{self, Pass};
use crate::people::identities::{CONTACT_DETAILS, Phone, phone_terms};
use crate::{Platform, Result};

pub(super) async fn index_earlier_phones(platform: &Platform) -> Result<()> {
    let pass = Pass {
        name: "identity_contacts.search",
        table: "identity_contacts",
        columns: "r.identity_id, key_of(r.identity_id) as key, case when r.kind = 'phone' and r.deleted_at is null then r.details end as details",
    };
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        for row in &rows {
            let Some(phone) = pass::details::<Phone>(platform, CONTACT_DETAILS, row)? else {
                continue;
            };
            sqlx::query!(
                "update identities set search = search || array_to_tsvector($2) where id = $1 and deleted_at is null",
                row.try_get::<uuid::Uuid, _>("identity_id")?,
                &phone_terms(platform, [&phone])
            )
            .execute(&mut *tx)
            .await?;
        }
        tx.commit().await?;
    }
    Ok(())
}
