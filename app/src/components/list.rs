//! Paged lists. Keywords, filters, sort and page live in the URL, under the names that
//! [`ListQuery`] gives them, so Back and bookmarks work.

use countersign::console::exports::ListName;
use countersign::platform::listing::{FilterValue, ListQuery, Paged, Paging, SortOrder};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{
    Choice, Column, Icon, empty_state, form::options, form_error, grouped, icon,
    table::table_with_headings,
};
use crate::page::{Fields, Form, Visit};

const PAGE_SIZE: u32 = 25;

/// The parameters that sort and page a list, as opposed to filtering it.
const ARRANGEMENT: [&str; 3] = ["sortField", "sortOrder", "pageSize"];

/// The state of the list on a page.
#[derive(Clone)]
pub struct List {
    path: String,
    state: Fields,
    filters: &'static [&'static str],
    refusal: Form,
}

impl List {
    /// `filters` names the URL parameters that are the list's filters; others are ignored.
    pub fn of(visit: &Visit, filters: &'static [&'static str]) -> Self {
        Self::at(&visit.path, &visit.query, filters)
    }

    fn at(path: &str, query: &Fields, filters: &'static [&'static str]) -> Self {
        let state = query.filter(|_, value| !value.trim().is_empty());
        Self {
            path: path.to_owned(),
            state,
            filters,
            refusal: Form::blank(),
        }
    }

    pub fn query(&self) -> Result<ListQuery> {
        let number = |name: &str| {
            let refusal = |_| Error::invalid(name, format!("“{name}” must be a whole number."));
            self.state
                .opt(name)
                .map(|text| text.parse::<u32>().map_err(refusal))
                .transpose()
        };
        let filters = self.filters.iter().filter(|name| self.state.has(name));
        Ok(ListQuery {
            keywords: self.state.opt("keywords"),
            page: number("page")?,
            page_size: number("pageSize")?.or(Some(PAGE_SIZE)),
            sort_field: self.state.opt("sortField"),
            sort_order: self.state.choice("sortOrder", SortOrder::parse)?,
            filters: filters
                .map(|name| ((*name).to_owned(), FilterValue::Many(self.state.all(name))))
                .collect(),
            ..ListQuery::default()
        })
    }

    /// Takes the answer to [`List::query`]. A refused filter gives an empty page, with the reason
    /// under the filter bar where it can be corrected.
    pub fn accept<T>(&mut self, answer: Result<Paged<T>, impl Into<Error>>) -> Result<Paged<T>> {
        answer.or_else(|error| {
            self.refusal = Form::refused(Fields::default(), error)?;
            let paging = Paging {
                record_count: 0,
                page_count: 0,
                current_page: 1,
            };
            Ok(Paged {
                records: Vec::new(),
                paging,
            })
        })
    }

    /// The HTTP status of a page that shows this list.
    pub fn status(&self) -> u16 {
        self.refusal.status()
    }

    pub fn export(&self, list: ListName) -> AnyView {
        self.query()
            .ok()
            .filter(|_| self.status() == 200)
            .map(|query| export_link(list, &query))
            .into_any()
    }

    pub fn filters(&self) -> Filters<'_> {
        Filters {
            list: self,
            controls: Vec::new(),
        }
    }

    /// The rows in a card with sorting headings and a pager. `empty` shows when the list has no
    /// rows at all; a search that finds none says so itself.
    pub fn table(
        &self,
        columns: &[Column],
        rows: Vec<Vec<AnyView>>,
        paging: Paging,
        empty: AnyView,
    ) -> AnyView {
        let content = if !rows.is_empty() {
            let pager = self.pager(paging, rows.len() as i64);
            let headings = columns.iter().map(|column| self.heading(*column)).collect();
            (table_with_headings(columns, headings, rows), pager).into_any()
        } else if paging.record_count > 0 {
            let first = button_link(
                self.href(&self.state.without("page")),
                "Go to the first page",
            );
            empty_state(
                Icon::Search,
                "Nothing on this page",
                "The list ends before it.",
                first,
            )
        } else if self.is_narrowed() {
            let clear = button_link(self.href(&self.arrangement()), "Clear filters");
            empty_state(
                Icon::Search,
                "Nothing matches",
                "Try other words or fewer filters.",
                clear,
            )
        } else {
            empty
        };
        view! { <div class="card">{content}</div> }.into_any()
    }

    fn is_narrowed(&self) -> bool {
        self.state.has("keywords") || self.filters.iter().any(|name| self.state.has(name))
    }

    fn arrangement(&self) -> Fields {
        self.state.filter(|name, _| ARRANGEMENT.contains(&name))
    }

    fn href(&self, state: &Fields) -> String {
        if state.is_empty() {
            return self.path.clone();
        }
        format!("{}?{}", self.path, state.to_query())
    }

    /// Sorts by `key` from the first page, reversing the order if the list is already sorted so.
    fn sort_href(&self, key: &str) -> String {
        let ascending = self.state.get("sortField") == key && self.state.get("sortOrder") == "asc";
        let order = if ascending {
            SortOrder::Descending
        } else {
            SortOrder::Ascending
        };
        self.href(
            &self
                .state
                .without("page")
                .with("sortField", key)
                .with("sortOrder", order),
        )
    }

    fn heading(&self, column: Column) -> AnyView {
        let Some(key) = column.sort else {
            return column.plain_heading();
        };
        let (order, arrow) = match (
            self.state.get("sortField") == key,
            self.state.get("sortOrder"),
        ) {
            (false, _) => (None, Icon::Sort),
            (true, "asc") => (Some("ascending"), Icon::ArrowUp),
            (true, _) => (Some("descending"), Icon::ArrowDown),
        };
        let link = view! { <a href=self.sort_href(key)>{column.label} {icon(arrow)}</a> };
        column.heading(link.into_any(), order)
    }

    fn pager(&self, paging: Paging, shown: i64) -> AnyView {
        let Paging {
            record_count,
            page_count,
            current_page,
        } = paging;
        // Only the last page can be short of rows.
        let last = if current_page < page_count {
            current_page * shown
        } else {
            record_count
        };
        let range = format!(
            "{}–{} of {}",
            grouped(last - shown + 1),
            grouped(last),
            grouped(record_count)
        );
        let step = |page: i64, label: &'static str| {
            if !(1..=page_count).contains(&page) {
                return view! { <span class="btn btn-sm" aria-disabled="true">{label}</span> }
                    .into_any();
            }
            let href = self.href(&self.state.with("page", page));
            view! { <a class="btn btn-sm" href=href>{label}</a> }.into_any()
        };
        let steps = (page_count > 1).then(|| {
            (
                step(current_page - 1, "Previous"),
                step(current_page + 1, "Next"),
            )
        });
        view! {
            <nav class="pager" aria-label="Pages">
                <span>{range}</span>
                <div class="actions">{steps}</div>
            </nav>
        }
        .into_any()
    }
}

/// The button that saves every row that `query` finds.
pub fn export_link(list: ListName, query: &ListQuery) -> AnyView {
    let query = serde_json::json!({ "keywords": query.keywords, "filters": query.filters });
    let href = format!(
        "/api/v1/exports/{list}?{}",
        Fields::default().with("query", query).to_query()
    );
    view! { <a class="btn" href=href download>{icon(Icon::ArrowDown)} "Export CSV"</a> }.into_any()
}

fn button_link(href: String, label: &'static str) -> AnyView {
    view! { <a class="btn" href=href>{label}</a> }.into_any()
}

/// The bar above a list.
#[must_use]
pub struct Filters<'a> {
    list: &'a List,
    controls: Vec<AnyView>,
}

impl Filters<'_> {
    pub fn search(mut self, prompt: &'static str) -> Self {
        let value = self.list.state.opt("keywords");
        let control = view! {
            <div class="filter-search">
                {icon(Icon::Search)}
                <input class="input" type="search" name="keywords" value=value placeholder=prompt aria-label=prompt />
            </div>
        };
        self.controls.push(control.into_any());
        self
    }

    /// A filter with fixed choices. For the label "Status" it starts on "Any status".
    pub fn select(
        self,
        name: &'static str,
        label: &'static str,
        choices: impl IntoIterator<Item = Choice>,
    ) -> Self {
        let any = (String::new(), format!("Any {}", label.to_lowercase()));
        self.one_of(name, label, [any].into_iter().chain(choices))
    }

    /// A filter that starts on the first of its choices.
    pub fn one_of(
        mut self,
        name: &'static str,
        label: &'static str,
        choices: impl Iterator<Item = Choice>,
    ) -> Self {
        let options = options(choices, self.list.state.get(name));
        let control = view! { <select class="input" name=name aria-label=label>{options}</select> };
        self.controls.push(control.into_any());
        self
    }

    pub fn date(mut self, name: &'static str, label: &'static str) -> Self {
        let value = self.list.state.opt(name);
        let control = view! {
            <label class="filter-date">{label} <input class="input" type="date" name=name value=value /></label>
        };
        self.controls.push(control.into_any());
        self
    }

    pub fn creation_dates(self) -> Self {
        self.date("createdAt_start", "From")
            .date("createdAt_end", "To")
    }

    /// Keeps, in a hidden field, a filter that comes from a link and has no control.
    pub fn keep(mut self, name: &'static str) -> Self {
        let value = self.list.state.opt(name);
        self.controls
            .extend(value.map(|value| super::hidden(name, value)));
        self
    }

    pub fn view(self) -> AnyView {
        let Self { list, controls } = self;
        let arrangement = list.arrangement();
        let kept = arrangement
            .iter()
            .map(|(name, value)| {
                let (name, value) = (name.to_owned(), value.to_owned());
                view! { <input type="hidden" name=name value=value /> }.into_any()
            })
            .collect_view();
        let clear = list.is_narrowed().then(|| {
            view! { <a class="btn btn-ghost" href=list.href(&arrangement)>"Clear"</a> }.into_any()
        });
        view! {
            <form method="get" class="filter-bar" role="search" aria-label="This list">
                {controls}
                {kept}
                <button type="submit" class="btn">"Apply"</button>
                {clear}
            </form>
            {form_error(&list.refusal)}
        }
        .into_any()
    }
}

#[cfg(test)]
mod tests {
    use super::{Fields, List};

    fn list(query: &str) -> List {
        List::at("/things", &Fields::parse(query), &["status", "kind"])
    }

    #[test]
    fn the_url_becomes_the_query() {
        let url = "keywords=ann&status=a&status=b&kind=&utm=x&page=3&sortOrder=asc";
        let query = list(url).query().unwrap();
        assert_eq!(query.keywords.as_deref(), Some("ann"));
        assert_eq!(query.filter("status"), ["a", "b"]);
        assert_eq!(query.filters.len(), 1);
        assert_eq!(query.page, Some(3));
        assert!(query.ascending());
    }

    #[test]
    fn a_page_that_is_no_number_is_named() {
        assert_eq!(
            list("page=two").query().unwrap_err().fields()[0].field,
            "page"
        );
    }

    #[test]
    fn sorting_keeps_filters_and_starts_again_from_the_first_page() {
        let list = list("status=a&page=3&sortField=name&sortOrder=asc");
        assert_eq!(
            list.sort_href("name"),
            "/things?status=a&sortField=name&sortOrder=desc"
        );
        assert_eq!(
            list.sort_href("age"),
            "/things?status=a&sortField=age&sortOrder=asc"
        );
    }
}
