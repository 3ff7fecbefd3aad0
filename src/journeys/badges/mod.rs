//! The public badge: a page on which a customer shows others that they are verified.
//!
//! Start with [`view_public_report`]. `redact.rs` decides what the page may show.

mod redact;

pub use redact::*;

use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, types::Json};

use crate::journeys::{entries, sessions::signed_in};
use crate::kernel::ids::{ReportId, SubjectId};
use crate::people::identities::{self, Customer};
use crate::platform::audit::{Action, Entry};
use crate::say;
use crate::verification::records::{ContactInfo, Record, Report, ReportStatus, contacts};
use crate::{Caller, Error, Platform, Privilege, Result};

/// A customer's badge, as they edit it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OwnBadge {
    pub settings: BadgeSettings,
    pub is_published: bool,
    pub url: String,
    /// What each setting would show: the most, the middle and the least that can be chosen.
    pub previews: [PublicReport; 3],
}

async fn stored(conn: &mut PgConnection, customer: &Customer) -> Result<(BadgeSettings, bool)> {
    let row = sqlx::query!(
        r#"select settings as "settings: Json<BadgeSettings>", is_published from badges where customer_id = $1"#,
        customer.id.uuid()
    );
    let row = row.fetch_optional(conn).await?;
    let badge = row.map(|row| (row.settings.0, row.is_published));
    Ok(badge.unwrap_or_default())
}

fn gives_badge(report: &Report) -> bool {
    report.status.is_clearance() && report.recheck_since.is_none()
}

/// The report that a badge rests on. A barred customer has none.
async fn badge_report(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<Option<Report>> {
    if identities::bar_of(conn, customer.id).await?.is_some() {
        return Ok(None);
    }
    let cleared = Report::held_by(conn, platform, customer.id)
        .await?
        .into_iter()
        .filter(gives_badge);
    Ok(cleared.max_by_key(|report| {
        (
            report.status == ReportStatus::Cleared,
            report.details.document.id_number.is_some(),
            report.cleared_at,
        )
    }))
}

/// The contacts on a published badge, where everything reads as verified.
async fn proved_contacts(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<ContactInfo> {
    let proved = contacts::proved(conn, platform, customer).await?;
    Ok(proved.into_iter().collect())
}

pub(crate) async fn is_published(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<Option<bool>> {
    let (_, is_published) = stored(conn, customer).await?;
    Ok(badge_report(conn, platform, customer)
        .await?
        .map(|_| is_published))
}

fn not_verified() -> Error {
    Error::conflict(say!("badge-needs-id"))
}

pub async fn view_own_badge(platform: &Platform, caller: &Caller) -> Result<OwnBadge> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    let mut report = badge_report(&mut tx, platform, &customer)
        .await?
        .ok_or_else(not_verified)?;
    report.details.person.contact = proved_contacts(&mut tx, platform, &customer).await?;
    let (settings, is_published) = stored(&mut tx, &customer).await?;
    tx.rollback().await?;
    let previews = BadgeSettings::LEVELS.map(|level| PublicReport::of(platform, &report, level));
    Ok(OwnBadge {
        settings,
        is_published,
        url: platform.url(&format!("/badge/{}", customer.id)),
        previews,
    })
}

/// `None` withdraws the badge, and keeps its settings for another time.
pub async fn set_badge(
    platform: &Platform,
    caller: &Caller,
    settings: Option<BadgeSettings>,
) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    if settings.is_some() {
        badge_report(&mut tx, platform, &customer)
            .await?
            .ok_or_else(not_verified)?;
    }
    let (kept, _) = stored(&mut tx, &customer).await?;
    sqlx::query!(
        "insert into badges (customer_id, settings, is_published, updated_at) values ($1, $2, $3, $4)
         on conflict (customer_id) do update set settings = $2, is_published = $3, updated_at = $4",
        customer.id.uuid(),
        Json(settings.unwrap_or(kept)) as _,
        settings.is_some(),
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    let action = if settings.is_some() {
        Action::BadgePublished
    } else {
        Action::BadgeWithdrawn
    };
    entries::by_customer(platform, action, customer.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

/// `id` is a customer's or a cleared report's. While the badge is not published, only a member who
/// may see that report gets an answer, with the contacts that the report shows them. Everyone else gets the same
/// 404 as for an unknown id.
pub async fn view_public_report(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
) -> Result<PublicReport> {
    let hidden = || Error::not_found("Report");
    let mut tx = platform.db.begin().await?;
    let owner = sqlx::query!(
        "select i.id, r.id as \"report?\" from identities i
         left join reports r on r.id = coalesce((select report_id from requests where promised_report_id = $1), $1)
         where i.id = coalesce((select customer_id from reports where id = coalesce((select report_id from requests where promised_report_id = $1), $1)), $1)
           and i.deleted_at is null",
        id.uuid()
    );
    let owner = owner.fetch_optional(&mut *tx).await?.ok_or_else(hidden)?;
    // Without the customer's lock, so that visitors cannot hold up their verification.
    let customer = identities::peek(&mut tx, platform, owner.id.into()).await?;
    let mut report = badge_report(&mut tx, platform, &customer)
        .await?
        .ok_or_else(hidden)?;
    if let Some(named) = owner.report {
        report = Report::load(&mut tx, &customer, named.into()).await?;
    }
    let (settings, is_published) = stored(&mut tx, &customer).await?;
    let is_open = is_published || may_see(&mut tx, caller, report.id).await?;
    if !is_open || !gives_badge(&report) {
        return Err(hidden());
    }
    report.details.person.contact = match &caller.member {
        Some(member) if !is_published => contacts::seen_by(&mut tx, member, &report).await?,
        _ => proved_contacts(&mut tx, platform, &customer).await?,
    };
    let entry = match &caller.member {
        Some(member) => Entry::by(member, Action::BadgeViewed, report.id),
        None => entries::by_visitor(platform, Action::BadgeViewed, report.id),
    };
    entry.record(&mut tx, platform).await?;
    tx.commit().await?;
    Ok(PublicReport::of(platform, &report, settings))
}

async fn may_see(conn: &mut PgConnection, caller: &Caller, report: ReportId) -> Result<bool> {
    let Ok(member) = caller.require(Privilege::ViewPublicReport) else {
        return Ok(false);
    };
    let granted = sqlx::query_scalar!(
        "select request_id from access_grants where tenant_id = $1 and report_id = $2 limit 1",
        member.tenant.uuid(),
        report.uuid()
    );
    Ok(member.is_operator || granted.fetch_optional(conn).await?.is_some())
}
