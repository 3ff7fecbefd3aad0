//! What a signed-in customer sees, and how they send their Taxpayer Registration Number (TRN).

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use crate::journeys::sessions::signed_in;
use crate::journeys::{badges, entries, meetings};
use crate::kernel::ids::TenantId;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::verification::authentications;
use crate::verification::records::{
    DocumentType, Mode, Proof, Record, Report, ReportStatus, Request, RequestStatus, RequestType,
    contacts,
};
use crate::verification::trn::{self, TrnStanding, TrnSubmission};
use crate::{Caller, Platform, Result};
use crate::{Error, say};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Overview {
    pub operator: String,
    pub actions: Vec<OpenAction>,
    /// Newest first.
    pub reports: Vec<OwnReport>,
    pub trn: TrnStanding,
    /// Newest first.
    #[serde(default)]
    pub proofs: Vec<OwnProof>,
    pub grants: Vec<Grant>,
    /// `None` until they hold a clearance.
    pub badge_is_published: Option<bool>,
}

/// Something that waits for the customer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpenAction {
    pub merchant: String,
    pub task: String,
    pub path: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OwnReport {
    /// A waiting report is `submitted`, whatever the checks made of it.
    pub status: ReportStatus,
    /// It is cleared, and cannot be used. The customer is not told why.
    pub is_suspended: bool,
    pub document_type: Option<DocumentType>,
    pub submitted_at: Option<DateTime<Utc>>,
    pub rejection_reason: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OwnProof {
    #[serde(rename = "type")]
    pub kind: RequestType,
    /// A waiting proof is `submitted`, whatever the checks made of it.
    pub status: ReportStatus,
    pub submitted_at: DateTime<Utc>,
    pub rejection_reason: Option<String>,
}

impl OwnProof {
    /// `None` for one that is not sent, or is deleted.
    fn of(proof: Proof) -> Option<Self> {
        Some(Self {
            kind: proof.kind,
            status: if proof.status.is_undecided() {
                ReportStatus::Submitted
            } else {
                proof.status
            },
            submitted_at: proof
                .submitted_at
                .filter(|_| proof.status != ReportStatus::Deleted)?,
            rejection_reason: proof
                .rejection_for_customer()
                .filter(|_| proof.status == ReportStatus::Rejected),
        })
    }
}

/// A merchant that may see a report of the customer.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Grant {
    pub tenant_id: TenantId,
    pub merchant: String,
    pub since: DateTime<Utc>,
}

pub async fn view_overview(platform: &Platform, caller: &Caller) -> Result<Overview> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    let reports = Report::held_by(&mut tx, platform, customer.id).await?;
    let trn = trn::submit::standing(&mut tx, &customer).await?;
    let mut actions = Vec::new();
    for report in &reports {
        for request in Request::of_report(&mut tx, report).await? {
            actions.extend(action(platform, request, report, &trn));
        }
    }
    let selfies = authentications::waiting_for(&mut tx, platform, &customer).await?;
    actions.extend(selfies.into_iter().map(|(merchant, path)| OpenAction {
        merchant,
        task: say!("task-selfie"),
        path,
    }));

    let operator = platform.operator_name(&mut tx).await?;
    let call = meetings::path_for(&mut tx, platform, &customer).await?;
    actions.extend(call.map(|path| OpenAction {
        merchant: operator.clone(),
        task: say!("task-call"),
        path,
    }));

    let grants = sqlx::query!(
        r#"select t.id, t.name, min(g.created_at) as "since!" from access_grants g
           join reports r on r.id = g.report_id join tenants t on t.id = g.tenant_id
           where r.id in (select held_reports($1)) and r.status <> 'deleted' and not t.is_operator group by t.id order by t.name"#,
        customer.id.uuid()
    );
    let grants = grants.fetch_all(&mut *tx).await?.into_iter();
    let grants = grants.map(|row| Grant {
        tenant_id: row.id.into(),
        merchant: row.name,
        since: row.since,
    });
    let is_barred = identities::bar_of(&mut tx, customer.id).await?.is_some();
    let own = |report: Report| OwnReport {
        status: match report.status {
            status if status.is_undecided() => ReportStatus::Submitted,
            _ if report.needs_second_look() => ReportStatus::Submitted,
            ReportStatus::Cleared if !report.is_valid_clearance(platform) => ReportStatus::Expired,
            status => status,
        },
        is_suspended: is_barred && report.status == ReportStatus::Cleared,
        document_type: report.document_type,
        submitted_at: report.submitted_at,
        rejection_reason: report.details.rejection_for_customer(),
    };
    let overview = Overview {
        operator,
        badge_is_published: badges::is_published(&mut tx, platform, &customer).await?,
        reports: reports
            .into_iter()
            .filter(|report| {
                !matches!(
                    report.status,
                    ReportStatus::New | ReportStatus::Skipped | ReportStatus::Deleted
                )
            })
            .map(own)
            .collect(),
        proofs: Proof::all_of(&mut tx, &customer)
            .await?
            .into_iter()
            .filter_map(OwnProof::of)
            .collect(),
        actions,
        trn,
        grants: grants.collect(),
    };
    entries::by_customer(platform, Action::CustomerPageViewed, customer.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(overview)
}

fn action(
    platform: &Platform,
    request: Request,
    report: &Report,
    trn: &TrnStanding,
) -> Option<OpenAction> {
    if request.mode == Mode::InPerson
        || !request.status.is_open()
        || request.failed_proof().is_some()
        || request.has_lapsed(report, platform.now())
    {
        return None;
    }
    let task = match (request.status, report.status) {
        (RequestStatus::Pending, _) => say!("task-answer"),
        (_, ReportStatus::New) => say!("task-finish"),
        _ if report.may_try_again() => say!("task-retry"),
        _ if request.wants_trn(report) && matches!(trn, TrnStanding::Missing(_)) => {
            say!("trn-heading")
        }
        _ => say!(
            "proof-heading",
            proof = request
                .due_proofs(report, platform.now())
                .next()?
                .kind
                .as_str()
        ),
    };
    Some(OpenAction {
        path: request.path(),
        merchant: request.organisation,
        task,
    })
}

/// Whether this caller may send files to their own page. Asked before they are read.
pub async fn admit_upload(platform: &Platform, caller: &Caller) -> Result<()> {
    signed_in(&mut *platform.db.acquire().await?, platform, caller)
        .await
        .map(drop)
}

/// A TRN that no request has asked for.
pub async fn submit_own_trn(
    platform: &Platform,
    caller: &Caller,
    submission: TrnSubmission,
) -> Result<()> {
    if !platform.offers_trns() {
        return Err(Error::NotFound(say!("error-no-page")));
    }
    // Checked once before the slow look at the picture, which holds no lock, and again after it.
    let customer = signed_in(&mut *platform.db.acquire().await?, platform, caller).await?;
    let prepared = trn::submit::prepare(platform, &customer, submission).await?;
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    let contact = contacts::current(&mut tx, platform, &customer).await?;
    let contact = contact.map(Into::into).unwrap_or_default();
    trn::submit::submit(&mut tx, platform, &customer, contact, None, prepared).await?;
    Ok(tx.commit().await?)
}

/// Anyone may know who runs the installation.
pub async fn operator_name(platform: &Platform, _: &Caller) -> Result<String> {
    platform
        .operator_name(&mut *platform.db.acquire().await?)
        .await
}
