//! What was decided about a hit before it opened again.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{COMMENT, EarlierDecision, Hit, stored::Evidence};
use crate::kernel::ids::{HitId, SubjectId, TenantId};
use crate::people::identities::stored::Identity;
use crate::people::screening::Match;
use crate::platform::audit;
use crate::{Actor, Platform, Result};

const DETAILS: &str = "hit_decisions.details";

#[derive(Serialize, Deserialize)]
struct DecisionDetails {
    matched: Match,
    comment: Option<String>,
}

/// Copies the hit's present decision into its history.
pub(super) async fn keep(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    hit: HitId,
) -> Result<()> {
    let comment = sqlx::query_scalar!(
        "select comment from screening_hits where id = $1",
        hit.uuid()
    );
    let comment = comment.fetch_one(&mut *conn).await?;
    let details = DecisionDetails {
        matched: Evidence::of(conn, identity, hit).await?.matched,
        comment: comment
            .map(|encrypted| identity.key.open(COMMENT, hit, &encrypted))
            .transpose()?,
    };
    let id = SubjectId::new(platform.now());
    sqlx::query!(
        "insert into hit_decisions (id, hit_id, status, details, decider_kind, decider_id, decided_at)
         select $2, id, status, $3, decider_kind, decider_id, decided_at from screening_hits where id = $1",
        hit.uuid(),
        id.uuid(),
        identity.key.seal(DETAILS, id, &details)?
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Fills in each hit's earlier decisions.
pub(super) async fn add_to(
    conn: &mut PgConnection,
    platform: &Platform,
    viewer: TenantId,
    hits: &mut [Hit],
) -> Result<()> {
    let ids: Vec<Uuid> = hits.iter().map(|hit| hit.hit_id.uuid()).collect();
    let rows = sqlx::query!(
        "select d.id, d.hit_id, d.status, d.details, d.decider_kind, d.decider_id, d.decided_at, key_of(h.identity_id) as key
         from hit_decisions d join screening_hits h on h.id = d.hit_id
         where d.hit_id = any($1) order by d.decided_at",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;
    if rows.is_empty() {
        return Ok(());
    }
    let deciders: Vec<Actor> = rows
        .iter()
        .map(|row| Actor::from_columns(&row.decider_kind, row.decider_id))
        .collect();
    let names = audit::actor_names(conn, platform, viewer, &deciders).await?;
    for (row, decider) in rows.into_iter().zip(deciders) {
        let keyring = &platform.keyring;
        let DecisionDetails { matched, comment } =
            keyring.open_row(&row.key, DETAILS, row.id, &row.details)?;
        if let Some(hit) = hits.iter_mut().find(|hit| hit.hit_id.uuid() == row.hit_id) {
            hit.earlier_decisions.push(EarlierDecision {
                status: row.status.parse()?,
                matched,
                comment,
                decided_by: names.get(&decider).cloned(),
                decided_at: row.decided_at,
            });
        }
    }
    Ok(())
}
