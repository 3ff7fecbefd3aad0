//! Erasing a person, which cannot be undone.

use chrono::{DateTime, Utc};
use serde::Serialize;
use sqlx::{AssertSqlSafe, PgConnection};
use utoipa::ToSchema;

use super::{
    hold,
    holdings::{Holding, holdings, own_rows},
    people::Person,
    pictures, recipients,
};
use crate::journeys::meetings;
use crate::kernel::ids::{IdentityId, MediaId, ReportId, RequestId};
use crate::people::identities::{self, Customer, stored};
use crate::people::legal_holds;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::store;
use crate::platform::webhooks::{self, Heading, WebhookEvent};
use crate::verification::analysis::faces;
use crate::verification::proofs::company;
use crate::verification::{notices::RequestContext, records::RequestOutcome};
use crate::{Actor, Caller, ErrorCode, Platform, Privilege, Result};

/// The body of the webhook that tells a merchant to erase its own copy. It holds no personal data.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Erased {
    /// Always `identity.erased`.
    pub event: &'static str,
    pub occurred_at: DateTime<Utc>,
    pub request_id: RequestId,
    /// The id that `initiate` returned.
    pub result_id: ReportId,
    /// The merchant's own record, if the request named one. That record is not erased.
    pub identity_id: Option<IdentityId>,
    /// The last that the request had.
    pub outcome: RequestOutcome,
    /// Always null, and `metadata` is always empty: both are erased with the person.
    pub reference_number: Option<String>,
    #[serde(flatten)]
    pub context: RequestContext,
}

/// Erases a person, with every record that was made about them. Erasing them again changes nothing.
pub async fn erase_identity(platform: &Platform, caller: &Caller, id: IdentityId) -> Result<()> {
    let member = caller.require(Privilege::ErasePeople)?;
    let mut tx = platform.db.begin().await?;
    let person = Person::lock(&mut tx, platform, member, id).await?;
    if let Some(hold) = hold::hold_covering(&mut tx, platform, &person.ids).await? {
        return Err(ErrorCode::LegalHold.because(format!(
            "This person is under a legal hold, so nothing was erased. Its reason: {}",
            hold.reason
        )));
    }
    let files = erase(&mut tx, platform, member.actor, &person, "").await?;
    tx.commit().await?;
    store::discard(platform, files).await;
    faces::drop_removed(platform).await
}

/// Returns the ids of the removed pictures. A job is queued to delete their files.
pub(super) async fn erase(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    person: &Person,
    detail: &str,
) -> Result<Vec<MediaId>> {
    let (ids, keys, now) = (&person.ids, person.key_ids(), platform.now());
    for (&id, key) in ids.iter().zip(&person.keys) {
        let (id, key) = (id.into(), key.clone());
        meetings::cancel_for(conn, platform, &Customer { id, key }).await?;
    }
    tell_merchants(conn, platform, person).await?;
    company::abandon(conn, platform, ids).await?;
    let own = sqlx::query_scalar!(
        "select id from media where customer_id = any($1) union select m.id from media m join reports r on r.id = m.merged_from where r.customer_id = any($1)",
        ids
    );
    let own = own.fetch_all(&mut *conn).await?;
    let own: Vec<_> = own.into_iter().flatten().collect();
    let files = pictures::remove(conn, &own).await?;
    detach_others(conn, person).await?;
    let requests = sqlx::query_scalar!("select id from requests where customer_id = any($1)", ids);
    let in_companies = [requests.fetch_all(&mut *conn).await?, ids.clone()].concat();
    let parties = listed_parties(conn, platform, person).await?;
    for Holding { table, rows, .. } in holdings() {
        // Made of constants only.
        let statement = format!("{} delete from {table} where {rows}", own_rows());
        sqlx::query(AssertSqlSafe(statement))
            .bind(ids)
            .bind(&keys)
            .execute(&mut *conn)
            .await?;
    }
    for &id in ids {
        let key = platform.keyring.create_key(conn, now).await?;
        identities::retire(conn, platform, id.into()).await?;
        sqlx::query!(
            "update identities set key_id = $2, details = $3, temporary_code = null, erased_at = $4 where id = $1",
            id,
            key.id.uuid(),
            key.seal(stored::DETAILS, id, &stored::IdentityDetails::default())?,
            now
        )
        .execute(&mut *conn)
        .await?;
        let entry = person.entry(by, Action::IdentityErased, id.into());
        entry.with_detail(detail).record(conn, platform).await?;
    }
    sqlx::query!("delete from person_keys where id = any($1)", &keys)
        .execute(&mut *conn)
        .await?;
    company::forget(conn, platform, &in_companies).await?;
    for party in parties {
        let detail = "It was made for a company whose representative is erased.";
        Box::pin(erase(conn, platform, by, &party, detail)).await?;
    }
    Ok(files)
}

/// The identities that were made to screen the parties of this person's companies, but for any under a legal hold.
async fn listed_parties(
    conn: &mut PgConnection,
    platform: &Platform,
    person: &Person,
) -> Result<Vec<Person>> {
    let ids = sqlx::query_scalar!(
        "select i.id from proofs p join company_parties c on c.proof_id = p.id join identities i on i.id = c.subject_id
         where p.customer_id = any($1) and i.erased_at is null",
        &person.ids
    );
    let mut parties = Vec::new();
    for id in ids.fetch_all(&mut *conn).await? {
        if legal_holds::covering(conn, &[id]).await?.is_none() {
            parties.push(Person::lock_only(conn, platform, person.tenant, &[id]).await?);
        }
    }
    Ok(parties)
}

/// The webhooks are encrypted with each merchant's key, since the person's is about to be deleted.
async fn tell_merchants(
    conn: &mut PgConnection,
    platform: &Platform,
    person: &Person,
) -> Result<()> {
    let keyring = &platform.keyring;
    for request in recipients::of(conn, person).await? {
        let erased = Erased {
            event: WebhookEvent::Erased.as_str(),
            occurred_at: platform.now(),
            request_id: request.id.into(),
            result_id: request.result_id.into(),
            identity_id: request.identity_id.map(Into::into),
            outcome: request.outcome.parse()?,
            reference_number: None,
            context: RequestContext::new(platform, Default::default()),
        };
        let heading = Heading {
            event: WebhookEvent::Erased,
            request: Some(erased.request_id),
            identity: erased.identity_id,
        };
        let tenant = request.tenant_id.into();
        let key = keyring.tenant_key(conn, tenant, platform.now()).await?;
        webhooks::publish(conn, platform, tenant, &key, heading, &erased).await?;
        let entry = Entry::new(tenant, Actor::System, Action::RequestErased, request.id);
        entry.record(conn, platform).await?;
    }
    Ok(())
}

/// Cuts the references from other people's rows.
async fn detach_others(conn: &mut PgConnection, person: &Person) -> Result<()> {
    sqlx::query!(
        "with own as (select id from reports where customer_id = any($1)),
              merged as (update reports set merged_into = null where merged_into in (table own)),
              cards as (update trn_reports set source_id = case when source_id not in (table own) then source_id end, request_id = null
                        where customer_id <> all($1)
                          and (source_id in (table own) or request_id in (select id from requests where customer_id = any($1)))),
              claims as (update recovery_cases set original_id = null where original_id = any($1))
         update requests set identity_id = null where identity_id = any($1)",
        &person.ids
    )
    .execute(conn)
    .await?;
    Ok(())
}
