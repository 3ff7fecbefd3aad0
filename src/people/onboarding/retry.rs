//! Calls that need the compliance service, and are made again by a job while it is out of reach.

use std::{collections::BTreeSet, time::Duration};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{correct, refresh};
use crate::kernel::ids::{IdentityId, SubjectId, TenantId};
use crate::people::identities::{Correction, NewIdentity};
use crate::platform::idempotency::{Begun, CONTENT, Claim, Content, LIFE};
use crate::platform::jobs::{self, Job};
use crate::{Actor, Caller, Error, ErrorCode, Member, Platform, Privilege, Result};

const OPERATION: &str = "screened";
const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_mins(5);

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Retryable {
    Create(NewIdentity),
    Correct(IdentityId, Correction),
    Refresh(IdentityId),
}

/// All that it takes to make the call again as its caller.
#[derive(Serialize, Deserialize)]
struct Deferred {
    call: Retryable,
    idempotency_key: Option<String>,
    actor: Actor,
    tenant: TenantId,
    privileges: BTreeSet<Privilege>,
}

impl Retryable {
    /// The reply to an earlier call, so that a repeat does not ask the service again.
    pub async fn recall<Reply: DeserializeOwned>(
        &self,
        platform: &Platform,
        caller: &Caller,
    ) -> Result<Option<Reply>> {
        match Claim::of(platform, caller, OPERATION, self)? {
            Some(claim) => {
                claim
                    .reply(&mut *platform.db.acquire().await?, platform)
                    .await
            }
            None => Ok(None),
        }
    }

    pub async fn begin<Reply: DeserializeOwned>(
        &self,
        platform: &Platform,
        caller: &Caller,
    ) -> Result<Begun<Reply>> {
        crate::platform::idempotency::begin(platform, caller, OPERATION, self).await
    }

    /// Passes `answer` on. If it is the service's outage and the call has a key, a job takes over.
    pub async fn defer_if_unavailable<T>(
        &self,
        platform: &Platform,
        caller: &Caller,
        answer: Result<T>,
    ) -> Result<T> {
        if answer.as_ref().is_err_and(is_outage)
            && let Some(claim) = Claim::of(platform, caller, OPERATION, self)?
        {
            self.defer(platform, caller, claim).await?;
        }
        answer
    }

    async fn defer(&self, platform: &Platform, caller: &Caller, claim: Claim) -> Result<()> {
        let member = caller.member()?;
        let mut tx = platform.db.begin().await?;
        claim.lock(&mut tx).await?;
        if !claim.is_unused(&mut tx, platform).await? {
            return Ok(());
        }
        let deferred = Deferred {
            call: self.clone(),
            idempotency_key: caller.idempotency_key.clone(),
            actor: member.actor,
            tenant: member.tenant,
            privileges: member.privileges.clone(),
        };
        let key = platform
            .keyring
            .tenant_key(&mut tx, member.tenant, platform.now())
            .await?;
        let id = claim
            .store(&mut tx, platform, &key, Content::Deferred, &deferred)
            .await?;
        jobs::enqueue_after(
            &mut tx,
            RetryCall {
                id,
                pause: FIRST_PAUSE,
            },
            FIRST_PAUSE,
        )
        .await?;
        Ok(tx.commit().await?)
    }

    async fn make(self, platform: &Platform, caller: &Caller) -> Result<()> {
        match self {
            Self::Create(input) => super::create_identity(platform, caller, input)
                .await
                .map(drop),
            Self::Correct(id, input) => correct::correct_identity(platform, caller, id, input)
                .await
                .map(drop),
            Self::Refresh(id) => refresh::refresh_compliance(platform, caller, id)
                .await
                .map(drop),
        }
    }
}

fn is_outage(error: &Error) -> bool {
    error.code() == Some(ErrorCode::ComplianceUnavailable)
}

/// Goes on, with growing pauses, until the call is answered or its key lapses.
#[derive(Serialize, Deserialize)]
pub(crate) struct RetryCall {
    id: SubjectId,
    pause: Duration,
}

impl Job for RetryCall {
    const NAME: &'static str = "retry_screened_call";

    async fn run(self, platform: &Platform) -> Result<()> {
        let row = sqlx::query!(
            "select i.content, i.key_id, t.name, t.is_operator from idempotency_keys i join tenants t on t.id = i.tenant_id
             where i.id = $1 and i.is_deferred and i.created_at > $2",
            self.id.uuid(),
            platform.now() - LIFE
        )
        .fetch_optional(&platform.db)
        .await?;
        let Some(row) = row else { return Ok(()) };
        let key = platform
            .keyring
            .load_key(&platform.db, row.key_id.into())
            .await?;
        let deferred: Deferred = key.open(CONTENT, self.id, &row.content)?;
        let caller = Caller {
            idempotency_key: deferred.idempotency_key,
            ..Caller::from(Member {
                actor: deferred.actor,
                name: String::new(),
                tenant: deferred.tenant,
                tenant_name: row.name,
                is_operator: row.is_operator,
                roles: Vec::new(),
                privileges: deferred.privileges,
            })
        };
        match deferred.call.make(platform, &caller).await {
            Ok(()) => Ok(()),
            Err(error) if is_outage(&error) => {
                let pause = (self.pause * 2).min(LONGEST_PAUSE);
                jobs::enqueue_after(
                    &mut *platform.db.acquire().await?,
                    Self { pause, ..self },
                    pause,
                )
                .await
            }
            Err(error) if error.is_ours() => Err(error),
            // The caller's next repeat meets the refusal for itself.
            Err(_) => {
                let refused =
                    sqlx::query!("delete from idempotency_keys where id = $1", self.id.uuid());
                refused.execute(&platform.db).await?;
                Ok(())
            }
        }
    }
}
