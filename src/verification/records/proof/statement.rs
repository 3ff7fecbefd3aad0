//! What a customer states, for a proof's checks to look for in the document.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::validate::{self, Faults};
use crate::verification::records::{RequestType, country_code};
use crate::vision::paper::{self, StatedAddress};
use crate::{Error, Platform, Result, say};

/// One thing that a type of proof asks the customer to state.
#[derive(Clone, Copy, Debug)]
pub struct StatedField {
    pub name: &'static str,
    /// On the customer's form. In person, the merchant may leave out all but an address's and a company's.
    pub is_required: bool,
}

const fn needed(name: &'static str) -> StatedField {
    StatedField {
        name,
        is_required: true,
    }
}

const fn optional(name: &'static str) -> StatedField {
    StatedField {
        name,
        is_required: false,
    }
}

impl StatedField {
    pub const COUNTRY: &'static str = "country";

    pub fn of(kind: RequestType) -> &'static [Self] {
        match kind {
            RequestType::Identity => &[],
            RequestType::Address => {
                const {
                    &[
                        needed("line1"),
                        optional("line2"),
                        needed("town"),
                        optional("region"),
                        optional("postalCode"),
                        optional(Self::COUNTRY),
                    ]
                }
            }
            RequestType::Income => const { &[needed("employer"), needed("amount")] },
            RequestType::Qualification => {
                const { &[needed("institution"), needed("title"), optional("year")] }
            }
            RequestType::Reference => const { &[needed("referee"), optional("organisation")] },
            RequestType::Company => {
                const {
                    &[
                        needed("name"),
                        needed("registrationNumber"),
                        needed(Self::COUNTRY),
                    ]
                }
            }
        }
    }

    /// In the current language.
    pub fn label(self) -> String {
        say!("stated-label", field = self.name)
    }
}

/// By the names of the type's fields, such as `line1` or `employer`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = StatedFacts)]
pub struct Statement(pub BTreeMap<String, String>);

impl Statement {
    /// From a form, whose other fields are left out.
    pub fn read(kind: RequestType, field: impl Fn(&str) -> Option<String>) -> Self {
        let given = |stated: &StatedField| Some((stated.name.to_owned(), field(stated.name)?));
        Self(StatedField::of(kind).iter().filter_map(given).collect())
    }

    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    /// Trimmed, and with the country as its code. `is_complete` demands every required field, whatever the type.
    pub(crate) fn checked(
        &self,
        platform: &Platform,
        kind: RequestType,
        is_complete: bool,
    ) -> Result<Self> {
        let is_complete =
            is_complete || matches!(kind, RequestType::Address | RequestType::Company);
        let (mut faults, mut checked) = (Faults::default(), BTreeMap::new());
        for &StatedField { name, is_required } in StatedField::of(kind) {
            let value = match validate::optional_line(name, Some(self.get(name)), 200) {
                Ok(None) if is_required && is_complete => {
                    Err(Error::invalid(name, say!("field-required")))
                }
                Ok(None) if name == StatedField::COUNTRY => {
                    Ok(Some(platform.settings.country.clone()))
                }
                Ok(Some(text)) if name == StatedField::COUNTRY => {
                    checked_country(name, &text).map(Some)
                }
                Ok(Some(text))
                    if name == "amount" && !text.contains(|sign: char| sign.is_ascii_digit()) =>
                {
                    Err(Error::invalid(name, say!("field-amount")))
                }
                value => value,
            };
            checked.extend(
                faults
                    .check(value)
                    .flatten()
                    .map(|value| (name.to_owned(), value)),
            );
        }
        faults.finish().map(|()| Self(checked))
    }

    /// What the paper checks look for. `most_days` counts for an address and an income.
    pub(crate) fn to_look_for(
        &self,
        platform: &Platform,
        kind: RequestType,
        name: &str,
        most_days: u32,
    ) -> paper::Statement {
        let text = |field| self.get(field).to_owned();
        let address = (kind == RequestType::Address).then(|| StatedAddress {
            line1: text("line1"),
            line2: text("line2"),
            town: text("town"),
            region: text("region"),
            postal_code: text("postalCode"),
            country: text(StatedField::COUNTRY),
        });
        paper::Statement {
            name: name.into(),
            facts: self
                .0
                .values()
                .filter(|_| address.is_none())
                .cloned()
                .collect(),
            address,
            home_country: platform.settings.country.clone(),
            most_days: kind.must_be_recent().then_some(most_days),
        }
    }

    /// On one line, in the order of the form.
    pub fn summary(&self, kind: RequestType) -> String {
        let values = StatedField::of(kind)
            .iter()
            .filter_map(|field| self.0.get(field.name).cloned());
        Vec::from_iter(values).join(", ")
    }
}

impl RequestType {
    pub fn must_be_recent(self) -> bool {
        matches!(self, Self::Address | Self::Income)
    }
}

pub(in crate::verification::records) fn checked_country(field: &str, text: &str) -> Result<String> {
    country_code(text)
        .map(Into::into)
        .ok_or_else(|| Error::invalid(field, say!("field-country")))
}
