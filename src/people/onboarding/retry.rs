//! Calls that need the compliance service, and are made again by a job while it is out of reach.

use std::{collections::BTreeSet, time::Duration};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{correct::correct, create::create, refresh::refresh};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::{IdentityId, SubjectId, TenantId};
use crate::people::identities::{Correction, NewIdentity, stored::Identity};
use crate::platform::idempotency::{self, Begun, CONTENT, Claim, Content, LIFE};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::tenancy::accounts;
use crate::{Actor, Caller, Error, ErrorCode, Platform, Privilege, Result, TenantScope};

const OPERATION: &str = "screened";
const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_mins(5);

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Retryable {
    Create(NewIdentity),
    Correct(IdentityId, Correction),
    Refresh(IdentityId),
}

/// Whom a call is made for. It is stored with a deferred call, which a job then makes in the same name.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Sender {
    pub actor: Actor,
    pub tenant: TenantId,
    idempotency_key: Option<String>,
    privileges: BTreeSet<Privilege>,
    /// A call that was deferred without this time counts as older than any other.
    #[serde(default)]
    sent_at: DateTime<Utc>,
}

#[derive(Serialize, Deserialize)]
struct Deferred {
    call: Retryable,
    #[serde(flatten)]
    sender: Sender,
}

impl Sender {
    /// Refuses a caller without the privilege. Also gives the identities that the caller may reach.
    pub fn of(
        platform: &Platform,
        caller: &Caller,
        privilege: Privilege,
    ) -> Result<(Self, TenantScope)> {
        let member = caller.require(privilege)?;
        let sender = Self {
            actor: member.actor,
            tenant: member.tenant,
            idempotency_key: caller.idempotency_key.clone(),
            privileges: member.privileges.clone(),
            sent_at: platform.now(),
        };
        Ok((sender, member.identity_scope()))
    }
}

impl Retryable {
    fn claim(&self, platform: &Platform, sender: &Sender) -> Result<Option<Claim>> {
        let key = sender.idempotency_key.as_deref();
        Claim::of(platform, sender.tenant, key, OPERATION, self)
    }

    /// The reply to an earlier call, so that a repeat does not ask the service again.
    pub(super) async fn recall<Reply: DeserializeOwned>(
        &self,
        platform: &Platform,
        sender: &Sender,
    ) -> Result<Option<Reply>> {
        let Some(claim) = self.claim(platform, sender)? else {
            return Ok(None);
        };
        let conn = &mut *platform.db.acquire().await?;
        claim.reply(conn, platform).await
    }

    /// When the call was first sent, if this is the repeat of a deferred one, by the job or by its caller.
    pub(super) async fn deferred_since(
        &self,
        platform: &Platform,
        sender: &Sender,
    ) -> Result<Option<DateTime<Utc>>> {
        let Some(claim) = self.claim(platform, sender)? else {
            return Ok(None);
        };
        let conn = &mut *platform.db.acquire().await?;
        let first: Option<Deferred> = claim.deferred(conn, platform).await?;
        Ok(first.map(|first| first.sender.sent_at))
    }

    pub(super) async fn begin<Reply: DeserializeOwned>(
        &self,
        platform: &Platform,
        sender: &Sender,
    ) -> Result<Begun<Reply>> {
        idempotency::begin_with(platform, self.claim(platform, sender)?).await
    }

    /// Returns `answer`. If the service was down and the call has an idempotency key, a job retries it.
    pub(super) async fn defer_if_unavailable<T>(
        &self,
        platform: &Platform,
        sender: &Sender,
        scope: TenantScope,
        answer: Result<T>,
    ) -> Result<T> {
        if answer.as_ref().is_err_and(is_outage)
            && let Some(claim) = self.claim(platform, sender)?
        {
            self.defer(platform, sender, scope, claim).await?;
        }
        answer
    }

    async fn defer(
        &self,
        platform: &Platform,
        sender: &Sender,
        scope: TenantScope,
        claim: Claim,
    ) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        claim.lock(&mut tx).await?;
        if !claim.is_unused(&mut tx, platform).await? {
            return Ok(());
        }
        let deferred = Deferred {
            call: self.clone(),
            sender: sender.clone(),
        };
        // Under the person's own key, an export and an erasure reach it.
        let key = match *self {
            Self::Correct(id, _) | Self::Refresh(id) => {
                Identity::lock_in(&mut tx, platform, scope, id).await?.key
            }
            Self::Create(_) => {
                let (keyring, now) = (&platform.keyring, platform.now());
                keyring.tenant_key(&mut tx, sender.tenant, now).await?
            }
        };
        let id = claim
            .store(&mut tx, platform, &key, Content::Deferred, &deferred)
            .await?;
        let pause = FIRST_PAUSE;
        jobs::enqueue_after(&mut tx, RetryCall { id, pause }, pause).await?;
        Ok(tx.commit().await?)
    }

    async fn make(self, platform: &Platform, sender: &Sender, scope: TenantScope) -> Result<()> {
        let needed = match self {
            Self::Create(_) => Privilege::CreateIdentities,
            Self::Correct(..) | Self::Refresh(_) => Privilege::WriteIdentities,
        };
        if !sender.privileges.contains(&needed) {
            return Err(Error::Forbidden("The caller may no longer do this.".into()));
        }
        match self {
            Self::Create(input) => create(platform, sender, scope, input).await.map(drop),
            Self::Correct(id, input) => correct(platform, sender, scope, id, input).await.map(drop),
            Self::Refresh(id) => refresh(platform, sender, scope, id).await.map(drop),
        }
    }
}

fn is_outage(error: &Error) -> bool {
    error.code() == Some(ErrorCode::ComplianceUnavailable)
}

/// Goes on, with growing pauses, until the call is answered, its key lapses or its caller loses the right to it.
#[derive(Serialize, Deserialize)]
pub(crate) struct RetryCall {
    id: SubjectId,
    pause: Duration,
}

impl Job for RetryCall {
    const NAME: &'static str = "retry_screened_call";

    fn place(&self) -> Place {
        Place::of(JobClass::Screening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let row = sqlx::query!(
            "select content, wrapped_key(key_id) as key from idempotency_keys where id = $1 and is_deferred and created_at > $2",
            self.id.uuid(),
            platform.now() - LIFE
        );
        let Some(row) = row.fetch_optional(&platform.db).await? else {
            return Ok(());
        };
        let keyring = &platform.keyring;
        let Deferred { call, mut sender } =
            keyring.open_row(&row.key, CONTENT, self.id, &row.content)?;
        if let Some(present) = accounts::present_privileges(platform, sender.actor).await? {
            sender.privileges = present;
        }
        let reaches_all = sender.tenant == platform.operator
            && sender.privileges.contains(&Privilege::AllIdentities);
        let only_tenant = (!reaches_all).then_some(sender.tenant);
        let scope = self.scope().narrowed_to(only_tenant);

        match call.make(platform, &sender, scope).await {
            Ok(()) => Ok(()),
            Err(error) if is_outage(&error) => {
                let pause = (self.pause * 2).min(LONGEST_PAUSE);
                let conn = &mut *platform.db.acquire().await?;
                jobs::enqueue_after(conn, Self { pause, ..self }, pause).await
            }
            Err(error) if error.is_ours() => Err(error),
            // The call was refused. Free its key, so that the caller's next try gets the refusal too.
            Err(_) => {
                let refused =
                    sqlx::query!("delete from idempotency_keys where id = $1", self.id.uuid());
                refused.execute(&platform.db).await?;
                Ok(())
            }
        }
    }
}
