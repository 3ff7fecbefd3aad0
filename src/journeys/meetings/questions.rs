//! Knowledge questions. The server draws them from the record and judges the answers that the agent enters.

use chrono::{DateTime, TimeDelta, Utc};
use rand::seq::IndexedRandom;
use sqlx::PgConnection;

use super::{
    AskedQuestion, require_agent,
    stored::Meeting,
    topics::{Topic, is_right},
};
use crate::kernel::ids::IdentityId;
use crate::kernel::validate;
use crate::people::events::{self, Context, Event, FactorType, Question};
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::platform::{locks, retry_after};
use crate::verification::records::{Record, Report, recovery_claim};
use crate::{Caller, Error, Platform, Result};

const WRONG_A_CALL: u32 = 3;
const WRONG_A_DAY: u32 = 5;
/// This many right answers in one call count as an authentication factor.
const ENOUGH: usize = 3;

/// In a recovery case it is the original account's record that the caller should know.
async fn record(
    conn: &mut PgConnection,
    platform: &Platform,
    meeting: &Meeting,
) -> Result<(IdentityId, Option<Report>)> {
    let Some(original) = recovery_claim::original_of(conn, meeting.report).await? else {
        let report = Report::peek(conn, platform, meeting.report).await?;
        return Ok((meeting.customer.id, Some(report)));
    };
    let customer = identities::peek(conn, platform, original).await?;
    let mut reports = Report::all_of(conn, &customer).await?.into_iter();
    let cleared = reports.find(|report| report.status.is_clearance());
    Ok((original, cleared))
}

struct Tally {
    /// Oldest first.
    asked: Vec<(Topic, Option<bool>)>,
    wrong_today: u32,
    /// When the daily cap lifts, if it is reached.
    capped_until: Option<DateTime<Utc>>,
}

impl Tally {
    async fn of(
        conn: &mut PgConnection,
        platform: &Platform,
        meeting: &Meeting,
        subject: IdentityId,
    ) -> Result<Self> {
        let asked = sqlx::query!(
            "select topic, passed from meeting_questions where meeting_id = $1 order by asked_at",
            meeting.id.uuid()
        )
        .fetch_all(&mut *conn)
        .await?;
        let wrong = sqlx::query_scalar!(
            r#"select answered_at as "answered_at!" from meeting_questions
               where subject_id = $1 and answered_at > $2 and not passed order by answered_at desc"#,
            subject.uuid(),
            platform.now() - TimeDelta::days(1)
        );
        let wrong = wrong.fetch_all(conn).await?;
        Ok(Self {
            asked: asked
                .into_iter()
                .map(|row| Ok((row.topic.parse()?, row.passed)))
                .collect::<Result<_>>()?,
            wrong_today: wrong.len() as u32,
            capped_until: retry_after::daily_cap(platform, WRONG_A_DAY, &wrong),
        })
    }

    fn count(&self, passed: bool) -> usize {
        let outcomes = self.asked.iter().filter_map(|&(_, outcome)| outcome);
        outcomes.filter(|&outcome| outcome == passed).count()
    }

    fn open(&self) -> Option<Topic> {
        let unanswered = self.asked.iter().find(|(_, outcome)| outcome.is_none());
        unanswered.map(|&(topic, _)| topic)
    }

    /// Why no more questions may be asked, if that is so.
    fn lockout(&self) -> Option<String> {
        match self.count(false) as u32 {
            _ if self.wrong_today >= WRONG_A_DAY => Some(format!(
                "This person has given {WRONG_A_DAY} wrong answers in 24 hours, so no more can be tried."
            )),
            WRONG_A_CALL.. => Some(format!(
                "{WRONG_A_CALL} answers were wrong, so no more can be tried in this call."
            )),
            _ => None,
        }
    }
}

pub(super) async fn state(
    conn: &mut PgConnection,
    platform: &Platform,
    meeting: &Meeting,
) -> Result<(Vec<AskedQuestion>, Option<String>)> {
    let subject = recovery_claim::original_of(conn, meeting.report)
        .await?
        .unwrap_or(meeting.customer.id);
    let tally = Tally::of(conn, platform, meeting, subject).await?;
    let asked = tally.asked.iter();
    let asked = asked.map(|&(topic, passed)| topic.asked(passed));
    Ok((asked.collect(), tally.lockout()))
}

/// Records the event in the operator's feed, in the conversation of the report's first request.
pub(super) async fn emit(
    conn: &mut PgConnection,
    platform: &Platform,
    meeting: &Meeting,
    about: IdentityId,
    event: Event,
) -> Result<()> {
    let request = sqlx::query_scalar!(
        "select id from requests where report_id = $1 order by created_at limit 1",
        meeting.report.uuid()
    );
    let request = request.fetch_optional(&mut *conn).await?;
    let context = Context {
        tenant: platform.operator,
        conversation: request.unwrap_or(meeting.id.uuid()),
        contact: Some(about),
    };
    events::record(conn, platform, context, event).await?;
    Ok(())
}

/// The subject's own lock makes the daily cap hold across calls that run at once.
async fn begin(
    conn: &mut PgConnection,
    platform: &Platform,
    name: &str,
) -> Result<(Meeting, IdentityId, Option<Report>, Tally)> {
    let meeting = Meeting::lock_named(conn, platform, name).await?;
    meeting.require_open(platform)?;
    let (subject, record) = record(conn, platform, &meeting).await?;
    locks::hold(conn, subject.uuid().as_bytes()).await?;
    let tally = Tally::of(conn, platform, &meeting, subject).await?;
    match tally.lockout() {
        Some(why) => {
            // A call's own cap lasts as long as the call.
            let until = tally.capped_until.unwrap_or(meeting.expires_at);
            Err(retry_after::refusal(platform, until, why))
        }
        None => Ok((meeting, subject, record, tally)),
    }
}

/// A question stays until it is answered, so nobody can pass on to an easier one.
pub async fn ask_question(
    platform: &Platform,
    caller: &Caller,
    name: String,
) -> Result<AskedQuestion> {
    let (member, mut tx) = (require_agent(caller)?, platform.db.begin().await?);
    let (meeting, principal, record, tally) = begin(&mut tx, platform, &name).await?;
    if let Some(open) = tally.open() {
        return Ok(open.asked(None));
    }
    let is_fit = |topic: &Topic| {
        record
            .as_ref()
            .is_some_and(|record| topic.fact(record).is_some())
            && tally.asked.iter().all(|asked| asked.0 != *topic)
    };
    let fit: Vec<Topic> = Topic::ALL.iter().copied().filter(is_fit).collect();
    let chosen = fit.choose(&mut rand::rng()).copied();
    let Some(topic) = chosen else {
        if tally.asked.is_empty() {
            let event = Event::VerificationNotConfigured;
            emit(&mut tx, platform, &meeting, principal, event).await?;
            tx.commit().await?;
        }
        return Err(Error::conflict(
            "The record holds nothing more to ask about.",
        ));
    };
    sqlx::query!("insert into meeting_questions (meeting_id, topic, subject_id, asked_at) values ($1, $2, $3, $4)", meeting.id.uuid(), topic.as_str(), principal.uuid(), platform.now())
        .execute(&mut *tx)
        .await?;
    let tool = topic.to_string();
    let event = Event::QuestionAsked(Question { principal, tool });
    emit(&mut tx, platform, &meeting, principal, event).await?;
    Entry::by(member, Action::MeetingQuestionAsked, meeting.id)
        .with_detail(topic.as_str())
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(topic.asked(None))
}

/// A blank answer means that the customer does not know.
pub async fn answer_question(
    platform: &Platform,
    caller: &Caller,
    name: String,
    answer: String,
) -> Result<AskedQuestion> {
    let (member, mut tx) = (require_agent(caller)?, platform.db.begin().await?);
    let (meeting, principal, record, tally) = begin(&mut tx, platform, &name).await?;
    let topic = tally
        .open()
        .ok_or_else(|| Error::conflict("No question is open. Ask one first."))?;
    let answer = validate::optional_line("answer", Some(&answer), 200)?;
    let passed = record
        .and_then(|record| topic.fact(&record))
        .map_or(Ok(false), |fact| is_right(&fact, answer.as_deref()))?;
    sqlx::query!("update meeting_questions set passed = $3, answered_at = $4 where meeting_id = $1 and topic = $2", meeting.id.uuid(), topic.as_str(), passed, platform.now())
        .execute(&mut *tx)
        .await?;

    let tool = topic.to_string();
    let question = Question { principal, tool };
    let factor = meeting.factor(FactorType::KbaDynamic, principal);
    let mut events = Vec::new();
    if passed {
        events.push(Event::QuestionPassed(question));
        if tally.count(true) + 1 == ENOUGH {
            events.push(Event::FactorAdded(factor));
        }
    } else {
        events.push(Event::QuestionFailed(question));
        if tally.count(false) as u32 + 1 == WRONG_A_CALL {
            let cap = WRONG_A_CALL;
            events.push(Event::LockedPerCall { principal, cap });
        }
        if tally.wrong_today + 1 == WRONG_A_DAY {
            let cap = WRONG_A_DAY;
            events.push(Event::LockedPer24h { principal, cap });
        }
        if events.len() > 1 {
            events.push(Event::FactorFailed(factor));
        }
    }
    for event in events {
        emit(&mut tx, platform, &meeting, principal, event).await?;
    }
    let detail = format!("{topic}: {}.", if passed { "right" } else { "wrong" });
    Entry::by(member, Action::MeetingQuestionAnswered, meeting.id)
        .with_detail(detail)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(topic.asked(Some(passed)))
}
