//! Confirming or dismissing a hit.

use std::collections::HashSet;

use serde::Serialize;
use sqlx::PgConnection;

use super::{
    COMMENT, CaseDecision, HitDecision, HitStatus, HitVerdict, signal,
    stored::{Evidence, known_of},
};
use crate::kernel::ids::{HitId, TenantId};
use crate::kernel::validate;
use crate::people::events::Event;
use crate::people::identities::stored::Identity;
use crate::people::screening::{
    Decision, ListCategory, Party, Refreshed, Trigger,
    apply::{apply, record_event, update_status},
    consult::consult,
    decision::ListMatch,
    results,
};
use crate::platform::audit::{self, Action, Entry};
use crate::platform::idempotency::{self, Begun};
use crate::platform::installation::Change;
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

/// Confirming a hit on a sanctions list denies the person, and confirming any other harms nobody's status. Settling
/// their last open hit ends a review that screening opened. A customer's hit on a merchant's own sanctions list changes no
/// status: confirming it retracts that merchant's verifications. Of two reviewers who decide at once, the second gets a conflict.
pub async fn decide_hit(
    platform: &Platform,
    caller: &Caller,
    id: HitId,
    input: HitDecision,
) -> Result<Refreshed> {
    decide(platform, caller, (&[id], None), &input, &(id, &input)).await
}

/// Like [`decide_hit`], for several hits of one person: all of them or none.
pub async fn decide_hits(
    platform: &Platform,
    caller: &Caller,
    input: CaseDecision,
) -> Result<Refreshed> {
    let mut ids = input.hit_ids.clone();
    ids.sort_by_key(|id| id.uuid());
    ids.dedup();
    decide(
        platform,
        caller,
        (&ids, input.category),
        &input.decision,
        &input,
    )
    .await
}

/// `call` is what an idempotency key must repeat.
async fn decide(
    platform: &Platform,
    caller: &Caller,
    (ids, seen_category): (&[HitId], Option<ListCategory>),
    input: &HitDecision,
    call: &(impl Serialize + Sync),
) -> Result<Refreshed> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let (scope, by) = (member.identity_scope(), member.actor);
    let comment = validate::optional_text("comment", input.comment.as_deref(), 2000)?;
    let hits = sqlx::query!(
        "select identity_id, merchant_id from screening_hits where id = any($1) and ($2::uuid is null or tenant_id = $2)",
        &Vec::from_iter(ids.iter().map(|id| id.uuid())),
        scope.tenant()
    );
    let hits = hits.fetch_all(&platform.db).await?;
    let owners = HashSet::<_>::from_iter(hits.iter().map(|hit| (hit.identity_id, hit.merchant_id)));
    let (identity_id, merchant) = match Vec::from_iter(owners)[..] {
        _ if hits.len() < ids.len() => return Err(Error::not_found("Hit")),
        [(identity, merchant)] => (identity.into(), merchant.map(TenantId::from)),
        [] => return Err(Error::invalid("hitIds", "Choose at least one entry.")),
        _ => return Err(Error::invalid("hitIds", "These hits are not of one case.")),
    };
    let seen = Identity::read_in(&platform.db, platform, scope, identity_id).await?;
    // Until a clearance, a customer's own name is only what a merchant typed, and is not screened.
    let finding = match seen.screened_at.is_some() && merchant.is_none() {
        true => Some(consult(platform, seen.tenant, Party::of(&seen.details)).await?),
        false => None,
    };

    let mut write = match idempotency::begin(platform, caller, "hit.decide", call).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let mut identity = Identity::lock_in(conn, platform, scope, seen.id).await?;
    let mut bars = false;
    for &id in ids {
        let category = settle(
            conn,
            platform,
            &identity,
            id,
            (input.status, by),
            comment.as_deref(),
        )
        .await?;
        if seen_category.is_some_and(|seen| category < seen) {
            let now = category.label();
            return Err(Error::conflict(format!(
                "This entry's category has become “{now}” since you opened it. Nothing was decided."
            )));
        }
        bars |= category == ListCategory::Sanctions && input.status == HitVerdict::Confirmed;
    }
    let decision = match (finding, bars, merchant) {
        (Some(finding), ..) => {
            let trigger = Trigger::HitDecided(by);
            apply(conn, platform, &mut identity, finding, trigger).await?
        }
        (None, true, None) => {
            let decision = by_standing_hits(conn, &identity).await?.confirmed();
            results::record(conn, platform, &mut identity, &decision).await?;
            update_status(conn, platform, &mut identity, &decision, by).await?;
            decision
        }
        (None, true, Some(merchant)) => {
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

/// Records the verdict on one open hit, and returns its category.
async fn settle(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    id: HitId,
    (verdict, by): (HitVerdict, Actor),
    comment: Option<&str>,
) -> Result<ListCategory> {
    let (status, action) = match verdict {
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
        comment.map(|text| identity.key.seal(COMMENT, id, text)).transpose()?,
        decider_kind,
        decider_id,
        platform.now()
    )
    .fetch_optional(&mut *conn)
    .await?
    .ok_or_else(|| Error::conflict("This hit is no longer open."))?;
    let found = Evidence::of(conn, identity, id).await?;
    if status == HitStatus::Dismissed {
        let resolved = Event::RiskSignalResolved(signal(id, &found.matched));
        record_event(conn, platform, identity, resolved).await?;
    }
    let entry = Entry::new(identity.tenant, by, action, id);
    entry.record(conn, platform).await?;
    Ok(found.matched.category)
}

/// From the open and confirmed hits, with no new screening.
async fn by_standing_hits(conn: &mut PgConnection, identity: &Identity) -> Result<Decision> {
    let mut found = Vec::new();
    for hit in known_of(conn, identity.id).await? {
        if hit.status == HitStatus::Open || hit.bars() {
            let Evidence {
                list,
                edition,
                matched,
                ..
            } = Evidence::of(conn, identity, hit.id).await?;
            found.push(ListMatch {
                list,
                edition,
                matched,
            });
        }
    }
    found.sort_by(|a, b| b.matched.score.total_cmp(&a.matched.score));
    let mut editions = Vec::from_iter(found.iter().filter_map(|one| one.edition.clone()));
    editions.dedup();
    Ok(Decision::on(found, false).against(editions))
}
