//! Opening one TRN report.

use sqlx::PgConnection;

use super::{TrnRow, TrnView, link, require_staff, submit};
use crate::kernel::html::escape;
use crate::kernel::ids::ReportId;
use crate::people::registers::RegisterCheck;
use crate::people::screening::names;
use crate::platform::media::{MediaLink, Side, Size};
use crate::verification::records::{
    self, DecisionField, Record, Report, Reviewed, TrnReport, pictures,
};
use crate::{Caller, Platform, Privilege, Result};

/// The warning that [`TrnView::holders`] goes with.
pub const ANOTHERS_TRN: &str = "Another customer has been verified with this TRN.";

/// Every view is audited. A reviewer who opens a waiting report thereby starts processing it.
pub async fn view_trn_report(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
) -> Result<TrnView> {
    let member = require_staff(caller, Privilege::ViewReport)?;
    let mut tx = platform.db.begin().await?;
    let mut report = TrnReport::lock(&mut tx, platform, member.verification_scope(), id).await?;
    report.note_view(&mut tx, platform, member).await?;
    let summary = TrnRow::of(&report);
    let report = report.masked();
    let media = pictures(&mut tx, platform, &report).await?;
    let holders = match report.status.is_undecided() {
        true => {
            link::other_holders(&mut tx, platform, report.customer.id, &report.details.trn).await?
        }
        false => Vec::new(),
    };
    let warnings = warnings(&mut tx, platform, &report, !holders.is_empty()).await?;

    tx.commit().await?;

    let register = report.details.check();
    let fields = [
        ("bio.firstName", "First Name"),
        ("bio.middleName", "Middle Name"),
        ("bio.lastName", "Last Name"),
        ("bio.dateOfBirth", "Date of Birth"),
        ("documentNumber", "TRN Number"),
    ];
    Ok(TrnView {
        summary,
        user_id: report.customer.id,
        source_report_id: report.source,
        bio: report.details.bio,
        trn_details: report
            .details
            .lookup
            .filter(|_| register.is_some())
            .and_then(|lookup| lookup.taxpayer().cloned()),
        html_response: register.as_ref().map(as_html).unwrap_or_default(),
        register,
        media,
        review_notes: report.details.review_notes,
        warnings,
        holders,
        rejection_reason: report.details.rejection_reason,
        decision_fields: fields.map(DecisionField::new).into(),
        submitted_at: report.created_at,
    })
}

/// Its own picture, or the document of the ID that it was taken from, without the copies of a merge.
async fn pictures(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &TrnReport,
) -> Result<Vec<MediaLink>> {
    if let Some(id) = report.picture {
        let label = if report.document_type == records::TrnDocument::Card {
            "Front of TRN Card"
        } else {
            "TRN Letter"
        };
        return Ok(vec![MediaLink {
            label: label.into(),
            ..MediaLink::new(platform, id, Side::Front, Size::Full)
        }]);
    }
    let Some(source) = report.source else {
        return Ok(Vec::new());
    };
    let source = Report::load(conn, &report.customer, source).await?;
    let mut links = pictures::links(conn, platform, &source, Size::Full).await?;
    links.retain(|link| link.side != Side::Selfie && !link.merged);
    Ok(links)
}

async fn warnings(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &TrnReport,
    is_anothers: bool,
) -> Result<Vec<String>> {
    let (details, mut warnings) = (&report.details, Vec::new());
    if !report.status.is_undecided() {
        return Ok(warnings);
    }
    if is_anothers {
        warnings.push(ANOTHERS_TRN.into());
    }
    if let Some(read) = &details.trn_on_picture
        && *read != details.trn
    {
        let typed = &details.trn;
        warnings.push(format!(
            "The customer typed {typed}, but the picture reads {read}."
        ));
    }
    let known = submit::known_as(conn, platform, &report.customer).await?;
    if let Some((own, known)) = details.bio.full_name().zip(known.full_name())
        && !names::compare(&own, &known).is_match
    {
        warnings.push(format!("This customer is known as {known}."));
    }
    if let Some((own, known)) = details.bio.date_of_birth.zip(known.date_of_birth)
        && own != known
    {
        warnings.push(format!(
            "This customer's ID gives the date of birth {known}."
        ));
    }
    Ok(warnings)
}

fn as_html(check: &RegisterCheck) -> String {
    let cell = |text: &Option<String>| escape(text.as_deref().unwrap_or_default());
    let rows = check.comparison.iter().map(|field| {
        format!(
            "<tr><th>{}</th><td>{}</td><td>{}</td><td>{}</td></tr>",
            field.label,
            cell(&field.submitted),
            cell(&field.register),
            field.agreement.label()
        )
    });
    let (caption, rows) = (escape(&check.message), rows.collect::<String>());
    format!("<table><caption>{caption}</caption>{rows}</table>")
}
