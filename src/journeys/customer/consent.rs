//! The words that a customer agrees to. The page shows them and the record keeps them, so both come from here.

use serde::{Deserialize, Serialize};

use super::Clearance;
use crate::kernel::language::{short_date, yes_or_no};
use crate::verification::records::{Asked, ConsentRecord, FlowDefinition, RequestType};
use crate::{Error, Platform, Result, say};

/// All that a consent screen says, in the current language.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ConsentText {
    pub heading: String,
    pub lead: String,
    /// The merchant's own words.
    pub own_text: Option<String>,
    pub points: Vec<ConsentPoint>,
    /// The label and the address of the merchant's privacy notice.
    pub privacy: Option<(String, String)>,
    /// Beside a box that must be ticked.
    pub biometrics: Option<String>,
    pub button: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ConsentPoint {
    pub topic: ConsentTopic,
    pub title: String,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ConsentTopic {
    Photos,
    Details,
    Answers,
    Result,
    Checks,
    Proof,
}

/// What goes with a customer's yes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Agreement {
    /// That of the text which was shown. If the text is another by now, the answer is refused.
    pub version: Option<String>,
    pub biometrics: bool,
}

/// Who asks for what.
pub(super) struct Asking<'a> {
    pub merchant: &'a str,
    pub operator: &'a str,
    pub is_alone: bool,
    pub asks_for_trn: bool,
    pub flow: &'a FlowDefinition,
    pub asked: Vec<Asked>,
    /// The company as whose owner or director the customer is asked.
    pub owner_of: Option<&'a str>,
}

impl Asking<'_> {
    fn has_id(&self) -> bool {
        self.asked
            .iter()
            .any(|one| one.kind == RequestType::Identity)
    }

    /// For new pictures, or for sharing a `clearance`.
    pub fn text(&self, platform: &Platform, clearance: Option<&Clearance>) -> ConsentText {
        let (merchant, alone) = (self.merchant, yes_or_no(self.is_alone));
        let terms = self.flow.consent.clone().unwrap_or_default();
        let privacy = terms.privacy_url.as_ref();
        let mut text = ConsentText {
            heading: match self
                .asked
                .iter()
                .all(|one| one.kind == RequestType::Identity)
            {
                true => say!("consent-heading", merchant = merchant, alone = alone),
                false => say!(
                    "consent-documents-heading",
                    merchant = merchant,
                    alone = alone
                ),
            },
            lead: say!("consent-lead", merchant = merchant, alone = alone),
            own_text: terms.text.as_ref().map(|own| own.text().into()),
            points: self.what_is_shared(platform),
            privacy: privacy.map(|url| {
                (
                    say!("consent-privacy", merchant = merchant),
                    url.text().into(),
                )
            }),
            biometrics: terms.biometrics_wording().filter(|_| self.has_id()),
            button: say!("consent-agree"),
        };
        let Some(clearance) = clearance else {
            if text.own_text.is_some() {
                (text.lead, text.points) = (say!("consent-own-lead"), Vec::new());
            }
            // Whatever the merchant writes, the customer is told what the operator does.
            text.points.push(ConsentPoint {
                topic: ConsentTopic::Checks,
                title: say!("consent-checked", operator = self.operator, alone = alone),
                detail: match self.has_id() {
                    true => say!("consent-checked-detail", alone = alone),
                    false => say!("consent-checked-documents", alone = alone),
                },
            });
            return text;
        };
        let document = clearance.document_type.map_or("", |kind| kind.as_str());
        let cleared_at = clearance.cleared_at.unwrap_or(platform.now());
        let day = short_date(
            cleared_at
                .with_timezone(&platform.settings.time_zone)
                .date_naive(),
        );
        ConsentText {
            heading: say!("share-heading"),
            lead: say!(
                "share-lead",
                document = document,
                day = day,
                merchant = merchant,
                alone = alone
            ),
            button: say!("share-agree"),
            ..text
        }
    }

    fn what_is_shared(&self, platform: &Platform) -> Vec<ConsentPoint> {
        let trn = match (self.asks_for_trn, platform.settings.is_in_jamaica()) {
            (true, _) => "asked",
            (false, true) => "held",
            (false, false) => "none",
        };
        let point = |topic, title, detail| {
            Some(ConsentPoint {
                topic,
                title,
                detail,
            })
        };
        let answers = point(
            ConsentTopic::Answers,
            say!("consent-answers"),
            say!("consent-answers-detail"),
        );
        let id = [
            point(
                ConsentTopic::Photos,
                say!("consent-photos"),
                say!("consent-photos-detail"),
            ),
            point(
                ConsentTopic::Details,
                say!("consent-details"),
                say!("consent-details-detail", trn = trn),
            ),
        ];
        let proofs = self
            .asked
            .iter()
            .filter(|one| one.kind != RequestType::Identity)
            .map(|one| {
                let proof = one.kind.as_str();
                point(
                    ConsentTopic::Proof,
                    match one.required {
                        true => one.kind.title(),
                        false => say!("question-optional", question = one.kind.title()),
                    },
                    say!("consent-proof-detail", proof = proof),
                )
            });
        let rest = [
            answers.filter(|_| !self.flow.questions.is_empty()),
            point(
                ConsentTopic::Result,
                say!("consent-result"),
                match self.owner_of {
                    Some(company) => say!("consent-result-owner", company = company),
                    None => say!("consent-result-detail"),
                },
            ),
        ];
        id.into_iter()
            .filter(|_| self.has_id())
            .chain(proofs)
            .chain(rest)
            .flatten()
            .collect()
    }
}

impl ConsentText {
    pub fn version(&self) -> String {
        ConsentRecord::version_of(&self.whole())
    }

    /// In the order of the screen.
    pub(super) fn whole(&self) -> String {
        let labelled = |label: &str, text: &str| format!("{label}\n{text}");
        let mut parts = vec![self.heading.clone(), self.lead.clone()];
        parts.extend(self.own_text.clone());
        parts.extend(
            self.points
                .iter()
                .map(|point| labelled(&point.title, &point.detail)),
        );
        parts.extend(self.privacy.iter().map(|(label, url)| labelled(label, url)));
        parts.extend(self.biometrics.clone());
        parts.push(self.button.clone());
        parts.join("\n\n")
    }

    pub(super) fn require_agreed(&self, agreement: &Agreement) -> Result<()> {
        if agreement
            .version
            .as_ref()
            .is_some_and(|seen| *seen != self.version())
        {
            return Err(Error::conflict(say!("consent-changed")));
        }
        match self.biometrics.is_some() && !agreement.biometrics {
            true => Err(Error::invalid(
                "biometrics",
                say!("consent-biometrics-needed"),
            )),
            false => Ok(()),
        }
    }
}
