//! A company as its representative describes it: its details, and a list of directors and owners.
//!
//! Start with [`CompanyEntry`]. `entries.rs` refuses an entry that makes no sense, and `ownership.rs` works out who is
//! behind the company.

mod entries;
mod ownership;
#[cfg(test)]
mod tests;

pub use entries::{MOST_ENTRIES, MOST_LEVELS};
pub use ownership::{Ownership, OwnershipParty, Stake};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use uuid::Uuid;

use super::{RequestType, Statement};
use crate::kernel::ids::{IdentityId, RequestId};
use crate::people::registers::{self, Answer, RegisteredCompany};
use crate::{Platform, Result};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct Company {
    pub name: String,
    pub registration_number: String,
    /// Where it is registered, as two letters.
    pub country: String,
}

impl Company {
    pub(crate) fn checked(&self, platform: &Platform) -> Result<Self> {
        Ok(Self::of(&Statement::from(self).checked(
            platform,
            RequestType::Company,
            true,
        )?))
    }

    pub fn of(statement: &Statement) -> Self {
        Self {
            name: statement.get("name").into(),
            registration_number: statement.get("registrationNumber").into(),
            country: statement.get("country").into(),
        }
    }

    /// The company itself, as the first of its parties.
    fn as_entry(&self) -> CompanyEntry {
        CompanyEntry {
            kind: PartyKind::Company,
            name: self.name.clone(),
            registration_number: Some(self.registration_number.clone()),
            country: Some(self.country.clone()),
            ..CompanyEntry::default()
        }
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        self.as_entry().is_same_party(&other.as_entry())
    }
}

impl From<&Company> for Statement {
    fn from(company: &Company) -> Self {
        let fields = [
            ("name", &company.name),
            ("registrationNumber", &company.registration_number),
            ("country", &company.country),
        ];
        Self(
            fields
                .map(|(name, value)| (name.to_owned(), value.clone()))
                .into(),
        )
    }
}

words! {
    /// What somebody is to a company.
    #[derive(Default)]
    CompanyRole {
        #[default]
        Owner = "owner", "Owner";
        Director = "director", "Director";
    }
}

words! {
    /// Who or what has that role.
    #[derive(Default)]
    PartyKind {
        #[default]
        Person = "person", "Person";
        Company = "company", "Company";
    }
}

/// One role of one party. A party with several roles or holdings has an entry for each: a person is known again by
/// their name and date of birth, and a company by its number and country.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct CompanyEntry {
    pub role: CompanyRole,
    #[serde(rename = "type")]
    pub kind: PartyKind,
    pub name: String,
    /// Of an owner: the registration number of the company that it owns a part of, unless that is the company itself.
    /// That company must be listed first.
    pub of: Option<String>,
    /// Of an owner: above 0, and at most 100.
    pub percent: Option<f64>,
    pub date_of_birth: Option<NaiveDate>,
    /// Where the link goes, if the person must verify their ID.
    pub email_address: Option<String>,
    pub phone_number: Option<String>,
    /// The person is the request's customer, whose own ID therefore counts.
    pub is_representative: bool,
    /// Of a company.
    pub registration_number: Option<String>,
    pub country: Option<String>,
}

impl CompanyEntry {
    fn number(&self) -> Option<String> {
        self.registration_number
            .as_deref()
            .map(registers::company_number)
    }

    /// Case, accents, punctuation and the order of the words do not make a name another one.
    fn name_words(&self) -> Vec<String> {
        let plain = deunicode::deunicode(&self.name).to_lowercase();
        let words = plain.split(|sign: char| !sign.is_alphanumeric());
        let mut words = Vec::from_iter(words.filter(|word| !word.is_empty()).map(String::from));
        words.sort();
        words
    }

    pub(crate) fn is_same_party(&self, other: &Self) -> bool {
        let births = self.date_of_birth.zip(other.date_of_birth);
        match (self.kind, other.kind) {
            (PartyKind::Company, PartyKind::Company) => {
                (self.number(), &self.country) == (other.number(), &other.country)
            }
            (PartyKind::Person, PartyKind::Person) => {
                self.name_words() == other.name_words()
                    && births.is_none_or(|(own, others)| own == others)
            }
            _ => false,
        }
    }
}

/// The part of a company's proof that only a company has.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct CompanyDetails {
    /// The representative has given the company's details, or confirmed the merchant's.
    pub is_stated: bool,
    pub entries: Vec<CompanyEntry>,
    /// The share from which a person must verify their ID, as it was set when the company was sent.
    pub threshold: Option<u8>,
    /// Those of every try, so that leaving a listed party out of the next try hides nothing.
    pub links: Vec<PartyLink>,
    pub register: Option<Answer<RegisteredCompany>>,
    /// A sentence for each party whose stated name matches a list, where no hit is opened for that.
    pub likenesses: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct PartyLink {
    pub party: CompanyEntry,
    pub subject: PartySubject,
}

/// How a party is watched.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum PartySubject {
    /// A person who verifies their own ID, and is screened by that.
    Request(RequestId),
    /// Anyone else has an identity of the operator's, under the name that was stated.
    Identity(IdentityId),
}

impl PartySubject {
    pub fn uuid(self) -> Uuid {
        match self {
            Self::Request(id) => id.uuid(),
            Self::Identity(id) => id.uuid(),
        }
    }
}

impl CompanyDetails {
    pub fn ownership(&self, platform: &Platform, company: &Company) -> Ownership {
        Ownership::of(
            company,
            &self.entries,
            self.threshold
                .unwrap_or(platform.settings.ownership_threshold),
        )
    }

    /// The newest, since a person whose request has ended gets another.
    pub fn link_of(&self, party: &CompanyEntry) -> Option<PartySubject> {
        let mut links = self.links.iter().rev();
        links
            .find(|link| link.party.is_same_party(party))
            .map(|link| link.subject)
    }

    /// The identities of all parties that were ever listed.
    pub fn identities(&self) -> Vec<Uuid> {
        let identity = |link: &PartyLink| {
            matches!(link.subject, PartySubject::Identity(_)).then(|| link.subject.uuid())
        };
        self.links.iter().filter_map(identity).collect()
    }

    /// Leaves the place and the shares of a person who is erased, and nothing that names them.
    pub fn forget(&mut self, subjects: &[Uuid]) {
        for number in 0..self.links.len() {
            let PartyLink {
                party: gone,
                subject,
            } = self.links[number].clone();
            if gone.kind != PartyKind::Person || !subjects.contains(&subject.uuid()) {
                continue;
            }
            let linked = self.links.iter_mut().map(|link| &mut link.party);
            for entry in self
                .entries
                .iter_mut()
                .chain(linked)
                .filter(|entry| entry.is_same_party(&gone))
            {
                entry.name = format!("Erased person {}", number + 1);
                (entry.date_of_birth, entry.email_address, entry.phone_number) = (None, None, None);
            }
            self.likenesses
                .retain(|sentence| !sentence.starts_with(&gone.name));
        }
    }
}
