//! Removing pictures for good, with their faces and all that points to them.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::Result;
use crate::kernel::ids::MediaId;
use crate::platform::jobs;
use crate::platform::media::store::DiscardFiles;
use crate::verification::analysis::faces;

/// A job deletes the files, so that a crash after the commit cannot leave them behind.
pub(super) async fn remove(conn: &mut PgConnection, ids: &[Uuid]) -> Result<Vec<MediaId>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    faces::lock(conn).await?;
    sqlx::query!(
        "with faces as (insert into removed_faces (face_position) select position from faces where media_id = any($1)),
              stills as (delete from meeting_stills where media_id = any($1)),
              cards as (update trn_reports set picture_id = null where picture_id = any($1))
         update authentications
         set document_id = case when document_id <> all($1) then document_id end, selfie_id = case when selfie_id <> all($1) then selfie_id end
         where document_id = any($1) or selfie_id = any($1)",
        ids
    )
    .execute(&mut *conn)
    .await?;
    sqlx::query!("delete from media where id = any($1)", ids)
        .execute(&mut *conn)
        .await?;
    let ids: Vec<MediaId> = ids.iter().copied().map(Into::into).collect();
    jobs::enqueue(conn, DiscardFiles { ids: ids.clone() }).await?;
    Ok(ids)
}
