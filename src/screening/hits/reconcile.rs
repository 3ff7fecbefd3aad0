//! Bringing a person's hits into line with their latest matches.

use std::collections::HashMap;

use sqlx::{PgConnection, PgExecutor};
use uuid::Uuid;

use super::{EVIDENCE, HitStatus, signal};
use crate::{
    Platform, Result,
    events::Event,
    identities::stored::Identity,
    ids::{HitId, IdentityId},
    screening::{apply::tell_feed, decision::Listed},
};

/// A stored hit, less its sealed parts.
pub struct Known {
    id: HitId,
    status: HitStatus,
    digests: Digests,
}

/// Of the entry's id, and of all that the list says about it.
struct Digests {
    entry: Vec<u8>,
    content: Vec<u8>,
}

impl Digests {
    fn of(platform: &Platform, identity: &Identity, found: &Listed) -> Self {
        let entry = &found.matched.entry;
        let digest = |purpose, text: &str| {
            platform
                .keyring
                .digest(purpose, &format!("{} {text}", identity.id))
        };
        // Spelt out, so that a new field in `Entry` does not bring back every dismissed hit.
        let names: Vec<_> = entry
            .names
            .iter()
            .map(|name| (&name.text, name.quality))
            .collect();
        let births: Vec<_> = entry
            .births
            .iter()
            .map(|birth| (birth.from, birth.to, birth.approximate))
            .collect();
        let content = serde_json::json!([names, births, entry.programs, entry.remarks]);
        Self {
            entry: digest("screening_hits.entry", &entry.id),
            content: digest("screening_hits.content", &content.to_string()),
        }
    }

    fn hit<'a>(&self, known: &'a [Known]) -> Option<&'a Known> {
        known.iter().find(|hit| hit.digests.entry == self.entry)
    }

    /// Whether a reviewer has yet to be shown this entry as it now stands.
    fn open_a_hit(&self, known: &[Known]) -> bool {
        self.hit(known).is_none_or(|hit| match hit.status {
            HitStatus::Lapsed => true,
            HitStatus::Confirmed => false,
            HitStatus::Open | HitStatus::Dismissed => hit.digests.content != self.content,
        })
    }
}

fn lapsing<'a>(known: &'a [Known], found: &'a [Digests]) -> impl Iterator<Item = &'a Known> {
    let open = known.iter().filter(|hit| hit.status == HitStatus::Open);
    open.filter(|hit| found.iter().all(|one| one.entry != hit.digests.entry))
}

pub async fn known(
    db: impl PgExecutor<'_>,
    identities: &[Uuid],
) -> Result<HashMap<IdentityId, Vec<Known>>> {
    let rows = sqlx::query!(
        "select id, identity_id, status, entry_digest, content_digest from screening_hits where identity_id = any($1)",
        identities
    )
    .fetch_all(db)
    .await?;
    let mut known: HashMap<_, Vec<_>> = HashMap::new();
    for row in rows {
        known
            .entry(row.identity_id.into())
            .or_default()
            .push(Known {
                id: row.id.into(),
                status: row.status.parse()?,
                digests: Digests {
                    entry: row.entry_digest,
                    content: row.content_digest,
                },
            });
    }
    Ok(known)
}

pub fn would_change(
    platform: &Platform,
    identity: &Identity,
    known: &HashMap<IdentityId, Vec<Known>>,
    found: &[Listed],
) -> bool {
    let known = known.get(&identity.id).map_or(&[][..], Vec::as_slice);
    let found: Vec<_> = found
        .iter()
        .map(|one| Digests::of(platform, identity, one))
        .collect();
    found.iter().any(|one| one.open_a_hit(known)) || lapsing(known, &found).next().is_some()
}

#[derive(Default)]
pub struct Reconciled {
    /// The matches that nobody has dismissed.
    pub standing: Vec<Listed>,
    pub any_opened: bool,
}

pub async fn reconcile(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    found: Vec<Listed>,
) -> Result<Reconciled> {
    let known = match identity.screened_at {
        Some(_) => known(&mut *conn, &[identity.id.uuid()])
            .await?
            .remove(&identity.id),
        None => None,
    };
    let known = known.unwrap_or_default();
    let digests: Vec<_> = found
        .iter()
        .map(|one| Digests::of(platform, identity, one))
        .collect();
    let lapsed: Vec<_> = lapsing(&known, &digests).map(|hit| hit.id).collect();
    for id in lapsed {
        lapse(conn, platform, identity, id).await?;
    }

    let mut reconciled = Reconciled::default();
    for (one, digests) in found.into_iter().zip(digests) {
        let hit = digests.hit(&known);
        let id = hit.map_or_else(|| HitId::new(platform.now()), |hit| hit.id);
        let opens = digests.open_a_hit(&known);
        let status = if opens {
            HitStatus::Open
        } else {
            hit.map_or(HitStatus::Open, |hit| hit.status)
        };
        if status == HitStatus::Open {
            keep_open(conn, platform, identity, id, &digests, &one).await?;
        }
        if opens {
            reconciled.any_opened = true;
            tell_feed(
                conn,
                platform,
                identity,
                Event::RiskSignalRaised(signal(id, &one.matched)),
            )
            .await?;
        }
        if status != HitStatus::Dismissed {
            reconciled.standing.push(one);
        }
    }
    Ok(reconciled)
}

/// A hit that was open already keeps its place in the queue.
async fn keep_open(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    id: HitId,
    digests: &Digests,
    found: &Listed,
) -> Result<()> {
    sqlx::query!(
        "insert into screening_hits as h (id, tenant_id, identity_id, entry_digest, content_digest, status, evidence, opened_at)
         values ($1, $2, $3, $4, $5, 'open', $6, $7)
         on conflict (id) do update
         set content_digest = $5, status = 'open', evidence = $6, comment = null, decider_kind = null,
             decider_id = null, decided_at = null, opened_at = case h.status when 'open' then h.opened_at else $7 end",
        id.uuid(),
        identity.tenant.uuid(),
        identity.id.uuid(),
        digests.entry,
        digests.content,
        identity.key.seal(EVIDENCE, id, found)?,
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(())
}

async fn lapse(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    id: HitId,
) -> Result<()> {
    let evidence = sqlx::query_scalar!(
        "update screening_hits set status = 'lapsed' where id = $1 returning evidence",
        id.uuid()
    );
    let found: Listed = identity
        .key
        .open(EVIDENCE, id, &evidence.fetch_one(&mut *conn).await?)?;
    tell_feed(
        conn,
        platform,
        identity,
        Event::RiskSignalResolved(signal(id, &found.matched)),
    )
    .await
}

pub async fn any_confirmed(conn: &mut PgConnection, identity: &Identity) -> Result<bool> {
    let confirmed = sqlx::query_scalar!(
        "select id from screening_hits where identity_id = $1 and status = 'confirmed' limit 1",
        identity.id.uuid()
    );
    Ok(confirmed.fetch_optional(conn).await?.is_some())
}
