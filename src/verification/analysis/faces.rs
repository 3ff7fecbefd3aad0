//! Stored faces: encrypted in the database, and indexed in each server's memory.

use std::collections::BTreeMap;

use sqlx::PgConnection;
use tokio::sync::{Mutex, OwnedMutexGuard};

use crate::kernel::ids::{IdentityId, MediaId, ReportId};
use crate::platform::crypto::{PersonKey, RowKey};
use crate::platform::locks;
use crate::vision::face::{Face, Index, SEARCH, Vector};
use crate::{Error, Platform, Result};

pub(crate) const VECTOR: &str = "faces.vector";
const BATCH: i64 = 2000;
/// Several faces belong to one report, and some to reports that no longer count.
const CANDIDATES: usize = 100;
const MOST_MATCHES: usize = 10;

#[derive(Default)]
struct FaceIndex {
    index: Index,
    /// The position of the last row that is in it.
    last: i64,
    /// The position of the last row of `removed_faces` that has been applied to it.
    last_removed: i64,
}

async fn face_index(platform: &Platform) -> OwnedMutexGuard<FaceIndex> {
    platform.cache::<Mutex<FaceIndex>>().lock_owned().await
}

/// Another report with a similar face.
pub(crate) struct Likeness {
    pub report: ReportId,
    pub customer: IdentityId,
    similarity: f32,
    confidence: f32,
}

/// Held until the transaction ends. Take it after any customer's lock. It also makes the second of
/// two reports that arrive together find the first.
pub(crate) async fn lock(conn: &mut PgConnection) -> Result<()> {
    locks::hold(conn, VECTOR.as_bytes()).await
}

/// Needs [`lock`].
pub(crate) async fn add(
    conn: &mut PgConnection,
    key: &PersonKey,
    picture: MediaId,
    face: &Face,
) -> Result<()> {
    let encrypted = key.seal_bytes(VECTOR, picture, &face.vector.to_bytes())?;
    sqlx::query!(
        "insert into faces (media_id, vector) values ($1, $2) on conflict do nothing",
        picture.uuid(),
        encrypted
    )
    .execute(conn)
    .await?;
    Ok(())
}

fn open(
    platform: &Platform,
    key: &RowKey,
    picture: uuid::Uuid,
    encrypted: &[u8],
) -> Result<Vector> {
    let key = platform.keyring.open_key(key)?;
    let bytes = key.open_bytes(VECTOR, picture, encrypted)?;
    Vector::from_bytes(&bytes).ok_or_else(|| Error::internal("a stored face is not 128 numbers"))
}

/// Reads the faces that were added since the last call, by any server. Call it before [`add`] in a
/// transaction, so that the index never holds a row that may be rolled back.
pub(crate) async fn catch_up(conn: &mut PgConnection, platform: &Platform) -> Result<()> {
    loop {
        let mut faces = face_index(platform).await;
        let rows = sqlx::query!(
            "select f.position, f.media_id, f.vector, key_of(m.customer_id) as key
             from (select * from faces where position > $1 order by position limit $2) f
             join media m on m.id = f.media_id
             order by f.position",
            faces.last,
            BATCH
        )
        .fetch_all(&mut *conn)
        .await?;
        if rows.is_empty() {
            return Ok(());
        }
        let platform = platform.clone();
        let adding = tokio::task::spawn_blocking(move || {
            for row in rows {
                // A damaged row is logged as it is opened, and must not stop every later search.
                if let Ok(vector) = open(&platform, &row.key, row.media_id, &row.vector) {
                    faces.index.add(row.position as u64, &vector);
                }
                faces.last = row.position;
            }
        });
        adding.await.map_err(Error::internal)?;
    }
}

/// Wipes from this server's memory the faces that any server has erased. A search never reports one
/// even before this, since the database has the last word.
pub(crate) async fn drop_removed(platform: &Platform) -> Result<()> {
    // Not held across the query: its other holders keep a connection while they wait for it.
    let since = match &*face_index(platform).await {
        faces if faces.index.is_empty() => return Ok(()),
        faces => faces.last_removed,
    };
    let removed = sqlx::query!(
        "select position, face_position from removed_faces where position > $1 order by position",
        since
    )
    .fetch_all(&platform.db)
    .await?;
    let mut faces = face_index(platform).await;
    for row in removed {
        faces.index.remove(row.face_position as u64);
        faces.last_removed = row.position;
    }
    Ok(())
}

/// Most similar first. The approximate index finds candidates, and their exact vectors are then compared.
pub(crate) async fn search(
    conn: &mut PgConnection,
    platform: &Platform,
    report: ReportId,
    faces: &[&Face],
) -> Result<Vec<Likeness>> {
    catch_up(conn, platform).await?;
    let known = face_index(platform).await;
    let vectors: Vec<Vector> = faces.iter().map(|face| face.vector.clone()).collect();
    let searching = tokio::task::spawn_blocking(move || {
        let search = |vector| {
            known
                .index
                .search(vector, CANDIDATES, SEARCH - Index::ERROR)
        };
        let found = vectors.iter().flat_map(search);
        Vec::from_iter(found.map(|(position, _)| position as i64))
    });
    let rows = sqlx::query!(
        "select f.media_id, f.vector, r.id, r.customer_id, key_of(m.customer_id) as key
         from faces f join media m on m.id = f.media_id join reports r on r.id = m.report_id
         where f.position = any($1) and r.id <> $2 and r.status not in ('deleted', 'duplicated')",
        &searching.await.map_err(Error::internal)?,
        report.uuid()
    )
    .fetch_all(conn)
    .await?;

    let mut best: BTreeMap<ReportId, Likeness> = BTreeMap::new();
    for row in rows {
        let vector = open(platform, &row.key, row.media_id, &row.vector)?;
        for face in faces {
            let (report, similarity) = (row.id.into(), face.vector.similarity(&vector));
            if similarity >= best.get(&report).map_or(SEARCH, |known| known.similarity) {
                let likeness = Likeness {
                    report,
                    customer: row.customer_id.into(),
                    similarity,
                    confidence: face.score,
                };
                best.insert(report, likeness);
            }
        }
    }
    let mut found: Vec<Likeness> = best.into_values().collect();
    found.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    found.truncate(MOST_MATCHES);
    Ok(found)
}

/// Replaces what the report's last analysis found.
pub(crate) async fn remember(
    conn: &mut PgConnection,
    report: ReportId,
    found: &[Likeness],
) -> Result<()> {
    sqlx::query!(
        "delete from face_matches where report_id = $1",
        report.uuid()
    )
    .execute(&mut *conn)
    .await?;
    for likeness in found {
        sqlx::query!(
            "insert into face_matches (report_id, other_id, similarity, confidence) values ($1, $2, $3, $4)",
            report.uuid(),
            likeness.report.uuid(),
            likeness.similarity,
            likeness.confidence
        )
        .execute(&mut *conn)
        .await?;
    }
    Ok(())
}
