//! Indexes the reference numbers of requests that were stored before there was an index.

use crate::verification::records::request::{DETAILS, RequestDetails, digest};
use crate::{Platform, Result};

pub(crate) async fn index_earlier_references(platform: &Platform) -> Result<()> {
    loop {
        let rows = sqlx::query!(
            "select q.id, q.details, i.key_id, k.wrapped from requests q
             join identities i on i.id = q.customer_id join person_keys k on k.id = i.key_id
             where q.reference_digest is null limit 1000"
        );
        let (mut ids, mut digests) = (Vec::new(), Vec::new());
        for row in rows.fetch_all(&platform.db).await? {
            let key = (row.key_id.into(), &row.wrapped[..]);
            let details: Option<RequestDetails> =
                platform
                    .keyring
                    .open_unless_damaged(key, DETAILS, row.id, &row.details);
            let reference = details.and_then(|details| details.reference_number);
            ids.push(row.id);
            digests.push(digest(platform, reference.as_deref()));
        }
        if ids.is_empty() {
            return Ok(());
        }
        sqlx::query!("update requests q set reference_digest = d.digest from unnest($1::uuid[], $2::bytea[]) d (id, digest) where q.id = d.id", &ids, &digests)
            .execute(&platform.db)
            .await?;
    }
}
