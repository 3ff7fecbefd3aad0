//! Finding and opening meetings.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    MeetingRow, MeetingStatus, MeetingView, questions, require_agent,
    stored::{Meeting, PRESENCE},
};
use crate::kernel::ids::ReportId;
use crate::platform::audit::{Action, Entry};
use crate::platform::listing::{ListQuery, Paged, to_strings};
use crate::platform::media::{MediaLink, Side, Size};
use crate::{Caller, Platform, Result};

/// Those in the room, unless the filter `status` says otherwise. Whoever has waited longest comes first.
pub async fn list_meetings(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<MeetingRow>> {
    require_agent(caller)?;
    query.allow_filters(&["status"])?;
    let mut statuses = to_strings(&query.choices("status", MeetingStatus::parse)?);
    if statuses.is_empty() {
        statuses.push(MeetingStatus::Meeting.to_string());
    }
    let (window, mut conn) = (query.window()?, platform.db.acquire().await?);
    let page = sqlx::query!(
        r#"with matching as (
             select id, arrived_at, created_at, status = 'meeting' and expires_at > $2 as is_live, has_agent and not exists
                    (select from meeting_seats where meeting_id = m.id and seat = 'agent' and seen_at <= $5) as has_agent
             from meetings m
             where (status = any($1) or status in ('scheduled', 'meeting'))
               and case when status in ('closed', 'cancelled') or expires_at > $2 then status
                        when agent_attended then 'closed' else 'cancelled' end = any($1))
           select (select count(*) from matching) as "total!", array(select id from matching
               order by not is_live, is_live and has_agent, case when is_live then arrived_at end, created_at desc limit $3 offset $4) as "ids!""#,
        &statuses,
        platform.now(),
        window.limit,
        window.offset,
        platform.now() - PRESENCE
    );
    let page = page.fetch_one(&mut *conn).await?;
    let rows = rows_of(&mut conn, platform, &page.ids).await?;
    Ok(window.paged(rows, page.total))
}

/// Newest first.
pub async fn meetings_of_report(
    platform: &Platform,
    caller: &Caller,
    report: ReportId,
) -> Result<Vec<MeetingRow>> {
    require_agent(caller)?;
    let mut conn = platform.db.acquire().await?;
    let ids = sqlx::query_scalar!(
        "select id from meetings where report_id = $1 order by created_at desc limit 20",
        report.uuid()
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    rows_of(&mut conn, platform, &ids).await
}

async fn rows_of(
    conn: &mut PgConnection,
    platform: &Platform,
    ids: &[Uuid],
) -> Result<Vec<MeetingRow>> {
    let meetings = Meeting::load_all(conn, platform, ids).await?;
    let rows = meetings.iter().map(|meeting| meeting.row(platform));
    Ok(rows.collect())
}

pub async fn view_meeting(
    platform: &Platform,
    caller: &Caller,
    name: String,
) -> Result<MeetingView> {
    let (member, mut conn) = (require_agent(caller)?, platform.db.acquire().await?);
    let meeting = Meeting::named(&mut conn, platform, &name).await?;
    let stills = sqlx::query_scalar!(
        "select media_id from meeting_stills where meeting_id = $1 order by media_id",
        meeting.id.uuid()
    );
    let still = |id: Uuid| MediaLink {
        label: "Still from the call".into(),
        ..MediaLink::new(platform, id.into(), Side::Selfie, Size::Full)
    };
    let stills = stills.fetch_all(&mut *conn).await?;
    let (questions, questions_locked) = questions::state(&mut conn, platform, &meeting).await?;
    Entry::by(member, Action::MeetingViewed, meeting.id)
        .record(&mut conn, platform)
        .await?;
    Ok(MeetingView {
        summary: meeting.row(platform),
        notes: meeting.details.notes,
        stills: stills.into_iter().map(still).collect(),
        questions,
        questions_locked,
    })
}
