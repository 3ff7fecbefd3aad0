//! The hits of the name on a customer's document.

use sqlx::PgConnection;

use super::{
    COMMENT, EVIDENCE, HitStatus, cases,
    stored::{Digests, Evidence, Opening, Origin, known_of, lapse},
};
use crate::kernel::ids::{HitId, TenantId};
use crate::people::identities::{Customer, stored::Identity};
use crate::people::screening::{DocumentFinding, Source};
use crate::{Platform, Result};

/// Opens a hit for each match that no reviewer has decided, and lets a hit lapse if its entry has left
/// the list. Returns this attempt's open hits that matched only an earlier spelling of the name.
pub async fn open_document_hits(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Identity,
    origin: Origin,
    finding: &DocumentFinding,
) -> Result<Vec<HitId>> {
    let (subject, Source::Lists(_)) = (&finding.screened.subject, &finding.screened.source) else {
        return Ok(Vec::new());
    };
    let known = known_of(conn, customer.id).await?;
    let mut unmatched: Vec<HitId> = known
        .iter()
        .filter(|hit| hit.status == HitStatus::Open && hit.origin == Some(origin))
        .map(|hit| hit.id)
        .collect();
    for (merchant, found) in &finding.matches {
        let digests = Digests::of(platform, customer.id, *merchant, &found.matched);
        let earlier = digests.hit(&known);
        let is_new = match earlier {
            _ if digests.needs_review(&known) => true,
            // A dismissal does not hold for a name that comes closer to the entry.
            Some(hit) if hit.status == HitStatus::Dismissed => {
                let dismissed = Evidence::of(conn, customer, hit.id).await?.matched;
                found.matched.score > dismissed.score
                    || (found.matched.conclusive && !dismissed.conclusive)
                    || (found.matched.matched_number.is_some()
                        && dismissed.matched_number.is_none())
            }
            _ => false,
        };
        let is_own = earlier.is_some_and(|hit| unmatched.contains(&hit.id));
        if is_new || is_own {
            let opening = Opening {
                earlier,
                digests: &digests,
                evidence: Evidence::new(found, Some(subject)),
                origin: Some(origin),
                merchant: *merchant,
                is_new,
            };
            let id = opening.save(conn, platform, customer).await?;
            unmatched.retain(|&other| other != id);
        }
    }
    if finding.has_matches() {
        cases::regroup(conn, customer).await?;
    }

    let mut of_other_spellings = Vec::new();
    for hit in known.iter().filter(|hit| unmatched.contains(&hit.id)) {
        let was_searched = |merchant| finding.merchants.contains(&merchant);
        if !hit.merchant.is_none_or(was_searched) {
            continue;
        }
        match Evidence::of(conn, customer, hit.id).await?.subject.as_ref() == Some(subject) {
            true => lapse(conn, platform, customer, hit.id).await?,
            false => of_other_spellings.push(hit.id),
        }
    }
    Ok(of_other_spellings)
}

pub async fn lapse_hits(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Identity,
    ids: &[HitId],
) -> Result<()> {
    for &id in ids {
        lapse(conn, platform, customer, id).await?;
    }
    Ok(())
}

/// For a report that passes to another customer: what staff dismissed for it stays dismissed.
pub async fn transfer_dismissals(
    conn: &mut PgConnection,
    platform: &Platform,
    from: &Customer,
    to: &Customer,
) -> Result<()> {
    let dismissed = sqlx::query!(
        "select id, evidence, comment, merchant_id from screening_hits where identity_id = $1 and status = 'dismissed'",
        from.id.uuid()
    );
    for hit in dismissed.fetch_all(&mut *conn).await? {
        let evidence: Evidence = from.key.open(EVIDENCE, hit.id, &hit.evidence)?;
        let merchant = hit.merchant_id.map(TenantId::from);
        let digests = Digests::of(platform, to.id, merchant, &evidence.matched);
        let id = HitId::new(platform.now());
        let comment = hit.comment.map(|encrypted| {
            let text = from.key.open_bytes(COMMENT, hit.id, &encrypted)?;
            to.key.seal_bytes(COMMENT, id, &text)
        });
        sqlx::query!(
            "insert into screening_hits (id, identity_id, entry_digest, content_digest, evidence, comment, tenant_id, status,
                                         decider_kind, decider_id, decided_at, opened_at, report_id, attempt, merchant_id,
                                         category)
             select $2, $3, $4, $5, $6, $7, tenant_id, status, decider_kind, decider_id, decided_at, opened_at, report_id,
                    attempt, merchant_id, category
             from screening_hits where id = $1 on conflict do nothing",
            hit.id,
            id.uuid(),
            to.id.uuid(),
            digests.entry,
            digests.content,
            to.key.seal(EVIDENCE, id, &evidence)?,
            comment.transpose()?
        )
        .execute(&mut *conn)
        .await?;
    }
    Ok(())
}
