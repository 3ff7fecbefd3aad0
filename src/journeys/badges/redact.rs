//! What a badge shows. A [`PublicReport`] is made here only, so nothing that is hidden leaves the library.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Platform;
use crate::kernel::contact::Contact;
use crate::people::identities::Biography;
use crate::verification::records::{DocumentType, Report, ReportStatus};

words! {
    /// How much of the name shows.
    NameVisibility {
        Full = "full", "Full name";
        FirstLastInitial = "firstLastInitial", "First name and last initial";
        Initials = "initials", "Initials";
    }
}

words! {
    /// How much of the address shows.
    AddressVisibility {
        Full = "full", "Full address";
        Parish = "parish", "Parish only";
        Hidden = "none", "Hidden";
    }
}

words! {
    /// How much of an email address or a phone number shows.
    ContactVisibility {
        Full = "full", "Shown";
        Masked = "masked", "Partly hidden";
        Hidden = "none", "Hidden";
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct BadgeSettings {
    pub name: NameVisibility,
    pub address: AddressVisibility,
    pub email: ContactVisibility,
    pub phone: ContactVisibility,
    /// Covers both the type and the masked number, since the number's shape would give the type away.
    pub shows_document: bool,
}

impl BadgeSettings {
    /// Each setting's choices, in their order.
    pub(super) const LEVELS: [Self; 3] = [Self::level(0), Self::level(1), Self::level(2)];

    const fn level(at: usize) -> Self {
        let contact = ContactVisibility::ALL[at];
        Self {
            name: NameVisibility::ALL[at],
            address: AddressVisibility::ALL[at],
            email: contact,
            phone: contact,
            shows_document: at < 2,
        }
    }
}

impl Default for BadgeSettings {
    fn default() -> Self {
        Self::level(1)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PublicReport {
    pub name: String,
    pub status: ReportStatus,
    pub cleared_at: Option<DateTime<Utc>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub document_type: Option<DocumentType>,
    pub document_info: PublicDocument,
    pub meta: PublicMeta,
    pub addresses: Vec<String>,
    pub email_addresses: Vec<String>,
    pub phone_numbers: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PublicDocument {
    /// Always masked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id_number: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PublicMeta {
    /// The document has expired since it was cleared.
    pub request_expired: bool,
}

impl PublicReport {
    pub(super) fn of(platform: &Platform, report: &Report, settings: BadgeSettings) -> Self {
        let (person, document) = (report.details.person.clone(), &report.details.document);
        let lines = match settings.address {
            AddressVisibility::Full => vec![
                person.address.line1,
                person.address.line2,
                person.address.town,
                person.address.parish,
                person.address.postal_code,
            ],
            AddressVisibility::Parish => vec![person.address.parish],
            AddressVisibility::Hidden => Vec::new(),
        };
        let address = Some(lines.into_iter().flatten().collect::<Vec<_>>().join(", "))
            .filter(|address| !address.is_empty());
        let shown = |contact: Option<Contact>, visibility| match visibility {
            ContactVisibility::Full => contact
                .iter()
                .map(|contact| contact.as_str().to_owned())
                .collect(),
            ContactVisibility::Masked => contact.iter().map(masked_contact).collect(),
            ContactVisibility::Hidden => Vec::new(),
        };
        let email = person.contact.email_address.map(Contact::Email);
        let phone = person.contact.phone_number.map(Contact::Phone);
        let number = document.id_number.as_deref().map(masked_number);
        Self {
            name: name(&person.biography, settings.name),
            status: report.status,
            cleared_at: report.cleared_at,
            document_type: report.document_type.filter(|_| settings.shows_document),
            document_info: PublicDocument {
                id_number: number.filter(|_| settings.shows_document),
            },
            meta: PublicMeta {
                request_expired: report.status == ReportStatus::Expired
                    || report.details.document_expired(platform.today()),
            },
            addresses: address.into_iter().collect(),
            email_addresses: shown(email, settings.email),
            phone_numbers: shown(phone, settings.phone),
        }
    }
}

/// A single name counts as the last name, which is the one to shorten.
fn name(person: &Biography, visibility: NameVisibility) -> String {
    let initial = |name: &String| {
        name.chars()
            .next()
            .map(|letter| format!("{}.", letter.to_uppercase()))
    };
    let mut parts: Vec<&String> = [&person.first_name, &person.middle_name, &person.last_name]
        .into_iter()
        .flatten()
        .collect();
    let last = parts.pop().and_then(initial);
    let first = parts.first().and_then(|&first| {
        if visibility == NameVisibility::Initials {
            initial(first)
        } else {
            Some(first.clone())
        }
    });
    match visibility {
        NameVisibility::Full => person.full_name().unwrap_or_default(),
        _ => first.into_iter().chain(last).collect::<Vec<_>>().join(" "),
    }
}

/// "A12****7". At least half of any number is hidden.
fn masked_number(number: &str) -> String {
    let characters: Vec<char> = number.chars().filter(|c| c.is_alphanumeric()).collect();
    match characters.as_slice() {
        [a, b, c, _, _, _, _, .., last] => format!("{a}{b}{c}****{last}"),
        [_, _, _, .., last] => format!("****{last}"),
        _ => "****".into(),
    }
}

fn masked_contact(contact: &Contact) -> String {
    match contact {
        Contact::Email(address) => {
            let (own, domain) = address.rsplit_once('@').unwrap_or_default();
            format!("{}***@{domain}", own.chars().take(1).collect::<String>())
        }
        Contact::Phone(number) => {
            let start = number.get(..5).unwrap_or_default();
            let end = number.get(number.len().saturating_sub(2)..);
            format!("{start}***{}", end.unwrap_or_default())
        }
    }
}
