//! Any list as CSV, a page at a time. Each page comes from the list's own operation, so an export
//! holds exactly what its caller may list.
//!
//! Start with [`start_export`]. `sources.rs` names each list's operation and columns.

mod bad_rows;
mod cells;
mod results;
mod skipped_rows;
mod sources;

pub use bad_rows::{export_bad_rows, write_bad_rows};
pub use skipped_rows::export_skipped_rows;

use std::collections::HashSet;

use serde_json::Value;

use crate::platform::audit::{Action, Entry};
use crate::platform::listing::{FilterValue, LARGEST_PAGE_SIZE, ListQuery};
use crate::{Caller, Platform, Result};

words! {
    /// The lists that can be exported, and that can have saved views.
    #[schema(as = Listed)]
    ListName {
        Queue = "queue", "Queue";
        Requests = "requests", "Requests";
        Results = "results", "Results";
        Trns = "trns", "TRNs";
        Proofs = "proofs", "Proofs";
        Authentications = "authentications", "Authentications";
        Meetings = "meetings", "Meetings";
        Recoveries = "recoveries", "Recovery cases";
        Identities = "identities", "Identities";
        Hits = "hits", "Screening hits";
        Events = "events", "Events";
        Insights = "insights", "Rows of a chart";
        Audit = "audit", "Audit log";
        Outbox = "outbox", "Outbox";
        Deliveries = "deliveries", "Webhook deliveries";
        Team = "team", "Team";
        Merchants = "merchants", "Merchants";
        ApiKeys = "api-keys", "API keys";
        Watchlists = "watchlists", "Watchlists";
        Dashboard = "dashboard", "Results of a dashboard figure";
        Editions = "editions", "Editions of the registers";
        Rules = "rules", "Review rules";
        Webhooks = "webhooks", "Webhook endpoints";
    }
}

/// An export under way. It holds one page at a time.
pub struct Export {
    platform: Platform,
    caller: Caller,
    list: ListName,
    /// The query for the next page, or `None` after the last.
    query: Option<ListQuery>,
    /// The rows of the last page, which the next may repeat.
    sent: HashSet<String>,
    first: Option<Vec<u8>>,
}

/// Reads the first page, so that a refusal comes before any byte, and audits the export.
pub async fn start_export(
    platform: &Platform,
    caller: &Caller,
    list: ListName,
    query: ListQuery,
) -> Result<Export> {
    let member = caller.member()?;
    let keywords = query.keywords.as_ref().map(|_| "keywords");
    let filters = query.filters.keys().map(String::as_str).chain(keywords);
    let filters = filters.collect::<Vec<_>>().join(", ");
    let query = ListQuery {
        page: Some(1),
        page_size: Some(LARGEST_PAGE_SIZE),
        sort_field: None,
        sort_order: None,
        ..query
    };
    let mut export = Export {
        platform: platform.clone(),
        caller: caller.clone(),
        list,
        query: Some(query),
        sent: HashSet::new(),
        first: None,
    };
    let rows = export.next_part().await?.unwrap_or_default();
    export.first = Some([cells::header(list.columns()), rows].concat());

    let detail = match filters.as_str() {
        "" => format!("{}, whole.", list.label()),
        filters => format!("{}, by {filters}.", list.label()),
    };
    let entry = Entry::by(member, Action::ListExported, member.tenant).with_detail(detail);
    let conn = &mut *platform.db.acquire().await?;
    entry.record(conn, platform).await?;
    Ok(export)
}

impl Export {
    pub fn file_name(&self) -> String {
        format!("{}-{}.csv", self.list, self.platform.today())
    }

    /// The next lines of the file, or `None` at its end.
    pub async fn next_part(&mut self) -> Result<Option<Vec<u8>>> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let Some(query) = self.query.take() else {
            return Ok(None);
        };
        let page = self.list.page(&self.platform, &self.caller, query.clone());
        let (rows, has_more) = page.await?;
        self.query = has_more.then(|| self.next_query(query, &rows));
        let columns = self.list.columns();
        let lines: Vec<String> = rows.iter().map(|row| cells::line(columns, row)).collect();
        let unsent = lines.iter().filter(|line| !self.sent.contains(*line));
        let part = unsent.flat_map(|line| line.bytes()).collect();
        self.sent = lines.into_iter().collect();
        Ok(Some(part))
    }

    /// The query for the next page. If the list can be filtered by time, that page starts at the
    /// last row's time, so that rows added or removed meanwhile shift nothing. Otherwise, or if a
    /// whole page has the same time, the page number goes up.
    fn next_query(&self, mut query: ListQuery, rows: &[Value]) -> ListQuery {
        let cursor = self.list.cursor(&query);
        let bound =
            cursor.and_then(|(filter, field)| Some((filter, rows.last()?[field].as_str()?)));
        match bound {
            Some((filter, time)) if query.filter(filter) != [time] => {
                let time = FilterValue::One(time.into());
                query.filters.insert(filter.into(), time);
                query.page = Some(1);
            }
            _ => query.page = query.page.map(|page| page + 1),
        }
        query
    }
}
