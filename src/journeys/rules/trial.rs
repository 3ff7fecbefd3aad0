//! What a rule would have done to past cases, beside what staff did with them.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;
use uuid::Uuid;

use super::conditions::{Facts, Found};
use super::{Rule, manage, proofs};
use crate::kernel::ids::RuleId;
use crate::verification::analysis::{Findings, stored::FINDINGS};
use crate::verification::cases::{NamedSubject, subject::Subject};
use crate::verification::gate;
use crate::verification::policy::require_manager;
use crate::verification::records::{Proof, Record, ReportStatus, Request, RequestType};
use crate::{Caller, Error, Platform, Result};

/// How many of the newest analysed tries a trial reads.
pub const TRIAL_SIZE: i64 = 1000;
const MOST_NAMED: usize = 25;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Trial {
    pub examined: usize,
    /// Of those that the rule fits, how many were cleared, were rejected, or still wait.
    pub cleared: usize,
    pub rejected: usize,
    pub undecided: usize,
    /// Some that it fits, the rejected ones first. The status is that of the try.
    pub examples: Vec<NamedSubject>,
}

/// Tries the rule by itself on the stored analyses. It cannot know what staff had opened, or how a
/// customer stood at the time, so the live rule acts on these cases or fewer.
pub async fn try_rule(platform: &Platform, caller: &Caller, id: RuleId) -> Result<Trial> {
    require_manager(caller)?;
    let conn = &mut *platform.db.acquire().await?;
    let rules = manage::load(conn).await?;
    let rule = rules.into_iter().find(|rule| rule.id == id);
    let rule = rule.ok_or_else(|| Error::not_found("Rule"))?;
    let (examined, mut fitting) = match rule.definition.acts_on() {
        RequestType::Identity => on_ids(conn, platform, &rule).await?,
        _ => on_proofs(conn, platform, &rule).await?,
    };
    let count = |status| {
        fitting
            .iter()
            .filter(|&&(_, outcome)| outcome == status)
            .count()
    };
    let (cleared, rejected) = (count(ReportStatus::Cleared), count(ReportStatus::Rejected));
    let undecided = fitting.len() - cleared - rejected;
    fitting.sort_by_key(|&(_, outcome)| outcome != ReportStatus::Rejected);
    fitting.truncate(MOST_NAMED);
    let ids: Vec<Uuid> = fitting.iter().map(|&(id, _)| id).collect();
    let subjects = Subject::all(conn, platform, &ids).await?;
    let example = |(id, outcome): (Uuid, ReportStatus)| {
        Some(NamedSubject {
            status: outcome.label().into(),
            ..subjects.get(&id)?.named.clone()
        })
    };
    let examples = fitting.into_iter().filter_map(example).collect();
    Ok(Trial {
        examined,
        cleared,
        rejected,
        undecided,
        examples,
    })
}

/// How many cases were examined, and those that the rule fits, each with how it ended.
type Fitting = (usize, Vec<(Uuid, ReportStatus)>);

/// Only the last try of a proof is kept, and a company is judged as it stands now.
async fn on_proofs(conn: &mut PgConnection, platform: &Platform, rule: &Rule) -> Result<Fitting> {
    let ids = sqlx::query_scalar!(
        "select id from proofs where type = $1 and queued_at is not null and not is_analysing and status <> 'deleted'
         order by created_at desc limit $2",
        rule.definition.acts_on().as_str(),
        TRIAL_SIZE
    );
    let (ids, mut fitting) = (ids.fetch_all(&mut *conn).await?, Vec::new());
    for proof in Proof::peek_all(conn, platform, &ids).await? {
        let request = Request::peek(conn, platform, proof.request).await?;
        let judgement = gate::judge_proof(conn, platform, &proof, &request).await?;
        fitting.extend(
            proofs::fits(rule, &proof, &request, &judgement)
                .then_some((proof.id.uuid(), proof.status)),
        );
    }
    Ok((ids.len(), fitting))
}

async fn on_ids(conn: &mut PgConnection, platform: &Platform, rule: &Rule) -> Result<Fitting> {
    let rows = sqlx::query!(
        r#"select r.id, a.attempt, a.findings as "findings!", r.document_type, key_of(r.customer_id) as key,
                  case when a.attempt < r.attempt then 'rejected' when r.status = 'expired' then 'cleared' else r.status end as "outcome!",
                  array(select tenant_id from requests where report_id = r.id) as "tenants!",
                  array(select flow_id from requests where report_id = r.id and flow_id is not null) as "flows!"
           from reports r
           join report_analyses a on a.report_id = r.id and a.findings is not null
           where r.status not in ('deleted', 'duplicated') and not exists (select from recovery_cases where report_id = r.id)
           order by r.created_at desc limit $1"#,
        TRIAL_SIZE
    )
    .fetch_all(&mut *conn)
    .await?;

    let (examined, keyring, mut fitting) = (rows.len(), &platform.keyring, Vec::new());
    for row in rows {
        let findings: Findings = keyring.open_row(&row.key, FINDINGS, row.id, &row.findings)?;
        let facts = Facts {
            found: Found::Id(
                &findings,
                row.document_type.map(|kind| kind.parse()).transpose()?,
            ),
            attempt: row.attempt,
            tenants: &row.tenants,
            flows: &row.flows,
        };
        if rule.definition.fits(&facts) {
            fitting.push((row.id, row.outcome.parse()?));
        }
    }
    Ok((examined, fitting))
}
