//! A tenant's own keys and values on a person.

use countersign::kernel::ids::IdentityId;
use countersign::people::identities::{Metadata, NewMetadata};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::rows::empty_note;
use crate::{
    components::{Editors, card_with},
    functions::identities,
    page::{Fields, Form},
};

const SPARE_ROWS: usize = 3;

pub async fn save(id: IdentityId, fields: &Fields) -> Result<&'static str> {
    let metadata = read(fields)?;
    identities::replace_metadata(id, NewMetadata { metadata }).await?;
    Ok("The metadata are saved.")
}

/// The rows of the form that hold anything.
fn pairs(fields: &Fields) -> impl Iterator<Item = (String, String)> + use<> {
    let keys = fields
        .all("key")
        .into_iter()
        .map(|key| key.trim().to_owned());
    // Browsers send every line break as two characters.
    let values = fields
        .all("value")
        .into_iter()
        .map(|value| value.replace("\r\n", "\n"));
    keys.zip(values)
        .filter(|(key, value)| !key.is_empty() || !value.is_empty())
}

fn read(fields: &Fields) -> Result<Metadata> {
    let mut metadata = Metadata::new();
    for (key, value) in pairs(fields).filter(|(key, _)| !key.is_empty()) {
        let field = format!("metadata.{key}");
        if metadata.insert(key, value).is_some() {
            return Err(Error::invalid(field, "This key is used twice."));
        }
    }
    Ok(metadata)
}

pub fn card(metadata: &Metadata, editors: Option<&Editors>) -> AnyView {
    let rows = metadata.clone().into_iter().map(|(key, value)| {
        view! { <div><dt class="mono wrap-anywhere">{key}</dt><dd class="whitespace-pre-line">{value}</dd></div> }.into_any()
    });
    let body = match metadata.is_empty() {
        true => empty_note("No keys. Keep your own references here, such as a CRM id."),
        false => view! { <dl class="definitions">{rows.collect_view()}</dl> }.into_any(),
    };
    card_with(
        "Metadata",
        editors.map(|editors| editor(metadata, editors)),
        body,
    )
}

fn editor(metadata: &Metadata, editors: &Editors) -> AnyView {
    let values = metadata
        .iter()
        .flat_map(|(key, value)| [("key", key), ("value", value)]);
    let editor = editors.editor("metadata", "metadata", values.collect());
    let spare = std::iter::repeat_n(Default::default(), SPARE_ROWS);
    let rows = pairs(editor.form().fields())
        .chain(spare)
        .map(|pair| row(editor.form(), pair));
    let rows = rows.collect_view();
    let controls = view! {
        <p class="muted">"A key starts with a small letter. Empty a key to remove its row."</p>
        <div class="pairs">{rows}</div>
    };
    editor.opened_by("btn btn-sm", "Edit").view(
        "Edit the metadata",
        vec![controls.into_any()],
        "Save metadata",
    )
}

fn row(form: &Form, (key, value): (String, String)) -> AnyView {
    let error = form.error(&format!("metadata.{key}"));
    let invalid = error.as_ref().map(|_| "true");
    view! {
        <input class="input" type="text" name="key" value=key placeholder="Key" aria-label="Key" aria-invalid=invalid autocomplete="off" />
        <textarea class="input" name="value" rows="1" placeholder="Value" aria-label="Value">{value}</textarea>
        {error.map(|error| view! { <p class="field-error" role="alert">{error}</p> })}
    }
    .into_any()
}

#[cfg(test)]
mod tests {
    use super::{Fields, read};

    #[test]
    fn rows_without_a_key_are_dropped_and_values_are_kept_as_they_were() {
        let posted = Fields::parse("key=+note&value=a%0D%0Ab+&key=&value=gone&key=empty&value=");
        let metadata = Vec::from_iter(read(&posted).unwrap());
        assert_eq!(
            metadata,
            [
                ("empty".into(), String::new()),
                ("note".into(), "a\nb ".into())
            ]
        );
    }

    #[test]
    fn a_repeated_key_is_refused_by_name() {
        let error = read(&Fields::parse("key=tier&value=1&key=tier&value=2")).unwrap_err();
        assert_eq!(error.fields()[0].field, "metadata.tier");
    }
}
