//! Forms in dialogs, for a page that has many.
//!
//! A popover cannot start open without JavaScript, so a form that failed validation is rendered
//! again in an ordinary element that covers the page.

use std::cell::Cell;

use leptos::prelude::*;

use super::{Field, Icon, dialog, dialog_button, field, form_error, hidden, icon, once, stamp};
use crate::page::{Fields, Form};

/// The hidden field by which a posted form names its dialog.
const DIALOG: &str = "dialog";

/// The dialogs of one page. The one whose form was refused, if any, is shown open.
pub struct Editors {
    path: String,
    posted: Form,
    target: Option<String>,
    reopened: Cell<bool>,
}

impl Editors {
    /// `posted` is blank unless a form was refused. Closing its dialog then leads to `path`.
    pub fn new(path: impl Into<String>, posted: Form) -> Self {
        Self {
            path: path.into(),
            posted,
            target: None,
            reopened: Cell::new(false),
        }
    }

    /// For dialogs that post to another page than their own.
    pub fn posting_to(self, target: impl Into<String>) -> Self {
        Self {
            target: Some(target.into()),
            ..self
        }
    }

    /// A dialog that starts on `values` and posts `action`. `id` must be unique on the page.
    pub fn editor(&self, id: impl Into<String>, action: &'static str, values: Fields) -> Editor {
        let id = id.into();
        let refused = self.posted.value(DIALOG) == id;
        self.reopened.set(self.reopened.get() || refused);
        let form = match refused {
            true => self.posted.clone(),
            false => Form::prefilled(values),
        };
        Editor {
            hidden: vec![hidden(DIALOG, &id), hidden("action", action), stamp()],
            target: self.target.clone(),
            close_href: refused.then(|| self.path.clone()),
            opener: None,
            save_class: "btn btn-primary",
            id,
            form,
        }
    }

    /// An error that no dialog shows, as when its row was deleted. Call it after the last `editor`.
    pub fn other_refusal(&self) -> Option<AnyView> {
        (!self.reopened.get()).then(|| form_error(&self.posted))
    }
}

#[must_use]
pub struct Editor {
    id: String,
    form: Form,
    hidden: Vec<AnyView>,
    target: Option<String>,
    /// Where Cancel leads. It is set only when the dialog is rendered open.
    close_href: Option<String>,
    opener: Option<AnyView>,
    save_class: &'static str,
}

impl Editor {
    pub fn hidden(mut self, name: &'static str, value: impl ToString) -> Self {
        self.hidden.push(hidden(name, value.to_string()));
        self
    }

    pub fn form(&self) -> &Form {
        &self.form
    }

    pub fn field(&self, name: &'static str, label: &'static str) -> Field {
        field(&self.form, name, label)
            .id(format!("{}-{name}", self.id))
            .autocomplete("off")
    }

    /// The button that opens the dialog.
    pub fn button(&self, class: &'static str, label: &'static str) -> AnyView {
        dialog_button(&self.id, class, label)
    }

    /// Puts that button in front of the dialog when it is rendered.
    pub fn opened_by(mut self, class: &'static str, label: &'static str) -> Self {
        self.opener = Some(self.button(class, label));
        self
    }

    /// For an action that cannot be undone.
    pub fn destructive(mut self) -> Self {
        self.save_class = "btn btn-danger";
        self
    }

    pub fn view(
        mut self,
        title: &'static str,
        controls: Vec<AnyView>,
        save: &'static str,
    ) -> AnyView {
        if let Some(opener) = self.opener.take() {
            return (opener, self.view(title, controls, save)).into_any();
        }
        let cancel = match self.close_href.clone() {
            Some(path) => view! { <a class="btn" href=path>"Cancel"</a> }.into_any(),
            None => dialog_button(&self.id, "btn", "Cancel"),
        };
        let refusal = form_error(&self.form);
        let body = view! {
            <form method="post" action=self.target class="form">
                {once()}
                {refusal}
                {self.hidden}
                {controls}
                <footer>{cancel} <button type="submit" class=self.save_class>{save}</button></footer>
            </form>
        }
        .into_any();
        let Some(path) = self.close_href else {
            return dialog(&self.id, title, body);
        };
        view! {
            <div class="dialog-backdrop">
                <div class="dialog" role="dialog" aria-label=title>
                    <header>
                        <h2>{title}</h2>
                        <a class="btn btn-ghost btn-icon" href=path aria-label="Close">{icon(Icon::Cross)}</a>
                    </header>
                    {body}
                </div>
            </div>
        }
        .into_any()
    }
}

#[cfg(test)]
mod tests {
    use countersign::Error;

    use super::{Editors, Fields, Form};

    #[test]
    fn only_the_refused_dialog_keeps_what_was_typed() {
        let posted = Fields::parse("dialog=second&city=Typed");
        let refused = Form::refused(posted, Error::invalid("city", "Too long.")).unwrap();
        let editors = Editors::new("/page", refused);
        let stored = || Fields::parse("city=Stored");

        let first = editors.editor("first", "save", stored());
        assert_eq!(first.form().value("city"), "Stored");
        assert_eq!(first.form().error("city"), None);
        assert!(editors.other_refusal().is_some());

        let second = editors.editor("second", "save", stored());
        assert_eq!(second.form().value("city"), "Typed");
        assert!(second.form().error("city").is_some());
        assert!(editors.other_refusal().is_none());
    }
}
