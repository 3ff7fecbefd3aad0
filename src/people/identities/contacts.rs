//! What addresses and phones share: both are sealed, changed in place and softly deleted.

use chrono::{DateTime, Utc};
use serde::{Serialize, de::DeserializeOwned};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{AddressView, PhoneView, stored::Identity};
use crate::kernel::ids::{IdentityId, SubjectId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::{Caller, Error, Platform, Privilege, Result};

const DETAILS: &str = "identity_contacts.details";
pub(super) const MOST_OF_A_KIND: usize = 100;

/// An address or a phone.
pub(super) trait Kind: Serialize + DeserializeOwned + Send + Sync {
    type Input: Serialize + Send + Sync;
    /// The `kind` column.
    const NAME: &'static str;
    const LABEL: &'static str;
    /// The audit actions: added, changed, removed.
    const ACTIONS: [Action; 3];

    /// `input` laid over what is stored, if anything is.
    fn checked(platform: &Platform, stored: Option<Self>, input: Self::Input) -> Result<Self>;
}

#[derive(Serialize, serde::Deserialize)]
pub(super) struct Stored<T> {
    pub id: SubjectId,
    pub identity_id: IdentityId,
    pub details: T,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub deleted_at: Option<DateTime<Utc>>,
}

impl<T> Stored<T> {
    pub fn new(identity_id: IdentityId, details: T, now: DateTime<Utc>) -> Self {
        Self {
            id: SubjectId::new(now),
            identity_id,
            details,
            created_at: now,
            updated_at: now,
            deleted_at: None,
        }
    }
}

/// A line that keeps its stored value when absent, and is emptied when blank.
pub(super) fn line(
    faults: &mut Faults,
    field: &str,
    stored: Option<String>,
    given: Option<String>,
) -> Option<String> {
    let text = given.or(stored);
    faults
        .check(validate::optional_line(field, text.as_deref(), 200))
        .flatten()
}

pub(super) fn required_line(
    faults: &mut Faults,
    field: &str,
    stored: Option<String>,
    given: Option<String>,
) -> String {
    let text = given.or(stored).unwrap_or_default();
    faults
        .check(validate::line(field, &text, 200))
        .unwrap_or_default()
}

/// Oldest first.
pub(super) async fn of<T: Kind>(
    conn: &mut PgConnection,
    identity: &Identity,
    with_deleted: bool,
) -> Result<Vec<Stored<T>>> {
    let rows = sqlx::query!(
        "select id, details, created_at, updated_at, deleted_at from identity_contacts
         where identity_id = $1 and kind = $2 and ($3 or deleted_at is null) order by created_at, id",
        identity.id.uuid(),
        T::NAME,
        with_deleted
    )
    .fetch_all(conn)
    .await?;
    rows.into_iter()
        .map(|row| {
            Ok(Stored {
                id: row.id.into(),
                identity_id: identity.id,
                details: identity.key.open(DETAILS, row.id, &row.details)?,
                created_at: row.created_at,
                updated_at: row.updated_at,
                deleted_at: row.deleted_at,
            })
        })
        .collect()
}

pub(super) async fn list<T: Kind>(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    with_deleted: bool,
) -> Result<Vec<Stored<T>>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let mut conn = platform.db.acquire().await?;
    let identity = Identity::read_in(&mut *conn, platform, member.identity_scope(), id).await?;
    of(&mut conn, &identity, with_deleted).await
}

#[derive(Serialize)]
pub(super) enum Change<I> {
    Add(I),
    Update(SubjectId, I),
    Remove(SubjectId),
}

pub(super) fn subject(id: impl Into<Uuid>) -> SubjectId {
    id.into().into()
}

pub(super) async fn change<T: Kind>(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    change: Change<T::Input>,
) -> Result<Stored<T>> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut once = match idempotency::begin(platform, caller, T::NAME, &(id, &change)).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(once) => once,
    };
    let identity = Identity::lock_in(&mut once.tx, platform, member.identity_scope(), id).await?;
    let existing = of::<T>(&mut once.tx, &identity, false).await?;
    let is_full = existing.len() >= MOST_OF_A_KIND;
    let find = |id| {
        existing
            .into_iter()
            .find(|one| one.id == id)
            .ok_or_else(|| Error::not_found(T::LABEL))
    };
    let (now, [added, changed, removed]) = (platform.now(), T::ACTIONS);
    let (action, contact) = match change {
        Change::Add(_) if is_full => {
            return Err(Error::conflict(format!(
                "This identity has {MOST_OF_A_KIND} of these already. Remove one first."
            )));
        }
        Change::Add(input) => {
            let details = T::checked(platform, None, input)?;
            (added, Stored::new(id, details, now))
        }
        Change::Update(id, input) => {
            let stored = find(id)?;
            let details = T::checked(platform, Some(stored.details), input)?;
            (
                changed,
                Stored {
                    details,
                    updated_at: now,
                    ..stored
                },
            )
        }
        Change::Remove(id) => (
            removed,
            Stored {
                updated_at: now,
                deleted_at: Some(now),
                ..find(id)?
            },
        ),
    };
    save(&mut once.tx, &identity, &contact).await?;
    let entry = identity
        .entry(member.actor, action)
        .with_detail(contact.id.to_string());
    entry.record(&mut once.tx, platform).await?;
    once.commit(platform, &identity.key, contact).await
}

pub(super) async fn save<T: Kind>(
    conn: &mut PgConnection,
    identity: &Identity,
    contact: &Stored<T>,
) -> Result<()> {
    sqlx::query!(
        "insert into identity_contacts (id, identity_id, kind, details, created_at, updated_at)
         values ($1, $2, $3, $4, $5, $5)
         on conflict (id) do update set details = $4, updated_at = $5, deleted_at = $6",
        contact.id.uuid(),
        identity.id.uuid(),
        T::NAME,
        identity.key.seal(DETAILS, contact.id, &contact.details)?,
        contact.updated_at,
        contact.deleted_at
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Those that have not been removed.
pub(crate) async fn addresses_and_phones(
    conn: &mut PgConnection,
    identity: &Identity,
) -> Result<(Vec<AddressView>, Vec<PhoneView>)> {
    let addresses = of(conn, identity, false)
        .await?
        .into_iter()
        .map(AddressView::from);
    let phones = of(conn, identity, false)
        .await?
        .into_iter()
        .map(PhoneView::from);
    Ok((addresses.collect(), phones.collect()))
}
