//! Makes a write happen once, however often a caller repeats it under one `Idempotency-Key`.
//!
//! The reply is stored in the transaction of the write, so a crash cannot keep one without the other. A refusal that
//! changed nothing is not stored, and leaves the key free for a corrected call. Start with `begin`.

mod claim;

pub use claim::sweep;
pub(crate) use claim::{CONTENT, Claim, Content, LIFE};

use serde::{Serialize, de::DeserializeOwned};
use sqlx::{Postgres, Transaction};

use crate::platform::crypto::PersonKey;
use crate::{Caller, Platform, Result};

pub(crate) enum Begun<Reply> {
    /// The write was made before, with this reply.
    Replay(Reply),
    Fresh(IdempotentWrite),
}

/// The transaction of a write that has not been made yet.
pub(crate) struct IdempotentWrite {
    pub tx: Transaction<'static, Postgres>,
    claim: Option<Claim>,
}

/// Waits for a concurrent call with the same key. `operation` and `input` tell a repeat from another call.
pub(crate) async fn begin<Reply: DeserializeOwned>(
    platform: &Platform,
    caller: &Caller,
    operation: &str,
    input: &(impl Serialize + Sync),
) -> Result<Begun<Reply>> {
    let (tenant, key) = (caller.member()?.tenant, caller.idempotency_key.as_deref());
    let claim = Claim::of(platform, tenant, key, operation, input)?;
    begin_with(platform, claim).await
}

/// The same, for work that has no caller.
pub(crate) async fn begin_with<Reply: DeserializeOwned>(
    platform: &Platform,
    claim: Option<Claim>,
) -> Result<Begun<Reply>> {
    let mut tx = platform.db.begin().await?;
    if let Some(claim) = &claim {
        claim.lock(&mut tx).await?;
        if let Some(reply) = claim.reply(&mut tx, platform).await? {
            return Ok(Begun::Replay(reply));
        }
    }
    Ok(Begun::Fresh(IdempotentWrite { tx, claim }))
}

impl IdempotentWrite {
    /// `key` is that of the person whom the reply is about.
    pub async fn commit<Reply: Serialize + Sync>(
        mut self,
        platform: &Platform,
        key: &PersonKey,
        reply: Reply,
    ) -> Result<Reply> {
        if let Some(claim) = &self.claim {
            claim
                .store(&mut self.tx, platform, key, Content::Reply, &reply)
                .await?;
        }
        self.tx.commit().await?;
        Ok(reply)
    }
}
