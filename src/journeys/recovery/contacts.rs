//! Moving a customer's sign-in contact.

use sqlx::PgConnection;

use crate::journeys::meetings;
use crate::kernel::contact::Contact;
use crate::kernel::error::violated_constraint;
use crate::kernel::ids::SubjectId;
use crate::kernel::language::Language;
use crate::people::identities::{
    self, Customer,
    stored::{Identity, contact_digest},
};
use crate::platform::messaging::replaced_contacts::{CHANGE, Change};
use crate::verification::records::{
    ContactInfo, Record, Report, Request, RequestStatus, contacts::current,
};
use crate::{Error, Platform, Result};
use crate::{say, tenancy::branding::Letter};

/// Gives the locked customer another contact, or none. The old one is told, and its sessions, codes and links end.
pub(super) async fn replace(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
    successor: Option<&Contact>,
) -> Result<()> {
    let lost = current(conn, platform, customer).await?;
    if let Some(to) = lost.clone() {
        let letter = Request::language_of(conn, platform, customer)
            .await?
            .during(|| {
                Letter::new(
                    say!("mail-contact-removed-subject"),
                    say!("mail-contact-removed"),
                )
                .paragraph(say!("mail-contact-recover"))
                .link(Language::current().in_address(&platform.url("/recover")))
            });
        letter
            .send(conn, platform, platform.operator, &customer.key, to)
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
    if let Some(mut identity) = Identity::lock_customer(conn, platform, customer.id).await? {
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
