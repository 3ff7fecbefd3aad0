//! Asking the watchlists or the compliance service about a person. No transaction is open
//! meanwhile, so a slow service holds neither a lock nor a connection.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::{Decision, Outcome, Party, Screener, decision::ListMatch, lists::Edition};
use crate::kernel::ids::{TenantId, prefixed};
use crate::people::identities::Subject;
use crate::platform::provider_health::{self, Provider};
use crate::platform::providers::ComplianceService;
use crate::{Error, ErrorCode, Platform, Result};

pub(crate) struct Finding {
    pub(super) party: Party,
    pub(super) answer: Answer,
}

pub(super) enum Answer {
    NoLists,
    Matches(Vec<ListMatch>, Vec<Edition>),
    Service(Decision),
}

pub(crate) async fn consult(
    platform: &Platform,
    tenant: TenantId,
    party: Party,
) -> Result<Finding> {
    let answer = match &platform.settings.compliance_service {
        Some(service) => {
            let asking = ask(service, tenant, &party.subject);
            Answer::Service(
                provider_health::call(platform, Provider::Compliance, undecided, asking).await?,
            )
        }
        None => Screener::of(platform, tenant).await?.answer(&party),
    };
    Ok(Finding { party, answer })
}

/// Like [`consult`] for each, in their order. The lists are searched on a thread that may block.
pub(crate) async fn consult_all(
    platform: &Platform,
    tenant: TenantId,
    parties: Vec<Party>,
) -> Result<Vec<Finding>> {
    if platform.settings.compliance_service.is_some() {
        let mut findings = Vec::new();
        for party in parties {
            findings.push(consult(platform, tenant, party).await?);
        }
        return Ok(findings);
    }
    let screener = Screener::of(platform, tenant).await?;
    let finding = move |party| Finding {
        answer: screener.answer(&party),
        party,
    };
    let searching = tokio::task::spawn_blocking(|| parties.into_iter().map(finding).collect());
    searching.await.map_err(Error::internal)
}

impl Screener {
    fn answer(&self, party: &Party) -> Answer {
        match self.lists.is_empty() {
            true => Answer::NoLists,
            false => Answer::Matches(self.search(party), self.editions()),
        }
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Question<'a> {
    #[serde(serialize_with = "prefixed")]
    tenant_id: TenantId,
    name: &'a str,
    date_of_birth: Option<NaiveDate>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Reply {
    outcome: Outcome,
    reason: Option<String>,
    score: Option<f64>,
    matched_rule_ids: Option<Vec<String>>,
}

/// Anything but a readable decision is an outage, and never a pass.
async fn ask(
    service: &ComplianceService,
    tenant_id: TenantId,
    subject: &Subject,
) -> Result<Decision> {
    let question = Question {
        tenant_id,
        name: &subject.name,
        date_of_birth: subject.date_of_birth,
    };
    let reply: Reply = service.ask(&question).await.map_err(undecided)?;
    Ok(Decision {
        outcome: reply.outcome,
        reason: reply.reason,
        score: reply.score,
        matched_rule_ids: reply.matched_rule_ids.unwrap_or_default(),
        matches: Vec::new(),
        editions: Vec::new(),
    })
}

fn undecided(cause: impl std::fmt::Display) -> Error {
    tracing::warn!(%cause, "the compliance service gave no decision");
    ErrorCode::ComplianceUnavailable
        .because(format!("The compliance service gave no decision. {cause}."))
}
