//! List queries. An input is the JSON of a `query` parameter.

use chrono_tz::America::Havana;
use countersign::platform::listing::{ListQuery, SortOrder};

pub fn check(input: &[u8]) {
    let Ok(query) = serde_json::from_slice::<ListQuery>(input) else {
        return;
    };
    // A link to the next page or to an export carries the query on.
    let written = serde_json::to_string(&query).unwrap();
    let again: ListQuery = serde_json::from_str(&written).unwrap();
    assert_eq!(serde_json::to_string(&again).unwrap(), written);

    paging(&query, input.len() as i64);
    filters(&query);
    match query.sort(SortOrder::parse) {
        Ok(word) => assert_eq!(query.sort_field.as_deref(), Some(word.as_str())),
        Err(error) => assert_eq!(error.fields()[0].field, "sortField"),
    }
}

fn paging(query: &ListQuery, rows: i64) {
    match query.window() {
        Ok(window) => {
            assert!((1..=100).contains(&window.limit) && window.offset >= 0);
            let paging = window.paged(Vec::<()>::new(), rows).paging;
            assert_eq!(paging.current_page, i64::from(query.page.unwrap_or(1)));
            assert!((0..window.limit).contains(&(paging.page_count * window.limit - rows)));
        }
        Err(error) => assert_eq!(error.status(), 400),
    }
}

fn filters(query: &ListQuery) {
    let names: Vec<&str> = query.filters.keys().map(String::as_str).collect();
    if let [_, others @ ..] = &names[..] {
        assert!(query.allow_filters(others).is_err());
    }
    for name in names {
        let values = query.filter(name);
        assert!(!values.contains(&""));
        match query.choices(name, SortOrder::parse) {
            Ok(words) => assert!(words.iter().map(|word| word.as_str()).eq(values)),
            Err(error) => assert_eq!(error.fields()[0].field, format!("filters.{name}")),
        }
    }
    match query.created(Havana) {
        Ok(period) => {
            let bounds = period.start.zip(period.end);
            assert!(bounds.is_none_or(|(start, end)| start < end));
        }
        Err(error) => assert!(error.fields()[0].field.starts_with("filters.createdAt_")),
    }
}
