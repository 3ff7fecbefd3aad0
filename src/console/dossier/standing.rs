//! Sums a dossier up as one standing. The first of these that holds decides: a bar, a deletion, a hold for review, a
//! verification that counts, another vendor's, and then the newest request that says anything.

use chrono::{DateTime, NaiveDate, Utc};
use sqlx::PgConnection;

use super::{CustomerStanding, DocumentRow, Documents, Dossier, Reach, StandingKind};
use crate::kernel::dates::day;
use crate::people::identities::{self, IdentityStatus, ImportedVerification, StatusHistoryEntry};
use crate::people::screening::{HitStatus, ListCategory};
use crate::verification::records::{ReportStatus, RequestOutcome, RequestType, SubjectKind};
use crate::verification::requests::RequestRow;
use crate::{Platform, Result};

struct Facts<'a> {
    platform: &'a Platform,
    reach: &'a Reach,
    documents: &'a Documents,
    dossier: &'a Dossier,
    changes: &'a [StatusHistoryEntry],
}

pub(super) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    reach: &Reach,
    documents: &Documents,
    dossier: &Dossier,
    changes: &[StatusHistoryEntry],
) -> Result<CustomerStanding> {
    let facts = Facts {
        platform,
        reach,
        documents,
        dossier,
        changes,
    };
    let bar = match reach.records.first() {
        Some(record) => identities::bar_of(conn, record.id).await?,
        None => None,
    };
    let standing = (bar.map(|bar| facts.barred(bar)))
        .or_else(|| facts.deleted())
        .or_else(|| facts.held())
        .or_else(|| facts.verified())
        .or_else(|| facts.verified_elsewhere())
        .or_else(|| facts.by_newest_request());
    let mut standing = standing.unwrap_or_else(|| facts.otherwise());
    standing.reason.extend(
        [facts.other_birth_date(), facts.exposure()]
            .into_iter()
            .flatten()
            .map(|caveat| format!(" {caveat}")),
    );
    Ok(standing)
}

fn standing(
    kind: StandingKind,
    sentences: impl IntoIterator<Item = Option<String>>,
) -> CustomerStanding {
    let reason = Vec::from_iter(sentences.into_iter().flatten()).join(" ");
    CustomerStanding {
        kind,
        label: kind.label().into(),
        reason,
    }
}

fn sentence(words: &str) -> String {
    format!("{}.", words.trim().trim_end_matches('.'))
}

impl Facts<'_> {
    fn day_of(&self, time: DateTime<Utc>) -> String {
        day(time
            .with_timezone(&self.platform.settings.time_zone)
            .date_naive())
    }

    fn requests(&self, outcome: RequestOutcome) -> impl Iterator<Item = &RequestRow> {
        self.dossier
            .requests
            .iter()
            .filter(move |request| request.outcome == outcome)
    }

    /// What was said when the status became this one.
    fn cause_of(&self, status: IdentityStatus) -> Option<String> {
        let change = self
            .changes
            .iter()
            .find(|change| change.to_status == status)?;
        let since = format!("Since {}", self.day_of(change.changed_at));
        Some(sentence(
            &change
                .comment
                .as_ref()
                .map_or(since.clone(), |comment| format!("{since}: {comment}")),
        ))
    }

    /// Names the merchants that lost their verification and have no other.
    fn retractions(&self) -> Option<String> {
        let mut names = Vec::from_iter(
            self.requests(RequestOutcome::Retracted)
                .map(|request| request.organisation.as_str()),
        );
        names.retain(|name| {
            self.requests(RequestOutcome::Verified)
                .all(|request| request.organisation != *name)
        });
        names.sort_unstable();
        names.dedup();
        (!names.is_empty()).then(|| sentence(&format!("Retracted for {}", names.join(", "))))
    }

    fn barred(&self, bar: IdentityStatus) -> CustomerStanding {
        let kind = match bar {
            IdentityStatus::Blocked => StandingKind::Blocked,
            IdentityStatus::Frozen => StandingKind::Frozen,
            _ => StandingKind::Denied,
        };
        let confirmed = self
            .dossier
            .hits
            .iter()
            .find(|hit| hit.status == HitStatus::Confirmed && hit.would_deny());
        let listed = confirmed.map(|hit| {
            sentence(&format!(
                "A reviewer confirmed that they are listed on {}, as {}",
                hit.list, hit.matched.matched_name.text
            ))
        });
        standing(
            kind,
            [listed.or_else(|| self.cause_of(bar)), self.retractions()],
        )
    }

    fn exposure(&self) -> Option<String> {
        let mut confirmed = self
            .dossier
            .hits
            .iter()
            .filter(|hit| hit.status == HitStatus::Confirmed);
        let hit = confirmed.find(|hit| hit.matched.category == ListCategory::Pep)?;
        Some(format!(
            "They are confirmed as politically exposed, on {}.",
            hit.list
        ))
    }

    /// A merchant's record is its own word, which the ID may contradict.
    fn other_birth_date(&self) -> Option<String> {
        let id = self.cleared_id()?.id;
        let report = self
            .documents
            .reports
            .iter()
            .find(|report| report.id == id)?;
        let (on_id, on_record) = report
            .details
            .person
            .biography
            .date_of_birth
            .zip(self.dossier.date_of_birth)?;
        (on_id != on_record).then(|| {
            format!(
                "The ID gives the birth date {}, and this record {}.",
                day(on_id),
                day(on_record)
            )
        })
    }

    fn deleted(&self) -> Option<CustomerStanding> {
        let reason = "The record is deleted, and no longer screened. Its data are kept.";
        self.reach
            .records
            .first()?
            .is_deleted
            .then(|| standing(StandingKind::Deleted, [Some(reason.into())]))
    }

    fn held(&self) -> Option<CustomerStanding> {
        let hit = self
            .dossier
            .hits
            .iter()
            .find(|hit| hit.status == HitStatus::Open);
        let hit = hit.map(|hit| format!("A possible match on {} waits for a decision.", hit.list));
        let is_in_review = self
            .reach
            .records
            .iter()
            .any(|record| record.status == IdentityStatus::InReview && !record.is_deleted);
        let cause = hit.or_else(|| {
            self.cause_of(IdentityStatus::InReview)
                .filter(|_| is_in_review)
        })?;
        let relied_on = self
            .requests(RequestOutcome::Verified)
            .next()
            .map(|_| "Their verified requests stand meanwhile.".into());
        let imported = self
            .dossier
            .imported_verification
            .as_ref()
            .map(|imported| self.about_imported(imported));
        Some(standing(
            StandingKind::Held,
            [Some(cause), relied_on.or(imported)],
        ))
    }

    fn cleared_id(&self) -> Option<&DocumentRow> {
        let is_valid = |last: NaiveDate| last >= self.platform.today();
        let mut ids = self
            .dossier
            .documents
            .iter()
            .filter(|row| row.kind == SubjectKind::Id);
        ids.find(|row| row.status == ReportStatus::Cleared && row.expires_on.is_none_or(is_valid))
    }

    fn about_clearance(&self) -> Option<String> {
        let id = self.cleared_id()?;
        let until = id
            .expires_on
            .map(|last| format!(", and valid until {}", day(last)));
        Some(format!(
            "{} cleared on {}{}.",
            id.title,
            self.day_of(id.cleared_at?),
            until.unwrap_or_default()
        ))
    }

    fn verified(&self) -> Option<CustomerStanding> {
        self.requests(RequestOutcome::Verified)
            .find(|request| request.all_types.contains(&RequestType::Identity))?;
        Some(standing(
            StandingKind::Verified,
            [self.about_clearance(), self.retractions()],
        ))
    }

    fn about_imported(&self, imported: &ImportedVerification) -> String {
        let lapse =
            imported
                .lapses_on()
                .map(|on| match imported.has_lapsed(self.platform.today()) {
                    true => format!(" That lapsed on {}.", day(on)),
                    false => format!(" That lapses on {}.", day(on)),
                });
        format!(
            "{} verified them on {}.{} The record was imported, and its document was not checked here.",
            imported.verified_by,
            day(imported.verified_on),
            lapse.unwrap_or_default()
        )
    }

    /// A rejection or a retraction here outweighs another vendor's word.
    fn verified_elsewhere(&self) -> Option<CustomerStanding> {
        let imported = self.dossier.imported_verification.as_ref()?;
        let is_overruled = self
            .requests(RequestOutcome::Rejected)
            .chain(self.requests(RequestOutcome::Retracted))
            .next()
            .is_some();
        (!is_overruled && !imported.has_lapsed(self.platform.today())).then(|| CustomerStanding {
            label: format!("Verified by {}", imported.verified_by),
            ..standing(
                StandingKind::VerifiedElsewhere,
                [Some(self.about_imported(imported))],
            )
        })
    }

    fn by_newest_request(&self) -> Option<CustomerStanding> {
        self.dossier.requests.iter().find_map(|request| {
            let (kind, what) = match request.outcome {
                RequestOutcome::Review => (StandingKind::InReview, "waits for a reviewer".into()),
                RequestOutcome::Waiting => (StandingKind::Waiting, "waits for the customer".into()),
                RequestOutcome::Retry => (StandingKind::Waiting, "waits for a new try, after a rejection".into()),
                RequestOutcome::Rejected => (StandingKind::Rejected, "was rejected for good".into()),
                RequestOutcome::Lapsed => (StandingKind::Lapsed, "was verified. Since then the document has expired, or the time to verify again has come".into()),
                RequestOutcome::Retracted => {
                    let cause = request.retraction_cause.map(|cause| format!(" The cause at the time: {}", cause.label().to_lowercase()));
                    (StandingKind::Retracted, format!("was retracted.{}", cause.unwrap_or_default()))
                }
                RequestOutcome::Revoked if !self.reach.is_whole_person => (StandingKind::Revoked, "no longer gives access, since the customer ended that".into()),
                _ => return None,
            };
            Some(standing(kind, [Some(self.about_request(request, &what))]))
        })
    }

    fn about_request(&self, request: &RequestRow, what: &str) -> String {
        sentence(&format!(
            "The request that {} made on {} {what}",
            request.organisation,
            self.day_of(request.created_at)
        ))
    }

    fn otherwise(&self) -> CustomerStanding {
        let dossier = self.dossier;
        let (kind, reason) = if let Some(clearance) = self
            .about_clearance()
            .filter(|_| self.reach.is_whole_person)
        {
            (
                StandingKind::Verified,
                format!("{clearance} No merchant relies on it now."),
            )
        } else if let Some(imported) = dossier.imported_verification.as_ref() {
            (StandingKind::Lapsed, self.about_imported(imported))
        } else if let Some(request) = self.requests(RequestOutcome::Verified).next() {
            (
                StandingKind::NoId,
                self.about_request(request, "is verified, and asked for no ID"),
            )
        } else if let Some(request) = dossier.requests.first() {
            let what = format!(
                "ended without a verification: {}",
                request.outcome.label().to_lowercase()
            );
            (
                StandingKind::NotVerified,
                self.about_request(request, &what),
            )
        } else if let Some(company) = dossier.companies.first() {
            (
                StandingKind::NoId,
                format!(
                    "This record is only screened, for the verification of {}.",
                    company.name
                ),
            )
        } else if let Some(refusal) = self
            .reach
            .records
            .iter()
            .find_map(|record| record.details.vendor_refusal.as_ref())
        {
            (
                StandingKind::NotVerified,
                format!(
                    "Another vendor's outcome, as of {}, is “{}”. No request for an ID belongs to this record.",
                    day(refusal.on),
                    refusal.outcome
                ),
            )
        } else {
            (
                StandingKind::NotVerified,
                "No request for an ID belongs to this record.".into(),
            )
        };
        standing(kind, [Some(reason)])
    }
}
