//! Gives each customer who was cleared earlier the number and nationality of their document, which screening compares.

use sqlx::Row;
use uuid::Uuid;

use super::pass::{self, Pass};
use crate::people::identities::stored::{DETAILS, IdentityDetails};
use crate::verification::records::{Details, ReportDetails};
use crate::{Platform, Result};

pub(super) async fn note_cleared_documents(platform: &Platform) -> Result<()> {
    let pass = Pass {
        name: "identities.document",
        table: "identities",
        columns: "wrapped_key(r.key_id) as key, r.details",
    };
    let (keyring, label) = (&platform.keyring, ReportDetails::TABLE.details_label);
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        let batch: Vec<Uuid> = rows
            .iter()
            .map(|row| row.try_get("id"))
            .collect::<Result<_, _>>()?;
        let reports = sqlx::query!(
            "select id, customer_id, document_type, details from reports
             where customer_id = any($1) and status in ('cleared', 'expired') order by cleared_at",
            &batch
        );
        let reports = reports.fetch_all(&mut *tx).await?;
        let (mut ids, mut sealed) = (Vec::new(), Vec::new());
        for (id, row) in batch.into_iter().zip(&rows) {
            let mut own = reports
                .iter()
                .filter(|report| report.customer_id == id)
                .peekable();
            let details: Option<IdentityDetails> = pass::details(platform, DETAILS, row)?;
            let Some(mut details) = details.filter(|_| own.peek().is_some()) else {
                continue;
            };
            let key = row.try_get("key")?;
            for report in own {
                let read: Option<ReportDetails> =
                    keyring.open_unless_damaged(&key, label, report.id, &report.details);
                let kind = report
                    .document_type
                    .as_deref()
                    .map(str::parse)
                    .transpose()?;
                details.document = details
                    .document
                    .joined(read.unwrap_or_default().document.for_screening(kind));
            }
            ids.push(id);
            sealed.push(keyring.open_key(&key)?.seal(DETAILS, id, &details)?);
        }
        sqlx::query!(
            "update identities i set details = new.details from unnest($1::uuid[], $2::bytea[]) new (id, details) where i.id = new.id",
            &ids,
            &sealed
        )
        .execute(&mut *tx)
        .await?;
        tx.commit().await?;
    }
    Ok(())
}
