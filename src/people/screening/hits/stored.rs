//! A hit in the database: finding it by its entry, opening it, and letting it lapse.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, PgExecutor};
use uuid::Uuid;

use super::{EVIDENCE, HitStatus, history, signal};
use crate::kernel::ids::{HitId, IdentityId, ReportId, TenantId};
use crate::people::events::Event;
use crate::people::identities::stored::Identity;
use crate::people::screening::{
    Entry, ListCategory, Match, Party, apply::record_event, decision::ListMatch, lists::Edition,
};
use crate::{Platform, Result};

/// The attempt of a report whose document has the name that matched.
#[derive(Clone, Copy, PartialEq)]
pub struct Origin {
    pub report: ReportId,
    pub attempt: i32,
}

/// The encrypted part of a hit.
#[derive(Serialize, Deserialize)]
pub struct Evidence {
    pub list: String,
    pub matched: Match,
    /// Who matched, where that is the holder of a document and not the identity itself.
    #[serde(default)]
    pub subject: Option<Party>,
    #[serde(default)]
    pub edition: Option<Edition>,
}

impl Evidence {
    pub fn new(found: &ListMatch, subject: Option<&Party>) -> Self {
        Self {
            list: found.list.clone(),
            matched: found.matched.clone(),
            subject: subject.cloned(),
            edition: found.edition.clone(),
        }
    }

    pub async fn of(conn: &mut PgConnection, identity: &Identity, id: HitId) -> Result<Self> {
        let encrypted = sqlx::query_scalar!(
            "select evidence from screening_hits where id = $1",
            id.uuid()
        );
        let encrypted = encrypted.fetch_one(conn).await?;
        identity.key.open(EVIDENCE, id, &encrypted)
    }
}

/// A stored hit, without its encrypted parts.
pub struct StoredHit {
    pub id: HitId,
    pub status: HitStatus,
    pub digests: Digests,
    pub origin: Option<Origin>,
    pub merchant: Option<TenantId>,
}

impl StoredHit {
    pub fn bars(&self) -> bool {
        self.status == HitStatus::Confirmed && self.digests.category == ListCategory::Sanctions
    }
}

/// Keyed hashes of the entry's id, and of all that the list says about it, with its category.
pub struct Digests {
    pub entry: Vec<u8>,
    pub content: Vec<u8>,
    pub category: ListCategory,
}

impl Digests {
    /// Two merchants' lists may give their entries the same ids, so a customer's hit on one names the `merchant`.
    pub fn of(
        platform: &Platform,
        identity: IdentityId,
        merchant: Option<TenantId>,
        Match {
            entry, category, ..
        }: &Match,
    ) -> Self {
        let owner = merchant.map_or(identity.to_string(), |merchant| {
            format!("{identity} {merchant}")
        });
        let digest =
            |purpose, text: &str| platform.keyring.digest(purpose, &format!("{owner} {text}"));
        // The fields are listed here, so that a new one in `Entry` does not reopen every dismissed hit.
        let Entry { names, births, .. } = entry;
        let names = names.iter().map(|name| (&name.text, name.quality));
        let births = births.iter().map(|day| (day.from, day.to, day.approximate));
        let (names, births): (Vec<_>, Vec<_>) = (names.collect(), births.collect());
        let content = serde_json::json!([names, births, entry.programs, entry.remarks]);
        Self {
            entry: digest("screening_hits.entry", &entry.id),
            content: digest("screening_hits.content", &content.to_string()),
            category: *category,
        }
    }

    pub fn hit<'a>(&self, known: &'a [StoredHit]) -> Option<&'a StoredHit> {
        known.iter().find(|hit| hit.digests.entry == self.entry)
    }

    /// Whether a reviewer has yet to be shown this entry as it now stands.
    pub fn needs_review(&self, known: &[StoredHit]) -> bool {
        self.hit(known).is_none_or(|hit| match hit.status {
            HitStatus::Lapsed => true,
            _ if self.category < hit.digests.category => true,
            HitStatus::Confirmed => false,
            HitStatus::Open | HitStatus::Dismissed => hit.digests.content != self.content,
        })
    }
}

pub async fn known(
    db: impl PgExecutor<'_>,
    identities: &[Uuid],
) -> Result<HashMap<IdentityId, Vec<StoredHit>>> {
    let rows = sqlx::query!(
        "select id, identity_id, status, entry_digest, content_digest, category, report_id, attempt, merchant_id
         from screening_hits where identity_id = any($1)",
        identities
    )
    .fetch_all(db)
    .await?;
    let mut known: HashMap<_, Vec<_>> = HashMap::new();
    for row in rows {
        let origin = row.report_id.zip(row.attempt);
        let hits = known.entry(row.identity_id.into()).or_default();
        hits.push(StoredHit {
            id: row.id.into(),
            status: row.status.parse()?,
            digests: Digests {
                entry: row.entry_digest,
                content: row.content_digest,
                category: row.category.parse()?,
            },
            origin: origin.map(|(report, attempt)| Origin {
                report: report.into(),
                attempt,
            }),
            merchant: row.merchant_id.map(Into::into),
        });
    }
    Ok(known)
}

pub async fn known_of(conn: &mut PgConnection, identity: IdentityId) -> Result<Vec<StoredHit>> {
    let mut known = known(conn, &[identity.uuid()]).await?;
    Ok(known.remove(&identity).unwrap_or_default())
}

/// A match that is to stand as an open hit.
pub struct Opening<'a> {
    pub earlier: Option<&'a StoredHit>,
    pub digests: &'a Digests,
    pub evidence: Evidence,
    pub origin: Option<Origin>,
    pub merchant: Option<TenantId>,
    /// No reviewer has been shown it like this.
    pub is_new: bool,
}

impl Opening<'_> {
    /// A hit that was open already keeps its place in the queue, and one that was decided keeps that
    /// decision in its history.
    pub async fn save(
        self,
        conn: &mut PgConnection,
        platform: &Platform,
        identity: &Identity,
    ) -> Result<HitId> {
        let earlier = self.earlier;
        let id = earlier.map_or_else(|| HitId::new(platform.now()), |hit| hit.id);
        if earlier
            .is_some_and(|hit| matches!(hit.status, HitStatus::Dismissed | HitStatus::Confirmed))
        {
            history::keep(conn, platform, identity, id).await?;
        }
        sqlx::query!(
            "insert into screening_hits as h (id, tenant_id, identity_id, entry_digest, content_digest, status, evidence,
                                              opened_at, report_id, attempt, merchant_id, category)
             values ($1, $2, $3, $4, $5, 'open', $6, $7, $8, $9, $10, $11)
             on conflict (id) do update
             set content_digest = $5, status = 'open', evidence = $6, comment = null, decider_kind = null,
                 decider_id = null, decided_at = null, opened_at = case h.status when 'open' then h.opened_at else $7 end,
                 report_id = $8, attempt = $9, category = $11",
            id.uuid(),
            identity.tenant.uuid(),
            identity.id.uuid(),
            self.digests.entry,
            self.digests.content,
            identity.key.seal(EVIDENCE, id, &self.evidence)?,
            platform.now(),
            self.origin.map(|origin| origin.report.uuid()),
            self.origin.map(|origin| origin.attempt),
            self.merchant.map(TenantId::uuid),
            self.digests.category.as_str()
        )
        .execute(&mut *conn)
        .await?;
        if self.is_new {
            let raised = Event::RiskSignalRaised(signal(id, &self.evidence.matched));
            record_event(conn, platform, identity, raised).await?;
        }
        Ok(id)
    }
}

pub async fn lapse(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    id: HitId,
) -> Result<()> {
    sqlx::query!(
        "update screening_hits set status = 'lapsed' where id = $1",
        id.uuid()
    )
    .execute(&mut *conn)
    .await?;
    let found = Evidence::of(conn, identity, id).await?;
    let resolved = Event::RiskSignalResolved(signal(id, &found.matched));
    record_event(conn, platform, identity, resolved).await
}
