//! Keeps an ID report and the TRN report that is taken from it in step.

use sqlx::PgConnection;

use super::{ValidateTrn, decide};
use crate::kernel::error::NumberHolder;
use crate::kernel::ids::{IdentityId, ReportId};
use crate::people::identities::{self, Customer};
use crate::people::registers::ValidationStatus;
use crate::platform::audit::{Action, Entry};
use crate::platform::{jobs, locks};
use crate::verification::records::{
    Record, Report, ReportStatus, Reviewed, TrnDetails, TrnDocument, TrnReport, holders, trn_digest,
};
use crate::{Actor, Error, Platform, Result};

/// Holds a lock on the TRN until the transaction ends, so that of two customers cleared at once
/// with one TRN, the second is caught.
pub async fn is_anothers(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: IdentityId,
    trn: &str,
) -> Result<bool> {
    locks::hold(conn, &trn_digest(platform, trn)).await?;
    let holders = other_holders(conn, platform, customer, trn).await?;
    Ok(!holders.is_empty())
}

/// Who else was cleared with this TRN. Customers whom a merge found to be this person do not count.
pub(super) async fn other_holders(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: IdentityId,
    trn: &str,
) -> Result<Vec<NumberHolder>> {
    let people = identities::same_person(conn, customer).await?;
    holders::others(conn, &people, None, Some(&trn_digest(platform, trn))).await
}

/// The TRN of the customer's newest cleared TRN report.
pub async fn verified(conn: &mut PgConnection, customer: &Customer) -> Result<Option<String>> {
    let mut reports = TrnReport::all_of(conn, customer).await?.into_iter();
    Ok(reports
        .find(|report| report.status == ReportStatus::Cleared)
        .map(|report| report.details.trn))
}

pub async fn linked(conn: &mut PgConnection, source: &Report) -> Result<Option<TrnReport>> {
    let mut reports = TrnReport::all_of(conn, &source.customer).await?.into_iter();
    Ok(reports.find(|report| report.source == Some(source.id)))
}

/// The linked report, made or brought up to date while it is undecided. `None` for a document
/// that carries no TRN.
async fn follow(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    source: &Report,
    trn: &str,
) -> Result<Option<TrnReport>> {
    let document_type = source.document_type.and_then(TrnDocument::of);
    let Some(document_type) = document_type.filter(|_| source.carries_trn()) else {
        return Ok(None);
    };
    let mut report = match linked(conn, source).await? {
        Some(report) if !report.status.is_undecided() => return Ok(Some(report)),
        Some(report) => report,
        None => {
            let details = TrnDetails::default();
            let report = TrnReport::new(platform, &source.customer, document_type, details);
            Entry::new(platform.operator, by, Action::TrnSubmitted, report.id)
                .with_detail(format!("From report {}.", source.id))
                .record(conn, platform)
                .await?;
            TrnReport {
                source: Some(source.id),
                ..report
            }
        }
    };
    report.document_type = document_type;
    report.details = TrnDetails {
        trn: trn.into(),
        bio: source.details.person.biography.clone(),
        contact: source.details.person.contact.clone(),
        reference_number: source.details.reference_number.clone(),
        review_notes: Some(format!("TRN verification processed from {document_type}.")),
        ..report.details
    };
    report.save(conn, platform).await?;
    Ok(Some(report))
}

/// The TRN report, if any, on which to keep the register's answer about an ID report, and the TRN to ask about.
pub(super) async fn for_check(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    source: &Report,
    asked: Option<String>,
) -> Result<(Option<ReportId>, String)> {
    let own = TrnReport::all_of(conn, &source.customer)
        .await?
        .into_iter()
        .find(|report| report.status.is_undecided() || report.status == ReportStatus::Cleared);
    let on_report = source.trn();
    let trn = asked
        .or_else(|| on_report.clone())
        .or_else(|| Some(own.as_ref()?.details.trn.clone()));
    let trn =
        trn.ok_or_else(|| Error::invalid("trn", "This report has no TRN. Enter one to check."))?;
    let is_current = source.status.is_undecided() || source.status == ReportStatus::Cleared;
    // A decided report's TRN is settled, so asking about another makes no report.
    let follows = is_current && (source.status.is_undecided() || on_report.as_ref() == Some(&trn));
    let report = if follows {
        follow(conn, platform, by, source, &trn).await?.or(own)
    } else {
        own
    };
    let report = report.filter(|report| report.details.trn == trn);
    Ok((report.map(|report| report.id), trn))
}

/// Call it as an ID report is being cleared, with the register's answer on it and before it is saved.
/// Its TRN report is cleared with it, unless the register speaks against that or is out of reach: then
/// it waits for a decision of its own, and the ID report goes without the TRN. Returns the TRN report
/// that was cleared.
pub async fn clear_with(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    source: &mut Report,
) -> Result<Option<TrnReport>> {
    let Some(trn) = source.details.trn.clone() else {
        return Ok(None);
    };
    let lookup = source.details.register.clone();
    let lookup = lookup.filter(|lookup| lookup.trn == trn);
    let Some(mut report) = follow(conn, platform, by, source, &trn).await? else {
        let holder = &source.details.person.biography;
        if lookup.is_some_and(|lookup| lookup.against(holder).is_adverse()) {
            source.details.trn = verified(conn, &source.customer).await?;
        }
        return Ok(None);
    };
    if report.status == ReportStatus::Cleared {
        return Ok(None);
    }
    if let Some(lookup) = &lookup {
        report.note_answer(lookup);
    }
    let check = report.details.check();
    let is_out_of_reach = check
        .as_ref()
        .is_some_and(|check| check.status == ValidationStatus::Unavailable);
    if is_out_of_reach {
        jobs::enqueue(conn, ValidateTrn { id: report.id }).await?;
    }
    if !report.status.is_undecided()
        || is_out_of_reach
        || check.is_some_and(|check| check.is_adverse())
    {
        report.save(conn, platform).await?;
        source.details.trn = verified(conn, &source.customer).await?;
        return Ok(None);
    }
    decide::clear(conn, platform, by, &mut report, "With its ID report.").await?;
    Ok(Some(report))
}

/// Rejects, deletes or merges away a TRN report with its ID report. After a rejection the link is cut, so that
/// a new try starts afresh.
pub async fn close_with(
    conn: &mut PgConnection,
    platform: &Platform,
    source: &Report,
) -> Result<()> {
    let Some(mut report) = linked(conn, source).await? else {
        return Ok(());
    };
    report.source = report
        .source
        .filter(|_| source.status != ReportStatus::Rejected);
    let (next, by) = (source.status, Actor::System);
    match report.status.may_become(next) {
        true => report.advance(conn, platform, next, by, None).await,
        false => report.save(conn, platform).await,
    }
}

/// For a merge that gives the ID report to another customer.
pub async fn transfer_with(
    conn: &mut PgConnection,
    platform: &Platform,
    source: &Report,
    to: &Customer,
) -> Result<()> {
    let Some(mut report) = linked(conn, source).await? else {
        return Ok(());
    };
    report.customer = to.clone();
    report.save(conn, platform).await
}
