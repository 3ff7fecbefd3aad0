//! Which rows of a list, in which order. It finds one page of ids and the exact total, and the list's own
//! module reads the rows.
//!
//! The SQL is put together from constants and the window's two numbers, and every other value is bound.
//! Without a search, the work does not grow with the list: the total is a sum of tallies, and the page
//! merges the first rows of each status and kind. With one, it grows with the matches.

use chrono::{DateTime, DurationRound, TimeDelta, Utc};
use sqlx::{
    AssertSqlSafe, PgConnection, Postgres, Row,
    postgres::{PgArguments, PgRow},
    query::Query,
};
use uuid::Uuid;

use super::{Period, Window, encrypted_sort};
use crate::platform::crypto::SortField;
use crate::{Platform, Result, TenantScope};

/// Where a list's rows are.
pub(crate) struct Source {
    /// Its name in `tallies`, if it is counted there.
    pub tally: Option<&'static str>,
    /// Gives `id`, `status`, `kind` and `created_at`, and what else the list filters and sorts by.
    /// `$6` is the time.
    pub rows: &'static str,
}

pub(crate) const CREATED: &str = "created_at";
const OWN_TERMS: &str = "search @@ $7::tsquery";

/// Rows that lack the time or the kind come last in either direction.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    Time(&'static str),
    Status,
    Kind,
    Sealed(SortField),
    /// SQL for a text. No index has it, so the source must have no tally.
    Computed(&'static str),
}

pub(crate) struct Selection {
    pub source: &'static Source,
    pub scope: TenantScope,
    /// Empty means any, as with `kinds`.
    pub statuses: Vec<String>,
    pub kinds: Vec<String>,
    /// A time that the list is tallied by, and its bounds.
    pub period: (&'static str, Period),
    /// A `tsquery`.
    pub search: Option<String>,
    /// SQL for the ids of further rows that the search `$7` finds for the tenant `$1`, by terms in another table.
    pub also_found: Option<&'static str>,
    /// Columns, each with the ids that it may hold.
    pub ids: Vec<(&'static str, Vec<Uuid>)>,
    /// A column that is an array, and the words of which it must hold one. The source must have no tally.
    pub overlapping: Option<(&'static str, Vec<String>)>,
    pub order: Order,
    pub ascending: bool,
}

/// As the database spells them.
pub(crate) fn to_strings(words: &[impl ToString]) -> Vec<String> {
    words.iter().map(ToString::to_string).collect()
}

impl Selection {
    /// All the rows in `scope`, newest first.
    pub fn of(source: &'static Source, scope: TenantScope) -> Self {
        Self {
            source,
            scope,
            statuses: Vec::new(),
            kinds: Vec::new(),
            period: (CREATED, Period::default()),
            search: None,
            also_found: None,
            ids: Vec::new(),
            overlapping: None,
            order: Order::Time(CREATED),
            ascending: false,
        }
    }

    /// The ids in the window, and how many rows match in all.
    pub async fn page(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        window: Window,
    ) -> Result<(Vec<Uuid>, i64)> {
        let sql = match (self.order, self.tally()) {
            (Order::Sealed(field), _) => {
                return encrypted_sort::page(conn, platform, self, field, window).await;
            }
            (_, Some(tally)) => format!("{}, {}", self.summed(tally), self.merged_page(window)),
            (_, None) => self.sorted_page(window),
        };
        let row: PgRow = self
            .query(platform, sql)
            .persistent(window.offset == 0 && self.has_one_plan())
            .fetch_one(conn)
            .await?;
        Ok((row.try_get(1)?, row.try_get(0)?))
    }

    pub async fn total(&self, conn: &mut PgConnection, platform: &Platform) -> Result<i64> {
        let sql = match self.tally() {
            Some(tally) => self.summed(tally),
            None => format!("select count(*) from {}", self.matching()),
        };
        let query = self.query(platform, sql).persistent(self.has_one_plan());
        Ok(query.fetch_one(conn).await?.try_get(0)?)
    }

    /// The newest `limit` matches among the tenant's newest `rows`.
    pub async fn among_newest(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        rows: i64,
        limit: i64,
    ) -> Result<Vec<Uuid>> {
        let newest = "order by created_at desc, id desc limit";
        // Row by row, so that the work ends with the last match that is wanted.
        let further = self.also_found.map(|further| {
            format!("or (select true from ({further}) f (id) where f.id = r.id limit 1)")
        });
        let found = format!("({OWN_TERMS} {})", further.unwrap_or_default());
        let sql = format!(
            "select array(select id from (select * from {} {newest} {rows}) r where true {} {newest} {limit})",
            self.owned(),
            self.filters_finding(&found)
        );
        let row = self.query(platform, sql).fetch_one(conn).await?;
        Ok(row.try_get(0)?)
    }

    /// How many of the newest `rows` of all tenants match, up to `limit`. It tells how costly the search index is.
    pub async fn count_in_sample(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        rows: i64,
        limit: i64,
    ) -> Result<i64> {
        let sql = format!(
            "select count(*) from (select from (select * from ({}) r order by created_at desc, id desc limit {rows}) r
                                   where true {} limit {limit}) found",
            self.source.rows, self.filters());
        let row = self.query(platform, sql).fetch_one(conn).await?;
        Ok(row.try_get(0)?)
    }

    /// The tallies know nothing of searches and ids.
    pub(super) fn tally(&self) -> Option<&'static str> {
        let is_narrowed = self.search.is_some() || !self.ids.is_empty();
        self.source.tally.filter(|_| !is_narrowed)
    }

    /// Whether one prepared plan suits all values. With a search or a period, the best plan depends on how many rows
    /// match.
    fn has_one_plan(&self) -> bool {
        let Period { start, end } = self.period.1;
        self.tally().is_some() && start.or(end).is_none()
    }

    /// Unprepared, so that it is planned for its values.
    pub(super) fn query(
        &self,
        platform: &Platform,
        sql: String,
    ) -> Query<'static, Postgres, PgArguments> {
        let Period { start, end } = self.period.1;
        let day = TimeDelta::days(1);
        let midnight = |time: DateTime<Utc>| time.duration_trunc(day).unwrap_or(time);
        let query = sqlx::query(AssertSqlSafe(sql))
            .persistent(false)
            .bind(self.scope.tenant().unwrap_or_default())
            .bind(&self.statuses)
            .bind(&self.kinds)
            .bind(start)
            .bind(end)
            .bind(platform.now())
            .bind(&self.search)
            .bind(start.map(|start| midnight(start - TimeDelta::microseconds(1)) + day))
            .bind(end.map(midnight));
        let query = query.bind(self.overlapping.as_ref().map(|(_, words)| words));
        self.ids.iter().fold(query, |query, ids| query.bind(&ids.1))
    }

    /// The number of the first value that a caller of [`Self::query`] adds.
    pub(super) fn next_parameter(&self) -> usize {
        11 + self.ids.len()
    }

    pub(super) fn direction(&self) -> &'static str {
        if self.ascending { "asc" } else { "desc" }
    }

    /// The tenant's rows, as a `from` and the start of a `where`.
    pub(super) fn owned(&self) -> String {
        let owner = self.scope.tenant().map_or("true", |_| "tenant_id = $1");
        format!("({}) r where {owner}", self.source.rows)
    }

    pub(super) fn matching(&self) -> String {
        format!("{} {}", self.owned(), self.filters())
    }

    /// Each condition starts with `and`.
    pub(super) fn filters(&self) -> String {
        match self.also_found {
            // A union, since with an `or` neither search index would be used.
            Some(further) => self.filters_finding(&format!(
                "id in (select id from {} and {OWN_TERMS} union all {further})",
                self.owned()
            )),
            None => self.filters_finding(OWN_TERMS),
        }
    }

    fn filters_finding(&self, found: &str) -> String {
        let search = self.search.iter().map(|_| format!("and {found}"));
        let ids = (self.ids.iter().zip(11..))
            .map(|((column, _), number)| format!("and {column} = any(${number})"));
        let words = self
            .overlapping
            .iter()
            .map(|(column, _)| format!("and {column} && $10"));
        let all = [self.state_conditions(), self.in_period()].into_iter();
        all.chain(search)
            .chain(words)
            .chain(ids)
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn state_conditions(&self) -> String {
        let status = self.statuses.first().map_or("", |_| "and status = any($2)");
        let kind = self.kinds.first().map_or("", |_| " and kind = any($3)");
        format!("{status}{kind}")
    }

    fn in_period(&self) -> String {
        let (time, Period { start, end }) = self.period;
        let start = start.map(|_| format!("and {time} >= $4"));
        let end = end.map(|_| format!(" and {time} < $5"));
        start.into_iter().chain(end).collect()
    }

    /// The time that orders the rows of one status and kind.
    fn time(&self) -> &'static str {
        match self.order {
            Order::Time(time) => time,
            _ => CREATED,
        }
    }

    fn order_by(&self) -> String {
        let (time, direction) = (self.time(), self.direction());
        let first = match self.order {
            Order::Status => format!("status {direction},"),
            Order::Kind => format!("kind = '', kind {direction},"),
            Order::Computed(_) => format!("computed {direction},"),
            _ => String::new(),
        };
        format!("order by {first} {time} {direction} nulls last, id {direction}")
    }

    /// Selects the total. `states` has each status and kind that is wanted and has rows.
    fn summed(&self, tally: &str) -> String {
        let (time, Period { start, end }) = self.period;
        let tallies = |time| {
            let wanted = self.state_conditions();
            format!("live_tallies where list = '{tally}.{time}' and tenant_id = $1 {wanted}")
        };
        let counted = |from, to| {
            format!(
                "+ (select coalesce(sum(part.n), 0) from states s, lateral (select count(*) as n from {}
                    and status = s.status and kind = s.kind and {time} >= {from} and {time} < {to}) part)",
                self.owned()
            )
        };
        // Whole days, from $8 to $9, are tallied. The rows of the two days at the ends are counted.
        let total = match (start, end) {
            (None, None) => "(select coalesce(sum(n), 0) from states)".to_owned(),
            _ => format!(
                "(select coalesce(sum(n), 0) from {} and at >= coalesce($8, '0001-01-01') and at < coalesce($9, 'infinity')) {} {}",
                tallies(time),
                start.map_or_else(String::new, |_| counted("$4", "least($8, $5)")),
                end.map_or_else(String::new, |_| counted("greatest($8, $9)", "$5")),
            ),
        };
        format!(
            "with states as materialized (
                select status, kind, sum(n) as n from {} and at = '-infinity' group by 1, 2 having sum(n) > 0)
             select ({total})::bigint",
            tallies(CREATED)
        )
    }

    fn merged_page(&self, window: Window) -> String {
        let (reach, window) = (window.offset + window.limit, window.sql());
        let (time, direction) = (self.time(), self.direction());
        let (owned, in_period) = (self.owned(), self.in_period());
        let in_order = format!("order by {time} {direction}, id {direction}");
        let is_whole = self.statuses.is_empty() && self.kinds.is_empty();
        if is_whole && matches!(self.order, Order::Time(CREATED)) {
            return format!("array(select id from {owned} {in_period} {in_order} {window})");
        }
        let first = |condition: &str| {
            format!(
                "select id, {time}, status, kind from states s, lateral (
                   select id, {time} from {owned} {in_period} and status = s.status and kind = s.kind
                   {condition} {in_order} limit {reach}) r"
            )
        };
        let order_by = self.order_by();
        if time == CREATED {
            return format!(
                "array(select id from ({}) r {order_by} {window})",
                first("")
            );
        }
        // The rows without the time come last in both directions, and are read only if the page reaches them.
        format!(
            "array(with timed as ({} {in_order} limit {reach})
                   select id from (table timed union all {} where (select count(*) from timed) < {reach}) r {order_by} {window})",
            first(&self.has_time()),
            first(&format!("and {time} is null"))
        )
    }

    /// Of rows that were created since a date, it also says from when on, so that an index skips the older ones.
    /// No time precedes the row's creation, but for those that migration 16 indexes.
    fn has_time(&self) -> String {
        let (time, rows) = (self.time(), self.source.rows);
        match self.period {
            (CREATED, Period { start: Some(_), .. }) => format!(
                "and {time} >= least($4, (select {time} from ({rows}) early
                                          where {time} < created_at and created_at >= $4 order by 1 limit 1))"
            ),
            _ => format!("and {time} is not null"),
        }
    }

    /// Materialised, or the planner may walk an index in the hope of early matches.
    fn sorted_page(&self, window: Window) -> String {
        let window = window.sql();
        let computed = if let Order::Computed(sql) = self.order {
            sql
        } else {
            "null"
        };
        format!(
            "with found as materialized (select id, status, kind, {computed} as computed, {} from {})
             select (select count(*) from found), array(select id from found {} {window})",
            self.time(),
            self.matching(),
            self.order_by()
        )
    }
}
