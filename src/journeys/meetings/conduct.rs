//! What an agent does in a meeting.

use super::{MeetingStatus, daily, questions, require_agent, stored::Meeting};
use crate::kernel::validate;
use crate::people::events::{Event, FactorType};
use crate::platform::audit::{Action, Entry};
use crate::platform::media::{
    Side, intake,
    store::{self, NewPicture},
};
use crate::verification::records::{Record, Report, ReportStatus};
use crate::{Caller, Error, Platform, Result};

const MOST_STILLS: i64 = 20;

/// For a Daily room, returns its address with the agent's token.
pub async fn join_meeting(
    platform: &Platform,
    caller: &Caller,
    name: String,
) -> Result<Option<String>> {
    let member = require_agent(caller)?;
    let meeting = Meeting::named(&mut *platform.db.acquire().await?, platform, &name).await?;
    meeting.require_open(platform)?;
    let entrance = daily::entrance(platform, &meeting, true).await?;
    let mut tx = platform.db.begin().await?;
    let mut meeting = meeting.locked(&mut tx, platform).await?;
    meeting.require_open(platform)?;
    (meeting.status, meeting.has_agent, meeting.agent_attended) =
        (MeetingStatus::Meeting, true, true);
    sqlx::query!(
        "update meeting_seats set seen_at = $2 where meeting_id = $1 and seat = 'agent'",
        meeting.id.uuid(),
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    meeting.save(&mut tx, platform).await?;
    Entry::by(member, Action::MeetingJoined, meeting.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(entrance)
}

/// The link stops working, and the customer's action goes. Closing an ended meeting changes nothing.
pub async fn close_meeting(platform: &Platform, caller: &Caller, name: String) -> Result<()> {
    let (member, mut tx) = (require_agent(caller)?, platform.db.begin().await?);
    let mut meeting = Meeting::lock_named(&mut tx, platform, &name).await?;
    if !meeting.status.is_active() {
        return Ok(());
    }
    meeting
        .end(&mut tx, platform, MeetingStatus::Closed)
        .await?;
    let have_met = meeting.agent_attended && meeting.arrived_at.is_some();
    let report = meeting.report;
    if have_met && Report::peek(&mut tx, platform, report).await?.status == ReportStatus::Cleared {
        let principal = meeting.customer.id;
        let event = Event::FactorAdded(meeting.factor(FactorType::VideoInterview, principal));
        questions::emit(&mut tx, platform, &meeting, principal, event).await?;
    }
    Entry::by(member, Action::MeetingClosed, meeting.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

/// Replaces the notes, during the meeting or after it.
pub async fn save_notes(
    platform: &Platform,
    caller: &Caller,
    name: String,
    notes: String,
) -> Result<()> {
    let member = require_agent(caller)?;
    let notes = validate::optional_text("notes", Some(&notes), 10_000)?;
    let mut tx = platform.db.begin().await?;
    let mut meeting = Meeting::lock_named(&mut tx, platform, &name).await?;
    meeting.details.notes = notes;
    meeting.save(&mut tx, platform).await?;
    Entry::by(member, Action::MeetingNotesSaved, meeting.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

/// Staff see it with the report. A merchant does not.
pub async fn save_still(
    platform: &Platform,
    caller: &Caller,
    name: String,
    picture: Vec<u8>,
) -> Result<()> {
    let member = require_agent(caller)?;
    // Checked once before the picture is stored, which holds no lock, and again after it.
    let mut tx = platform.db.begin().await?;
    let meeting = Meeting::lock_named(&mut tx, platform, &name).await?;
    tx.rollback().await?;
    meeting.require_open(platform)?;
    let still = NewPicture::unseen(
        Side::Selfie,
        intake::take_in(platform, "still", picture).await?,
    );
    let still = still.stage(platform, &meeting.customer.key).await?;

    let mut tx = platform.db.begin().await?;
    let meeting = Meeting::lock_named(&mut tx, platform, &name).await?;
    meeting.require_open(platform)?;
    let saved = sqlx::query_scalar!(
        r#"select count(*) as "count!" from meeting_stills where meeting_id = $1"#,
        meeting.id.uuid()
    );
    if saved.fetch_one(&mut *tx).await? >= MOST_STILLS {
        return Err(Error::conflict(format!(
            "A meeting may have {MOST_STILLS} stills."
        )));
    }
    let (owner, key) = (meeting.customer.id, &meeting.customer.key);
    let id = store::put(&mut tx, platform, owner, key, None, &still).await?;
    sqlx::query!(
        "insert into meeting_stills (media_id, meeting_id) values ($1, $2)",
        id.uuid(),
        meeting.id.uuid()
    )
    .execute(&mut *tx)
    .await?;
    Entry::by(member, Action::MeetingStillSaved, meeting.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}
