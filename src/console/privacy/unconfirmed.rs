//! The records that were made in a person's name, but that staff have not found to be that person.
//!
//! They hold the person's details, so an export and an erasure take them along. Whoever made one may be an impostor.
//! So such a record never leads back to the account, nor on to another account.

use std::collections::BTreeSet;

use sqlx::PgConnection;
use uuid::Uuid;

use crate::people::identities::open_details;
use crate::people::screening::names;
use crate::platform::messaging::replaced_contacts;
use crate::verification::records::{Details, RequestDetails, RequestStatus};
use crate::{Platform, Result};

/// Whoever claimed one of these accounts in a recovery case that is open or cancelled, or whose device was refused.
pub(super) async fn claimants(conn: &mut PgConnection, accounts: &[Uuid]) -> Result<Vec<Uuid>> {
    let pending = sqlx::query_scalar!(
        "select pending_id from recovery_cases where original_id = any($1) and coalesce(resolution = 'new_device_rejected', true)",
        accounts
    );
    Ok(pending.fetch_all(conn).await?)
}

/// The records with no account behind them that were made with one of the person's contacts and in their name: those
/// made in person, deleted ones, and open recovery cases that named no account or the wrong one.
///
/// The name must match as well, because a clerk or a family may give one contact for many people.
pub(super) async fn namesakes(
    conn: &mut PgConnection,
    platform: &Platform,
    person: &[Uuid],
) -> Result<Vec<Uuid>> {
    let (known_names, contacts) = names_and_contacts(conn, platform, person).await?;
    let label = RequestDetails::TABLE.search_label;
    let mut found = Vec::new();
    for contact in contacts {
        let rows = sqlx::query!(
            "select q.id, q.customer_id, q.details, wrapped_key(i.key_id) as key
             from requests q join identities i on i.id = q.customer_id
             where q.search @@ $1::text::tsquery and i.id <> all($2)
               and (i.temporary_code is not null or (i.deleted_at is not null and is_gone(i.id))
                    or exists (select from recovery_cases c where c.request_id = q.id and c.resolution is null))",
            platform.keyring.search_query(label, &contact),
            person
        );
        for row in rows.fetch_all(&mut *conn).await? {
            let key = platform.keyring.open_key(&row.key)?;
            let request = RequestDetails::open(&key, row.id, &row.details)?;
            let is_named = |name: &String| names::compare(&request.name, name).is_match;
            if known_names.iter().any(is_named) && request.contact.all().any(|own| own == contact) {
                found.push(row.customer_id);
            }
        }
    }
    // The records that were merged into these have no request of their own left to be found by.
    let merged = sqlx::query_scalar!(
        "select i.id from unnest($1::uuid[]) found, same_person(found) other join identities i on i.id = other
         where i.id = found or i.temporary_code is not null or i.deleted_at is not null",
        &found
    );
    Ok(merged.fetch_all(conn).await?)
}

/// A request that does not open is passed over, so that a damaged row cannot stop its own erasure.
async fn names_and_contacts(
    conn: &mut PgConnection,
    platform: &Platform,
    person: &[Uuid],
) -> Result<(Vec<String>, BTreeSet<String>)> {
    let (mut names, mut contacts) = (Vec::new(), BTreeSet::new());
    let rows = sqlx::query!(
        "select id, details, wrapped_key(key_id) as key from identities where id = any($1) and tenant_id = $2",
        person,
        platform.operator.uuid()
    );
    for row in rows.fetch_all(&mut *conn).await? {
        let key = platform.keyring.open_key(&row.key)?;
        if let Ok(details) = open_details(&key, row.id, row.details.as_deref()) {
            names.push(details.legal_name());
            contacts.extend(details.email);
        }
        let changes = replaced_contacts::changes(conn, &key).await?.into_iter();
        let successors = changes.filter_map(|change| change.successor);
        contacts.extend(successors.map(|contact| contact.as_str().to_owned()));
        let requests = sqlx::query!(
            "select id, details, status from requests where customer_id = $1",
            row.id
        );
        for request in requests.fetch_all(&mut *conn).await? {
            if let Ok(details) = RequestDetails::open(&key, request.id, &request.details) {
                // Any merchant can ask for any name at a contact, so only a name that was verified counts.
                let is_verified = request.status == RequestStatus::Approved.as_str();
                names.extend(is_verified.then_some(details.name));
                contacts.extend(details.contact.all());
            }
        }
    }
    Ok((names, contacts))
}
