//! Bringing a person's hits into line with the latest matches of their own name.

use std::collections::HashMap;

use sqlx::PgConnection;

use super::{
    HitStatus,
    stored::{Digests, Evidence, Opening, StoredHit, known_of, lapse},
};
use crate::kernel::ids::IdentityId;
use crate::people::identities::{IdentityStatus, stored::Identity};
use crate::people::screening::{Match, decision::ListMatch};
use crate::{Platform, Result};

fn digests_of(platform: &Platform, identity: &Identity, found: &[ListMatch]) -> Vec<Digests> {
    let digests = |one: &ListMatch| Digests::of(platform, identity.id, None, &one.matched.entry);
    found.iter().map(digests).collect()
}

/// The open hits that no longer match. Hits on the name in a document are not among them.
fn lapsing<'a>(
    known: &'a [StoredHit],
    found: &'a [Digests],
) -> impl Iterator<Item = &'a StoredHit> {
    known
        .iter()
        .filter(|hit| {
            hit.status == HitStatus::Open && hit.origin.is_none() && hit.merchant.is_none()
        })
        .filter(|hit| found.iter().all(|one| one.entry != hit.digests.entry))
}

/// Such a hit becomes the identity's own once the identity's name matches the entry too.
fn is_open_from_document(hit: Option<&StoredHit>) -> bool {
    hit.is_some_and(|hit| hit.status == HitStatus::Open && hit.origin.is_some())
}

pub fn would_change(
    platform: &Platform,
    identity: &Identity,
    known: &HashMap<IdentityId, Vec<StoredHit>>,
    found: &[ListMatch],
) -> bool {
    let known = known.get(&identity.id).map_or(&[][..], Vec::as_slice);
    let found = digests_of(platform, identity, found);
    found
        .iter()
        .any(|one| one.needs_review(known) || is_open_from_document(one.hit(known)))
        || lapsing(known, &found).next().is_some()
}

#[derive(Default)]
pub struct Reconciled {
    /// The matches that nobody has dismissed.
    pub standing: Vec<ListMatch>,
    pub any_opened: bool,
}

/// Without `has_history` the person is new, and has no hits to look up.
pub async fn reconcile(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    found: Vec<ListMatch>,
    has_history: bool,
) -> Result<Reconciled> {
    let known = match has_history {
        true => known_of(conn, identity.id).await?,
        false => Vec::new(),
    };
    let digests = digests_of(platform, identity, &found);
    // A denied person's hits stay open, since only a dismissal can undo the denial.
    if identity.status != IdentityStatus::Denied {
        let lapsed: Vec<_> = lapsing(&known, &digests).map(|hit| hit.id).collect();
        for id in lapsed {
            lapse(conn, platform, identity, id).await?;
        }
    }

    let mut reconciled = Reconciled::default();
    for (one, digests) in found.into_iter().zip(digests) {
        let (earlier, is_new) = (digests.hit(&known), digests.needs_review(&known));
        let status = earlier
            .filter(|_| !is_new)
            .map_or(HitStatus::Open, |hit| hit.status);
        if status == HitStatus::Open {
            let opening = Opening {
                earlier,
                digests: &digests,
                evidence: Evidence::new(&one, None),
                origin: None,
                merchant: None,
                is_new,
            };
            opening.save(conn, platform, identity).await?;
        }
        reconciled.any_opened |= is_new || is_open_from_document(earlier);
        if status != HitStatus::Dismissed {
            reconciled.standing.push(one);
        }
    }
    Ok(reconciled)
}

pub async fn are_dismissed(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    matches: &[Match],
) -> Result<bool> {
    let known = known_of(conn, identity.id).await?;
    Ok(matches.iter().all(|one| {
        let hit = Digests::of(platform, identity.id, None, &one.entry).hit(&known);
        hit.is_some_and(|hit| hit.status == HitStatus::Dismissed)
    }))
}
