//! All that one analysis found, and how it is summed up.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Check, CheckStatus, view::Analysis};
use crate::platform::media::{PictureAnalysis, Side};
use crate::vision::{
    CheckName, Verdict,
    document::{Field, FieldName, Reading},
    face::{Face, MATCH},
};
use crate::{Platform, vision};

/// What was seen of each picture, or why nothing was.
#[derive(Default)]
pub(crate) struct SeenPictures(pub BTreeMap<Side, Result<PictureAnalysis, String>>);

impl SeenPictures {
    pub fn seen(&self, side: Side) -> Option<&PictureAnalysis> {
        self.0.get(&side)?.as_ref().ok()
    }

    /// Why there is nothing to judge on this side.
    fn gap(&self, side: Side) -> String {
        match self.0.get(&side) {
            Some(Err(cause)) => cause.clone(),
            _ => format!("No picture was sent for: {}.", side.label()),
        }
    }

    /// `None` without the front.
    pub fn reading(&self, platform: &Platform) -> Option<Reading> {
        let page = |side| self.seen(side)?.page.as_ref();
        let pages: Vec<_> = [page(Side::Front)?]
            .into_iter()
            .chain(page(Side::Back))
            .collect();
        Some(platform.interpret(&pages))
    }

    /// The selfie against the document's portrait.
    pub fn face_match(&self) -> Check {
        let sides = [Side::Front, Side::Selfie];
        if let Some(&side) = sides.iter().find(|&&side| self.seen(side).is_none()) {
            return Check::not_checked(self.gap(side));
        }
        match sides.map(|side| self.seen(side).and_then(|seen| seen.face.as_ref())) {
            [Some(portrait), Some(selfie)] => compare(selfie, portrait),
            [_, None] => Check::found(CheckStatus::NoFace, "No face was found in the selfie."),
            [None, _] => Check::found(
                CheckStatus::NoFace,
                "No portrait was found on the document.",
            ),
        }
    }

    pub fn liveness(&self) -> Check {
        let Some(selfie) = self.seen(Side::Selfie) else {
            return Check::not_checked(self.gap(Side::Selfie));
        };
        let Some(judgement) = &selfie.liveness else {
            return Check::not_checked(
                "The selfie came without the head turns, as a plain upload does.",
            );
        };
        let status = if judgement.is_live() {
            CheckStatus::Live
        } else {
            CheckStatus::NotLive
        };
        let share = judgement.passed as f32 / vision::liveness::TURNS as f32;
        Check {
            confidence: Some(percent(share)),
            ..Check::found(status, &judgement.evidence)
        }
    }
}

/// To one decimal.
pub(crate) fn percent(fraction: f32) -> f64 {
    (f64::from(fraction.max(0.0)) * 1000.0).round() / 10.0
}

fn compare(selfie: &Face, known: &Face) -> Check {
    let similarity = selfie.vector.similarity(&known.vector);
    let measure = format!(
        "Similarity {}; a match needs {}.",
        percent(similarity),
        percent(MATCH)
    );
    let (status, evidence) = match selfie.people {
        2.. => (
            CheckStatus::NoMatch,
            format!("The selfie shows more than one person. {measure}"),
        ),
        _ if similarity >= MATCH => (CheckStatus::Match, measure),
        _ => (CheckStatus::NoMatch, measure),
    };
    Check {
        similarity: Some(percent(similarity)),
        confidence: Some(percent(selfie.score.min(known.score))),
        ..Check::found(status, evidence)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub face_match: Check,
    pub liveness: Check,
    pub checks: Vec<vision::Check>,
    pub fields: BTreeMap<FieldName, Field>,
    /// Of the front and the back.
    pub sizes: Vec<(u32, u32)>,
    /// Why a picture went unseen, in which case the analysis can be run again.
    pub gap: Option<String>,
    /// Another customer had this face, or this document's number, when the analysis ran.
    pub shares_face: bool,
    pub shares_number: bool,
}

impl Findings {
    pub fn of(
        examined: &SeenPictures,
        reading: Option<Reading>,
        more_checks: Vec<vision::Check>,
    ) -> Self {
        let Reading {
            mut checks, fields, ..
        } = reading.unwrap_or_default();
        checks.extend(more_checks);
        checks.sort_by_key(|check| (check.status, check.name));
        Self {
            face_match: examined.face_match(),
            liveness: examined.liveness(),
            checks,
            fields,
            sizes: [Side::Front, Side::Back]
                .into_iter()
                .map_while(|side| Some(examined.seen(side)?.size))
                .collect(),
            gap: examined
                .0
                .values()
                .find_map(|seen| seen.as_ref().err().cloned()),
            shares_face: false,
            shares_number: false,
        }
    }

    /// The selfie against the most similar of these faces, which are all one person's.
    pub fn against<'a>(selfie: &Face, known: impl Iterator<Item = &'a Face>) -> Option<Check> {
        let likeness = |face: &Face| face.vector.similarity(&selfie.vector);
        known
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
            .map(|known| compare(selfie, known))
    }

    pub fn failed_checks(&self) -> impl Iterator<Item = CheckName> {
        let failed = self.checks.iter().filter(|check| check.failed());
        failed.map(|check| check.name)
    }

    pub fn face_checks(&self) -> [(&'static str, &Check); 2] {
        [
            ("Face match", &self.face_match),
            ("Liveness", &self.liveness),
        ]
    }

    /// The names of what failed. They hold no personal data, so they can go in the audit log.
    pub fn failures(&self) -> Vec<&'static str> {
        let others = [
            (self.shares_face, "Face of another customer"),
            (self.shares_number, "Number of another customer"),
        ];
        let faces = self
            .face_checks()
            .map(|(name, check)| (check.status.is_failure(), name));
        let others = faces
            .into_iter()
            .chain(others)
            .filter_map(|(failed, name)| failed.then_some(name));
        others
            .chain(self.failed_checks().map(CheckName::label))
            .collect()
    }

    /// Says only how the checks went. They cannot tell a good forgery from a genuine document.
    fn authenticity(&self) -> Check {
        let count = |verdict| {
            self.checks
                .iter()
                // These two are about the holder.
                .filter(|check| !matches!(check.name, CheckName::Screening | CheckName::Register))
                .filter(|check| check.status == verdict)
                .count()
        };
        let passed = count(Verdict::Passed);
        let ran = passed + count(Verdict::Failed);
        if self.sizes.is_empty() {
            let gap = self.gap.as_deref();
            return Check::not_checked(gap.unwrap_or("No picture of a document was sent."));
        }
        let status = if passed == ran {
            CheckStatus::Authentic
        } else {
            CheckStatus::Suspicious
        };
        let evidence =
            format!("{passed} of {ran} checks passed. Security features are not examined.");
        Check {
            confidence: Some(percent(passed as f32 / ran.max(1) as f32)),
            ..Check::found(status, evidence)
        }
    }
}

impl From<Findings> for Analysis {
    fn from(findings: Findings) -> Self {
        Self {
            document_authenticity: findings.authenticity(),
            face_match: findings.face_match,
            liveness: findings.liveness,
            checks: findings.checks,
            fields: findings.fields,
            picture_sizes: findings.sizes.into_iter().map(Into::into).collect(),
            pending: false,
            complete: findings.gap.is_none(),
        }
    }
}
