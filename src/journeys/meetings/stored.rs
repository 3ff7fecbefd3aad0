//! A meeting in the database.

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{DeleteRoom, ExternalIds, MeetingRow, MeetingStatus};
use crate::kernel::ids::{IdentityId, MeetingId, ReportId};
use crate::people::events::{Factor, FactorType};
use crate::people::identities::{self, Customer};
use crate::platform::jobs;
use crate::{Error, Platform, Result};

const DETAILS: &str = "meetings.details";
const LINK: &str = "meetings.link";
/// A browser that has been silent for so long has left.
pub(super) const PRESENCE: TimeDelta = TimeDelta::seconds(15);

/// The encrypted part.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct MeetingDetails {
    pub customer_name: String,
    pub link_token: String,
    pub external: ExternalIds,
    pub notes: Option<String>,
}

pub(crate) struct Meeting {
    pub id: MeetingId,
    pub code: String,
    pub report: ReportId,
    pub customer: Customer,
    pub status: MeetingStatus,
    pub details: MeetingDetails,
    /// An agent has joined, and their browser has not since left.
    pub has_agent: bool,
    pub agent_attended: bool,
    pub starts_at: DateTime<Utc>,
    pub arrived_at: Option<DateTime<Utc>>,
    pub expires_at: DateTime<Utc>,
    pub customer_present: bool,
}

impl Meeting {
    /// By its `MTG-` code or its id. Takes no lock.
    pub async fn named(conn: &mut PgConnection, platform: &Platform, name: &str) -> Result<Self> {
        let code = name.replace('\0', "");
        let id = name.parse::<MeetingId>().ok().map(MeetingId::uuid);
        let found = sqlx::query_scalar!(
            "select id from meetings where code = $1 or id = $2",
            code,
            id
        )
        .fetch_optional(&mut *conn)
        .await?;
        Self::load(conn, platform, found).await
    }

    /// Takes no lock.
    pub async fn of_link(
        conn: &mut PgConnection,
        platform: &Platform,
        token: &str,
    ) -> Result<Self> {
        let found = sqlx::query_scalar!(
            "select id from meetings where link_digest = $1",
            platform.keyring.digest(LINK, token)
        );
        let found = found.fetch_optional(&mut *conn).await?;
        Self::load(conn, platform, found).await
    }

    /// Its link may have expired.
    pub async fn active_of(
        conn: &mut PgConnection,
        platform: &Platform,
        customer: IdentityId,
    ) -> Result<Option<Self>> {
        let found = sqlx::query_scalar!(
            "select id from meetings where customer_id = $1 and status in ('scheduled', 'meeting')",
            customer.uuid()
        );
        match found.fetch_optional(&mut *conn).await? {
            Some(id) => Self::load(conn, platform, Some(id)).await.map(Some),
            None => Ok(None),
        }
    }

    /// Like [`Self::named`], under the customer's lock.
    pub async fn lock_named(
        conn: &mut PgConnection,
        platform: &Platform,
        name: &str,
    ) -> Result<Self> {
        let seen = Self::named(conn, platform, name).await?;
        seen.locked(conn, platform).await
    }

    /// Takes the customer's lock, and reads the meeting again.
    pub async fn locked(self, conn: &mut PgConnection, platform: &Platform) -> Result<Self> {
        identities::lock(conn, platform, self.customer.id).await?;
        Self::load(conn, platform, Some(self.id.uuid())).await
    }

    async fn load(conn: &mut PgConnection, platform: &Platform, id: Option<Uuid>) -> Result<Self> {
        let id = id.ok_or_else(|| Error::not_found("Meeting"))?;
        let mut found = Self::load_all(conn, platform, &[id]).await?;
        found.pop().ok_or_else(|| Error::not_found("Meeting"))
    }

    /// Those of `ids` that exist, in that order.
    pub async fn load_all(
        conn: &mut PgConnection,
        platform: &Platform,
        ids: &[Uuid],
    ) -> Result<Vec<Self>> {
        let rows = sqlx::query!(
            r#"select m.id, m.code, m.report_id, m.customer_id, m.status, m.details, m.has_agent, m.agent_attended, m.starts_at,
                      m.arrived_at, m.expires_at, key_of(m.customer_id) as key,
                      exists (select from meeting_seats where meeting_id = m.id and seat = 'customer' and seen_at > $2) as "present!",
                      exists (select from meeting_seats where meeting_id = m.id and seat = 'agent' and seen_at <= $2) as "agent_left!"
               from unnest($1::uuid[]) with ordinality page (id, place)
               join meetings m on m.id = page.id
               order by page.place"#,
            ids,
            platform.now() - PRESENCE
        );
        let mut meetings = Vec::new();
        for row in rows.fetch_all(conn).await? {
            let key = platform.keyring.open_key(&row.key)?;
            meetings.push(Self {
                id: row.id.into(),
                code: row.code,
                report: row.report_id.into(),
                status: row.status.parse()?,
                details: key.open(DETAILS, row.id, &row.details)?,
                customer: Customer {
                    id: row.customer_id.into(),
                    key,
                },
                has_agent: row.has_agent && !row.agent_left,
                agent_attended: row.agent_attended,
                starts_at: row.starts_at,
                arrived_at: row.arrived_at,
                expires_at: row.expires_at,
                customer_present: row.present,
            });
        }
        Ok(meetings)
    }

    /// Inserts or updates.
    pub async fn save(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        sqlx::query!(
            "insert into meetings (id, code, report_id, customer_id, status, details, link_digest, has_agent, agent_attended,
                                   starts_at, arrived_at, created_at, expires_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
             on conflict (id) do update set status = $5, details = $6, has_agent = $8, agent_attended = $9, arrived_at = $11",
            self.id.uuid(),
            self.code,
            self.report.uuid(),
            self.customer.id.uuid(),
            self.status.as_str(),
            self.customer.key.seal(DETAILS, self.id, &self.details)?,
            platform.keyring.digest(LINK, &self.details.link_token),
            self.has_agent,
            self.agent_attended,
            self.starts_at,
            self.arrived_at,
            platform.now(),
            self.expires_at
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub fn is_open(&self, platform: &Platform) -> bool {
        self.status.is_active() && self.expires_at > platform.now()
    }

    pub fn require_open(&self, platform: &Platform) -> Result<()> {
        match self.status.is_active() {
            _ if self.is_open(platform) => Ok(()),
            true => Err(Error::conflict(
                "This meeting's link has expired. A new meeting can be requested from the report.",
            )),
            false => Err(Error::conflict(format!(
                "This meeting is already {}.",
                self.status
            ))),
        }
    }

    /// The final status of a meeting that nobody closed: cancelled, unless an agent attended.
    pub fn unclosed_end(&self) -> MeetingStatus {
        if self.agent_attended {
            MeetingStatus::Closed
        } else {
            MeetingStatus::Cancelled
        }
    }

    pub async fn end(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        status: MeetingStatus,
    ) -> Result<()> {
        (self.status, self.has_agent) = (status, false);
        sqlx::query!(
            "delete from meeting_seats where meeting_id = $1",
            self.id.uuid()
        )
        .execute(&mut *conn)
        .await?;
        if self.is_at_daily() {
            jobs::enqueue(conn, DeleteRoom { meeting: self.id }).await?;
        }
        self.save(conn, platform).await
    }

    /// An authentication factor that has this meeting as its evidence.
    pub fn factor(&self, kind: FactorType, principal: IdentityId) -> Factor {
        let evidence = format!("meeting:{}", self.id.uuid());
        Factor {
            kind,
            principal,
            evidence,
        }
    }

    pub fn is_at_daily(&self) -> bool {
        self.details.external.daily_co_meeting_url.is_some()
    }

    pub fn path(&self) -> String {
        format!("/meet/{}", self.details.link_token)
    }

    pub fn row(&self, platform: &Platform) -> MeetingRow {
        let is_open = self.is_open(platform);
        MeetingRow {
            id: self.id,
            meeting_id: self.code.clone(),
            user_id: self.customer.id,
            report_id: self.report,
            customer_name: self.details.customer_name.clone(),
            title: format!("Video Call [{}] - Identity Verification", self.code),
            status: if self.status.is_active() && !is_open {
                self.unclosed_end()
            } else {
                self.status
            },
            start_time: self.starts_at,
            expires_at: self.expires_at,
            arrived_at: self.arrived_at,
            customer_present: (!self.is_at_daily()).then_some(self.customer_present && is_open),
            has_agent: self.has_agent && is_open,
            agent_attended: self.agent_attended,
            external_meeting_ids: self.details.external.clone(),
        }
    }
}

/// The path of the meeting that waits for the customer.
pub async fn path_for(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<Option<String>> {
    let active = Meeting::active_of(conn, platform, customer.id).await?;
    let open = active.filter(|meeting| meeting.is_open(platform));
    Ok(open.map(|meeting| meeting.path()))
}

/// Ends any meeting of the locked customer.
pub async fn cancel_for(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<()> {
    match Meeting::active_of(conn, platform, customer.id).await? {
        Some(mut meeting) => meeting.end(conn, platform, meeting.unclosed_end()).await,
        None => Ok(()),
    }
}

/// Ends any meeting about the report, whose customer is locked.
pub async fn cancel_about(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: IdentityId,
    report: ReportId,
) -> Result<()> {
    match Meeting::active_of(conn, platform, customer).await? {
        Some(mut meeting) if meeting.report == report => {
            meeting.end(conn, platform, meeting.unclosed_end()).await
        }
        _ => Ok(()),
    }
}
