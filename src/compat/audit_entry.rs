//! An audit entry whose action is any text.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::ids::TenantId;
use crate::platform::audit::{self, Action};
use crate::{Actor, Member, Platform, Result};

pub struct Entry {
    pub tenant: TenantId,
    pub actor: Actor,
    pub action: &'static str,
    pub subject: Uuid,
    pub detail: Option<String>,
}

impl Entry {
    pub fn new(
        tenant: TenantId,
        actor: Actor,
        action: &'static str,
        subject: impl Into<Uuid>,
    ) -> Self {
        Self {
            tenant,
            actor,
            action,
            subject: subject.into(),
            detail: None,
        }
    }

    pub fn by(member: &Member, action: &'static str, subject: impl Into<Uuid>) -> Self {
        Self::new(member.tenant, member.actor, action, subject)
    }

    pub fn with_detail(mut self, detail: impl Into<String>) -> Self {
        self.detail = Some(detail.into()).filter(|detail| !detail.is_empty());
        self
    }
}

pub async fn record(conn: &mut PgConnection, platform: &Platform, entry: Entry) -> Result<()> {
    let action = Action::Foreign(entry.action);
    let typed = audit::Entry::new(entry.tenant, entry.actor, action, entry.subject);
    typed
        .with_detail(entry.detail.unwrap_or_default())
        .record(conn, platform)
        .await
}
