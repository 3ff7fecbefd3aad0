//! A customer's contact as it is now. Requests and reports keep the one that they were made with.

use sqlx::PgConnection;

use super::{ContactInfo, Record, report::Report};
use crate::kernel::contact::Contact;
use crate::people::identities::{
    Customer,
    stored::{Identity, contact_digest},
};
use crate::platform::messaging::replaced_contacts::{changes, in_place_of};
use crate::{Platform, Result, TenantScope};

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
    let identity = Identity::read(
        &mut *conn,
        platform,
        TenantScope::only(platform.operator),
        &[customer.id.uuid()],
    )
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
