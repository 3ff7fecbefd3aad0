//! Compares the details that a customer submitted with those in the TRN register.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Answer, Origin, Taxpayer, consult};
use crate::people::identities::Biography;
use crate::people::screening::names;
use crate::{Platform, Result};

words! {
    /// What the register said. Only `completed` means that it has the TRN.
    ValidationStatus {
        Completed = "completed", "In the register";
        NotFound = "not_found", "Not in the register";
        NoRegister = "no_register", "No register loaded";
        Unavailable = "unavailable", "Gateway down";
    }
}

words! {
    /// How one submitted detail stands to the register's.
    Agreement {
        Same = "same", "Agrees";
        Close = "close", "Close";
        Differs = "differs", "Differs";
        NotCompared = "not_compared", "Not compared";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RegisterCheck {
    pub status: ValidationStatus,
    /// The answer in a sentence.
    pub message: String,
    pub origin: Option<Origin>,
    pub checked_at: DateTime<Utc>,
    /// Empty unless the TRN was found.
    pub comparison: Vec<ComparedField>,
}

impl RegisterCheck {
    pub fn differs(&self) -> bool {
        self.comparison
            .iter()
            .any(|field| field.agreement == Agreement::Differs)
    }

    /// The answer in a few fixed words, which hold no personal data.
    pub(crate) fn verdict(&self) -> &'static str {
        match self.differs() {
            true => "In the register, under details that differ",
            false => self.status.label(),
        }
    }

    /// The register speaks against the report, rather than saying nothing.
    pub fn is_adverse(&self) -> bool {
        self.status == ValidationStatus::NotFound || self.differs()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ComparedField {
    pub label: String,
    pub submitted: Option<String>,
    pub register: Option<String>,
    pub agreement: Agreement,
}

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
            answer: consult::taxpayer(platform, &trn).await?,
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
            Answer::Found(_, origin) => {
                let message = match differing.join(", ").as_str() {
                    "" => "The register has this TRN, and nothing differs.".into(),
                    fields => format!("The register has this TRN, but differs in: {fields}."),
                };
                (ValidationStatus::Completed, Some(*origin), message)
            }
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
            .map_or(Agreement::NotCompared, |(own, registered)| {
                judge(own, registered)
            }),
        submitted,
        register,
    };
    let registered = Biography {
        first_name: taxpayer.first_name.clone(),
        middle_name: taxpayer.middle_name.clone(),
        last_name: taxpayer.surname.clone(),
        date_of_birth: None,
    };
    let is_same_name = submitted
        .full_name()
        .zip(registered.full_name())
        .map(|(own, registered)| names::compare(&own, &registered).is_match);
    let plain = |text: &str| {
        deunicode::deunicode(text)
            .to_lowercase()
            .replace(|sign: char| !sign.is_ascii_alphanumeric(), "")
    };
    // A part that is spelt or placed otherwise is close when the whole names still match.
    let name = |own: &str, registered: &str| match (plain(own) == plain(registered), is_same_name) {
        (true, _) => Agreement::Same,
        (false, Some(true)) => Agreement::Close,
        _ => Agreement::Differs,
    };
    let exact = |own: &str, registered: &str| match plain(own) == plain(registered) {
        true => Agreement::Same,
        false => Agreement::Differs,
    };
    let day = |date: Option<chrono::NaiveDate>| date.map(|date| date.to_string());
    let parts = [
        ("First name", &submitted.first_name, &registered.first_name),
        (
            "Middle name",
            &submitted.middle_name,
            &registered.middle_name,
        ),
        ("Last name", &submitted.last_name, &registered.last_name),
    ];
    let parts =
        parts.map(|(label, own, registered)| field(label, own.clone(), registered.clone(), &name));
    let mut fields = Vec::from(parts);
    let differs = |field: &ComparedField| field.agreement == Agreement::Differs;
    // The whole names can differ though no part does, as when a single name stands in another field.
    if is_same_name == Some(false) && !fields.iter().any(differs) {
        let own = submitted.full_name();
        fields.push(field("Whole name", own, registered.full_name(), &name));
    }
    let (own, on_record) = (day(submitted.date_of_birth), day(taxpayer.date_of_birth));
    fields.push(field("Date of birth", own, on_record, &exact));
    let status = taxpayer.status.clone();
    fields.push(ComparedField {
        submitted: None,
        ..field("Status", Some("Active".into()), status, &exact)
    });
    fields
}
