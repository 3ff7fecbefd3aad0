//! Sorting by an encrypted field, through its sort keys. The database can find the keys that start alike, and
//! only the server knows in which order such groups come.

use sqlx::{PgConnection, Row, postgres::PgRow};
use uuid::Uuid;

use super::{Selection, Window};
use crate::platform::crypto::SortField;
use crate::{Platform, Result};

/// Up to this many matches are all fetched and sorted in memory. Beyond it, [`around`] scans the index of sort keys,
/// which is slower when few rows match.
const FEW: i64 = 1000;
/// The same limit for a search, where the index scan must also read each row that it passes.
const FEW_FOUND: i64 = 20_000;
/// How many rows are fetched on each side of the page, to see whether the groups at its ends are complete.
const MARGIN: i64 = 100;

type Keyed = (Vec<u8>, u128);

pub(super) async fn page(
    conn: &mut PgConnection,
    platform: &Platform,
    selection: &Selection,
    field: SortField,
    window: Window,
) -> Result<(Vec<Uuid>, i64)> {
    let total = selection.total(conn, platform).await?;
    let (mut rows, before) = if total <= selection.tally().map_or(FEW_FOUND, |_| FEW) {
        (all(conn, platform, selection, field).await?, window.offset)
    } else {
        around(conn, platform, selection, field, window).await?
    };
    platform.keyring.sort_cipher(field).sort(&mut rows);
    if !selection.ascending {
        rows.reverse();
    }
    let page = rows
        .iter()
        .skip(before as usize)
        .take(window.limit as usize);
    Ok((page.map(|row| Uuid::from_u128(row.1)).collect(), total))
}

fn keyed(row: &PgRow) -> Result<Keyed> {
    let key: Option<Vec<u8>> = row.try_get("key")?;
    let id: Uuid = row.try_get("id")?;
    Ok((key.unwrap_or_default(), id.as_u128()))
}

async fn all(
    conn: &mut PgConnection,
    platform: &Platform,
    selection: &Selection,
    field: SortField,
) -> Result<Vec<Keyed>> {
    let (column, matching) = (field.column, selection.matching());
    let sql = format!("select {column} as key, id from {matching}");
    let query = selection.query(platform, sql);
    query.fetch_all(conn).await?.iter().map(keyed).collect()
}

/// The page's rows among some neighbours, and how many of those come before it.
///
/// The keys are divided into groups that follow one another, at first a single one. A query gives the rows
/// group by group, but in no useful order within each. So a group that the page touches must be there
/// whole, or hold one key only. Any other is divided, and the query is run again.
async fn around(
    conn: &mut PgConnection,
    platform: &Platform,
    selection: &Selection,
    field: SortField,
    window: Window,
) -> Result<(Vec<Keyed>, i64)> {
    let before = window.offset.min(MARGIN);
    let wider = Window {
        offset: window.offset - before,
        limit: before + window.limit + MARGIN,
    };
    let cipher = platform.keyring.sort_cipher(field);
    let mut groups = vec![Vec::new()];
    loop {
        let (places, rows) = in_groups(conn, platform, selection, field, &groups, wider).await?;
        let first = before as usize;
        let Some(last) = (first..rows.len()).take(window.limit as usize).next_back() else {
            return Ok((Vec::new(), 0));
        };
        let goes_on = rows.len() as i64 == wider.limit && places.last() == Some(&places[last]);
        let began_earlier = wider.offset > 0 && places[0] == places[first];
        // The later one first, so that dividing it moves no other.
        let mut cut: Vec<usize> = [(last, goes_on), (first, began_earlier)]
            .into_iter()
            .filter(|&(at, is_cut)| is_cut && groups[places[at]] != rows[at].0)
            .map(|(at, _)| at)
            .collect();
        cut.dedup_by_key(|at| places[*at]);
        if cut.is_empty() {
            return Ok((rows, before));
        }
        for at in cut {
            let place = places[at];
            let mut parts = cipher.divide(&rows[at].0, groups[place].len());
            if !selection.ascending {
                parts.reverse();
            }
            groups.splice(place..=place, parts);
        }
    }
}

/// Each row's place among the `groups`, and the rows.
async fn in_groups(
    conn: &mut PgConnection,
    platform: &Platform,
    selection: &Selection,
    field: SortField,
    groups: &[Vec<u8>],
    window: Window,
) -> Result<(Vec<usize>, Vec<Keyed>)> {
    let (column, direction) = (field.column, selection.direction());
    // `offset 0` keeps the filters from drawing the planner to another index.
    let sql = format!(
        r"select g.place, r.{column} as key, r.id from unnest(${}::bytea[]) with ordinality g (start, place), lateral (
              select * from {} and {column} >= g.start and {column} < g.start || '\xff'::bytea
              order by {column} {direction}, id {direction} offset 0) r
          where true {} order by g.place {}",
        selection.next_parameter(),
        selection.owned(),
        selection.filters(),
        window.sql()
    );
    let query = selection.query(platform, sql).bind(groups);
    let rows = query.fetch_all(conn).await?;
    rows.iter()
        .map(|row| Ok((row.try_get::<i64, _>("place")? as usize - 1, keyed(row)?)))
        .collect()
}
