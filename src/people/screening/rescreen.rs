//! Screening in the background: after a clearance, after a list update, and periodically.

use std::{
    collections::{HashMap, hash_map::Entry},
    time::Duration,
};

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    EntryKind, Party, Screener, Trigger, apply,
    consult::{Answer, consult},
    hits,
};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::{IdentityId, TenantId};
use crate::people::identities::{
    Biography, ChangedBy, IdentityDocument, IdentityStatus, IdentityType, as_requested,
    stored::{Identity, IdentityDetails},
};
use crate::platform::installation::Change;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::sweep;
use crate::{Error, Platform, Result, TenantScope};

const BATCH: i64 = 500;
const SWEEP: &str = "screening";
/// A screening that had read the old list may commit after the sweep has passed. None lasts this long.
const STRAGGLERS: Duration = Duration::from_mins(1);

/// Screens a customer whose document was cleared, or a party of a company.
#[derive(Serialize, Deserialize)]
pub(crate) struct ScreenOne {
    id: IdentityId,
}

impl ScreenOne {
    pub fn of(id: IdentityId) -> Self {
        Self { id }
    }
}

impl Job for ScreenOne {
    const NAME: &'static str = "screen_identity";

    fn place(&self) -> Place {
        Place::of(JobClass::Screening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let ids = [self.id.uuid()];
        for identity in Identity::read(&platform.db, platform, self.scope(), &ids).await? {
            screen(platform, &identity, Trigger::Clearance).await?;
        }
        Ok(())
    }
}

async fn screen(platform: &Platform, seen: &Identity, trigger: Trigger) -> Result<()> {
    let finding = consult(platform, seen.tenant, Party::of(&seen.details)).await?;
    if trigger != Trigger::Clearance && matches!(finding.answer, Answer::NoLists) {
        // All that can have changed is that the hits of the last list lapse.
        let known = hits::known(&platform.db, &[seen.id.uuid()]).await?;
        if !hits::would_change(platform, seen, &known, &[]) {
            return Ok(());
        }
    }
    let mut tx = platform.db.begin().await?;
    let scope = TenantScope::only(seen.tenant);
    if let Some(mut identity) = Identity::lock(&mut tx, platform, scope, seen.id).await? {
        apply(&mut tx, platform, &mut identity, finding, trigger).await?;
    }
    Ok(tx.commit().await?)
}

/// One batch of a sweep over everyone who has been screened before. It queues the next batch, so a
/// sweep takes bounded memory and goes on where a crash stopped it.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Rescreen {
    is_periodic: bool,
    tenant: Option<TenantId>,
    screened_since: Option<DateTime<Utc>>,
    screened_before: Option<DateTime<Utc>>,
    after: Option<IdentityId>,
}

/// Call it in the transaction that changes one of `tenant`'s lists.
pub(crate) async fn lists_changed(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
) -> Result<()> {
    let everyone = Rescreen {
        tenant: (tenant != platform.operator).then_some(tenant),
        ..Rescreen::default()
    };
    jobs::enqueue(conn, everyone).await?;
    let change = Change::WatchlistChanged(everyone.tenant);
    platform.announce(conn, change).await?;
    let stragglers = Rescreen {
        screened_since: Some(platform.now() - STRAGGLERS),
        ..everyone
    };
    jobs::enqueue_after(conn, stragglers, STRAGGLERS).await
}

/// Queues the screening of all whose last one is older than the installation allows.
pub async fn start_periodic_refresh(platform: &Platform) -> Result<()> {
    let period = TimeDelta::days(platform.settings.rescreen_days.into());
    let due = Rescreen {
        is_periodic: true,
        screened_before: Some(platform.now() - period),
        ..Rescreen::default()
    };
    jobs::enqueue(&mut *platform.db.acquire().await?, due).await
}

impl Job for Rescreen {
    const NAME: &'static str = "rescreen";

    fn place(&self) -> Place {
        Place::of(JobClass::Rescreening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        if !self.is_periodic && platform.settings.compliance_service.is_some() {
            return Ok(());
        }
        let ids = sqlx::query_scalar!(
            "select id from identities
             where id > $1 and deleted_at is null and screened_at is not null
               and (status <> 'DENIED' or not $6 and id in (select identity_id from screening_hits where status = 'open'))
               and ($2::uuid is null or tenant_id = $2) and tenant_id not in (select id from tenants where closed_at is not null)
               and ($3::timestamptz is null or screened_at >= $3)
               and ($4::timestamptz is null or screened_at < $4)
             order by id limit $5",
            self.after.map_or(Uuid::nil(), IdentityId::uuid),
            self.tenant.map(TenantId::uuid),
            self.screened_since,
            self.screened_before,
            BATCH,
            self.is_periodic
        )
        .fetch_all(&platform.db)
        .await?;
        let batch = read_undamaged(platform, self.scope(), &ids).await?;
        let (due, trigger) = if self.is_periodic {
            (batch, Trigger::Periodic)
        } else {
            (affected(platform, batch).await?, Trigger::ListUpdate)
        };
        for identity in &due {
            let screened = screen(platform, identity, trigger).await;
            sweep::unless_damaged(platform, SWEEP, identity.id, screened).await?;
        }
        if let Some(&last) = ids.get(BATCH as usize - 1) {
            let next = Self {
                after: Some(last.into()),
                ..self
            };
            jobs::enqueue(&mut *platform.db.acquire().await?, next).await?;
        }
        Ok(())
    }
}

async fn read_undamaged(
    platform: &Platform,
    scope: TenantScope,
    ids: &[Uuid],
) -> Result<Vec<Identity>> {
    if let Ok(batch) = Identity::read(&platform.db, platform, scope, ids).await {
        return Ok(batch);
    }
    let mut batch = Vec::new();
    for &id in ids {
        let one = Identity::read(&platform.db, platform, scope, &[id]).await;
        let undamaged = sweep::unless_damaged(platform, SWEEP, id, one).await?;
        batch.extend(undamaged.unwrap_or_default());
    }
    Ok(batch)
}

/// Those whose matches differ from their hits, and those whom screening holds in review, perhaps
/// for want of a list. Nothing is locked or written for anyone else.
async fn affected(platform: &Platform, batch: Vec<Identity>) -> Result<Vec<Identity>> {
    let mut screeners = HashMap::new();
    for identity in &batch {
        if let Entry::Vacant(place) = screeners.entry(identity.tenant) {
            place.insert(Screener::of(platform, identity.tenant).await?);
        }
    }
    let ids: Vec<_> = batch.iter().map(|identity| identity.id.uuid()).collect();
    let known = hits::known(&platform.db, &ids).await?;
    let platform = platform.clone();
    let is_affected = move |identity: &Identity| {
        let found = screeners[&identity.tenant].search(&Party::of(&identity.details));
        (identity.status, identity.last_changed_by)
            == (IdentityStatus::InReview, ChangedBy::Screening)
            || hits::would_change(&platform, identity, &known, &found)
    };
    let sift = move || batch.into_iter().filter(is_affected).collect();
    tokio::task::spawn_blocking(sift)
        .await
        .map_err(Error::internal)
}

/// The name, birth date, number and nationality of a cleared document become the customer's own, and a job screens them as
/// such. That also catches a list that changed during the decision.
pub(crate) async fn record_clearance(
    conn: &mut PgConnection,
    platform: &Platform,
    id: IdentityId,
    read: &Biography,
    document: IdentityDocument,
) -> Result<()> {
    let Some(mut identity) = Identity::lock_customer(conn, platform, id).await? else {
        return Ok(());
    };
    identity.details = IdentityDetails {
        first_name: read.first_name.clone(),
        middle_name: read.middle_name.clone(),
        last_name: read.last_name.clone(),
        date_of_birth: read.date_of_birth.or(identity.details.date_of_birth),
        document: identity.details.document.joined(document),
        ..identity.details
    };
    let (set_at, now) = (&mut identity.details.set_at, Some(platform.now()));
    (set_at.first_name, set_at.middle_name, set_at.last_name) = (now, now, now);
    set_at.date_of_birth = read.date_of_birth.and(now).or(set_at.date_of_birth);
    identity.save_details(conn, platform).await?;
    jobs::enqueue(conn, ScreenOne { id }).await
}

/// Gives a company, or a party behind one, an identity of the operator's. Once [`ScreenOne`] has screened it, every
/// list update does. Like a customer's document, its name alone denies nobody.
pub(crate) async fn start_watching(
    conn: &mut PgConnection,
    platform: &Platform,
    party: Party,
) -> Result<IdentityId> {
    let mut details = as_requested(&party.subject.name, None);
    let mut kind = IdentityType::Individual;
    if party.kind == EntryKind::Organisation {
        (
            details.first_name,
            details.last_name,
            details.is_organisation,
        ) = (Some(party.subject.name), None, true);
        kind = IdentityType::Company;
    }
    (details.date_of_birth, details.document) = (party.subject.date_of_birth, party.document);
    let identity = Identity::new(conn, platform, platform.operator, kind, details).await?;
    identity.insert(conn, platform, None, None).await?;
    Ok(identity.id)
}

/// Their hits stay, and no list update reaches them any more.
pub(crate) async fn stop_watching(conn: &mut PgConnection, ids: &[Uuid]) -> Result<()> {
    sqlx::query!(
        "update identities set screened_at = null where id = any($1) and screened_at is not null",
        ids
    )
    .execute(conn)
    .await?;
    Ok(())
}
