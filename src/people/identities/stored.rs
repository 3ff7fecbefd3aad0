//! An identity in the database: loading, locking and saving.

pub use super::details::{DETAILS, IdentityDetails};

use chrono::{DateTime, Utc};
use sqlx::{PgConnection, PgExecutor};
use uuid::Uuid;

use super::{
    ChangedBy, IdentityReceipt, IdentityStatus, IdentityType, Phone, contacts, open_details,
    phone_terms,
};
use crate::kernel::contact::{Contact, canonical_email};
use crate::kernel::error::violated_constraint;
use crate::kernel::ids::{IdentityId, TenantId};
use crate::people::events::{self, Event};
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::PersonKey;
use crate::{Actor, Error, ErrorCode, Platform, Result, TenantScope};

pub(crate) const CONTACT: &str = "identities.contact";

/// The same for every spelling of an address, since stored records keep the spelling that they were made with.
pub fn contact_digest(platform: &Platform, contact: &str) -> Vec<u8> {
    platform.keyring.digest(CONTACT, &canonical_email(contact))
}

pub struct Identity {
    pub id: IdentityId,
    pub tenant: TenantId,
    pub key: PersonKey,
    pub kind: IdentityType,
    pub status: IdentityStatus,
    pub last_changed_by: ChangedBy,
    pub details: IdentityDetails,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub screened_at: Option<DateTime<Utc>>,
}

impl Identity {
    /// A pending identity with a key of its own. It is not stored until [`Self::insert`].
    pub async fn new(
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: TenantId,
        kind: IdentityType,
        details: IdentityDetails,
    ) -> Result<Self> {
        let now = platform.now();
        Ok(Self {
            id: IdentityId::new(now),
            tenant,
            key: platform.keyring.create_key(conn, now).await?,
            kind,
            status: IdentityStatus::Pending,
            last_changed_by: ChangedBy::Screening,
            details,
            created_at: now,
            updated_at: now,
            screened_at: None,
        })
    }

    /// `false` if the tenant already has someone with this contact.
    pub async fn insert(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        contact: Option<&Contact>,
        temporary_code: Option<&str>,
    ) -> Result<bool> {
        let inserted = sqlx::query!(
            "insert into identities (id, tenant_id, key_id, contact_digest, temporary_code, kind, details,
                                     search, created_at, updated_at, imported_until)
             values ($1, $2, $3, $4, $5, $6, $7, array_to_tsvector($8), $9, $9, case when $10 then coalesce($11::timestamptz, 'infinity') end)
             on conflict on constraint identities_contact_unique do nothing",
            self.id.uuid(),
            self.tenant.uuid(),
            self.key.id.uuid(),
            contact.map(|contact| contact_digest(platform, contact.as_str())),
            temporary_code,
            self.kind.as_str(),
            self.key.seal(DETAILS, self.id, &self.details)?,
            &self.details.search_terms(platform),
            self.created_at,
            self.details.imported.is_some(),
            self.imported_until(platform)
        )
        .execute(conn)
        .await?;
        Ok(inserted.rows_affected() == 1)
    }

    /// Refuses one that is out of `scope`, or deleted.
    pub async fn read_in(
        db: impl PgExecutor<'_>,
        platform: &Platform,
        scope: TenantScope,
        id: IdentityId,
    ) -> Result<Self> {
        let found = Self::read(db, platform, scope, &[id.uuid()]).await?;
        found.into_iter().next().ok_or_else(not_found)
    }

    /// Like [`Self::read_in`], after taking the lock that every change to a person takes first.
    pub async fn lock_in(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: IdentityId,
    ) -> Result<Self> {
        let found = Self::lock(conn, platform, scope, id).await?;
        found.ok_or_else(not_found)
    }

    pub async fn lock(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: IdentityId,
    ) -> Result<Option<Self>> {
        sqlx::query!(
            "select from identities where id = $1 and ($2::uuid is null or tenant_id = $2) for no key update",
            id.uuid(), scope.tenant())
        .execute(&mut *conn)
        .await?;
        Ok(Self::read(conn, platform, scope, &[id.uuid()]).await?.pop())
    }

    /// A customer is an identity of the operator's tenant.
    pub async fn lock_customer(
        conn: &mut PgConnection,
        platform: &Platform,
        id: IdentityId,
    ) -> Result<Option<Self>> {
        Self::lock(conn, platform, TenantScope::only(platform.operator), id).await
    }

    /// Those of `ids` that are not deleted, in no order.
    pub async fn read(
        db: impl PgExecutor<'_>,
        platform: &Platform,
        scope: TenantScope,
        ids: &[Uuid],
    ) -> Result<Vec<Self>> {
        let rows = sqlx::query!(
            "select i.id, i.tenant_id, wrapped_key(i.key_id) as key, i.kind, i.status, i.moved_by_person, i.details,
                    i.created_at, i.updated_at, i.screened_at
             from identities i
             where i.id = any((select $1::uuid[])::uuid[]) and coalesce(i.tenant_id = (select $2::uuid), true) and i.deleted_at is null",
            ids, scope.tenant())
        .fetch_all(db)
        .await?;
        let mut identities = Vec::with_capacity(rows.len());
        for row in rows {
            let key = platform.keyring.open_key(&row.key)?;
            identities.push(Self {
                id: row.id.into(),
                tenant: row.tenant_id.into(),
                kind: row.kind.parse()?,
                status: row.status.parse()?,
                last_changed_by: match row.moved_by_person {
                    true => ChangedBy::Person,
                    false => ChangedBy::Screening,
                },
                details: open_details(&key, row.id, row.details.as_deref())?,
                key,
                created_at: row.created_at,
                updated_at: row.updated_at,
                screened_at: row.screened_at,
            });
        }
        Ok(identities)
    }

    pub async fn save_details(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<()> {
        self.updated_at = platform.now();
        let terms = self.search_terms(conn, platform).await?;
        sqlx::query!(
            "update identities set details = $2, search = array_to_tsvector($3), updated_at = $4,
                                   imported_until = case when $5 then coalesce($6::timestamptz, 'infinity') end
             where id = $1",
            self.id.uuid(),
            self.key.seal(DETAILS, self.id, &self.details)?,
            &terms,
            self.updated_at,
            self.details.imported.is_some(),
            self.imported_until(platform)
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    fn imported_until(&self, platform: &Platform) -> Option<DateTime<Utc>> {
        self.details.imported.as_ref()?.lapses_at(platform)
    }

    async fn search_terms(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Vec<String>> {
        let phones = contacts::of::<Phone>(conn, self, false).await?;
        let phones = phone_terms(platform, phones.iter().map(|phone| &phone.details));
        Ok([self.details.search_terms(platform), phones].concat())
    }

    /// After a change to its phones.
    pub(super) async fn index_again(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<()> {
        let terms = self.search_terms(conn, platform).await?;
        sqlx::query!(
            "update identities set search = array_to_tsvector($2) where id = $1",
            self.id.uuid(),
            &terms
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub async fn claim_email(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        email: &str,
    ) -> Result<()> {
        sqlx::query!(
            "update identities set contact_digest = $2 where id = $1",
            self.id.uuid(),
            contact_digest(platform, email)
        )
        .execute(conn)
        .await
        .map_err(|error| match violated_constraint(&error) {
            Some("identities_contact_unique") => email_taken(),
            _ => error.into(),
        })?;
        Ok(())
    }

    /// The audit entry goes in the log of the identity's tenant, so that the tenant sees what staff did.
    pub fn entry(&self, by: Actor, action: Action) -> Entry {
        Entry::new(self.tenant, by, action, self.id)
    }

    pub async fn audit(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
        action: Action,
    ) -> Result<()> {
        self.entry(by, action).record(conn, platform).await
    }

    /// Adds an event about this person to their tenant's feed. `conversation` groups the events that
    /// belong together, such as those of one factor.
    pub async fn record_event(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        conversation: impl Into<Uuid>,
        event: Event,
    ) -> Result<()> {
        let context = events::Context {
            tenant: self.tenant,
            conversation: conversation.into(),
            contact: Some(self.id),
        };
        events::record(conn, platform, context, event).await
    }

    pub fn receipt(&self) -> IdentityReceipt {
        IdentityReceipt {
            identity_id: self.id,
            status: self.status,
            created_at: self.created_at,
            updated_at: self.updated_at,
            metadata: self.details.metadata.clone(),
        }
    }
}

pub fn email_taken() -> Error {
    ErrorCode::IdentityExists.because("Another identity already has this email address.")
}

fn not_found() -> Error {
    Error::not_found("Identity")
}
