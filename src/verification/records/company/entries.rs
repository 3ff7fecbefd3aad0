//! Checks a director or an owner against those who are listed already.

use super::{Company, CompanyEntry, CompanyRole, Ownership, PartyKind};
use crate::kernel::contact::Contact;
use crate::kernel::validate::{self, Faults};
use crate::people::registers::company_number;
use crate::verification::records::{Request, proof::checked_country};
use crate::{Error, Platform, Result, say};

/// Directors and holdings together.
pub const MOST_ENTRIES: usize = 50;
/// The most steps from the company to an owner, by the shortest chain.
pub const MOST_LEVELS: usize = 6;

impl CompanyEntry {
    /// In its usual spelling, if it may follow `listed`. `request` is the representative's.
    pub(crate) fn checked(
        self,
        platform: &Platform,
        request: &Request,
        company: &Company,
        listed: &[Self],
    ) -> Result<Self> {
        let entry = self.tidied(platform, request)?;
        let own = &request.details.contact;
        if let Some(field) = entry.shares_contact(&own.email_address, &own.phone_number) {
            return Err(Error::invalid(field, say!("company-own-contact")));
        }
        entry.placed(company, listed)
    }

    fn tidied(self, platform: &Platform, request: &Request) -> Result<Self> {
        let mut faults = Faults::default();
        let is_representative = self.is_representative && self.kind == PartyKind::Person;
        let name = if is_representative {
            &request.details.name
        } else {
            &self.name
        };
        let mut entry = Self {
            role: self.role,
            kind: self.kind,
            name: faults
                .check(validate::line("name", name, 200))
                .unwrap_or_default(),
            is_representative,
            ..Self::default()
        };
        let given = |text: Option<String>| text.filter(|text| !text.trim().is_empty());
        if self.role == CompanyRole::Owner {
            entry.of = given(self.of);
            entry.percent = self
                .percent
                .map(|percent| (percent * 100.0).round() / 100.0);
            match entry.percent {
                Some(percent) if percent > 100.0 => {
                    faults.add("percent", say!("company-share-too-large"))
                }
                Some(percent) if percent > 0.0 => {}
                _ => faults.add("percent", say!("company-share-needed")),
            }
        }
        if self.kind == PartyKind::Company {
            let number = self.registration_number.unwrap_or_default();
            entry.registration_number =
                faults.check(validate::line("registrationNumber", &number, 200));
            entry.country = faults.check(checked_country(
                "country",
                &self.country.unwrap_or_default(),
            ));
        } else if !is_representative {
            let email = given(self.email_address).map(|text| Contact::email("emailAddress", &text));
            let phone = given(self.phone_number)
                .map(|text| Contact::phone("phoneNumber", &text, &platform.settings.phone_region));
            [entry.email_address, entry.phone_number] =
                [email, phone].map(|contact| Some(faults.check(contact?)?.as_str().to_owned()));
            entry.date_of_birth = self.date_of_birth;
            if entry.date_of_birth > Some(platform.today()) {
                faults.add("dateOfBirth", say!("company-birth-ahead"));
            }
        }
        faults.finish().map(|()| entry)
    }

    /// The field in which it has one of these contacts.
    fn shares_contact(
        &self,
        email: &Option<String>,
        phone: &Option<String>,
    ) -> Option<&'static str> {
        let pairs = [
            ("emailAddress", &self.email_address, email),
            ("phoneNumber", &self.phone_number, phone),
        ];
        pairs
            .into_iter()
            .find(|(_, own, other)| own.is_some() && own == other)
            .map(|(field, ..)| field)
    }

    /// Finds the company that it owns a part of, and refuses a repeat and a tree that grows too large.
    pub(crate) fn placed(mut self, company: &Company, listed: &[Self]) -> Result<Self> {
        if listed.len() >= MOST_ENTRIES {
            return Err(Error::invalid(
                "name",
                say!("company-too-many", limit = MOST_ENTRIES),
            ));
        }
        self.of = match self.of.as_deref().map(company_number) {
            Some(number) if number != company_number(&company.registration_number) => {
                let owned = listed.iter().find(|entry| {
                    entry.role == CompanyRole::Owner && entry.number().as_ref() == Some(&number)
                });
                owned
                    .ok_or_else(|| Error::invalid("of", say!("company-unknown-holding")))?
                    .registration_number
                    .clone()
            }
            _ => None,
        };
        for other in listed.iter().chain([&company.as_entry()]) {
            let is_same = other.is_same_party(&self);
            if is_same && (other.role, &other.of) == (self.role, &self.of) {
                return Err(Error::invalid(
                    "name",
                    say!("company-listed-twice", name = &other.name),
                ));
            }
            if !is_same
                && let Some(field) = self.shares_contact(&other.email_address, &other.phone_number)
            {
                return Err(Error::invalid(
                    field,
                    say!("company-contact-taken", name = &other.name),
                ));
            }
            // `of` names a company by its number alone.
            if !is_same && self.number().is_some() && self.number() == other.number() {
                return Err(Error::invalid(
                    "registrationNumber",
                    say!("company-number-taken", name = &other.name),
                ));
            }
        }
        let all = [listed, std::slice::from_ref(&self)].concat();
        match Ownership::of(company, &all, 100)
            .parties
            .iter()
            .all(|party| party.level.is_none_or(|level| level <= MOST_LEVELS))
        {
            true => Ok(self),
            false => Err(Error::invalid(
                "of",
                say!("company-too-deep", limit = MOST_LEVELS),
            )),
        }
    }
}
