//! Inviting a customer to a meeting.

use chrono::{DateTime, TimeDelta, Utc};
use sqlx::PgConnection;

use super::{
    DeleteRoom, ExternalIds, MeetingRow, MeetingStatus, NewMeeting, calendar, require_agent,
    stored::{Meeting, MeetingDetails},
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{MeetingId, ReportId};
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::platform::features::Feature;
use crate::platform::messaging::replaced_contacts;
use crate::platform::provider_health::{self, Provider};
use crate::platform::providers;
use crate::platform::{crypto, jobs};
use crate::tenancy::branding::Letter;
use crate::verification::records::{Details, Report, Request};
use crate::{Caller, Error, ErrorCode, Member, Platform, Result};
use crate::{kernel::language::day_and_time, say};

const LIFE: TimeDelta = TimeDelta::hours(24);

/// A customer has one active meeting. One whose link has expired is cancelled and replaced.
pub async fn request_meeting(
    platform: &Platform,
    caller: &Caller,
    report: ReportId,
    input: NewMeeting,
) -> Result<MeetingRow> {
    let (member, now) = (require_agent(caller)?, platform.now());
    platform.require_feature(Feature::Meetings)?;
    let starts_at = input.start_time.unwrap_or(now);
    if starts_at < now - TimeDelta::minutes(5) || starts_at > now + LIFE - TimeDelta::hours(1) {
        return Err(Error::invalid(
            "startTime",
            "Choose a time within the next 23 hours, since the link lasts 24.",
        ));
    }
    let own_id = input.external_meeting_id.as_deref();
    let mut external = ExternalIds {
        video_sdk_meeting_id: validate::optional_line("externalMeetingId", own_id, 200)?,
        ..ExternalIds::default()
    };
    let (id, expires_at) = (MeetingId::new(now), now + LIFE);
    let period = (starts_at, expires_at);
    let Some(daily) = &platform.settings.video.daily else {
        return schedule(platform, member, report, id, period, external).await;
    };
    // Checked once before Daily is called, with no lock held meanwhile, and again after it.
    let mut tx = platform.db.begin().await?;
    invitee(&mut tx, platform, member, report).await?;
    tx.rollback().await?;
    let room = daily.create_room(id, expires_at);
    let room = provider_health::call(platform, Provider::Daily, providers::down, room).await?;
    (external.daily_co_meeting_id, external.daily_co_meeting_url) =
        (Some(room.name), Some(room.url));
    let scheduled = schedule(platform, member, report, id, period, external).await;
    if scheduled.is_err() {
        let mut conn = platform.db.acquire().await?;
        jobs::enqueue(&mut conn, DeleteRoom { meeting: id }).await?;
    }
    scheduled
}

async fn invitee(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: ReportId,
) -> Result<(Report, Contact)> {
    let report = match Report::lock_for(conn, platform, member, id).await {
        Err(Error::NotFound(_)) => return Err(Error::NotFound("Request not found.".into())),
        found => found?,
    };
    if !report.status.has_own_pictures() {
        return Err(report.refusal("there is nothing to meet about"));
    }
    match Meeting::active_of(conn, platform, report.customer.id).await? {
        Some(active) if active.is_open(platform) => {
            return Err(ErrorCode::MeetingExists.because(ErrorCode::MeetingExists.label()));
        }
        Some(mut expired) => expired.end(conn, platform, expired.unclosed_end()).await?,
        None => {}
    }
    let to = match report.details.person.contact.primary() {
        Some(contact) => {
            replaced_contacts::in_place_of(conn, &report.customer.key, contact).await?
        }
        None => None,
    };
    let to = to.ok_or_else(|| Error::conflict("This customer has no contact to invite."))?;
    Ok((report, to))
}

async fn schedule(
    platform: &Platform,
    member: &Member,
    report: ReportId,
    id: MeetingId,
    (starts_at, expires_at): (DateTime<Utc>, DateTime<Utc>),
    external: ExternalIds,
) -> Result<MeetingRow> {
    let mut tx = platform.db.begin().await?;
    let (report, to) = invitee(&mut tx, platform, member, report).await?;
    let meeting = Meeting {
        id,
        code: format!("MTG-{}", hex::encode(rand::random::<[u8; 6]>())),
        report: report.id,
        status: MeetingStatus::Scheduled,
        details: MeetingDetails {
            customer_name: report.details.name(),
            link_token: crypto::random_token(),
            external,
            notes: None,
        },
        customer: report.customer,
        has_agent: false,
        agent_attended: false,
        starts_at,
        arrived_at: None,
        expires_at,
        customer_present: false,
    };
    meeting.save(&mut tx, platform).await?;

    let url = platform.url(&meeting.path());
    let letter = Request::language_of(&mut tx, platform, &meeting.customer)
        .await?
        .during(|| {
            let (operator, time) = (&member.tenant_name, |at| {
                day_and_time(at, platform.settings.time_zone)
            });
            let text = say!(
                "mail-meeting",
                operator = operator,
                start = time(starts_at),
                deadline = time(expires_at)
            );
            let title = say!("mail-meeting-event", operator = operator);
            Letter::new(say!("mail-meeting-subject", operator = operator), text).calendar(
                calendar::event(&meeting.code, &title, &url, starts_at, platform.now()),
            )
        });
    letter
        .link(url)
        .send(&mut tx, platform, member.tenant, &meeting.customer.key, to)
        .await?;
    Entry::by(member, Action::MeetingRequested, id)
        .with_detail(format!("For report {}.", meeting.report))
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(meeting.row(platform))
}
