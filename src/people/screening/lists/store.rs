//! A list's entries in the database, in parts that are encrypted and read one at a time.

use std::io::{Read, Write};

use flate2::{Compression, read::DeflateDecoder, write::DeflateEncoder};
use sqlx::PgConnection;

use crate::kernel::ids::WatchlistId;
use crate::people::screening::{Listing, index::Packed};
use crate::platform::crypto::PersonKey;
use crate::{Error, Result};

const PART: &str = "watchlist_parts.entries";
/// Where a list that has not changed since schema 24 has all its entries.
const WHOLE: &str = "watchlists.entries";
const ENTRIES_A_PART: usize = 2000;

pub(super) struct SealedEntries {
    id: WatchlistId,
    count: i64,
    whole: Option<Vec<u8>>,
    parts: Vec<Vec<u8>>,
}

impl SealedEntries {
    /// The list must not change meanwhile: hold its tenant's lock, or a snapshot.
    pub async fn fetch(conn: &mut PgConnection, id: WatchlistId) -> Result<Self> {
        let list = sqlx::query!(
            "select entries, entry_count from watchlists where id = $1",
            id.uuid()
        );
        let list = list.fetch_one(&mut *conn).await?;
        let parts = sqlx::query_scalar!(
            "select entries from watchlist_parts where list_id = $1 order by position",
            id.uuid()
        );
        Ok(Self {
            id,
            count: list.entry_count,
            whole: list.entries,
            parts: parts.fetch_all(conn).await?,
        })
    }

    /// Gives `take` the entries in order.
    pub fn open(self, key: &PersonKey, mut take: impl FnMut(Listing)) -> Result<()> {
        let mut count = 0;
        let mut take_all = |listings: Vec<Listing>| {
            count += listings.len() as i64;
            listings.into_iter().for_each(&mut take);
        };
        if let Some(whole) = self.whole {
            take_all(key.open(WHOLE, self.id, &whole)?);
        }
        let mut json = Vec::new();
        for part in self.parts {
            json.clear();
            let deflated = key.open_bytes(PART, self.id, &part)?;
            DeflateDecoder::new(&deflated[..])
                .read_to_end(&mut json)
                .map_err(Error::internal)?;
            take_all(serde_json::from_slice(&json).map_err(Error::internal)?);
        }
        match count == self.count {
            true => Ok(()),
            false => Err(Error::internal("a part of a watchlist is missing")),
        }
    }

    pub fn seal(key: &PersonKey, id: WatchlistId, listings: &Packed) -> Result<Self> {
        let mut parts = Vec::new();
        for start in (0..listings.len()).step_by(ENTRIES_A_PART) {
            let places = start..listings.len().min(start + ENTRIES_A_PART);
            let json = serde_json::to_vec(&Vec::from_iter(places.map(|at| listings.get(at))));
            let mut deflater = DeflateEncoder::new(Vec::new(), Compression::fast());
            deflater
                .write_all(&json.map_err(Error::internal)?)
                .map_err(Error::internal)?;
            parts.push(key.seal_bytes(PART, id, &deflater.finish().map_err(Error::internal)?)?);
        }
        Ok(Self {
            id,
            count: listings.len() as i64,
            whole: None,
            parts,
        })
    }

    /// In place of those that the list has.
    pub async fn save(self, conn: &mut PgConnection) -> Result<()> {
        sqlx::query!(
            "with earlier as (delete from watchlist_parts where list_id = $1) update watchlists set entries = null where id = $1",
            self.id.uuid()
        )
        .execute(&mut *conn)
        .await?;
        for (position, part) in (0..).zip(self.parts) {
            sqlx::query!(
                "insert into watchlist_parts values ($1, $2, $3)",
                self.id.uuid(),
                position as i32,
                part
            )
            .execute(&mut *conn)
            .await?;
        }
        Ok(())
    }
}
