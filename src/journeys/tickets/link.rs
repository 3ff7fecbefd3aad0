//! The link in an SMS. It shows the tickets as they were when it was sent.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::Printout;
use crate::journeys::entries;
use crate::kernel::ids::SubjectId;
use crate::people::identities::Customer;
use crate::platform::audit::Action;
use crate::platform::crypto;
use crate::platform::jobs::Job;
use crate::{Caller, Error, Platform, Result};

const LINK: &str = "ticket_links.digest";
const PRINTOUT: &str = "ticket_links.printout";
const LIFE: TimeDelta = TimeDelta::hours(24);

pub(super) async fn create(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
    printout: &Printout,
) -> Result<String> {
    let (id, token) = (SubjectId::new(platform.now()), crypto::random_token());
    sqlx::query!(
        "insert into ticket_links (id, digest, customer_id, printout, expires_at) values ($1, $2, $3, $4, $5)",
        id.uuid(),
        platform.keyring.digest(LINK, &token),
        customer.id.uuid(),
        customer.key.seal(PRINTOUT, id, printout)?,
        platform.now() + LIFE
    )
    .execute(conn)
    .await?;
    Ok(token)
}

/// `None` once the link has expired or was ended. A recovery ends it, and so does the deletion of its customer or
/// the loss of their clearance.
pub async fn view_printout(
    platform: &Platform,
    _caller: &Caller,
    token: String,
) -> Result<Option<Printout>> {
    let mut conn = platform.db.acquire().await?;
    let link = sqlx::query!(
        r#"select l.id, l.customer_id, l.printout, l.expires_at, i.key_id,
                  not is_gone(i.id) and exists (select from reports where id in (select held_reports(i.id))
                                                and status in ('cleared', 'expired')) as "is_verified!"
           from ticket_links l join identities i on i.id = l.customer_id where l.digest = $1"#,
        platform.keyring.digest(LINK, &token)
    );
    let link = link
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::not_found("Link"))?;
    let is_open = link.is_verified && link.expires_at > platform.now();
    let Some(encrypted) = link.printout.filter(|_| is_open) else {
        return Ok(None);
    };
    entries::by_visitor(platform, Action::TicketsLinkOpened, link.customer_id)
        .record(&mut conn, platform)
        .await?;
    let key_id = link.key_id.into();
    let key = platform.keyring.load_key(&mut *conn, key_id).await?;
    key.open(PRINTOUT, link.id, &encrypted)
}

/// Whether the link's time is up. One that shows nothing before then was ended.
pub async fn has_link_expired(
    platform: &Platform,
    _caller: &Caller,
    token: String,
) -> Result<bool> {
    let end = sqlx::query_scalar!(
        "select expires_at from ticket_links where digest = $1",
        platform.keyring.digest(LINK, &token)
    );
    let end = end.fetch_optional(&platform.db).await?;
    Ok(end.ok_or_else(|| Error::not_found("Link"))? <= platform.now())
}

/// Empties expired links. Their rows stay, so that they can still say that they have expired.
#[derive(Serialize, Deserialize)]
pub(crate) struct SweepTicketLinks {}

impl Job for SweepTicketLinks {
    const NAME: &'static str = "sweep_ticket_links";

    async fn run(self, platform: &Platform) -> Result<()> {
        sqlx::query!("update ticket_links set printout = null where printout is not null and expires_at <= $1", platform.now()).execute(&platform.db).await?;
        Ok(())
    }
}
