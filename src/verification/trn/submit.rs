//! A customer sends a TRN card or letter.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{TrnSubmission, ValidateTrn, link};
use crate::people::identities::{Biography, Customer, stored::Identity};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs;
use crate::platform::media::{
    Side,
    store::{self, NewPicture, StagedPicture},
};
use crate::say;
use crate::verification::analysis;
use crate::verification::records::{
    ContactInfo, DocumentInfo, PersonalInfo, Record, Report, ReportStatus, Request, TrnDetails,
    TrnDocument, TrnReport, fields,
};
use crate::vision::document::FieldName;
use crate::{Actor, Error, Platform, Result};

/// A customer may send so many in all, since each takes a reviewer's time.
const MOST_TRIES: usize = 10;

/// Where a customer stands with their TRN.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum TrnStanding {
    /// With the reason, if their last one was rejected.
    Missing(Option<String>),
    InReview,
    Verified,
}

pub async fn standing(conn: &mut PgConnection, customer: &Customer) -> Result<TrnStanding> {
    let reports = TrnReport::all_of(conn, customer).await?;
    if reports
        .iter()
        .any(|report| report.status == ReportStatus::Cleared)
    {
        return Ok(TrnStanding::Verified);
    }
    if reports.iter().any(|report| report.status.is_undecided()) {
        return Ok(TrnStanding::InReview);
    }
    let reason = reports
        .into_iter()
        .next()
        .filter(|newest| newest.status == ReportStatus::Rejected)
        .and_then(|newest| match newest.details.has_built_in_reason {
            true => Some(say!("trn-rejection")),
            false => newest.details.rejection_reason,
        });
    Ok(TrnStanding::Missing(reason))
}

/// A submission that has been checked and looked at, and whose picture is staged.
pub struct Prepared {
    document_type: TrnDocument,
    trn: String,
    new_picture: StagedPicture,
}

/// The slow part, for which no connection may be held.
pub async fn prepare(
    platform: &Platform,
    customer: &Customer,
    submission: TrnSubmission,
) -> Result<Prepared> {
    let (document_type, picture) = (submission.document_type, submission.picture);
    if !TrnDocument::SENT.contains(&document_type) {
        return Err(Error::invalid("documentType", say!("trn-wrong-document")));
    }
    let trn = fields::trn("trn", &submission.trn)?;
    let new_picture = NewPicture {
        retake: None,
        ..analysis::take_document(platform, "picture", Side::Front, picture).await?
    };
    Ok(Prepared {
        document_type,
        trn,
        new_picture: new_picture.stage(platform, &customer.key).await?,
    })
}

/// The customer must be locked. `contact` is where the decision is to be sent.
pub async fn submit(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
    contact: ContactInfo,
    request: Option<&Request>,
    prepared: Prepared,
) -> Result<()> {
    match standing(conn, customer).await? {
        TrnStanding::InReview => return Err(Error::conflict(say!("trn-in-review"))),
        TrnStanding::Verified => return Err(Error::conflict(say!("trn-verified"))),
        TrnStanding::Missing(_) if TrnReport::all_of(conn, customer).await?.len() >= MOST_TRIES => {
            // Not a 429, since no wait lifts it.
            return Err(Error::conflict(say!("trn-too-often")));
        }
        TrnStanding::Missing(_) => {}
    }
    let (trn, new_picture) = (prepared.trn, prepared.new_picture);
    let (mut on_picture, mut trn_on_picture) = (PersonalInfo::default(), None);
    if let Some(page) = new_picture
        .seen
        .as_ref()
        .and_then(|seen| seen.page.as_ref())
    {
        let reading = platform.interpret(&[page]);
        analysis::fill(&mut on_picture, &mut DocumentInfo::default(), &reading);
        trn_on_picture = reading.text(FieldName::Trn).map(str::to_owned);
    }
    let bio = match on_picture.biography.full_name() {
        Some(_) => on_picture.biography,
        None => known_as(conn, platform, customer).await?,
    };
    let is_doubtful = trn_on_picture.as_ref().is_some_and(|read| *read != trn)
        || link::is_anothers(conn, platform, customer.id, &trn).await?;

    let reference_number = request.and_then(|request| request.details.reference_number.clone());
    let details = TrnDetails {
        trn,
        bio,
        contact,
        reference_number,
        trn_on_picture,
        ..TrnDetails::default()
    };
    let mut report = TrnReport::new(platform, customer, prepared.document_type, details);
    report.request = request.map(|request| request.id);
    report.picture = Some(
        store::put(
            conn,
            platform,
            customer.id,
            &customer.key,
            None,
            &new_picture,
        )
        .await?,
    );
    if is_doubtful {
        report.status = ReportStatus::Flagged;
    }
    report.save(conn, platform).await?;
    jobs::enqueue(conn, ValidateTrn { id: report.id }).await?;
    let by = Actor::Customer(customer.id);
    Entry::new(platform.operator, by, Action::TrnSubmitted, report.id)
        .record(conn, platform)
        .await
}

/// The details of the customer's ID: the cleared one, else one that waits, else the name that they were asked under.
pub(super) async fn known_as(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<Biography> {
    let mut reports = Report::all_of(conn, customer).await?;
    reports.retain(|report| {
        report.status.has_own_pictures()
            && report.status != ReportStatus::Rejected
            && report.details.person.biography.full_name().is_some()
    });
    reports.sort_by_key(|report| report.status != ReportStatus::Cleared);
    if let Some(report) = reports.into_iter().next() {
        return Ok(report.details.person.biography);
    }
    let details = Identity::lock_customer(conn, platform, customer.id)
        .await?
        .map(|identity| identity.details)
        .unwrap_or_default();
    Ok(Biography {
        first_name: details.first_name,
        middle_name: details.middle_name,
        last_name: details.last_name,
        date_of_birth: details.date_of_birth,
    })
}
