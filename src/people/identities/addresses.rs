//! An identity's postal addresses.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::contacts::{self, Change, ContactKind, Stored, line, required_line, subject};
use crate::kernel::ids::{AddressId, IdentityId, prefixed};
use crate::kernel::validate::Faults;
use crate::platform::audit::Action;
use crate::{Caller, Platform, Result};

words! {
    /// What an address is for.
    AddressType {
        Primary = "PRIMARY", "Primary";
        Secondary = "SECONDARY", "Secondary";
        Billing = "BILLING", "Billing";
        Shipping = "SHIPPING", "Shipping";
    }
}

/// A new address needs `type`, `street1`, `city` and `country`. In an update, an absent field stays
/// as it is and a blank one is emptied.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct AddressInput {
    #[serde(rename = "type")]
    pub kind: Option<AddressType>,
    pub street1: Option<String>,
    pub street2: Option<String>,
    pub city: Option<String>,
    /// The parish, state or province.
    pub region: Option<String>,
    pub postal_code: Option<String>,
    /// Two letters, as in ISO 3166.
    pub country: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PostalAddress {
    #[serde(rename = "type")]
    pub kind: AddressType,
    pub street1: String,
    pub street2: Option<String>,
    pub city: String,
    pub region: Option<String>,
    pub postal_code: Option<String>,
    pub country: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AddressView {
    #[serde(serialize_with = "prefixed")]
    pub address_id: AddressId,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    #[serde(flatten)]
    pub address: PostalAddress,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub deleted_at: Option<DateTime<Utc>>,
}

impl From<Stored<PostalAddress>> for AddressView {
    fn from(stored: Stored<PostalAddress>) -> Self {
        Self {
            address_id: stored.id.uuid().into(),
            identity_id: stored.identity_id,
            address: stored.details,
            created_at: stored.created_at,
            updated_at: stored.updated_at,
            deleted_at: stored.deleted_at,
        }
    }
}

impl From<PostalAddress> for AddressInput {
    fn from(address: PostalAddress) -> Self {
        Self {
            kind: Some(address.kind),
            street1: Some(address.street1),
            street2: address.street2,
            city: Some(address.city),
            region: address.region,
            postal_code: address.postal_code,
            country: Some(address.country),
        }
    }
}

impl ContactKind for PostalAddress {
    type Input = AddressInput;
    type View = AddressView;
    const NAME: &'static str = "address";
    const LABEL: &'static str = "Address";
    const ACTIONS: [Action; 3] = [
        Action::IdentityAddressAdded,
        Action::IdentityAddressChanged,
        Action::IdentityAddressRemoved,
    ];

    fn checked(_: &Platform, stored: Option<Self>, input: AddressInput) -> Result<Self> {
        let stored = stored.map(AddressInput::from).unwrap_or_default();
        let mut faults = Faults::default();
        let kind = input.kind.or(stored.kind);
        if kind.is_none() {
            faults.add("type", "This is required.");
        }
        let postal_code = input.postal_code.or(stored.postal_code);
        let country = input.country.or(stored.country);
        let address = Self {
            kind: kind.unwrap_or(AddressType::Primary),
            street1: required_line(&mut faults, "street1", input.street1.or(stored.street1)),
            street2: line(&mut faults, "street2", input.street2.or(stored.street2)),
            city: required_line(&mut faults, "city", input.city.or(stored.city)),
            region: line(&mut faults, "region", input.region.or(stored.region)),
            postal_code: line(&mut faults, "postalCode", postal_code),
            country: required_line(&mut faults, "country", country).to_uppercase(),
        };
        let country = &address.country;
        if !country.is_empty() && country.parse::<phonenumber::country::Id>().is_err() {
            faults.add("country", "Enter a two-letter country code such as JM.");
        }
        faults.finish()?;
        Ok(address)
    }
}

pub async fn list_addresses(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    with_deleted: bool,
) -> Result<Vec<AddressView>> {
    contacts::list::<PostalAddress>(platform, caller, id, with_deleted).await
}

pub async fn add_address(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    input: AddressInput,
) -> Result<AddressView> {
    contacts::change::<PostalAddress>(platform, caller, id, Change::Add(input)).await
}

pub async fn update_address(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    address: AddressId,
    input: AddressInput,
) -> Result<AddressView> {
    let change = Change::Update(subject(address), input);
    contacts::change::<PostalAddress>(platform, caller, id, change).await
}

pub async fn remove_address(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    address: AddressId,
) -> Result<()> {
    let change = Change::Remove(subject(address));
    contacts::change::<PostalAddress>(platform, caller, id, change).await?;
    Ok(())
}
