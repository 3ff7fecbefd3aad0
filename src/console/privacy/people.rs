//! All the identities that are one person.

use sqlx::PgConnection;
use uuid::Uuid;

use super::unconfirmed;
use crate::kernel::ids::IdentityId;
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::PersonKey;
use crate::{Actor, Error, Member, Platform, Result};

pub(super) struct Person {
    /// The tenant of the identity that was named. The others are always the same tenant's.
    pub tenant: Uuid,
    /// Those not yet erased, in the order of their ids.
    pub ids: Vec<Uuid>,
    pub keys: Vec<PersonKey>,
    /// Those of `ids` that were made in the person's name, but that staff have not found to be them.
    pub unconfirmed: Vec<Uuid>,
}

impl Person {
    /// The named identity, deleted or not, those that a merge or a recovery found to be the same, and those that were
    /// made in their name. They are locked until the transaction ends.
    pub async fn lock(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: IdentityId,
    ) -> Result<Self> {
        let tenant = sqlx::query_scalar!(
            "select tenant_id from identities where id = $1 and ($2::uuid is null or tenant_id = $2)",
            id.uuid(),
            member.identity_scope().tenant()
        );
        let tenant = tenant.fetch_optional(&mut *conn).await?;
        let tenant = tenant.ok_or_else(|| Error::not_found("Identity"))?;
        // A merge may add someone while we wait for the locks, so look again until nothing changes.
        let mut locked = Vec::new();
        loop {
            let confirmed = confirmed(conn, id).await?;
            let mut linked = unconfirmed::claimants(conn, &confirmed).await?;
            linked.extend(unconfirmed::namesakes(conn, platform, &confirmed).await?);
            linked.extend(&confirmed);
            linked.sort();
            let mut person = Self::lock_only(conn, platform, tenant, &linked).await?;
            let others = person.ids.iter().filter(|id| !confirmed.contains(id));
            person.unconfirmed = others.copied().collect();
            if std::mem::replace(&mut locked, linked) == locked {
                return Ok(person);
            }
        }
    }

    pub async fn lock_only(
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: Uuid,
        ids: &[Uuid],
    ) -> Result<Self> {
        let rows = sqlx::query!(
            "select id, key_id from identities where id = any($1) and erased_at is null order by id for no key update",
            ids
        );
        let (mut ids, mut keys) = (Vec::new(), Vec::new());
        for row in rows.fetch_all(&mut *conn).await? {
            ids.push(row.id);
            let key = platform.keyring.load_key(&mut *conn, row.key_id.into());
            keys.push(key.await?);
        }
        Ok(Self {
            tenant,
            ids,
            keys,
            unconfirmed: Vec::new(),
        })
    }

    pub fn entry(&self, by: Actor, action: Action, id: IdentityId) -> Entry {
        Entry::new(self.tenant.into(), by, action, id)
    }

    pub fn key_ids(&self) -> Vec<Uuid> {
        self.keys.iter().map(|key| key.id.uuid()).collect()
    }
}

/// `id`, and the identities that staff have found to be the same person.
async fn confirmed(conn: &mut PgConnection, id: IdentityId) -> Result<Vec<Uuid>> {
    let ids = sqlx::query_scalar!(
        r#"with recursive pairs as not materialized (
             select r.customer_id as one, p.customer_id as other from reports r join reports p on p.id = r.merged_into
             union all select from_id, to_id from passed_reports
             union all select pending_id, original_id from recovery_cases
                       where original_id is not null and resolution in ('same_user', 'new_device_verified')
           ), person (id) as (
             select $1::uuid
             union
             select next.id from person, lateral (select other as id from pairs where one = person.id
                                                  union all select one from pairs where other = person.id) next)
           select id as "id!" from person"#,
        id.uuid()
    );
    Ok(ids.fetch_all(conn).await?)
}
