//! The submitted details beside the register's.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::{Agreement, Answer, ComparedField, RegisterCheck, Taxpayer, ValidationStatus};
use crate::people::identities::Biography;
use crate::people::registers;
use crate::people::screening::names;
use crate::{Platform, Result};

/// What the register said of one TRN.
#[derive(Clone, Serialize, Deserialize)]
pub struct Lookup {
    pub trn: String,
    pub answer: Answer<Taxpayer>,
    pub at: DateTime<Utc>,
}

impl Lookup {
    /// Call it with no transaction open.
    pub async fn ask(platform: &Platform, trn: String) -> Result<Self> {
        Ok(Self {
            answer: registers::taxpayer(platform, &trn).await?,
            trn,
            at: platform.now(),
        })
    }

    pub fn is_outage(&self) -> bool {
        matches!(self.answer, Answer::GatewayDown(_))
    }

    pub fn taxpayer(&self) -> Option<&Taxpayer> {
        match &self.answer {
            Answer::Found(taxpayer, _) => Some(taxpayer),
            _ => None,
        }
    }

    /// Made afresh each time, so that it follows a reviewer's corrections.
    pub fn against(&self, submitted: &Biography) -> RegisterCheck {
        let comparison = self
            .taxpayer()
            .map(|taxpayer| compare(submitted, taxpayer))
            .unwrap_or_default();
        let differing: Vec<String> = comparison
            .iter()
            .filter(|field| field.agreement == Agreement::Differs)
            .map(|field| field.label.to_lowercase())
            .collect();
        let (status, origin, message) = match &self.answer {
            Answer::Found(_, origin) if differing.is_empty() => (
                ValidationStatus::Completed,
                Some(*origin),
                "The register has this TRN, and nothing differs.".into(),
            ),
            Answer::Found(_, origin) => (
                ValidationStatus::Completed,
                Some(*origin),
                format!(
                    "The register has this TRN, but differs in: {}.",
                    differing.join(", ")
                ),
            ),
            Answer::NotInRegister(origin) => (
                ValidationStatus::NotFound,
                Some(*origin),
                "This TRN is not in the register.".into(),
            ),
            Answer::NoRegister => (
                ValidationStatus::NoRegister,
                None,
                "No TRN register is loaded, so nothing was checked.".into(),
            ),
            Answer::GatewayDown(cause) => (
                ValidationStatus::Unavailable,
                None,
                format!("The TRN gateway is down, so nothing was checked. {cause}."),
            ),
        };
        RegisterCheck {
            status,
            message,
            origin,
            checked_at: self.at,
            comparison,
        }
    }
}

fn compare(submitted: &Biography, taxpayer: &Taxpayer) -> Vec<ComparedField> {
    let field = |label: &str,
                 submitted: Option<String>,
                 register: Option<String>,
                 judge: &dyn Fn(&str, &str) -> Agreement| ComparedField {
        label: label.into(),
        agreement: submitted
            .as_deref()
            .zip(register.as_deref())
            .map_or(Agreement::NotCompared, |(own, listed)| judge(own, listed)),
        submitted,
        register,
    };
    let listed = Biography {
        first_name: taxpayer.first_name.clone(),
        middle_name: taxpayer.middle_name.clone(),
        last_name: taxpayer.surname.clone(),
        date_of_birth: None,
    };
    let is_same_name = submitted
        .full_name()
        .zip(listed.full_name())
        .map(|(own, listed)| names::compare(&own, &listed).is_match);
    let plain = |text: &str| {
        deunicode::deunicode(text)
            .to_lowercase()
            .replace(|sign: char| !sign.is_ascii_alphanumeric(), "")
    };
    // A part that is spelt or placed otherwise is close when the whole names still match.
    let name = |own: &str, listed: &str| match (plain(own) == plain(listed), is_same_name) {
        (true, _) => Agreement::Same,
        (false, Some(true)) => Agreement::Close,
        _ => Agreement::Differs,
    };
    let exact = |own: &str, listed: &str| {
        if plain(own) == plain(listed) {
            Agreement::Same
        } else {
            Agreement::Differs
        }
    };
    let day = |date: Option<chrono::NaiveDate>| date.map(|date| date.to_string());
    let mut fields = vec![
        field(
            "First name",
            submitted.first_name.clone(),
            listed.first_name.clone(),
            &name,
        ),
        field(
            "Middle name",
            submitted.middle_name.clone(),
            listed.middle_name.clone(),
            &name,
        ),
        field(
            "Last name",
            submitted.last_name.clone(),
            listed.last_name.clone(),
            &name,
        ),
    ];
    // Two names with no part in common, as when one person's single name stands in another field.
    if is_same_name == Some(false)
        && fields
            .iter()
            .all(|field| field.agreement != Agreement::Differs)
    {
        fields.push(field(
            "Whole name",
            submitted.full_name(),
            listed.full_name(),
            &name,
        ));
    }
    fields.push(field(
        "Date of birth",
        day(submitted.date_of_birth),
        day(taxpayer.date_of_birth),
        &exact,
    ));
    fields.push(ComparedField {
        submitted: None,
        ..field(
            "Status",
            Some("Active".into()),
            taxpayer.status.clone(),
            &exact,
        )
    });
    fields
}
