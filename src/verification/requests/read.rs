//! Opening one request.

use sqlx::PgConnection;

use super::{
    RequestRow, RequestTerms, RequestType, RequestView, RequestWithContact, RequirementView,
    ResultLink, documents, link, list, requirements,
};
use crate::kernel::ids::RequestId;
use crate::platform::messaging;
use crate::verification::records::{
    Record, Report, ReportStatus, Request, RequestOutcome, contacts, outcome, recovery_claim,
};
use crate::{Caller, Error, Member, Platform, Privilege, Result};

pub async fn get_request(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
) -> Result<RequestWithContact> {
    let view = read(platform, caller.require(Privilege::ListRequests)?, id).await?;
    Ok(RequestWithContact {
        request: view.summary,
        customer_info: view.customer_info,
    })
}

/// The request with its link and, once the customer has consented, the way to its report.
pub async fn view_request(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
) -> Result<RequestView> {
    read(platform, caller.require(Privilege::ViewRequest)?, id).await
}

async fn read(platform: &Platform, member: &Member, id: RequestId) -> Result<RequestView> {
    outcome::catch_up(platform).await?;
    let mut tx = platform.db.begin().await?;
    let request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    let report = request.report(&mut tx).await?;
    let summary = row(&mut tx, platform, member, id).await?;
    let granted = request.is_granted(&mut tx).await?;
    let resend = link::may_resend(&mut tx, platform, &request).await?;
    let correct = link::may_correct(&mut tx, platform, &request).await?;
    let messages = match summary.outcome {
        RequestOutcome::Revoked => Vec::new(),
        _ => messaging::messages_of(&mut tx, id).await?,
    };
    let renewed = contacts::renewed(&mut tx, &request.customer, &request.details.contact).await?;
    let recovery = recovery_claim::case_of_request(&mut tx, id).await?;
    let reverify_at =
        sqlx::query_scalar!("select reverify_at from requests where id = $1", id.uuid());
    let reverify_at = reverify_at.fetch_one(&mut *tx).await?;
    tx.rollback().await?;

    let visible = member.is_operator || granted;
    let requirements = requirements::of(platform, &request, &report, summary.outcome, visible);
    let links = requirements
        .iter()
        .filter_map(|one| result_link(one, &report))
        .collect();
    let details = &request.details;
    let is_open_to_view = visible && report.status != ReportStatus::Deleted;
    let terms = RequestTerms {
        flow: details.flow.clone(),
        return_url: details.return_url.clone(),
        locale: details.locale.clone(),
        metadata: details.metadata.clone(),
        notify: !details.withholds_link,
        follows_request_id: details.follows,
        company: details.company.clone(),
        company_request_id: details.owner_of.as_ref().map(|(id, _)| *id),
        reverify_at,
        answers: if is_open_to_view {
            details.answered()
        } else {
            Vec::new()
        },
        consent: details.consent.clone().filter(|_| is_open_to_view),
    };
    Ok(RequestView {
        terms,
        summary,
        identity_id: request.identity_id,
        trn_requested: request.details.requirements.has_trn(),
        verification_url: request.url(platform),
        result_id: request.result_id(),
        result_status: requirements
            .iter()
            .find(|one| one.result_id == request.result_id())
            .and_then(|one| one.result_status),
        accepts_documents: documents::accepts_documents(&request, &report, platform.now()).is_ok(),
        links,
        requirements,
        can_resend: resend.is_ok(),
        can_correct_contact: correct.is_ok(),
        messages,
        contact_replaced: visible && renewed.is_some(),
        recovery_session_id: recovery,
        customer_info: renewed
            .filter(|_| member.is_operator)
            .unwrap_or(request.details.contact),
    })
}

fn result_link(requirement: &RequirementView, report: &Report) -> Option<ResultLink> {
    let (kind, status) = (requirement.asked.kind, requirement.result_status?);
    let (id, document) = match kind {
        RequestType::Identity => (
            report.id,
            report
                .document_type
                .map(|kind| format!(" - {}", kind.label())),
        ),
        _ => (requirement.result_id, None),
    };
    Some(ResultLink {
        url: format!("/identity/report/{id}/details"),
        text: format!(
            "{} Verification{} - {status}",
            kind.label(),
            document.unwrap_or_default()
        ),
    })
}

pub(crate) async fn row(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: RequestId,
) -> Result<RequestRow> {
    let mut rows = list::rows(conn, platform, member, &[id.uuid()]).await?;
    rows.pop().ok_or_else(|| Error::not_found("Request"))
}
