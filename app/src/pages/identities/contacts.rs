//! A person's addresses and phones.

use countersign::Result;
use countersign::kernel::ids::{AddressId, IdentityId, PhoneId};
use countersign::people::identities::{
    AddressInput, AddressType, AddressView, PhoneInput, PhoneType, PhoneView,
};
use leptos::prelude::*;

use super::rows::{item, items};
use crate::{
    components::{Editor, Editors, card_with, choices_of, confirm, form_row, two_lines},
    functions::identities,
    page::Fields,
};

const QUIET: &str = "btn btn-sm btn-ghost";

/// Adds an address, or changes the one that the form names.
pub async fn save_address(id: IdentityId, fields: &Fields) -> Result<&'static str> {
    let input = AddressInput {
        kind: Some(AddressType::parse("type", fields.get("type"))?),
        street1: fields.sent("street1"),
        street2: fields.sent("street2"),
        city: fields.sent("city"),
        region: fields.sent("region"),
        postal_code: fields.sent("postalCode"),
        country: fields.sent("country"),
    };
    match fields.opt("address") {
        Some(address) => {
            identities::update_address(id, AddressId::parse("address", &address)?, input).await?
        }
        None => identities::add_address(id, input).await?,
    };
    Ok("The address is saved.")
}

pub async fn remove_address(id: IdentityId, fields: &Fields) -> Result<&'static str> {
    identities::remove_address(id, AddressId::parse("address", fields.get("address"))?).await?;
    Ok("The address is removed.")
}

/// Adds a phone, or changes the one that the form names.
pub async fn save_phone(id: IdentityId, fields: &Fields) -> Result<&'static str> {
    let input = PhoneInput {
        kind: Some(PhoneType::parse("type", fields.get("type"))?),
        number: fields.sent("number"),
        extension: fields.sent("extension"),
    };
    match fields.opt("phone") {
        Some(phone) => {
            identities::update_phone(id, PhoneId::parse("phone", &phone)?, input).await?
        }
        None => identities::add_phone(id, input).await?,
    };
    Ok("The phone is saved.")
}

pub async fn remove_phone(id: IdentityId, fields: &Fields) -> Result<&'static str> {
    identities::remove_phone(id, PhoneId::parse("phone", fields.get("phone"))?).await?;
    Ok("The phone is removed.")
}

pub fn addresses_card(addresses: &[AddressView], editors: Option<&Editors>) -> AnyView {
    let add = editors.map(|editors| {
        let editor = editors.editor("new-address", "save-address", Fields::default());
        address_dialog(editor.opened_by("btn btn-sm", "Add"), "Add an address")
    });
    let rows = addresses
        .iter()
        .map(|address| address_item(address, editors));
    card_with(
        "Addresses",
        add,
        items(rows.collect(), "No address is recorded."),
    )
}

fn address_item(view: &AddressView, editors: Option<&Editors>) -> AnyView {
    let (id, address) = (view.address_id, view.address.clone());
    let parts = [
        ("street1", Some(address.street1)),
        ("street2", address.street2),
        ("city", Some(address.city)),
        ("region", address.region),
        ("postalCode", address.postal_code),
        ("country", Some(address.country)),
    ];
    let line: Vec<_> = parts
        .iter()
        .filter_map(|(_, part)| part.as_deref())
        .collect();
    let line = line.join(", ");
    let buttons = editors.map(|editors| {
        let values = Fields::of(parts).with("type", address.kind);
        let editor = editors
            .editor(format!("edit-{id}"), "save-address", values)
            .hidden("address", id);
        let remove = remove_button("address", id.to_string(), &line, "address");
        vec![
            address_dialog(editor.opened_by(QUIET, "Edit"), "Edit the address"),
            remove,
        ]
    });
    item(
        two_lines(line, address.kind.label()),
        buttons.unwrap_or_default(),
    )
}

fn address_dialog(editor: Editor, title: &'static str) -> AnyView {
    let kinds = choices_of(AddressType::ALL, AddressType::label);
    let controls = vec![
        editor.field("type", "Type").select(kinds),
        editor.field("street1", "Street").required().input("text"),
        editor.field("street2", "Second line").input("text"),
        form_row(
            editor
                .field("city", "City or town")
                .required()
                .input("text"),
            editor.field("region", "Parish or state").input("text"),
        ),
        form_row(
            editor.field("postalCode", "Postal code").input("text"),
            editor
                .field("country", "Country")
                .hint("Two letters, such as JM.")
                .required()
                .input("text"),
        ),
    ];
    editor.view(title, controls, "Save address")
}

pub fn phones_card(phones: &[PhoneView], editors: Option<&Editors>) -> AnyView {
    let add = editors.map(|editors| {
        let editor = editors.editor("new-phone", "save-phone", Fields::default());
        phone_dialog(editor.opened_by("btn btn-sm", "Add"), "Add a phone")
    });
    let rows = phones.iter().map(|phone| phone_item(phone, editors));
    card_with(
        "Phones",
        add,
        items(rows.collect(), "No phone is recorded."),
    )
}

fn phone_item(view: &PhoneView, editors: Option<&Editors>) -> AnyView {
    let (id, phone) = (view.phone_id, view.phone.clone());
    let line = match &phone.extension {
        Some(extension) => format!("{} ext. {extension}", phone.number),
        None => phone.number.clone(),
    };
    let buttons = editors.map(|editors| {
        let values = Fields::of([
            ("number", Some(phone.number)),
            ("extension", phone.extension),
        ]);
        let editor = editors
            .editor(
                format!("edit-{id}"),
                "save-phone",
                values.with("type", phone.kind),
            )
            .hidden("phone", id);
        let remove = remove_button("phone", id.to_string(), &line, "number");
        vec![
            phone_dialog(editor.opened_by(QUIET, "Edit"), "Edit the phone"),
            remove,
        ]
    });
    item(
        two_lines(line, phone.kind.label()),
        buttons.unwrap_or_default(),
    )
}

fn phone_dialog(editor: Editor, title: &'static str) -> AnyView {
    let kinds = choices_of(PhoneType::ALL, PhoneType::label);
    let controls = vec![
        editor.field("type", "Type").select(kinds),
        form_row(
            editor.field("number", "Number").required().input("tel"),
            editor.field("extension", "Extension").input("text"),
        ),
    ];
    editor.view(title, controls, "Save phone")
}

/// `kind` is "address" or "phone", and `former` is what a removed one is called.
fn remove_button(kind: &'static str, id: String, line: &str, former: &str) -> AnyView {
    let question = format!("Remove this {kind}?");
    let consequence =
        format!("{line} leaves this page. It is kept on record as a former {former}.");
    confirm(format!("remove-{id}"), "Remove", question, consequence)
        .confirm_label(format!("Remove {kind}"))
        .hidden("action", format!("remove-{kind}"))
        .hidden(kind, id)
        .quiet()
        .view()
}
