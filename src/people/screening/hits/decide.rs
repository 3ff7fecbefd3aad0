//! Confirming or dismissing a hit.

use sqlx::PgConnection;

use super::{
    COMMENT, HitDecision, HitStatus, HitVerdict, signal,
    stored::{Evidence, known_of},
};
use crate::kernel::ids::{HitId, TenantId};
use crate::kernel::validate;
use crate::people::events::Event;
use crate::people::identities::stored::Identity;
use crate::people::screening::{
    Decision, Refreshed, Trigger,
    apply::{apply, record_event, update_status},
    consult::consult,
    decision::ListMatch,
    results,
};
use crate::platform::audit::{self, Action, Entry};
use crate::platform::idempotency::{self, Begun};
use crate::platform::installation::Change;
use crate::{Caller, Error, Platform, Privilege, Result};

/// A confirmation denies the person. Dismissing their last open hit ends a review that screening
/// opened. A customer's hit on a merchant's own list changes no status: confirming it retracts that
/// merchant's verifications. Of two reviewers who decide at once, the second gets a conflict.
pub async fn decide_hit(
    platform: &Platform,
    caller: &Caller,
    id: HitId,
    input: HitDecision,
) -> Result<Refreshed> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let (scope, by) = (member.identity_scope(), member.actor);
    let comment = validate::optional_text("comment", input.comment.as_deref(), 2000)?;
    let hit = sqlx::query!(
        "select identity_id, merchant_id from screening_hits where id = $1 and ($2::uuid is null or tenant_id = $2)",
        id.uuid(),
        scope.tenant()
    );
    let hit = hit.fetch_optional(&platform.db).await?;
    let hit = hit.ok_or_else(|| Error::not_found("Hit"))?;
    let seen = Identity::read_in(&platform.db, platform, scope, hit.identity_id.into()).await?;
    let merchant = hit.merchant_id.map(TenantId::from);
    // Until a clearance, a customer's own name is only what a merchant typed, and is not screened.
    let finding = match seen.screened_at.is_some() && merchant.is_none() {
        true => Some(consult(platform, seen.tenant, seen.details.subject()).await?),
        false => None,
    };

    let mut write = match idempotency::begin(platform, caller, "hit.decide", &(id, &input)).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let mut identity = Identity::lock_in(conn, platform, scope, seen.id).await?;
    let (status, action) = match input.status {
        HitVerdict::Confirmed => (HitStatus::Confirmed, Action::HitConfirmed),
        HitVerdict::Dismissed => (HitStatus::Dismissed, Action::HitDismissed),
    };
    audit::refuse_if_stale(conn, platform, by, action, id.uuid()).await?;
    let (decider_kind, decider_id) = by.to_columns();
    sqlx::query_scalar!(
        "update screening_hits set status = $2, comment = $3, decider_kind = $4, decider_id = $5, decided_at = $6
         where id = $1 and status = 'open' returning id",
        id.uuid(),
        status.as_str(),
        comment.map(|text| identity.key.seal(COMMENT, id, &text)).transpose()?,
        decider_kind,
        decider_id,
        platform.now()
    )
    .fetch_optional(&mut *conn)
    .await?
    .ok_or_else(|| Error::conflict("This hit is no longer open."))?;
    if status == HitStatus::Dismissed {
        let found = Evidence::of(conn, &identity, id).await?;
        let resolved = Event::RiskSignalResolved(signal(id, &found.matched));
        record_event(conn, platform, &identity, resolved).await?;
    }
    let entry = Entry::new(identity.tenant, by, action, id);
    entry.record(conn, platform).await?;
    let decision = match (finding, status, merchant) {
        (Some(finding), ..) => {
            let trigger = Trigger::HitDecided(by);
            apply(conn, platform, &mut identity, finding, trigger).await?
        }
        (None, HitStatus::Confirmed, None) => {
            let decision = by_standing_hits(conn, &identity).await?.confirmed();
            results::record(conn, platform, &mut identity, &decision).await?;
            update_status(conn, platform, &mut identity, &decision, by).await?;
            decision
        }
        (None, HitStatus::Confirmed, Some(merchant)) => {
            let change = Change::CustomerListed {
                customer: identity.id,
                merchant,
                by,
            };
            platform.announce(conn, change).await?;
            by_standing_hits(conn, &identity).await?
        }
        (None, ..) => by_standing_hits(conn, &identity).await?,
    };
    let change = Change::BlockEnded(identity.id);
    platform.announce(conn, change).await?;
    let refreshed = Refreshed::new(decision, &identity);
    write.commit(platform, &identity.key, refreshed).await
}

/// From the open and confirmed hits, with no new screening.
async fn by_standing_hits(conn: &mut PgConnection, identity: &Identity) -> Result<Decision> {
    let mut found = Vec::new();
    for hit in known_of(conn, identity.id).await? {
        if matches!(hit.status, HitStatus::Open | HitStatus::Confirmed) {
            let Evidence { list, matched, .. } = Evidence::of(conn, identity, hit.id).await?;
            found.push(ListMatch { list, matched });
        }
    }
    found.sort_by(|a, b| b.matched.score.total_cmp(&a.matched.score));
    Ok(Decision::on(found, false))
}
