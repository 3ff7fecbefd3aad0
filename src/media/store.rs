//! Sealed pictures in the object store, and the rows that attach them to a report.

use object_store::{ObjectStoreExt, path::Path};
use sqlx::PgConnection;
use tokio::sync::Semaphore;

use super::{
    MediaLink, Side, Size,
    picture::{self, Picture},
};
use crate::{
    Error, FieldError, Platform, Result, crypto::PersonKey, ids::MediaId, reports::stored::Report,
};

/// A decoded picture can take hundreds of megabytes, so few are open at once.
static DECODERS: Semaphore = Semaphore::const_new(2);

fn path(id: MediaId, size: Size) -> Path {
    let id = id.to_string();
    Path::from(format!("{}/{id}.{size}", &id[22..]))
}

/// Turns an upload into what is stored. A refusal names `field`.
pub async fn take_in(field: &str, upload: Vec<u8>) -> Result<Picture> {
    let turn = DECODERS.acquire().await.map_err(Error::internal)?;
    let prepared = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        picture::prepare(&upload)
    });
    prepared
        .await
        .map_err(Error::internal)?
        .map_err(|error| match error {
            Error::Invalid(faults) => Error::Invalid(
                faults
                    .into_iter()
                    .map(|fault| FieldError {
                        field: field.into(),
                        ..fault
                    })
                    .collect(),
            ),
            other => other,
        })
}

/// Attaches the picture to the report's current try, and returns the one that it replaces.
pub async fn attach(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    side: Side,
    picture: &Picture,
) -> Result<Vec<MediaId>> {
    let id = MediaId::new(platform.now());
    for (size, jpeg) in [
        (Size::Full, &picture.jpeg),
        (Size::Thumbnail, &picture.thumbnail),
    ] {
        let sealed = report.customer.key.seal_bytes(size.as_str(), id, jpeg)?;
        platform
            .store
            .put(&path(id, size), sealed.into())
            .await
            .map_err(Error::internal)?;
    }
    let replaced = detach(conn, report, &[side]).await?;
    sqlx::query!(
        "insert into media (id, report_id, attempt, side, created_at) values ($1, $2, $3, $4, $5)",
        id.uuid(),
        report.id.uuid(),
        report.attempt,
        side.as_str(),
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(replaced)
}

/// Pass the result to [`discard`] once the transaction has committed.
pub async fn detach(
    conn: &mut PgConnection,
    report: &Report,
    sides: &[Side],
) -> Result<Vec<MediaId>> {
    let sides: Vec<String> = sides.iter().map(Side::to_string).collect();
    let ids = sqlx::query_scalar!(
        "delete from media where report_id = $1 and attempt = $2 and side = any($3) returning id",
        report.id.uuid(),
        report.attempt,
        &sides
    );
    Ok(ids
        .fetch_all(conn)
        .await?
        .into_iter()
        .map(Into::into)
        .collect())
}

/// A failure leaves only a sealed file that nothing points to, so it does not fail the caller.
pub async fn discard(platform: &Platform, ids: Vec<MediaId>) {
    for id in ids {
        for &size in Size::ALL {
            if let Err(error) = platform.store.delete(&path(id, size)).await {
                tracing::warn!(%id, %error, "a replaced picture was not removed");
            }
        }
    }
}

pub async fn read(
    platform: &Platform,
    key: &PersonKey,
    id: MediaId,
    size: Size,
) -> Result<Vec<u8>> {
    let object = platform
        .store
        .get(&path(id, size))
        .await
        .map_err(Error::internal)?;
    key.open_bytes(
        size.as_str(),
        id,
        &object.bytes().await.map_err(Error::internal)?,
    )
}

/// Links to the pictures of the current try: front, back, selfie.
pub async fn links(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    size: Size,
) -> Result<Vec<MediaLink>> {
    let rows = sqlx::query!(
        "select id, side from media where report_id = $1 and attempt = $2",
        report.id.uuid(),
        report.attempt
    )
    .fetch_all(conn)
    .await?;
    let mut links = rows
        .into_iter()
        .map(|row| {
            Ok(MediaLink::new(
                platform,
                row.id.into(),
                row.side.parse()?,
                size,
            ))
        })
        .collect::<Result<Vec<_>>>()?;
    links.sort_by_key(|link| link.side);
    Ok(links)
}
