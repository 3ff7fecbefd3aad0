//! An identity's phones.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use super::{
    contacts::{self, Change, ContactKind, MOST_OF_A_KIND, Stored, line, subject},
    stored::Identity,
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{IdentityId, PhoneId, prefixed};
use crate::kernel::validate::Faults;
use crate::platform::audit::Action;
use crate::{Caller, Platform, Result};

words! {
    /// What a phone is.
    PhoneType {
        Mobile = "MOBILE", "Mobile";
        Home = "HOME", "Home";
        Work = "WORK", "Work";
        Fax = "FAX", "Fax";
    }
}

/// A new phone needs `type` and `number`. In an update, an absent field stays as it is and a blank
/// one is emptied.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct PhoneInput {
    #[serde(rename = "type")]
    pub kind: Option<PhoneType>,
    pub number: Option<String>,
    pub extension: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Phone {
    #[serde(rename = "type")]
    pub kind: PhoneType,
    /// In E.164.
    pub number: String,
    pub extension: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PhoneView {
    #[serde(serialize_with = "prefixed")]
    pub phone_id: PhoneId,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    #[serde(flatten)]
    pub phone: Phone,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub deleted_at: Option<DateTime<Utc>>,
}

impl From<Stored<Phone>> for PhoneView {
    fn from(stored: Stored<Phone>) -> Self {
        Self {
            phone_id: stored.id.uuid().into(),
            identity_id: stored.identity_id,
            phone: stored.details,
            created_at: stored.created_at,
            updated_at: stored.updated_at,
            deleted_at: stored.deleted_at,
        }
    }
}

impl ContactKind for Phone {
    type Input = PhoneInput;
    type View = PhoneView;
    const NAME: &'static str = "phone";
    const LABEL: &'static str = "Phone";
    const ACTIONS: [Action; 3] = [
        Action::IdentityPhoneAdded,
        Action::IdentityPhoneChanged,
        Action::IdentityPhoneRemoved,
    ];

    fn checked(platform: &Platform, stored: Option<Self>, input: PhoneInput) -> Result<Self> {
        let (kind, number, extension) = stored.map_or((None, None, None), |phone| {
            (Some(phone.kind), Some(phone.number), phone.extension)
        });
        let mut faults = Faults::default();
        let kind = input.kind.or(kind);
        if kind.is_none() {
            faults.add("type", "This is required.");
        }
        let number = input.number.or(number).unwrap_or_default();
        let region = &platform.settings.phone_region;
        let number = faults.check(Contact::recorded_phone("number", &number, region));
        let number = number.map(|number| number.as_str().to_owned());
        let extension = line(&mut faults, "extension", input.extension.or(extension));
        let digits = extension.as_deref().unwrap_or_default();
        if digits.len() > 10 || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            faults.add("extension", "An extension has up to ten digits.");
        }
        faults.finish()?;
        Ok(Self {
            kind: kind.unwrap_or(PhoneType::Mobile),
            number: number.unwrap_or_default(),
            extension,
        })
    }
}

pub async fn list_phones(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    with_deleted: bool,
) -> Result<Vec<PhoneView>> {
    contacts::list::<Phone>(platform, caller, id, with_deleted).await
}

pub async fn add_phone(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    input: PhoneInput,
) -> Result<PhoneView> {
    contacts::change::<Phone>(platform, caller, id, Change::Add(input)).await
}

pub async fn update_phone(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    phone: PhoneId,
    input: PhoneInput,
) -> Result<PhoneView> {
    contacts::change::<Phone>(platform, caller, id, Change::Update(subject(phone), input)).await
}

pub async fn remove_phone(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    phone: PhoneId,
) -> Result<()> {
    contacts::change::<Phone>(platform, caller, id, Change::Remove(subject(phone))).await?;
    Ok(())
}

/// [`add_mobile`] for a customer, unless they are deleted.
pub(crate) async fn note_phone(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
    number: &str,
) -> Result<()> {
    if let Some(identity) = Identity::lock_customer(conn, platform, id).await? {
        add_mobile(conn, platform, &identity, number).await?;
    }
    Ok(())
}

/// False if the identity has the number already, or has no room for another.
pub(crate) async fn add_mobile(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    number: &str,
) -> Result<bool> {
    let known = contacts::of::<Phone>(conn, identity, false).await?;
    if known.len() >= MOST_OF_A_KIND || known.iter().any(|phone| phone.details.number == number) {
        return Ok(false);
    }
    let phone = Phone {
        kind: PhoneType::Mobile,
        number: number.into(),
        extension: None,
    };
    contacts::save(
        conn,
        identity,
        &Stored::new(identity.id, phone, platform.now()),
    )
    .await?;
    identity.index_again(conn, platform).await?;
    Ok(true)
}

/// Each with its identity, oldest first. They are those of deleted identities too, but not the numbers that were removed.
pub(crate) async fn phone_numbers(
    conn: &mut PgConnection,
    platform: &Platform,
    ids: &[uuid::Uuid],
) -> Result<Vec<(IdentityId, String)>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    let rows = sqlx::query!(
        "select id, identity_id, details, key_of(identity_id) as key from identity_contacts
         where identity_id = any($1) and kind = $2 and deleted_at is null order by created_at",
        ids,
        Phone::NAME
    );
    let mut numbers = Vec::new();
    for row in rows.fetch_all(conn).await? {
        let phone: Phone =
            platform
                .keyring
                .open_row(&row.key, contacts::DETAILS, row.id, &row.details)?;
        numbers.push((row.identity_id.into(), phone.number));
    }
    Ok(numbers)
}
