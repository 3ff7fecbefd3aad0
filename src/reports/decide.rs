//! Clearing and rejecting a report.

use sqlx::PgConnection;

use super::{
    DUPLICATE, Decided, Decision, RejectionCode, ReportStatus, Verdict, duplicates, fields,
    outcome, stored::Report,
};
use crate::{
    Caller, Error, Member, Platform, Privilege, Result,
    analysis::{self, Findings},
    audit::{self, Entry},
    identities,
    requests::stored::Request,
    trn::{self, link},
    validate,
};

/// Decides a submitted report. The customer and the merchants are told by jobs, so an outage of
/// theirs cannot fail the decision. Of two reviewers who decide at once, the second gets a conflict.
pub async fn decide_report(
    platform: &Platform,
    caller: &Caller,
    decision: Decision,
) -> Result<Decided> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let mut report = Report::lock_for(&mut tx, platform, reviewer, decision.report_id).await?;
    if !report.status.is_undecided() {
        return Err(Error::conflict(match report.status {
            ReportStatus::New => "The customer has not submitted this report yet.".into(),
            status => format!("This report is already {status}."),
        }));
    }

    let findings = analysis::stored::findings(&mut tx, &report).await?;
    let failures = findings
        .as_ref()
        .map(Findings::failures)
        .unwrap_or_default();
    let against = format!("Cleared against failed checks: {}.", failures.join(", "));
    let mut remarks = Vec::new();
    let corrected = fields::correct(&mut report, &decision.corrections, platform.today())?;
    let mut requests = Request::awaiting(&mut tx, &report).await?;
    let mut cleared_trn = None;
    let action = match decision.status {
        Verdict::Cleared => {
            crate::recovery::refuse_if_open(&mut tx, report.id).await?;
            let verified = link::verified(&mut tx, &report.customer).await?;
            settle_trn(
                &mut report,
                verified.clone(),
                &requests,
                decision.with_trn == Some(true),
            );
            let shares_number = duplicates::cleared_for_another(&mut tx, platform, &report).await?;
            let shares_trn = match report
                .details
                .trn
                .as_ref()
                .filter(|&trn| Some(trn) != verified.as_ref())
            {
                Some(trn) => link::is_anothers(&mut tx, platform, report.customer.id, trn).await?,
                None => false,
            };
            if shares_number || shares_trn {
                if decision.override_duplicate != Some(true) {
                    let message = Some(DUPLICATE.into());
                    return Ok(Decided {
                        success: true,
                        message,
                        duplicate: true,
                    });
                }
                remarks
                    .push("Duplicate ID override: another customer was cleared with this number.");
            }
            if report.details.document_expired(platform.today()) {
                remarks.push("Cleared although the document has expired.");
            }
            remarks.extend((!failures.is_empty()).then_some(against.as_str()));
            cleared_trn = link::clear_with(&mut tx, platform, reviewer.actor, &mut report).await?;
            clear(&mut tx, platform, reviewer, &mut report, &remarks).await?;
            if let Some(findings) = &findings {
                analysis::signals::cleared(&mut tx, platform, &report, findings, &requests).await?;
            }
            "report.cleared"
        }
        Verdict::Rejected => {
            remarks.extend(decision.rejection_code.map(RejectionCode::label));
            reject(&mut tx, platform, reviewer, &mut report, &decision).await?;
            link::close_with(&mut tx, platform, &report).await?;
            "report.rejected"
        }
    };

    for request in &mut requests {
        outcome::tell_merchant(&mut tx, platform, &report, request).await?;
    }
    outcome::tell_customers(&mut tx, platform, &report, &requests).await?;
    if let Some(cleared) = &cleared_trn {
        trn::spread(&mut tx, platform, cleared).await?;
    }

    let entered = format!("Fields entered: {}.", corrected.join(", "));
    remarks.extend((!corrected.is_empty()).then_some(entered.as_str()));
    audit::record(
        &mut tx,
        platform,
        Entry::by(reviewer, action, report.id).with_detail(remarks.join(" ")),
    )
    .await?;
    tx.commit().await?;
    Ok(Decided {
        success: true,
        message: None,
        duplicate: false,
    })
}

pub(crate) async fn clear(
    conn: &mut PgConnection,
    platform: &Platform,
    reviewer: &Member,
    report: &mut Report,
    remarks: &[&str],
) -> Result<()> {
    if report.details.person.biography.full_name().is_none() {
        return Err(Error::invalid(
            "decision.firstName",
            "Enter the name on the document. One name is enough.",
        ));
    }
    let note = (!remarks.is_empty()).then(|| remarks.join(" "));
    report
        .advance(
            conn,
            platform,
            ReportStatus::Cleared,
            reviewer.actor,
            note.as_deref(),
        )
        .await?;
    let read = &report.details.person.biography;
    identities::record_clearance(conn, platform, report.customer.id, read).await
}

async fn reject(
    conn: &mut PgConnection,
    platform: &Platform,
    reviewer: &Member,
    report: &mut Report,
    decision: &Decision,
) -> Result<()> {
    let own_words = validate::optional_text(
        "rejectionReason",
        decision.rejection_reason.as_deref(),
        1000,
    )?;
    let reason = match (
        decision.rejection_code.unwrap_or(RejectionCode::Other),
        own_words,
    ) {
        (RejectionCode::Other, Some(words)) => words,
        (code, Some(words)) => format!("{} {words}", code.sentence()),
        (code, None) => code.sentence().into(),
    };
    report.details.rejection_reason = Some(reason.clone());
    report
        .advance(
            conn,
            platform,
            ReportStatus::Rejected,
            reviewer.actor,
            Some(&reason),
        )
        .await
}

/// The TRN is the one that the reviewer typed, else the document's number where that is one, else
/// the customer's verified one, else the merchant's if the reviewer adopts it.
fn settle_trn(
    report: &mut Report,
    verified: Option<String>,
    requests: &[Request],
    adopt_stated: bool,
) {
    let on_document = report.trn_on_document();
    let stated = requests
        .iter()
        .find_map(|request| request.details.stated_trn.clone())
        .filter(|_| adopt_stated);
    report.details.trn = report
        .details
        .trn
        .take()
        .or(on_document)
        .or(verified)
        .or(stated);
}
