//! Saved views: named sets of filters, shown under a list's filter bar.

use countersign::Result;
use countersign::console::exports::ListName;
use countersign::console::saved_views::SavedView;
use leptos::prelude::*;

use crate::{
    components::{Editors, Icon, hidden, icon, once},
    functions::cases,
    page::{Fields, Form, Visit},
    paths,
};

pub struct Views {
    list: ListName,
    saved: Vec<SavedView>,
    path: String,
    /// The list's filters and sort, in the form in which a view stores them.
    query: String,
}

impl Views {
    pub async fn of(visit: &Visit, list: ListName) -> Result<Self> {
        let kept = visit
            .query
            .filter(|name, value| !value.is_empty() && !matches!(name, "keywords" | "page"));
        Ok(Self {
            list,
            saved: cases::list_views(list).await?,
            path: visit.path.clone(),
            query: kept.to_query(),
        })
    }

    /// The filter bar, and under it the views. A list that is filtered in a new way offers to save that.
    pub fn beside(self, filters: AnyView) -> AnyView {
        let chip = |view: &SavedView| {
            let is_current = view.query == self.query;
            let remove = is_current.then(|| {
                view! {
                    <form method="post" action=paths::SAVED_VIEWS>
                        {once()}
                        {hidden("delete", view.id.to_string())} {hidden("path", &self.path)}
                        <button type="submit" aria-label=format!("Delete the view {}", view.name)>{icon(Icon::Cross)}</button>
                    </form>
                }
                .into_any()
            });
            let href = format!("{}?{}", self.path, view.query);
            view! { <li class="chip"><a href=href aria-current=is_current.then_some("true")>{view.name.clone()}</a> {remove}</li> }.into_any()
        };
        let mut chips: Vec<_> = self.saved.iter().map(chip).collect();
        if !self.query.is_empty() && self.saved.iter().all(|view| view.query != self.query) {
            let state = Fields::default()
                .with("list", self.list)
                .with("query", &self.query)
                .with("path", &self.path);
            chips.push(view! { <li>{editor(&state, Form::blank())}</li> }.into_any());
        }
        (
            filters,
            (!chips.is_empty())
                .then(|| view! { <ul class="chips" aria-label="Saved views">{chips}</ul> }),
        )
            .into_any()
    }
}

pub fn editor(state: &Fields, posted: Form) -> AnyView {
    let editors = Editors::new(list_url(state), posted).posting_to(paths::SAVED_VIEWS);
    let editor = ["list", "query", "path"].into_iter().fold(
        editors.editor("save-view", "save", Fields::default()),
        |editor, name| editor.hidden(name, state.get(name)),
    );
    let name = editor
        .field("name", "Name")
        .hint("It keeps the filters and the sort, without keywords. Only you see it.")
        .required()
        .input("text");
    editor
        .opened_by("btn btn-sm btn-ghost", "Save as a view")
        .view("Save this view", vec![name], "Save view")
}

/// Always a path of this site.
pub fn list_url(state: &Fields) -> String {
    let path = Some(state.get("path"))
        .filter(|path| crate::page::is_local(path))
        .unwrap_or("/");
    format!("{path}?{}", state.get("query"))
}
