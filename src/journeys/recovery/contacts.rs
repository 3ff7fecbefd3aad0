//! A customer's sign-in contact, and those that it replaced.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use crate::journeys::meetings;
use crate::kernel::contact::Contact;
use crate::kernel::error::violated_constraint;
use crate::kernel::ids::SubjectId;
use crate::people::identities::{
    self, Customer,
    stored::{Identity, contact_digest},
};
use crate::platform::crypto::PersonKey;
use crate::platform::messaging::{self, Message};
use crate::verification::records::{
    report::Report,
    request::{Request, RequestStatus},
};
use crate::verification::reports::ContactInfo;
use crate::{Error, Platform, Result};

const CHANGE: &str = "contact_changes.change";

#[derive(Serialize, Deserialize)]
pub(super) struct Change {
    pub lost: Option<Contact>,
    successor: Option<Contact>,
}

/// Oldest first.
pub(super) async fn changes(conn: &mut PgConnection, key: &PersonKey) -> Result<Vec<Change>> {
    let rows = sqlx::query!(
        "select id, change from contact_changes where key_id = $1 order by position",
        key.id.uuid()
    );
    rows.fetch_all(conn)
        .await?
        .into_iter()
        .map(|row| key.open(CHANGE, row.id, &row.change))
        .collect()
}

/// Requests and reports keep the contact that they were made with. This is the one that stands for it now.
pub async fn in_place_of(
    conn: &mut PgConnection,
    key: &PersonKey,
    contact: Contact,
) -> Result<Option<Contact>> {
    let mut changes = changes(conn, key).await?;
    match changes
        .iter()
        .any(|change| change.lost.as_ref() == Some(&contact))
    {
        true => Ok(changes.pop().and_then(|change| change.successor)),
        false => Ok(Some(contact)),
    }
}

/// For showing only: gives the report the contacts that stand for its own.
pub async fn renew(conn: &mut PgConnection, report: &mut Report) -> Result<()> {
    let ContactInfo {
        email_address,
        phone_number,
    } = std::mem::take(&mut report.details.person.contact);
    for contact in [
        phone_number.map(Contact::Phone),
        email_address.map(Contact::Email),
    ]
    .into_iter()
    .flatten()
    {
        match in_place_of(conn, &report.customer.key, contact).await? {
            Some(Contact::Email(address)) => {
                report.details.person.contact.email_address = Some(address)
            }
            Some(Contact::Phone(number)) => {
                report.details.person.contact.phone_number = Some(number)
            }
            None => {}
        }
    }
    Ok(())
}

/// The contact that signs the customer in.
pub async fn current(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<Option<Contact>> {
    if let Some(change) = changes(conn, &customer.key).await?.pop() {
        return Ok(change.successor);
    }
    let own = sqlx::query_scalar!(
        "select contact_digest from identities where id = $1",
        customer.id.uuid()
    )
    .fetch_one(&mut *conn)
    .await?;
    let identity = Identity::read(&mut *conn, platform, None, &[customer.id.uuid()])
        .await?
        .pop();
    let on_reports = Report::all_of(conn, customer)
        .await?
        .into_iter()
        .flat_map(|report| {
            let contact = report.details.person.contact;
            [
                contact.email_address.map(Contact::Email),
                contact.phone_number.map(Contact::Phone),
            ]
        });
    let mut known = on_reports
        .chain([identity
            .and_then(|identity| identity.details.email)
            .map(Contact::Email)])
        .flatten();
    Ok(known.find(|contact| Some(contact_digest(platform, contact.as_str())) == own))
}

/// Gives the locked customer another contact, or none. The old one is told, and all that it opened closes.
pub(super) async fn replace(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
    successor: Option<&Contact>,
) -> Result<()> {
    let lost = current(conn, platform, customer).await?;
    if let Some(to) = lost.clone() {
        let body = format!(
            "After checking an ID, our staff have removed this contact from an account that used it to verify an identity. It no longer signs in to that account.\n\nIf you did not expect this, recover your account here:\n{}",
            platform.url("/recover")
        );
        messaging::send(
            conn,
            platform,
            &customer.key,
            Message {
                to,
                subject: "This contact was removed from an account".into(),
                body,
                is_code: false,
            },
        )
        .await?;
    }
    let digest = |contact: Option<&Contact>| {
        contact.map(|contact| contact_digest(platform, contact.as_str()))
    };
    let (id, now) = (SubjectId::new(platform.now()), platform.now());
    sqlx::query!(
        "with moved as (update identities set contact_digest = $7 where id = $2),
              signed_out as (delete from customer_sessions where customer_id = $2 or request_id in (select id from requests where customer_id = $2)),
              voided as (update one_time_codes set tries_left = 0 where customer_id = $2),
              unlinked as (update ticket_links set printout = null where customer_id = $2)
         insert into contact_changes (id, customer_id, key_id, lost_digest, change, created_at) values ($1, $2, $3, $4, $5, $6)",
        id.uuid(),
        customer.id.uuid(),
        customer.key.id.uuid(),
        digest(lost.as_ref()),
        customer.key.seal(CHANGE, id, &Change { lost: lost.clone(), successor: successor.cloned() })?,
        now,
        digest(successor)
    )
    .execute(&mut *conn)
    .await
    .map_err(|error| match violated_constraint(&error) {
        Some("identities_contact_unique") => Error::conflict("This contact has just been given to another customer. Look at the case again."),
        _ => error.into(),
    })?;
    if lost.is_some() {
        meetings::cancel_for(conn, platform, customer).await?;
    }
    if let Some(mut identity) = Identity::lock(conn, platform, None, customer.id).await? {
        identity.details.email = successor
            .cloned()
            .and_then(|contact| ContactInfo::from(contact).email_address);
        identity.save_details(conn, platform).await?;
    }
    match successor {
        Some(Contact::Phone(number)) => {
            identities::note_phone(conn, platform, customer.id, number).await
        }
        Some(Contact::Email(_)) => Ok(()),
        None => withdraw_unanswered(conn, platform, customer).await,
    }
}

/// Nobody could answer them now. Asked again, the merchant finds whoever has the contact.
async fn withdraw_unanswered(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<()> {
    for report in Report::all_of(conn, customer).await? {
        for mut request in Request::of_report(conn, &report).await? {
            if request.status == RequestStatus::Pending {
                request.withdraw(conn, platform).await?;
            }
        }
    }
    Ok(())
}
