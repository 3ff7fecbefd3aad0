//! The one mechanism behind every paged list: keywords, filters, sort and page.
//!
//! A list reads a [`ListQuery`] into a `Selection` (in `selection.rs`), which finds the ids of one page. Totals come
//! from tallies, which are row counts that triggers keep up to date.

mod encrypted_sort;
mod selection;

pub(crate) use selection::{CREATED, Order, Selection, Source, to_strings};

use std::collections::BTreeMap;

use chrono::{DateTime, Days, NaiveDate, NaiveTime, TimeDelta, Utc};
use chrono_tz::Tz;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::contact::Contact;
use crate::kernel::validate;
use crate::{Error, Platform, Result};
use std::borrow::Cow;

const DEFAULT_PAGE_SIZE: u32 = 10;
pub(crate) const LARGEST_PAGE_SIZE: u32 = 100;

/// Keywords as a `tsquery` for the terms under `purposes`, in a list and in the search box alike. A phone number is
/// stored with its country code, however it was typed.
pub(crate) fn search_query(
    platform: &Platform,
    purposes: &[&str],
    keywords: &str,
) -> Option<String> {
    let phone = Contact::phone("keywords", keywords, &platform.settings.phone_region).ok();
    let spellings = [Some(keywords), phone.as_ref().map(Contact::as_str)];
    let queries = spellings.into_iter().flatten();
    let queries = queries.filter_map(|words| platform.keyring.search_query_among(purposes, words));
    queries.reduce(|one, other| format!("({one}) | ({other})"))
}

words! {
    /// The direction of a sort.
    SortOrder {
        Ascending = "asc", "Ascending";
        Descending = "desc", "Descending";
    }
}

/// A filter holds one value or several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
pub enum FilterValue {
    One(String),
    Many(Vec<String>),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct ListQuery {
    pub keywords: Option<String>,
    /// From 1.
    pub page: Option<u32>,
    /// 10 unless given; at most 100.
    pub page_size: Option<u32>,
    pub sort_field: Option<String>,
    pub sort_order: Option<SortOrder>,
    pub filters: BTreeMap<String, FilterValue>,
    /// Results only: those of one customer.
    pub customer_id: Option<String>,
    /// Results only: another name for `customerId`.
    pub user_id: Option<String>,
    /// Results only: those of one temporary customer.
    pub temporary_user_code: Option<String>,
    /// Results only: those linked to an address verification.
    pub address_result_id: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Paging {
    pub record_count: i64,
    pub page_count: i64,
    pub current_page: i64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Paged<T> {
    pub records: Vec<T>,
    pub paging: Paging,
}

/// The rows of one page.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub limit: i64,
    pub offset: i64,
}

impl Window {
    /// For a selection that names one row.
    pub(crate) const FIRST: Self = Self {
        limit: 1,
        offset: 0,
    };

    /// Written out, since PostgreSQL keeps no plan for a limit that it does not know.
    fn sql(self) -> String {
        format!("limit {} offset {}", self.limit, self.offset)
    }

    pub fn paged<T>(self, records: Vec<T>, record_count: i64) -> Paged<T> {
        let paging = Paging {
            record_count,
            page_count: (record_count + self.limit - 1) / self.limit,
            current_page: self.offset / self.limit + 1,
        };
        Paged { records, paging }
    }

    /// Fetches the page through `select`, which gives a window's rows and, if there are any, the total.
    /// For the short lists that need no [`Selection`].
    pub(crate) async fn fetch<T, F: Future<Output = Result<(Vec<T>, i64)>>>(
        self,
        select: impl Fn(Self) -> F,
    ) -> Result<Paged<T>> {
        let (rows, mut total) = select(self).await?;
        if rows.is_empty() && self.offset > 0 {
            total = select(Self::FIRST).await?.1;
        }
        Ok(self.paged(rows, total))
    }
}

/// Adds the changes that writers have recorded to the tallies, so that a total stays quick to read.
pub async fn fold_tallies(platform: &Platform) -> Result<()> {
    sqlx::query!("select from fold_tallies()")
        .execute(&platform.db)
        .await?;
    Ok(())
}

/// The `limit` parameter of the identities API, where too large a number counts as the largest.
pub(crate) fn limit(given: Option<u32>, default: u32, largest: u32) -> Result<i64> {
    match given.unwrap_or(default) {
        0 => Err(Error::invalid("limit", "Ask for at least one row.")),
        limit => Ok(limit.min(largest).into()),
    }
}

/// From `start` up to but not including `end`; either may be open.
#[derive(Clone, Copy, Debug, Default)]
pub struct Period {
    pub start: Option<DateTime<Utc>>,
    pub end: Option<DateTime<Utc>>,
}

impl Period {
    /// Each bound is a field's name and its text: a date, which counts whole in `zone`, or an RFC 3339 time.
    pub fn parse(zone: Tz, from: (&str, Option<&str>), to: (&str, Option<&str>)) -> Result<Self> {
        let bound = |(field, text): (&str, Option<&str>), past: u8| -> Result<_> {
            let Some(text) = text.filter(|text| !text.trim().is_empty()) else {
                return Ok(None);
            };
            Ok(Some(match DateTime::parse_from_rfc3339(text) {
                Ok(time) => time.to_utc() + TimeDelta::microseconds(past.into()),
                Err(_) => start_of(validate::date(field, text)? + Days::new(past.into()), zone),
            }))
        };
        let period = Self {
            start: bound(from, 0)?,
            end: bound(to, 1)?,
        };
        if matches!((period.start, period.end), (Some(start), Some(end)) if start >= end) {
            let message = "The end must not be before the start.";
            return Err(Error::invalid(to.0, message));
        }
        Ok(period)
    }
}

/// Where clocks skip midnight, the day starts at its first hour that exists.
pub(crate) fn start_of(day: NaiveDate, zone: Tz) -> DateTime<Utc> {
    let midnight = day.and_time(NaiveTime::MIN);
    (0..=24)
        .find_map(|hours| {
            (midnight + TimeDelta::hours(hours))
                .and_local_timezone(zone)
                .earliest()
        })
        .map_or(midnight.and_utc(), |time| time.to_utc())
}

impl ListQuery {
    pub fn window(&self) -> Result<Window> {
        let page = self.page.unwrap_or(1);
        let size = self.page_size.unwrap_or(DEFAULT_PAGE_SIZE);
        if page == 0 {
            return Err(Error::invalid("page", "Pages count from 1."));
        }
        if !(1..=LARGEST_PAGE_SIZE).contains(&size) {
            return Err(Error::invalid(
                "pageSize",
                format!("A page holds 1 to {LARGEST_PAGE_SIZE} rows."),
            ));
        }
        Ok(Window {
            limit: size.into(),
            offset: i64::from(page - 1) * i64::from(size),
        })
    }

    /// Searches, and the full pages in which exports read a list, may go to a read replica.
    pub(crate) async fn reader<'a>(&self, platform: &'a Platform) -> Cow<'a, Platform> {
        let is_search = self
            .keywords
            .as_ref()
            .is_some_and(|words| !words.is_empty());
        match is_search || self.page_size == Some(LARGEST_PAGE_SIZE) {
            true => Cow::Owned(platform.for_reading().await),
            false => Cow::Borrowed(platform),
        }
    }

    pub fn ascending(&self) -> bool {
        self.sort_order == Some(SortOrder::Ascending)
    }

    /// The keywords as a `tsquery` for the column that `purpose` names.
    pub(crate) fn search(&self, platform: &Platform, purpose: &str) -> Option<String> {
        search_query(platform, &[purpose], self.keywords.as_deref()?)
    }

    /// A misspelt filter is refused, since ignoring it would widen the list unnoticed.
    pub fn allow_filters(&self, known: &[&str]) -> Result<()> {
        let is_unknown = |name: &&String| !known.contains(&name.as_str());
        match self.filters.keys().find(is_unknown) {
            Some(name) => Err(Error::invalid(
                format!("filters.{name}"),
                format!("This list filters by: {}.", known.join(", ")),
            )),
            None => Ok(()),
        }
    }

    /// The filter's values, less the blank ones.
    pub fn filter(&self, name: &str) -> Vec<&str> {
        let values = match self.filters.get(name) {
            Some(FilterValue::One(value)) => std::slice::from_ref(value),
            Some(FilterValue::Many(values)) => values,
            None => &[],
        };
        values
            .iter()
            .map(String::as_str)
            .filter(|value| !value.is_empty())
            .collect()
    }

    /// The filter's values, each read by the `parse` of a set of words.
    pub fn choices<T>(&self, name: &str, parse: fn(&str, &str) -> Result<T>) -> Result<Vec<T>> {
        self.filter(name)
            .into_iter()
            .map(|value| parse(&format!("filters.{name}"), value))
            .collect()
    }

    /// The sort field, read by the `parse` of a set of words.
    pub fn sort<T>(&self, parse: fn(&str, &str) -> Result<T>) -> Result<T> {
        let field = self.sort_field.as_deref().filter(|field| !field.is_empty());
        parse("sortField", field.unwrap_or("createdAt"))
    }

    /// The filters `createdAt_start` and `createdAt_end`.
    pub fn created(&self, zone: Tz) -> Result<Period> {
        self.period(zone, "createdAt_start", "createdAt_end")
    }

    /// Between two filters.
    pub(crate) fn period(&self, zone: Tz, from: &str, to: &str) -> Result<Period> {
        let first = |name| self.filter(name).first().copied();
        Period::parse(
            zone,
            (&format!("filters.{from}"), first(from)),
            (&format!("filters.{to}"), first(to)),
        )
    }
}
