//! What a flow demands, as a request keeps it. `verification/flows` saves flows under a name.
//!
//! Start with [`FlowDefinition`]. `check.rs` refuses one that could not work, and `questions.rs` reads the answers.

mod check;
mod questions;

pub use questions::{Question, QuestionAnswer, QuestionChoice, QuestionKind};

use std::sync::LazyLock;

use chrono::{DateTime, Months, NaiveDate, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{DocumentType, LONGEST_LIFE, RequestType};
use crate::kernel::ids::FlowId;
use crate::kernel::language::Wording;
use crate::people::screening;
use crate::say;

/// The code of the specimens' fictional country.
const UTOPIA: &str = "UTO";

/// Every field is optional, and one that is absent demands nothing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct FlowDefinition {
    /// A saved flow needs one. Customers never see it.
    pub name: String,
    /// What is required. A company includes the ID of its representative.
    pub types: Vec<RequestType>,
    /// The proofs that the customer is offered, and may pass over.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub optional_types: Vec<RequestType>,
    /// How many days old a proof of address or of income may be: 90 unless given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recent_days: Option<i32>,
    /// The documents that are accepted.
    pub document_types: Option<Vec<DocumentType>>,
    /// The countries whose documents are accepted, as two-letter codes. A sandbox also knows `UTO`, for specimens.
    pub countries: Option<Vec<String>>,
    pub minimum_age: Option<i32>,
    /// The selfie must come from the camera, with the head turns.
    pub live_selfie: bool,
    /// How many days old a clearance may be to be shared. 0 forbids sharing.
    pub reuse_days: Option<i32>,
    /// A verified request lapses so many months after the ID was cleared.
    pub reverify_months: Option<i32>,
    /// When a request lapses, by that time or because the ID has expired, the customer is sent a new one.
    pub ask_again: bool,
    /// `false` for someone whom you have signed in: the link then works without a one-time code. They are a new
    /// customer each time, who can neither see nor share an earlier clearance.
    pub contact_code: bool,
    /// How long the link works: 1 to 720 hours, and 24 unless given.
    pub link_hours: Option<i32>,
    pub questions: Vec<Question>,
    pub consent: Option<ConsentTerms>,
    /// The sites that may embed the customer's pages, such as `https://shop.example`.
    pub allowed_origins: Vec<String>,
}

/// The merchant's own words on the screen where the customer agrees.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct ConsentTerms {
    /// Takes the place of the built-in list of what is shared.
    pub text: Option<Wording>,
    pub privacy_url: Option<Wording>,
    /// Adds a separate box, which the customer must tick, for the measuring of their face.
    pub biometrics: bool,
    /// The words beside that box.
    pub biometrics_text: Option<Wording>,
}

impl ConsentTerms {
    /// The words beside the box, in the current language, if there is a box.
    pub(crate) fn biometrics_wording(&self) -> Option<String> {
        let own = self
            .biometrics_text
            .as_ref()
            .map(|wording| wording.text().into());
        self.biometrics
            .then(|| own.unwrap_or_else(|| say!("consent-biometrics")))
    }
}

/// A flow as it stood when the request began.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct RequestFlow {
    /// Null, like the version, for one that was given inline.
    pub id: Option<FlowId>,
    pub version: Option<i32>,
    #[serde(flatten)]
    pub definition: FlowDefinition,
}

impl Default for FlowDefinition {
    fn default() -> Self {
        Self {
            name: String::new(),
            types: vec![RequestType::Identity],
            optional_types: Vec::new(),
            recent_days: None,
            document_types: None,
            countries: None,
            minimum_age: None,
            live_selfie: false,
            reuse_days: None,
            reverify_months: None,
            ask_again: false,
            contact_code: true,
            link_hours: None,
            questions: Vec::new(),
            consent: None,
            allowed_origins: Vec::new(),
        }
    }
}

impl FlowDefinition {
    /// Without a flow, one that demands nothing.
    pub(crate) fn of(flow: Option<&RequestFlow>) -> &Self {
        static NONE: LazyLock<FlowDefinition> = LazyLock::new(FlowDefinition::default);
        flow.map_or(&NONE, |flow| &flow.definition)
    }

    pub fn asks_for_id(&self) -> bool {
        self.types
            .iter()
            .any(|kind| matches!(kind, RequestType::Identity | RequestType::Company))
    }

    /// How many days old a proof of address or of income may be.
    pub fn most_days(&self) -> u32 {
        self.recent_days.map_or(90, i32::unsigned_abs)
    }

    /// Those that the customer is offered.
    pub fn documents(&self) -> &[DocumentType] {
        self.document_types.as_deref().unwrap_or(DocumentType::ALL)
    }

    /// Whether some holder of a valid ID could not meet it.
    pub fn is_selective(&self) -> bool {
        self.documents().len() < DocumentType::ALL.len()
            || self.countries.is_some()
            || self.minimum_age.is_some()
            || self.live_selfie
    }

    /// `issuer` is a country's name or code, as it was read or typed.
    pub(crate) fn accepts_country(&self, issuer: Option<&str>) -> bool {
        let code = issuer.and_then(country_code);
        let is_it = |accepted: &String| code == Some(accepted);
        self.countries
            .as_ref()
            .is_none_or(|accepted| accepted.iter().any(is_it))
    }

    pub(crate) fn accepts_age(&self, born: Option<NaiveDate>, today: NaiveDate) -> bool {
        let age = born.and_then(|born| today.years_since(born));
        self.minimum_age
            .is_none_or(|least| age.is_some_and(|age| age >= least.unsigned_abs()))
    }

    /// When a request lapses that rests on a clearance of this time.
    pub(crate) fn reverify_at(&self, cleared_at: DateTime<Utc>) -> Option<DateTime<Utc>> {
        cleared_at.checked_add_months(Months::new(self.reverify_months?.unsigned_abs()))
    }

    /// Whether an earlier clearance is recent enough, at the time `now`.
    pub(crate) fn may_reuse(&self, cleared_at: DateTime<Utc>, now: DateTime<Utc>) -> bool {
        let is_within = |days: i32| days > 0 && now - cleared_at <= TimeDelta::days(days.into());
        self.reuse_days.is_none_or(is_within)
            && self.reverify_at(cleared_at).is_none_or(|end| end > now)
    }

    /// How long a new link works, unless the request says otherwise.
    pub fn link_life(&self) -> TimeDelta {
        TimeDelta::hours(self.link_hours.unwrap_or(24).into())
    }

    /// The furthest ahead that a link's expiry may be set.
    pub fn longest_link_life(&self) -> TimeDelta {
        self.link_life().max(LONGEST_LIFE)
    }
}

pub(crate) fn country_code(text: &str) -> Option<&'static str> {
    let is_utopia = [UTOPIA, "Utopia"]
        .iter()
        .any(|name| text.trim().eq_ignore_ascii_case(name));
    is_utopia
        .then_some(UTOPIA)
        .or_else(|| screening::country_code(text))
}
