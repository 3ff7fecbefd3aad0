//! Legal holds, which keep a person from deletion, from erasure and from the retention sweeps.

use std::collections::BTreeSet;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;
use uuid::Uuid;

use super::{people::Person, recipients};
use crate::kernel::ids::IdentityId;
use crate::kernel::validate;
use crate::people::legal_holds;
use crate::platform::audit::Action;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

const REASON: &str = "legal_holds.reason";

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LegalHold {
    pub reason: String,
    pub placed_at: DateTime<Utc>,
    /// If so, no merchant can change or release it.
    #[serde(default)]
    pub placed_by_operator: bool,
    /// Only if the hold was placed on another identity, such as the account that this one's recovery case claims.
    /// It is released there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub placed_on: Option<IdentityId>,
}

/// What an erasure would meet.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Privacy {
    pub legal_hold: Option<LegalHold>,
    /// This identity and all that go with it. None once they are erased.
    pub records: usize,
    /// Those of `records` that staff have not confirmed to be this person, such as a refused device's.
    #[serde(default)]
    pub unconfirmed_records: usize,
    pub reports: i64,
    pub pictures: i64,
    /// Those that have or once had a grant, and would be told.
    pub merchants: i64,
}

pub(crate) async fn hold_covering(
    conn: &mut PgConnection,
    platform: &Platform,
    identities: &[Uuid],
) -> Result<Option<LegalHold>> {
    let Some(id) = legal_holds::covering(conn, identities).await? else {
        return Ok(None);
    };
    let row = sqlx::query!(
        "select reason, created_at, is_operators, key_of(identity_id) as key from legal_holds where identity_id = $1",
        id.uuid()
    );
    let Some(row) = row.fetch_optional(conn).await? else {
        return Ok(None);
    };
    Ok(Some(LegalHold {
        reason: platform
            .keyring
            .open_row(&row.key, REASON, id, &row.reason)?,
        placed_at: row.created_at,
        placed_by_operator: row.is_operators,
        placed_on: (!identities.contains(&id.uuid())).then_some(id),
    }))
}

pub async fn view_privacy(platform: &Platform, caller: &Caller, id: IdentityId) -> Result<Privacy> {
    let member = caller.require(Privilege::ErasePeople)?;
    let conn = &mut *platform.db.acquire().await?;
    let person = Person::lock(conn, platform, member, id).await?;
    let counts = sqlx::query!(
        r#"select (select count(*) from reports where customer_id = any($1)) as "reports!",
                  (select count(*) from media where customer_id = any($1)) as "pictures!""#,
        &person.ids
    );
    let counts = counts.fetch_one(&mut *conn).await?;
    let shared = recipients::of(conn, &person).await?;
    let mut merchants: BTreeSet<_> = shared.iter().map(|request| request.tenant_id).collect();
    merchants.remove(&platform.operator.uuid());
    Ok(Privacy {
        legal_hold: hold_covering(conn, platform, &person.ids).await?,
        records: person.ids.len(),
        unconfirmed_records: person.unconfirmed.len(),
        reports: counts.reports,
        pictures: counts.pictures,
        merchants: merchants.len() as i64,
    })
}

async fn lock_to_change(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: IdentityId,
) -> Result<Person> {
    let person = Person::lock(conn, platform, member, id).await?;
    let theirs = sqlx::query_scalar!(
        "select identity_id from legal_holds where identity_id = any($1) and is_operators",
        &person.ids
    );
    if !member.is_operator && theirs.fetch_optional(conn).await?.is_some() {
        return Err(Error::Forbidden(
            "The operator placed this hold, and only the operator changes it.".into(),
        ));
    }
    Ok(person)
}

/// Covers all the records that an erasure would take. A second hold replaces the first's reason.
pub async fn place_hold(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    reason: String,
) -> Result<()> {
    let member = caller.require(Privilege::ErasePeople)?;
    let reason = validate::line("reason", &reason, 500)?;
    let mut tx = platform.db.begin().await?;
    let person = lock_to_change(&mut tx, platform, member, id).await?;
    if person.ids.is_empty() {
        return Err(Error::conflict("This person is already erased."));
    }
    for (&id, key) in person.ids.iter().zip(&person.keys) {
        sqlx::query!(
            "insert into legal_holds (identity_id, reason, created_at, is_operators) values ($1, $2, $3, $4)
             on conflict (identity_id) do update set reason = $2, is_operators = $4",
            id,
            key.seal(REASON, id, &reason)?,
            platform.now(), member.is_operator
        )
        .execute(&mut *tx)
        .await?;
    }
    let entry = person.entry(member.actor, Action::IdentityHoldPlaced, id);
    entry.record(&mut tx, platform).await?;
    Ok(tx.commit().await?)
}

pub async fn release_hold(platform: &Platform, caller: &Caller, id: IdentityId) -> Result<()> {
    let member = caller.require(Privilege::ErasePeople)?;
    let mut tx = platform.db.begin().await?;
    let person = lock_to_change(&mut tx, platform, member, id).await?;
    let released = sqlx::query!(
        "delete from legal_holds where identity_id = any($1)",
        &person.ids
    );
    if released.execute(&mut *tx).await?.rows_affected() > 0 {
        let entry = person.entry(member.actor, Action::IdentityHoldReleased, id);
        entry.record(&mut tx, platform).await?;
    }
    Ok(tx.commit().await?)
}
