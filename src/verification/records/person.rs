//! What is known of a customer and their document, as reports and authentications hold it.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::DocumentType;
use crate::kernel::contact::Contact;
use crate::people::identities::Biography;
use crate::people::identities::IdentityDocument;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct PersonalInfo {
    pub biography: Biography,
    pub address: Address,
    pub contact: ContactInfo,
}

impl PersonalInfo {
    pub(crate) fn with_contact(contact: ContactInfo) -> Self {
        Self {
            contact,
            ..Self::default()
        }
    }

    /// The name that was read from the document, or else the one in the request.
    pub(crate) fn name_or(&self, requested: &str) -> String {
        self.biography
            .full_name()
            .unwrap_or_else(|| requested.into())
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", into = "WrittenAddress")]
pub struct Address {
    pub line1: Option<String>,
    pub line2: Option<String>,
    pub town: Option<String>,
    /// The region, in whatever country.
    pub parish: Option<String>,
    pub postal_code: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct WrittenAddress {
    line1: Option<String>,
    line2: Option<String>,
    town: Option<String>,
    /// The parish, state, province or county.
    region: Option<String>,
    /// The same as `region`.
    parish: Option<String>,
    postal_code: Option<String>,
}

impl From<Address> for WrittenAddress {
    fn from(address: Address) -> Self {
        Self {
            line1: address.line1,
            line2: address.line2,
            town: address.town,
            region: address.parish.clone(),
            parish: address.parish,
            postal_code: address.postal_code,
        }
    }
}

impl PartialSchema for Address {
    fn schema() -> RefOr<Schema> {
        WrittenAddress::schema()
    }
}

impl ToSchema for Address {}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ContactInfo {
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
}

impl From<Contact> for ContactInfo {
    fn from(contact: Contact) -> Self {
        match contact {
            Contact::Email(address) => Self {
                email_address: Some(address),
                phone_number: None,
            },
            Contact::Phone(number) => Self {
                email_address: None,
                phone_number: Some(number),
            },
        }
    }
}

/// Keeps the first of each kind.
impl FromIterator<Contact> for ContactInfo {
    fn from_iter<I: IntoIterator<Item = Contact>>(contacts: I) -> Self {
        let mut all = Self::default();
        for contact in contacts {
            match contact {
                Contact::Email(address) => all.email_address.get_or_insert(address),
                Contact::Phone(number) => all.phone_number.get_or_insert(number),
            };
        }
        all
    }
}

impl ContactInfo {
    pub(crate) fn all(self) -> impl Iterator<Item = String> {
        self.email_address.into_iter().chain(self.phone_number)
    }

    /// Where codes and news go: the email address if there is one.
    pub fn primary(&self) -> Option<Contact> {
        let email = self.email_address.clone().map(Contact::Email);
        email.or_else(|| self.phone_number.clone().map(Contact::Phone))
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DocumentInfo {
    pub issuer: Option<String>,
    pub country_of_issue: Option<String>,
    pub id_number: Option<String>,
    pub control_number: Option<String>,
    pub issue_date: Option<NaiveDate>,
    pub expiration_date: Option<NaiveDate>,
    pub first_issue_date: Option<NaiveDate>,
}

impl DocumentInfo {
    /// A country issues its passports and ID cards to its nationals. Other documents tell no nationality.
    pub(crate) fn for_screening(&self, kind: Option<DocumentType>) -> IdentityDocument {
        let is_for_nationals = matches!(
            kind,
            Some(DocumentType::Passport | DocumentType::NationalIdCard)
        );
        IdentityDocument {
            numbers: self.id_number.iter().cloned().collect(),
            nationality: self.country_of_issue.clone().filter(|_| is_for_nationals),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct DeviceInfo {
    pub platform: String,
    pub browser: String,
    pub device: String,
}
