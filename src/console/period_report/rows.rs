//! The rows behind a figure.

use chrono::{DateTime, Utc};
use sqlx::{PgConnection, Row, postgres::PgRow};
use uuid::Uuid;

use super::{FILTERS, Period, PeriodRow, ReportSection};
use crate::kernel::validate;
use crate::platform::audit;
use crate::platform::listing::{ListQuery, Paged, Window};
use crate::verification::cases::subject::Subject;
use crate::{Actor, Caller, Member, Platform, Privilege, Result};

/// A row of `period_facts`.
pub(super) struct Fact {
    figure: String,
    subject: Uuid,
    at: DateTime<Utc>,
    seconds: Option<f64>,
    actor: Option<Actor>,
    detail: Option<String>,
}

impl Fact {
    pub fn of(row: &PgRow) -> Result<Self> {
        let (kind, id): (Option<&str>, _) = (row.try_get("actor_kind")?, row.try_get("actor_id")?);
        Ok(Self {
            figure: row.try_get("figure")?,
            subject: row.try_get("subject_id")?,
            at: row.try_get("happened_at")?,
            seconds: row.try_get("seconds")?,
            actor: kind.map(|kind| Actor::from_columns(kind, id)),
            detail: row.try_get("detail")?,
        })
    }
}

/// Newest first. It takes the report's filters, `section` (`outcomes` unless given) and `figure`.
pub async fn list_period_rows(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<PeriodRow>> {
    caller.require(Privilege::ListReports)?;
    query.allow_filters(&[&FILTERS[..], &["section", "figure"]].concat())?;
    let (member, period) = &Period::of(platform, caller, &query).await?;
    let section = query
        .choices("section", ReportSection::parse)?
        .pop()
        .unwrap_or(ReportSection::Outcomes);
    let figure = &query
        .choices("figure", |field, text| validate::line(field, text, 80))?
        .pop();
    let platform = &platform.for_reading().await;
    let page = |window: Window| async move {
        let conn = &mut *platform.db.acquire().await?;
        // Unprepared, so that the planner drops the other sections.
        let rows = sqlx::query(
            "select *, count(*) over () as total from period_facts($1, $2, $3, $4) where section = $5 and ($6::text is null or figure = $6)
             order by happened_at desc, subject_id limit $7 offset $8",
        );
        let rows = rows
            .persistent(false)
            .bind(period.merchant)
            .bind(period.identities_of)
            .bind(period.since)
            .bind(period.until);
        let rows = rows
            .bind(section.as_str())
            .bind(figure)
            .bind(window.limit)
            .bind(window.offset)
            .fetch_all(&mut *conn)
            .await?;
        let total = rows.first().map_or(Ok(0), |row| row.try_get("total"))?;
        let facts = rows.iter().map(Fact::of).collect::<Result<_>>()?;
        Ok((named(conn, platform, member, section, facts).await?, total))
    };
    query.window()?.fetch(page).await
}

pub(super) async fn named(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    section: ReportSection,
    facts: Vec<Fact>,
) -> Result<Vec<PeriodRow>> {
    let ids = facts
        .iter()
        .map(|fact| fact.subject)
        .filter(|_| section != ReportSection::Erasures);
    let subjects = Subject::all(conn, platform, &Vec::from_iter(ids)).await?;
    let actors = Vec::from_iter(facts.iter().filter_map(|fact| fact.actor));
    let names = audit::actor_names(conn, platform, member.tenant, &actors).await?;
    let labels = section.figures();
    let row = |fact: Fact| PeriodRow {
        subject_id: fact.subject.into(),
        subject: subjects
            .get(&fact.subject)
            .map(|subject| subject.named.clone()),
        figure: labels
            .iter()
            .find(|(figure, _)| *figure == fact.figure)
            .map_or(fact.figure, |&(_, label)| label.into()),
        at: fact.at,
        seconds: fact.seconds,
        by: fact.actor.and_then(|actor| names.get(&actor).cloned()),
        detail: fact.detail,
    };
    Ok(facts.into_iter().map(row).collect())
}
