//! Form controls that take their value and their error from a [`Form`].

use countersign::verification::records::DocumentType;
use leptos::prelude::*;

use super::{Tone, callout};
use crate::page::Form;

/// An option's value and its label.
pub type Choice = (String, String);

/// A labelled control. One of `input`, `select`, `textarea`, `checkboxes` or `radios` draws it.
#[must_use]
#[derive(Default)]
pub struct Field {
    id: String,
    name: String,
    label: String,
    values: Vec<String>,
    error: Option<String>,
    hint: Option<String>,
    beside: Option<AnyView>,
    placeholder: Option<&'static str>,
    autocomplete: Option<&'static str>,
    required: bool,
    autofocus: bool,
    is_doubtful: bool,
    key: Option<&'static str>,
    form: Option<&'static str>,
}

/// `name` must match the field of the operation's input, so that its errors show at this control.
pub fn field(form: &Form, name: &str, label: impl Into<String>) -> Field {
    let error = form.error(name);
    Field {
        id: format!("field-{name}"),
        name: name.into(),
        label: label.into(),
        values: form.fields().all(name),
        autofocus: error.is_some(),
        error,
        ..Field::default()
    }
}

impl Field {
    /// Needed when two forms on a page share a field name.
    pub fn id(mut self, id: impl Into<String>) -> Self {
        self.id = id.into();
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// A highlighted hint, for a value that may have been misread.
    pub fn doubt(mut self, doubt: impl Into<String>) -> Self {
        self.is_doubtful = true;
        self.hint(doubt)
    }

    /// What stands between the label and the control.
    pub fn beside(mut self, view: impl IntoAny) -> Self {
        self.beside = Some(view.into_any());
        self
    }

    pub fn placeholder(mut self, example: &'static str) -> Self {
        self.placeholder = Some(example);
        self
    }

    pub fn autocomplete(mut self, token: &'static str) -> Self {
        self.autocomplete = Some(token);
        self
    }

    /// The keyboard shortcut that focuses a drop-down list.
    pub fn key(mut self, key: &'static str) -> Self {
        self.key = Some(key);
        self
    }

    /// For a text area that stands outside its form: that form's id.
    pub fn part_of(mut self, form: Option<&'static str>) -> Self {
        self.form = form;
        self
    }

    pub fn required(mut self) -> Self {
        self.required = true;
        self
    }

    pub fn autofocus(mut self) -> Self {
        self.autofocus = true;
        self
    }

    /// For a page that may be in another site's frame, where browsers refuse `autofocus`.
    pub fn without_autofocus(mut self) -> Self {
        self.autofocus = false;
        self
    }

    /// An `<input>` of this type. A password is never written back into the page.
    pub fn input(self, kind: &'static str) -> AnyView {
        let value = self.values.first().filter(|_| kind != "password").cloned();
        let control = view! {
            <input
                class="input"
                type=kind
                id=self.id.clone()
                name=self.name.clone()
                value=value
                placeholder=self.placeholder
                autocomplete=self.autocomplete
                required=self.required
                autofocus=self.autofocus
                aria-invalid=self.invalid()
                aria-describedby=self.described_by()
            />
        };
        self.labelled(control.into_any())
    }

    pub fn textarea(self, rows: u32) -> AnyView {
        let value = self.values.first().cloned().unwrap_or_default();
        let control = view! {
            <textarea
                class="input"
                id=self.id.clone()
                name=self.name.clone()
                form=self.form
                rows=rows
                placeholder=self.placeholder
                required=self.required
                autofocus=self.autofocus
                aria-invalid=self.invalid()
                aria-describedby=self.described_by()
            >
                {value}
            </textarea>
        };
        self.labelled(control.into_any())
    }

    /// A drop-down list. A placeholder becomes the label of an empty first option.
    pub fn select(self, choices: impl IntoIterator<Item = Choice>) -> AnyView {
        let blank = self
            .placeholder
            .map(|words| (String::new(), words.to_owned()));
        let chosen = self.values.first().map_or("", String::as_str);
        let options = options(blank.into_iter().chain(choices), chosen);
        let control = view! {
            <select
                class="input"
                data-focus-key=self.key
                id=self.id.clone()
                name=self.name.clone()
                required=self.required
                autofocus=self.autofocus
                aria-invalid=self.invalid()
                aria-describedby=self.described_by()
            >
                {options}
            </select>
        };
        self.labelled(control.into_any())
    }

    /// A single box, posted as `true` when ticked.
    pub fn checkbox(self) -> AnyView {
        let choice = self.choice("checkbox", ("true".to_owned(), self.label.clone()));
        view! { <div class="field">{choice} {self.notes()}</div> }.into_any()
    }

    pub fn checkboxes(self, choices: impl IntoIterator<Item = Choice>) -> AnyView {
        self.group("checkbox", choices.into_iter().collect())
    }

    pub fn radios(self, choices: impl IntoIterator<Item = Choice>) -> AnyView {
        self.group("radio", choices.into_iter().collect())
    }

    fn group(self, kind: &'static str, choices: Vec<Choice>) -> AnyView {
        let choices = choices
            .into_iter()
            .map(|choice| self.choice(kind, choice))
            .collect_view();
        let notes = self.notes();
        view! {
            <fieldset class="field">
                <legend>{self.label}</legend>
                <div class="choices">{choices}</div>
                {notes}
            </fieldset>
        }
        .into_any()
    }

    fn choice(&self, kind: &'static str, (value, words): Choice) -> AnyView {
        let checked = self.values.contains(&value);
        view! {
            <label class="choice">
                <input
                    type=kind
                    name=self.name.clone()
                    value=value
                    checked=checked
                    required=self.required
                    aria-invalid=self.invalid()
                    aria-describedby=self.described_by()
                />
                <span>{words}</span>
            </label>
        }
        .into_any()
    }

    fn labelled(self, control: AnyView) -> AnyView {
        let notes = self.notes();
        view! { <div class="field"><label for=self.id>{self.label}</label> {self.beside} {control} {notes}</div> }
            .into_any()
    }

    /// The error, which takes the hint's place while there is one.
    fn notes(&self) -> AnyView {
        let class = if self.error.is_some() {
            "field-error"
        } else if self.is_doubtful {
            "field-hint field-doubt"
        } else {
            "field-hint"
        };
        let note = self.error.clone().or_else(|| self.hint.clone());
        let role = self.error.as_ref().map(|_| "alert");
        note.map(|note| view! { <p id=self.described_by() class=class role=role>{note}</p> })
            .into_any()
    }

    fn invalid(&self) -> Option<&'static str> {
        self.error.as_ref().map(|_| "true")
    }

    fn described_by(&self) -> Option<String> {
        (self.error.is_some() || self.hint.is_some()).then(|| format!("{}-note", self.id))
    }
}

pub(super) fn options(choices: impl Iterator<Item = Choice>, chosen: &str) -> AnyView {
    choices
        .map(|(value, words)| {
            let selected = value == chosen;
            view! { <option value=value selected=selected>{words}</option> }.into_any()
        })
        .collect_view()
        .into_any()
}

pub fn choice(value: impl ToString, words: impl Into<String>) -> Choice {
    (value.to_string(), words.into())
}

/// One choice for each of `words`, as in `choices_of(Role::ALL, Role::label)`.
pub fn choices_of<T: Copy + ToString + 'static>(
    words: &'static [T],
    label: fn(T) -> &'static str,
) -> impl Iterator<Item = Choice> {
    words.iter().map(move |&word| choice(word, label(word)))
}

/// Why the form was refused, if it was. Goes first inside the `<form>`.
pub fn form_error(form: &Form) -> AnyView {
    let banner = |message| view! { <div class="form-error">{callout(Tone::Danger, message)}</div> };
    form.message().map(banner).into_any()
}

/// Two controls side by side, where there is room.
pub fn form_row(left: AnyView, right: AnyView) -> AnyView {
    view! { <div class="form-row">{left} {right}</div> }.into_any()
}

pub fn hidden(name: &'static str, value: impl Into<String>) -> AnyView {
    let value: String = value.into();
    view! { <input type="hidden" name=name value=value /> }.into_any()
}

/// The form's main button.
pub fn submit(label: &'static str) -> AnyView {
    view! { <button type="submit" class="btn btn-primary">{label}</button> }.into_any()
}

/// The link that saves the template of a CSV file.
pub fn template_link(file_name: String, csv: &str) -> AnyView {
    let escaped: String = csv.bytes().map(|byte| format!("%{byte:02X}")).collect();
    view! { <a class="link" href=format!("data:text/csv;charset=utf-8,{escaped}") download=file_name>"Download a template"</a> }.into_any()
}

pub fn document_choices() -> impl Iterator<Item = Choice> {
    choices_of(DocumentType::ALL, DocumentType::label)
}
