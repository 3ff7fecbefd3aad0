//! Applies the first rule that fits a freshly analysed report.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    Effect, Rule,
    conditions::{Facts, Found},
    manage,
};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::ReportId;
use crate::people::identities::{self, IdentityStatus};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::verification::cases::{
    assign::{self, Ownership},
    notes::NoteKind,
    subject::Subject,
};
use crate::verification::gate::{self, ServiceAnswers};
use crate::verification::records::{Record, Report, ReportStatus, Request, Reviewed};
use crate::verification::reports::{clear::Clearance, draft::Draft};
use crate::verification::{analysis, approvals};
use crate::{Actor, Error, Platform, Result};

/// A job of its own, so that a rule which fails cannot lose the analysis.
pub(crate) async fn apply_soon(conn: &mut PgConnection, id: ReportId, attempt: i32) -> Result<()> {
    match is_any_on(conn).await? {
        true => jobs::enqueue(conn, ApplyRules { id, attempt }).await,
        false => Ok(()),
    }
}

pub(super) async fn is_any_on(conn: &mut PgConnection) -> Result<bool> {
    Ok(manage::load(conn).await?.iter().any(|rule| rule.is_on))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ApplyRules {
    id: ReportId,
    attempt: i32,
}

impl Job for ApplyRules {
    const NAME: &'static str = "apply_rules";

    fn place(&self) -> Place {
        Place::of(JobClass::Screening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let mut answers = ServiceAnswers::default();
        let (mut tx, draft, rule) = loop {
            let mut tx = platform.db.begin().await?;
            let report = Report::lock(&mut tx, platform, self.scope(), self.id).await?;
            Ownership::lock_all(&mut tx).await?;
            if report.attempt != self.attempt || !is_untouched(&mut tx, platform, &report).await? {
                return Ok(());
            }
            let Some(rule) = first_fit(&mut tx, &report).await? else {
                return Ok(());
            };
            let mut draft = Draft::of(&mut tx, platform, report).await?;
            if rule.definition.effect != Effect::Clear {
                break (tx, draft, rule);
            }
            draft.choose_trn(&mut tx, false).await?;
            match answers.cover(tx, platform, &draft.case()).await {
                Ok(Some(tx)) => break (tx, draft, rule),
                Ok(None) => {}
                Err(error) if error.is_ours() => return Err(error),
                // The compliance service is down, which leaves the case to a person.
                Err(_) => return Ok(()),
            }
        };
        match rule.definition.effect {
            Effect::Clear => clear(&mut tx, platform, draft, &rule, &answers).await?,
            _ => route(&mut tx, platform, (self.id, self.attempt), &rule).await?,
        }
        Ok(tx.commit().await?)
    }
}

pub(super) fn by_rule(rule: &Rule) -> String {
    format!("By the rule “{}”.", rule.definition.name)
}

/// Assigns or escalates one try of a report.
pub(super) async fn route(
    conn: &mut PgConnection,
    platform: &Platform,
    attempt: (ReportId, i32),
    rule: &Rule,
) -> Result<()> {
    if !note_action(conn, platform, attempt, rule).await? {
        return Ok(());
    }
    let by_rule = by_rule(rule);
    let (assignee, kind, words) = match (rule.definition.effect, rule.definition.user_id) {
        (Effect::Assign, Some(user)) => match assign::reviewer(conn, platform, user).await {
            Ok(to) => (
                Some(user),
                NoteKind::Assigned,
                format!("To {}. {by_rule}", to.name),
            ),
            Err(Error::Invalid(_)) => (
                None,
                NoteKind::Escalated,
                format!("{by_rule} Its reviewer no longer decides cases."),
            ),
            Err(error) => return Err(error),
        },
        _ => (None, NoteKind::Escalated, by_rule),
    };
    let id = attempt.0.uuid();
    let subject = Subject::all(conn, platform, &[id]).await?.remove(&id);
    let subject = subject.ok_or_else(|| Error::not_found("Case"))?;
    assign::send(
        conn,
        platform,
        &subject,
        Actor::System,
        (assignee, kind),
        words,
    )
    .await
}

/// A rule leaves alone what a person has opened or taken up, and every recovery, whose case has another id.
pub(super) async fn is_untouched(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &impl Reviewed,
) -> Result<bool> {
    let ownership = Ownership::of(conn, platform, report.id().uuid()).await?;
    let is_free =
        ownership.is_some_and(|it| it.claim.is_none() && it.assignee.is_none() && !it.is_escalated);
    Ok(is_free && [ReportStatus::Submitted, ReportStatus::Flagged].contains(&report.status()))
}

async fn first_fit(conn: &mut PgConnection, report: &Report) -> Result<Option<Rule>> {
    let Some(findings) = analysis::stored::findings(conn, report).await? else {
        return Ok(None);
    };
    let requests = Request::awaiting(conn, report).await?;
    let tenants = Vec::from_iter(requests.iter().map(|request| request.tenant.uuid()));
    let flow_of = |request: &Request| Some(request.details.flow.as_ref()?.id?.uuid());
    let flows = Vec::from_iter(requests.iter().filter_map(flow_of));
    let facts = Facts {
        found: Found::Id(&findings, report.document_type),
        attempt: report.attempt,
        tenants: &tenants,
        flows: &flows,
    };
    let standing = identities::status_of(conn, report.customer.id).await?;
    // A new request must not be a way round a reviewer's rejection.
    let was_rejected = Report::all_of(conn, &report.customer)
        .await?
        .iter()
        .any(|other| other.status == ReportStatus::Rejected);
    let may_clear = !tenants.is_empty()
        && !was_rejected
        && !standing.is_barred()
        && standing != IdentityStatus::InReview;
    let applies = |rule: &Rule| {
        rule.is_on
            && rule.definition.fits(&facts)
            && (may_clear || rule.definition.effect != Effect::Clear)
    };
    Ok(manage::load(conn).await?.into_iter().find(applies))
}

/// False if a rule has acted on this try before, as when the job runs twice.
pub(super) async fn note_action(
    conn: &mut PgConnection,
    platform: &Platform,
    (report, attempt): (ReportId, i32),
    rule: &Rule,
) -> Result<bool> {
    let noted =
        sqlx::query!(
        "insert into rule_actions (report_id, attempt, rule_id, rule_name, is_sampled, created_at)
         values ($1, $2, $3, $4, $5, $6) on conflict do nothing",
        report.uuid(),
        attempt,
        rule.id.uuid(),
        rule.definition.name,
        rule.definition.sample_percent.is_some_and(|percent| rand::random_range(0..100) < percent),
        platform.now()
    );
    Ok(noted.execute(conn).await?.rows_affected() == 1)
}

/// Any concern at the gate leaves the case to a person.
async fn clear(
    conn: &mut PgConnection,
    platform: &Platform,
    draft: Draft,
    rule: &Rule,
    answers: &ServiceAnswers,
) -> Result<()> {
    let judgement = gate::judge(conn, platform, &draft.case(), answers).await?;
    let Some(pass) = judgement.pass_unattended() else {
        return Ok(());
    };
    if approvals::is_waiting(conn, draft.report.id.uuid()).await?
        || !note_action(
            conn,
            platform,
            (draft.report.id, draft.report.attempt),
            rule,
        )
        .await?
    {
        return Ok(());
    }
    let clearance = Clearance {
        pass: &pass,
        answers,
        by: Actor::System,
        remarks: vec![by_rule(rule)],
    };
    clearance.carry_out(conn, platform, draft).await
}
