//! Tells a tenant when a verification that it imported lapses.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::caller::Unattended;
use crate::kernel::ids::{IdentityId, prefixed};
use crate::people::identities::{ImportedVerification, REFERENCE_KEY, stored::Identity};
use crate::platform::audit::Action;
use crate::platform::jobs::Job;
use crate::platform::sweep;
use crate::platform::webhooks::{self, Heading, WebhookEvent};
use crate::{Actor, Platform, Result};

/// The body of the webhook for an imported verification that has lapsed.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ImportLapsed {
    /// Always `identity.import_lapsed`.
    pub event: &'static str,
    pub occurred_at: DateTime<Utc>,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    /// Your own id for the person, if the file had one.
    pub reference: Option<String>,
    pub imported_verification: ImportedVerification,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct AnnounceLapsedImports {}

impl Job for AnnounceLapsedImports {
    const NAME: &'static str = "announce_lapsed_imports";

    async fn run(self, platform: &Platform) -> Result<()> {
        announce_lapsed_imports(platform).await
    }
}

/// Sends the webhook and writes the audit entry, once for each lapse. The customer is sent nothing.
pub async fn announce_lapsed_imports(platform: &Platform) -> Result<()> {
    let lapsed = sqlx::query_scalar!(
        "select id from identities
         where imported_until <= $1 and imported_until > created_at and lapse_announced_for is distinct from imported_until",
        platform.now()
    );
    for id in lapsed.fetch_all(&platform.db).await? {
        let announced = announce(platform, id.into()).await;
        sweep::unless_damaged(platform, "lapsed imports", id, announced).await?;
    }
    Ok(())
}

/// Does nothing if the verification was renewed, deleted or announced since the sweep began.
async fn announce(platform: &Platform, id: IdentityId) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let marked = sqlx::query!(
        "update identities set lapse_announced_for = imported_until
         where id = $1 and imported_until <= $2 and lapse_announced_for is distinct from imported_until",
        id.uuid(),
        platform.now()
    );
    if marked.execute(&mut *tx).await?.rows_affected() == 0 {
        return Ok(());
    }
    let scope = AnnounceLapsedImports {}.scope();
    let identity = Identity::read_in(&mut *tx, platform, scope, id).await?;
    let Some(verification) = identity.details.imported.clone() else {
        return Ok(());
    };
    let heading = Heading {
        event: WebhookEvent::ImportLapsed,
        request: None,
        identity: Some(id),
    };
    let body = ImportLapsed {
        event: heading.event.as_str(),
        occurred_at: platform.now(),
        identity_id: id,
        reference: identity.details.metadata.get(REFERENCE_KEY).cloned(),
        imported_verification: verification,
    };
    webhooks::publish(
        &mut tx,
        platform,
        identity.tenant,
        &identity.key,
        heading,
        &body,
    )
    .await?;
    let entry = identity.entry(Actor::System, Action::IdentityImportLapsed);
    entry.commit(tx, platform).await
}
