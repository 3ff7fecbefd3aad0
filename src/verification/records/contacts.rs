//! A customer's contact as it is now. Requests and reports keep the one that they were made with.

use sqlx::PgConnection;

use super::{Record, report::Report};
use crate::kernel::contact::Contact;
use crate::kernel::ids::IdentityId;
use crate::people::identities::{
    Customer,
    stored::{Identity, contact_digest},
};
use crate::platform::messaging::replaced_contacts::{changes, in_place_of};
use crate::{Platform, Result, TenantScope};

/// Replaces the report's contacts with their successors after a recovery. This is for display: do not save it.
pub async fn renew(conn: &mut PgConnection, report: &mut Report) -> Result<()> {
    let own = &mut report.details.person.contact;
    let phone = own.phone_number.take().map(Contact::Phone);
    let email = own.email_address.take().map(Contact::Email);
    for contact in phone.into_iter().chain(email) {
        match in_place_of(conn, &report.customer.key, contact).await? {
            Some(Contact::Email(address)) => own.email_address = Some(address),
            Some(Contact::Phone(number)) => own.phone_number = Some(number),
            None => {}
        }
    }
    Ok(())
}

/// The operator's own record of a customer, unless it is deleted. Takes no lock.
pub async fn identity_of(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: Option<IdentityId>,
) -> Result<Option<Identity>> {
    let (scope, id) = (
        TenantScope::only(platform.operator),
        customer.map(IdentityId::uuid),
    );
    Ok(Identity::read(conn, platform, scope, id.as_slice())
        .await?
        .pop())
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
    let identity = identity_of(conn, platform, Some(customer.id)).await?;
    let mut known = Vec::new();
    for report in Report::all_of(conn, customer).await? {
        let contact = report.details.person.contact;
        known.extend(contact.email_address.map(Contact::Email));
        known.extend(contact.phone_number.map(Contact::Phone));
    }
    known.extend(identity.and_then(|identity| identity.details.email.map(Contact::Email)));
    let mut known = known.into_iter();
    Ok(known.find(|contact| Some(contact_digest(platform, contact.as_str())) == own))
}
