//! Opening one report.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::{
    FieldCorrection, HistoryEntry, ReportReview, ReportView, RequestLink, StaffFindings,
    draft::Draft, duplicates, list, matches,
};
use crate::kernel::ids::ReportId;
use crate::people::identities;
use crate::platform::audit;
use crate::verification::analysis::{self, Analysis, stored::State};
use crate::verification::gate::{self, Assessment, Case, ServiceAnswers};
use crate::verification::records::{
    CorrectedField, HISTORY_NOTE, Report, ReportStatus, Request, Reviewed, contacts, fields,
    pictures, recovery_claim,
};
use crate::verification::retraction;
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result};

/// Every view is audited. A reviewer who opens a waiting report thereby starts processing it.
pub async fn view_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<ReportView> {
    Ok(review_report(platform, caller, id).await?.report)
}

/// Like [`view_report`]. Staff also get what the analysis located in each picture.
pub async fn review_report(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
) -> Result<ReportReview> {
    let member = caller.require(Privilege::ViewReport)?;
    let mut tx = platform.db.begin().await?;
    let mut report = Report::lock_for(&mut tx, platform, member, id).await?;
    report.note_view(&mut tx, platform, member).await?;

    report.details = list::visible(report.status, report.details);
    let mut view = shared_part(&mut tx, platform, member, &report).await?;
    if !member.is_operator {
        tx.commit().await?;
        return Ok(ReportReview {
            report: view,
            picture_details: Vec::new(),
        });
    }

    let picture_details = match view.summary.media.is_empty() {
        true => Vec::new(),
        false => analysis::picture_details(&mut tx, platform, &report).await?,
    };
    let (customer, details) = (report.customer.id, &report.details);
    let (number, trn) = (details.number_digest(platform), report.trn_digest(platform));
    let duplicate_ids = duplicates::sharing(&mut tx, platform, customer, number, None).await?;
    let duplicate_trns = duplicates::sharing(&mut tx, platform, customer, None, trn).await?;
    let customer_status = identities::status_of(&mut tx, customer).await?;

    let matches = matches::of(&mut tx, platform, &report).await?;
    let links = sqlx::query!(
        "select merged_into, shared_from from reports where id = $1",
        report.id.uuid()
    )
    .fetch_one(&mut *tx)
    .await?;
    let steps = steps(&mut tx, &report).await?;
    let relying_merchants = retraction::merchants_relying_on(&mut tx, platform, &report).await?;
    let needs_second_look = report.needs_second_look();
    let claim = recovery_claim::claim_of(&mut tx, report.id).await?;
    let corrections = std::mem::take(&mut report.details.corrections);
    let (analysis, assessment) = assess(&mut tx, platform, member, report).await?;
    tx.commit().await?;
    let conn = &mut *platform.db.acquire().await?;
    let history = name_actors(conn, platform, steps).await?;
    let corrections = name_correctors(conn, platform, corrections).await?;
    view.internal = Some(StaffFindings {
        customer_status,
        analysis,
        duplicate_ids,
        duplicate_trns,
        matches,
        merged_into: links.merged_into.map(Into::into),
        history,
        assessment,
        corrections,
        relying_merchants,
        needs_second_look,
        awaits_recovery: claim.is_some(),
        shared_from: links.shared_from.map(Into::into),
    });
    Ok(ReportReview {
        report: view,
        picture_details,
    })
}

/// Judges by the answers that are stored with the report, so that a page waits for no outside service.
pub(crate) async fn assess(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    report: Report,
) -> Result<(Analysis, Assessment)> {
    let status = report.status;
    if matches!(status, ReportStatus::New | ReportStatus::Deleted) {
        let analysis = State::NeverAsked.view(platform, status, Vec::new());
        return Ok((analysis, Assessment::default()));
    }
    let mut draft = Draft::of(conn, platform, report).await?;
    let mut relying = Vec::new();
    match status.is_undecided() {
        true => draft.choose_trn(conn, false).await?,
        false => relying = retraction::relying_on(conn, &draft.report).await?,
    }
    let case = Case {
        relying: relying.iter().map(|request| request.tenant).collect(),
        ..draft.case()
    };
    let judgement = gate::judge(conn, platform, &case, &ServiceAnswers::default()).await?;
    Ok(judgement.show(platform, member, status, &draft.report_digest))
}

/// What staff and merchants both see.
async fn shared_part(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    report: &Report,
) -> Result<ReportView> {
    let mut rows = list::rows(&mut *conn, platform, member, &[report.id.uuid()]).await?;
    let mut summary = rows.pop().ok_or_else(|| Error::not_found("Report"))?;
    if list::shows_pictures(report.status) {
        summary.media =
            pictures::links_within(conn, platform, member.verification_scope(), report).await?;
    }

    let mut requests = Request::of_report(conn, report).await?;
    requests.retain(|request| {
        report.status != ReportStatus::Deleted
            && (member.is_operator || request.tenant == member.tenant)
    });
    let mut personal_info = report.details.person.clone();
    personal_info.contact = contacts::seen_by(conn, member, report).await?;
    let temporary_user_code = sqlx::query_scalar!(
        "select temporary_code from identities where id = $1",
        report.customer.id.uuid()
    )
    .fetch_one(&mut *conn)
    .await?;
    let mut links = Vec::new();
    for request in requests {
        links.push(link(conn, platform, member, request).await?);
    }
    Ok(ReportView {
        summary,
        user_id: report.customer.id,
        temporary_user_code,
        personal_info,
        document_info: report.details.document.clone(),
        document_expired: report.details.document_expired(platform.today()),
        rejected_at: report.rejected_at,
        rejection_reason: report.details.rejection_reason.clone(),
        sequel: report.details.sequel,
        decision_fields: fields::decision_fields(),
        requests: links,
        internal: None,
    })
}

async fn link(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    request: Request,
) -> Result<RequestLink> {
    let mut answers = request.details.answered();
    if !answers.is_empty() && !member.is_operator && !request.is_granted(conn).await? {
        answers.clear();
    }
    Ok(RequestLink {
        answers,
        mode: Some(request.mode),
        flow_name: Some(request.details.flow().name.clone()).filter(|name| !name.is_empty()),
        language: request.language(platform).tag().into(),
        request_id: request.id,
        outcome: request.outcome(conn).await?,
        organisation: request.organisation,
        name: request.details.name,
        reference_number: request.details.reference_number,
        trn_requested: request.details.requirements.has_trn(),
        stated_trn: request.details.requirements.stated_trn(),
    })
}

struct Step {
    at: DateTime<Utc>,
    status: ReportStatus,
    actor: Actor,
    note: Option<String>,
}

async fn steps(conn: &mut PgConnection, report: &Report) -> Result<Vec<Step>> {
    let rows = sqlx::query!(
        "select status, actor_kind, actor_id, note, created_at from report_history where report_id = $1 order by position",
        report.id.uuid()
    )
    .fetch_all(conn)
    .await?;
    let mut steps = Vec::new();
    for row in rows {
        let note = row.note.filter(|_| report.status != ReportStatus::Deleted);
        steps.push(Step {
            at: row.created_at,
            status: row.status.parse()?,
            actor: Actor::from_columns(&row.actor_kind, row.actor_id),
            note: note
                .map(|note| report.customer.key.open(HISTORY_NOTE, report.id, &note))
                .transpose()?,
        });
    }
    Ok(steps)
}

async fn name_actors(
    conn: &mut PgConnection,
    platform: &Platform,
    steps: Vec<Step>,
) -> Result<Vec<HistoryEntry>> {
    let actors = Vec::from_iter(steps.iter().map(|step| step.actor));
    let names = audit::actor_names(conn, platform, platform.operator, &actors).await?;
    let entry = |step: Step| HistoryEntry {
        at: step.at,
        status: step.status,
        by: names.get(&step.actor).cloned().unwrap_or_default(),
        note: step.note,
    };
    Ok(steps.into_iter().map(entry).collect())
}

pub(crate) async fn name_correctors(
    conn: &mut PgConnection,
    platform: &Platform,
    corrections: Vec<CorrectedField>,
) -> Result<Vec<FieldCorrection>> {
    let actors = Vec::from_iter(corrections.iter().map(|one| one.by));
    let names = audit::actor_names(conn, platform, platform.operator, &actors).await?;
    let correction = |one: CorrectedField| FieldCorrection {
        field: one.field,
        read: one.read,
        value: one.value,
        by: names.get(&one.by).cloned().unwrap_or_default(),
        at: one.at,
    };
    Ok(corrections.into_iter().map(correction).collect())
}
