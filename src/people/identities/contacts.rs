//! What addresses and phones share: both are encrypted, changed in place and soft-deleted.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{AddressView, Phone, PhoneView, PostalAddress, stored::Identity};
use crate::kernel::ids::{IdentityId, SubjectId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::{Caller, Error, Platform, Privilege, Result};

pub(crate) const DETAILS: &str = "identity_contacts.details";
pub(super) const MOST_OF_A_KIND: usize = 100;

/// An address or a phone.
pub(super) trait ContactKind: Serialize + DeserializeOwned + Send + Sync {
    type Input: Serialize + Send + Sync;
    type View: From<Stored<Self>>;
    /// The `kind` column.
    const NAME: &'static str;
    const LABEL: &'static str;
    /// The audit actions: added, changed, removed.
    const ACTIONS: [Action; 3];

    /// Applies `input` to the stored value, if there is one, and validates the result.
    fn checked(platform: &Platform, stored: Option<Self>, input: Self::Input) -> Result<Self>;
}

#[derive(Serialize, Deserialize)]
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

pub(super) fn line(faults: &mut Faults, field: &str, text: Option<String>) -> Option<String> {
    let checked = validate::optional_line(field, text.as_deref(), 200);
    faults.check(checked).flatten()
}

pub(super) fn required_line(faults: &mut Faults, field: &str, text: Option<String>) -> String {
    let checked = validate::line(field, &text.unwrap_or_default(), 200);
    faults.check(checked).unwrap_or_default()
}

fn views<T: ContactKind>(stored: Vec<Stored<T>>) -> Vec<T::View> {
    stored.into_iter().map(Into::into).collect()
}

/// Oldest first.
pub(super) async fn of<T: ContactKind>(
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

pub(super) async fn list<T: ContactKind>(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    with_deleted: bool,
) -> Result<Vec<T::View>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let mut conn = platform.db.acquire().await?;
    let identity = Identity::read_in(&mut *conn, platform, member.identity_scope(), id).await?;
    of::<T>(&mut conn, &identity, with_deleted).await.map(views)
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

pub(super) async fn change<T: ContactKind>(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    change: Change<T::Input>,
) -> Result<T::View> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut write = match idempotency::begin(platform, caller, T::NAME, &(id, &change)).await? {
        Begun::<Stored<T>>::Replay(reply) => return Ok(reply.into()),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let identity = Identity::lock_in(conn, platform, member.identity_scope(), id).await?;
    let existing = of::<T>(conn, &identity, false).await?;
    let is_full = existing.len() >= MOST_OF_A_KIND;
    let find = |id| {
        let found = existing.into_iter().find(|one| one.id == id);
        found.ok_or_else(|| Error::not_found(T::LABEL))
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
            let mut stored = find(id)?;
            stored.details = T::checked(platform, Some(stored.details), input)?;
            stored.updated_at = now;
            (changed, stored)
        }
        Change::Remove(id) => {
            let mut stored = find(id)?;
            (stored.updated_at, stored.deleted_at) = (now, Some(now));
            (removed, stored)
        }
    };
    save(conn, &identity, &contact).await?;
    identity.index_again(conn, platform).await?;
    let entry = identity
        .entry(member.actor, action)
        .with_detail(contact.id.to_string());
    entry.record(conn, platform).await?;
    Ok(write.commit(platform, &identity.key, contact).await?.into())
}

pub(super) async fn save<T: ContactKind>(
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
    let addresses = of::<PostalAddress>(conn, identity, false).await?;
    let phones = of::<Phone>(conn, identity, false).await?;
    Ok((views(addresses), views(phones)))
}
