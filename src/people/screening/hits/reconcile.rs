//! Bringing a person's hits into line with the latest matches of their own name.

use std::collections::HashMap;

use sqlx::PgConnection;

use super::{
    HitStatus, cases,
    stored::{Digests, Evidence, Opening, StoredHit, known_of, lapse},
};
use crate::kernel::ids::IdentityId;
use crate::people::identities::{IdentityStatus, stored::Identity};
use crate::people::screening::{ListCategory, Match, decision::ListMatch};
use crate::{Platform, Result};

fn digests_of(platform: &Platform, identity: &Identity, found: &[ListMatch]) -> Vec<Digests> {
    let digests = |one: &ListMatch| Digests::of(platform, identity.id, None, &one.matched);
    found.iter().map(digests).collect()
}

/// The open hits that no longer match. Hits on the name in a document are not among them, and nor are a denied
/// person's, since only a dismissal can undo the denial.
fn lapsing<'a>(
    identity: &Identity,
    known: &'a [StoredHit],
    found: &'a [Digests],
) -> impl Iterator<Item = &'a StoredHit> + use<'a> {
    let is_denied = identity.status == IdentityStatus::Denied;
    known
        .iter()
        .filter(move |_| !is_denied)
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
    let is_recategorised = |one: &Digests| {
        one.hit(known).is_some_and(|hit| {
            hit.status == HitStatus::Open && hit.digests.category != one.category
        })
    };
    let is_changed = |one: &Digests| {
        one.needs_review(known) || is_open_from_document(one.hit(known)) || is_recategorised(one)
    };
    found.iter().any(is_changed) || lapsing(identity, known, &found).next().is_some()
}

#[derive(Default)]
pub struct Reconciled {
    /// The matches that are open, or confirmed on a sanctions list.
    pub standing: Vec<ListMatch>,
    pub any_opened: bool,
    /// The list of a match that is confirmed, and bars nobody.
    pub confirmed_on: Option<String>,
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
    let lapsed: Vec<_> = lapsing(identity, &known, &digests)
        .map(|hit| hit.id)
        .collect();
    for id in lapsed {
        lapse(conn, platform, identity, id).await?;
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
        let is_barring = earlier.is_some_and(StoredHit::bars);
        if status == HitStatus::Open || is_barring {
            reconciled.standing.push(one);
        } else if status == HitStatus::Confirmed {
            reconciled.confirmed_on.get_or_insert(one.list);
        }
    }
    if reconciled.any_opened {
        cases::regroup(conn, identity).await?;
    }
    Ok(reconciled)
}

/// Whether the hit of each match is dismissed, or is no longer one on a sanctions list.
pub async fn are_lifted(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    matches: &[Match],
) -> Result<bool> {
    let known = known_of(conn, identity.id).await?;
    Ok(matches.iter().all(|one| {
        let hit = Digests::of(platform, identity.id, None, one).hit(&known);
        hit.is_some_and(|hit| {
            hit.status == HitStatus::Dismissed || hit.digests.category != ListCategory::Sanctions
        })
    }))
}
