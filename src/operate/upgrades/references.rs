//! Indexes the reference numbers of requests that were stored before there was an index.

use crate::verification::records::{
    Details,
    request::{RequestDetails, reference_digest},
};
use crate::{Platform, Result};

pub(super) async fn index_earlier_references(platform: &Platform) -> Result<()> {
    let (keyring, label) = (&platform.keyring, RequestDetails::TABLE.details_label);
    loop {
        let rows = sqlx::query!(
            "select q.id, q.details, key_of(q.customer_id) as key from requests q
             where q.reference_digest is null limit 1000"
        );
        let (mut ids, mut digests) = (Vec::new(), Vec::new());
        for row in rows.fetch_all(&platform.db).await? {
            let details: Option<RequestDetails> =
                keyring.open_unless_damaged(&row.key, label, row.id, &row.details);
            let reference = details.and_then(|details| details.reference_number);
            ids.push(row.id);
            digests.push(reference_digest(platform, reference.as_deref()));
        }
        if ids.is_empty() {
            return Ok(());
        }
        sqlx::query!("update requests q set reference_digest = d.digest from unnest($1::uuid[], $2::bytea[]) d (id, digest) where q.id = d.id", &ids, &digests)
            .execute(&platform.db)
            .await?;
    }
}
