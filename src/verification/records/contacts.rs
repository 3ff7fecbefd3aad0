//! A customer's contact as it is now. Requests and reports keep the one that they were made with.

use sqlx::PgConnection;

use super::{ContactInfo, Record, ReportStatus, Request, Table, report::Report};
use crate::kernel::contact::Contact;
use crate::kernel::ids::IdentityId;
use crate::people::identities::{
    self, Customer,
    stored::{Identity, contact_digest},
};
use crate::platform::listing::Selection;
use crate::platform::messaging::replaced_contacts::{changes, successor};
use crate::{Member, Platform, Result, TenantScope};

/// What stands for `given` after the customer's recoveries, if that is something else. This is for display.
pub async fn renewed(
    conn: &mut PgConnection,
    customer: &Customer,
    given: &ContactInfo,
) -> Result<Option<ContactInfo>> {
    let changes = changes(conn, &customer.key).await?;
    let email = given.email_address.clone().map(Contact::Email);
    let phone = given.phone_number.clone().map(Contact::Phone);
    let before: Vec<Contact> = email.into_iter().chain(phone).collect();
    let now = before
        .iter()
        .filter_map(|contact| successor(&changes, contact.clone()));
    let now: Vec<Contact> = now.collect();
    Ok((now != before).then(|| now.into_iter().collect()))
}

/// The contacts that the report shows this member. What another merchant knows of them is not ours to pass on.
pub async fn seen_by(
    conn: &mut PgConnection,
    member: &Member,
    report: &Report,
) -> Result<ContactInfo> {
    if member.is_operator {
        let given = &report.details.person.contact;
        let now = renewed(conn, &report.customer, given).await?;
        return Ok(now.unwrap_or_else(|| given.clone()));
    }
    let mut requests = Request::of_report(conn, report).await?.into_iter();
    let own = requests.rfind(|request| request.tenant == member.tenant);
    let own = own.filter(|_| report.status != ReportStatus::Deleted);
    Ok(own
        .map(|request| request.details.contact)
        .unwrap_or_default())
}

/// The contacts that the person has proved with a code and still has: the customer's own first, then those of the
/// records that were merged with theirs. What a merchant gave beside such a contact is only its word.
pub async fn proved(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: &Customer,
) -> Result<Vec<Contact>> {
    let mut records = identities::same_person(conn, customer.id).await?;
    records.sort_by_key(|&id| (id != customer.id.uuid(), id));
    let mut proved = Vec::new();
    for id in records {
        let record = identities::peek(conn, platform, id.into()).await?;
        proved.extend(current(conn, platform, &record).await?);
    }
    Ok(proved)
}

/// Lets staff who search `table` for a recovered customer's contact find the rows that were made with a lost one.
/// A merchant searches only what it gave, and a lost contact that someone else now holds is theirs.
pub async fn search_lost_too(
    platform: &Platform,
    member: &Member,
    table: &Table,
    keywords: Option<&str>,
    selection: &mut Selection,
) -> Result<()> {
    let region = &platform.settings.phone_region;
    let typed = keywords.and_then(|text| Contact::either("keywords", text, region).ok());
    let (Some(typed), Some(search), true) = (typed, &mut selection.search, member.is_operator)
    else {
        return Ok(());
    };
    let conn = &mut *platform.db.acquire().await?;
    let Some(holder) = identities::holder_of(conn, platform, &typed).await? else {
        return Ok(());
    };
    let holder = identities::peek(conn, platform, holder).await?;
    let changes = changes(conn, &holder.key).await?;
    for lost in changes.into_iter().filter_map(|change| change.lost) {
        if identities::holder_of(conn, platform, &lost)
            .await?
            .is_none()
            && let Some(query) = platform
                .keyring
                .search_query(table.search_label, lost.as_str())
        {
            *search = format!("({search}) | ({query})");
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
    let own = sqlx::query_scalar!(
        "select contact_digest from identities where id = $1",
        customer.id.uuid()
    )
    .fetch_one(&mut *conn)
    .await?;
    if own.is_none() {
        return Ok(None);
    }
    if let Some(change) = changes(conn, &customer.key).await?.pop() {
        return Ok(change.successor);
    }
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
