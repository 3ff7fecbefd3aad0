//! An identity's addresses and phones.

use countersign::Result;
use countersign::kernel::ids::{AddressId, PhoneId};
use countersign::people::identities::{AddressInput, AddressView, PhoneInput, PhoneView};
use countersign_app::functions::identities;

use super::{
    Section,
    endpoint::Endpoint,
    identities::{PathIdentity, path},
    input::Body,
    object::ObjectId,
    parameters::Parameters,
};

const WITH_DELETED: &str = "includeDeleted";
const WITH_DELETED_NOTES: &str = "Adds the deleted ones, which have a `deletedAt`.";
const UPDATE_NOTES: &str = "An absent field stays as it is, and a blank one is emptied.";

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::post(path("/addresses"), "Add an address", add_address)
            .notes("It needs `type`, `street1`, `city` and `country`.")
            .writes_identities()
            .creates(),
        Endpoint::get(path("/addresses"), "List addresses", list_addresses)
            .notes("Oldest first.")
            .parameter::<bool>(WITH_DELETED, WITH_DELETED_NOTES)
            .reads_identities(),
        Endpoint::put(
            path("/addresses/{addressId}"),
            "Update an address",
            update_address,
        )
        .notes(UPDATE_NOTES)
        .writes_identities(),
        Endpoint::delete(
            path("/addresses/{addressId}"),
            "Delete an address",
            remove_address,
        )
        .writes_identities()
        .no_content(),
        Endpoint::post(path("/phones"), "Add a phone", add_phone)
            .notes("It needs `type` and `number`.")
            .writes_identities()
            .creates(),
        Endpoint::get(path("/phones"), "List phones", list_phones)
            .notes("Oldest first.")
            .parameter::<bool>(WITH_DELETED, WITH_DELETED_NOTES)
            .reads_identities(),
        Endpoint::put(path("/phones/{phoneId}"), "Update a phone", update_phone)
            .notes(UPDATE_NOTES)
            .writes_identities(),
        Endpoint::delete(path("/phones/{phoneId}"), "Delete a phone", remove_phone)
            .writes_identities()
            .no_content(),
    ];
    Section {
        title: "Addresses and phones",
        endpoints,
    }
}

async fn add_address(
    (ObjectId(id), Body(input)): (PathIdentity, Body<AddressInput>),
) -> Result<AddressView> {
    Ok(identities::add_address(id, input).await?)
}

async fn list_addresses(
    (ObjectId(id), parameters): (PathIdentity, Parameters),
) -> Result<Vec<AddressView>> {
    Ok(identities::list_addresses(id, parameters.flag(WITH_DELETED)?).await?)
}

async fn update_address(
    (ObjectId(id), ObjectId(address), Body(input)): (
        PathIdentity,
        ObjectId<AddressId>,
        Body<AddressInput>,
    ),
) -> Result<AddressView> {
    Ok(identities::update_address(id, address, input).await?)
}

async fn remove_address(
    (ObjectId(id), ObjectId(address)): (PathIdentity, ObjectId<AddressId>),
) -> Result<()> {
    Ok(identities::remove_address(id, address).await?)
}

async fn add_phone(
    (ObjectId(id), Body(input)): (PathIdentity, Body<PhoneInput>),
) -> Result<PhoneView> {
    Ok(identities::add_phone(id, input).await?)
}

async fn list_phones(
    (ObjectId(id), parameters): (PathIdentity, Parameters),
) -> Result<Vec<PhoneView>> {
    Ok(identities::list_phones(id, parameters.flag(WITH_DELETED)?).await?)
}

async fn update_phone(
    (ObjectId(id), ObjectId(phone), Body(input)): (
        PathIdentity,
        ObjectId<PhoneId>,
        Body<PhoneInput>,
    ),
) -> Result<PhoneView> {
    Ok(identities::update_phone(id, phone, input).await?)
}

async fn remove_phone(
    (ObjectId(id), ObjectId(phone)): (PathIdentity, ObjectId<PhoneId>),
) -> Result<()> {
    Ok(identities::remove_phone(id, phone).await?)
}
