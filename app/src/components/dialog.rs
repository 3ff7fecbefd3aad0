//! Dialogs on the browser's own popovers, so that they open and close without JavaScript.

use countersign::say;
use leptos::prelude::*;

use super::{Icon, hidden, icon, once, stamp};

/// A button that opens the dialog `id`.
pub fn dialog_button(id: &str, class: &'static str, label: impl IntoAny) -> AnyView {
    let (id, label) = (id.to_owned(), label.into_any());
    view! { <button type="button" class=class popovertarget=id>{label}</button> }.into_any()
}

/// A dialog, closed until its [`dialog_button`] is pressed. `id` must be unique on the page.
pub fn dialog(id: &str, title: impl Into<String>, body: impl IntoAny) -> AnyView {
    let (id, title, body) = (id.to_owned(), title.into(), body.into_any());
    let (target, label) = (id.clone(), title.clone());
    view! {
        <div id=id class="dialog" popover="auto" role="dialog" aria-label=label>
            <header>
                <h2>{title}</h2>
                <button type="button" class="btn btn-ghost btn-icon" popovertarget=target aria-label=say!("close")>
                    {icon(Icon::Cross)}
                </button>
            </header>
            {body}
        </div>
    }
    .into_any()
}

/// A button that says what will happen, then posts `action` to the page once confirmed.
#[must_use]
pub struct Confirm {
    id: String,
    label: String,
    question: String,
    consequence: String,
    confirm_label: Option<String>,
    trigger_class: &'static str,
    confirm_class: &'static str,
    fields: Vec<AnyView>,
}

/// `id` must be unique on the page; `label` is on the button that opens the dialog.
pub fn confirm(
    id: impl Into<String>,
    label: impl Into<String>,
    question: impl Into<String>,
    consequence: impl Into<String>,
) -> Confirm {
    Confirm {
        id: id.into(),
        label: label.into(),
        question: question.into(),
        consequence: consequence.into(),
        confirm_label: None,
        trigger_class: "btn",
        confirm_class: "btn btn-danger",
        fields: Vec::new(),
    }
}

impl Confirm {
    pub fn hidden(self, name: &'static str, value: impl Into<String>) -> Self {
        self.field(hidden(name, value))
    }

    pub fn field(mut self, field: AnyView) -> Self {
        self.fields.push(field);
        self
    }

    pub fn confirm_label(mut self, label: impl Into<String>) -> Self {
        self.confirm_label = Some(label.into());
        self
    }

    /// The `action` that is posted, and the label of the button that confirms it.
    pub fn action(self, action: &'static str, label: impl Into<String>) -> Self {
        self.hidden("action", action).confirm_label(label)
    }

    /// For a table row.
    pub fn small(mut self) -> Self {
        self.trigger_class = "btn btn-sm";
        self
    }

    /// For a line that has several buttons.
    pub fn quiet(mut self) -> Self {
        self.trigger_class = "btn btn-sm btn-ghost";
        self
    }

    /// For an action that destroys nothing.
    pub fn harmless(mut self) -> Self {
        self.confirm_class = "btn btn-primary";
        self
    }

    pub fn view(self) -> AnyView {
        let confirm_label = self.confirm_label.unwrap_or_else(|| self.label.clone());
        let cancel = dialog_button(&self.id, "btn", say!("cancel"));
        let body = view! {
            <form method="post" class="form">
                {once()}
                <p class="muted">{self.consequence}</p>
                {stamp()} {self.fields}
                <footer>
                    {cancel}
                    <button type="submit" class=self.confirm_class>{confirm_label}</button>
                </footer>
            </form>
        };
        let trigger = dialog_button(&self.id, self.trigger_class, self.label);
        (trigger, dialog(&self.id, self.question, body)).into_any()
    }
}
