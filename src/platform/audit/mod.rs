//! The audit log, which records every write and every view of a report.
//!
//! Start with `Entry`, which an operation writes in its own transaction. `chain.rs` later links the entries by keyed
//! hashes, and `verify.rs` uses those to detect tampering.

mod action;
pub(crate) mod chain;
mod names;
mod stale;
mod verify;

pub(crate) use action::Action;
pub use chain::extend_chain;
pub(crate) use names::{USER_PROFILE, actor_names, kind_of};
pub(crate) use stale::refuse_if_stale;
pub(crate) use verify::checkpoint;
pub use verify::{Verification, verify_audit, verify_chain};

use sqlx::{PgConnection, PgTransaction};
use uuid::Uuid;

use crate::kernel::ids::{AuditId, TenantId, UserId};
use crate::{Actor, Member, Platform, Result};

/// One thing that happened. It holds ids and fixed words, never personal data.
pub(crate) struct Entry {
    /// Whose log the entry stands in. The operator reads all logs.
    pub tenant: TenantId,
    pub actor: Actor,
    pub action: Action,
    pub subject: Uuid,
    pub detail: Option<String>,
}

impl Entry {
    pub fn new(tenant: TenantId, actor: Actor, action: Action, subject: impl Into<Uuid>) -> Self {
        Self {
            tenant,
            actor,
            action,
            subject: subject.into(),
            detail: None,
        }
    }

    /// An entry in the member's own tenant.
    pub fn by(member: &Member, action: Action, subject: impl Into<Uuid>) -> Self {
        Self::new(member.tenant, member.actor, action, subject)
    }

    /// An entry for what a user did to their own account.
    pub fn by_user(tenant: TenantId, user: UserId, action: Action) -> Self {
        Self::new(tenant, Actor::User(user), action, user)
    }

    /// An entry in the operator's log, for what a job or a command did.
    pub fn by_system(platform: &Platform, action: Action, subject: impl Into<Uuid>) -> Self {
        Self::new(platform.operator, Actor::System, action, subject)
    }

    pub fn with_detail(mut self, detail: impl Into<String>) -> Self {
        self.detail = Some(detail.into()).filter(|detail| !detail.is_empty());
        self
    }

    /// Writes the entry in the transaction of the change that it records.
    pub async fn record(self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        refuse_if_stale(conn, platform, self.actor, self.action, self.subject).await?;
        let now = platform.now();
        let (actor_kind, actor_id) = self.actor.to_columns();
        let stored = chain::Stored {
            id: AuditId::new(now).uuid(),
            tenant_id: self.tenant.uuid(),
            actor_kind: actor_kind.into(),
            actor_id,
            action: self.action.as_str().into(),
            subject_id: self.subject,
            detail: self.detail,
            created_at: now,
            mac: None,
        };
        sqlx::query!(
            "with waiting as (insert into audit_unchained (entry_id, created_at) values ($1, $8))
         insert into audit_entries (id, tenant_id, actor_kind, actor_id, action, subject_id, detail, created_at, mac)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
            stored.id,
            stored.tenant_id,
            stored.actor_kind,
            stored.actor_id,
            stored.action,
            stored.subject_id,
            stored.detail,
            stored.created_at,
            stored.digest(&platform.keyring)
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    /// Writes the entry as the last step of `tx`, and commits both.
    pub async fn commit(self, mut tx: PgTransaction<'_>, platform: &Platform) -> Result<()> {
        self.record(&mut tx, platform).await?;
        Ok(tx.commit().await?)
    }
}

/// `user.roles_changed` reads "User roles changed".
pub fn in_words(action: &str) -> String {
    let words = action
        .replace("api_key", "API key")
        .replace("trn", "TRN")
        .replace(['.', '_'], " ");
    let mut letters = words.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::in_words;

    #[test]
    fn actions_read_as_sentences() {
        assert_eq!(in_words("user.roles_changed"), "User roles changed");
        assert_eq!(in_words("api_key.revoked"), "API key revoked");
    }
}
