//! ID reports and proofs share their routes. These operations find out which kind an id names, and pass the call on.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::ReportId;
use crate::verification::proofs::{self, ProofView};
use crate::verification::records::Proof;
use crate::verification::reports::{self, Decided, Decision, Overturning, ReportReview};
use crate::{Caller, Platform, Privilege, Result};

/// Only a proof has the field `type`.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(untagged)]
pub enum AnyReport {
    Id(Box<ReportReview>),
    Proof(Box<ProofView>),
}

async fn is_proof(
    platform: &Platform,
    caller: &Caller,
    needed: Privilege,
    id: ReportId,
) -> Result<bool> {
    caller.require(needed)?;
    Proof::exists(&mut *platform.db.acquire().await?, id).await
}

pub async fn open_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<AnyReport> {
    Ok(
        match is_proof(platform, caller, Privilege::ViewReport, id).await? {
            true => AnyReport::Proof(proofs::view_proof(platform, caller, id).await?.into()),
            false => AnyReport::Id(reports::review_report(platform, caller, id).await?.into()),
        },
    )
}

pub async fn decide_any_report(
    platform: &Platform,
    caller: &Caller,
    decision: Decision,
) -> Result<Decided> {
    match is_proof(
        platform,
        caller,
        Privilege::DecideReports,
        decision.report_id,
    )
    .await?
    {
        true => proofs::decide::decide(platform, caller.member()?, decision, None).await,
        false => reports::decide_report(platform, caller, decision).await,
    }
}

pub async fn overturn_any_report(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
    input: Overturning,
) -> Result<()> {
    match is_proof(platform, caller, Privilege::DecideReports, id).await? {
        true => proofs::overturn_proof(platform, caller, id, input).await,
        false => reports::overturn_report(platform, caller, id, input).await,
    }
}

pub async fn delete_any_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    match is_proof(platform, caller, Privilege::DecideReports, id).await? {
        true => proofs::delete_proof(platform, caller, id).await,
        false => reports::delete_report(platform, caller, id).await,
    }
}

pub async fn analyse_any_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    match is_proof(platform, caller, Privilege::DecideReports, id).await? {
        true => proofs::analyse_proof(platform, caller, id).await,
        false => reports::analyse_report(platform, caller, id).await,
    }
}
