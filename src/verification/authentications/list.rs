//! Listing authentications, and opening one.

use chrono::{DateTime, Utc};

use super::{
    AuthenticationMeta, AuthenticationRow, AuthenticationStatus, AuthenticationView,
    stored::{Authentication, AuthenticationDetails, BY_NAME, DETAILS, SEARCH, status_now},
};
use crate::kernel::ids::AuthenticationId;
use crate::platform::audit::{Action, Entry};
use crate::platform::listing::{CREATED, ListQuery, Order, Paged, Selection, Source, spelt};
use crate::platform::media::{MediaLink, Side, Size};
use crate::{Caller, Platform, Privilege, Result};

/// Not tallied, since one expires with no write.
const AUTHENTICATIONS: Source = Source {
    tally: None,
    rows: "select id, tenant_id, created_at, search, name_order, text '' as kind,
                  case when status = 'waiting' and expires_at <= $6 then 'expired' else status end as status
           from authentications",
};

words! {
    /// The fields that authentications sort by.
    AuthenticationSort {
        CreatedAt = "createdAt", "Created";
        Name = "name", "Name";
        Status = "status", "Status";
    }
}

/// Staff list all of them; a merchant, its own.
pub async fn list_authentications(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<AuthenticationRow>> {
    let member = caller.require(Privilege::ListReports)?;
    query.allow_filters(&["status", "createdAt_start", "createdAt_end"])?;
    let selection = Selection {
        statuses: spelt(&query.choices("status", AuthenticationStatus::parse)?),
        search: query.search(platform, SEARCH),
        period: (CREATED, query.created(platform.settings.time_zone)?),
        order: match query.sort(AuthenticationSort::parse)? {
            AuthenticationSort::CreatedAt => Order::Time(CREATED),
            AuthenticationSort::Name => Order::Sealed(BY_NAME),
            AuthenticationSort::Status => Order::Status,
        },
        ascending: query.ascending(),
        ..Selection::of(&AUTHENTICATIONS, member.confined_to())
    };
    let window = query.window()?;
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    let rows = sqlx::query!(
        "select a.id, a.status, a.expires_at, a.details, a.created_at, t.name, key_of(a.customer_id) as key
         from unnest($1::uuid[]) with ordinality page (id, place)
         join authentications a on a.id = page.id join tenants t on t.id = a.tenant_id
         order by page.place",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;
    let rows = rows.into_iter().map(|found| {
        let details = platform
            .keyring
            .open_row(&found.key, DETAILS, found.id, &found.details)?;
        Ok(row(
            found.id.into(),
            status_now(platform, &found.status, found.expires_at)?,
            found.name,
            found.created_at,
            &details,
        ))
    });
    Ok(window.paged(rows.collect::<Result<_>>()?, total))
}

fn row(
    id: AuthenticationId,
    status: AuthenticationStatus,
    organisation: String,
    created_at: DateTime<Utc>,
    details: &AuthenticationDetails,
) -> AuthenticationRow {
    let contact = details.person.contact.clone();
    AuthenticationRow {
        id,
        name: details.name(),
        status,
        document_number: details.document.id_number.clone(),
        document_type: details.document_type,
        organisation,
        created_at,
        meta: AuthenticationMeta {
            account_number: details.reference_number.clone(),
            phone_number: contact.phone_number,
            email_address: contact.email_address,
        },
    }
}

/// Every view is audited.
pub async fn view_authentication(
    platform: &Platform,
    caller: &Caller,
    id: AuthenticationId,
) -> Result<AuthenticationView> {
    let member = caller.require(Privilege::ViewReport)?;
    let mut tx = platform.db.begin().await?;
    let found = Authentication::lock_for(&mut tx, platform, member, id).await?;
    let needs_document = found.needs_document(&mut tx, platform).await?;
    Entry::by(member, Action::AuthenticationViewed, id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    let pictures = [(Side::Front, found.document), (Side::Selfie, found.selfie)];
    Ok(AuthenticationView {
        authentication_url: found.url(platform),
        summary: row(
            id,
            found.status,
            found.organisation,
            found.created_at,
            &found.details,
        ),
        request_id: found.request,
        require_liveness: found.details.require_liveness,
        needs_document,
        expires_at: found.expires_at,
        decided_at: found.decided_at,
        liveness: found.details.liveness(),
        reason: found.details.reason,
        personal_info: found.details.person,
        document_info: found.details.document,
        media: pictures
            .into_iter()
            .filter_map(|(side, id)| Some(MediaLink::new(platform, id?, side, Size::Full)))
            .collect(),
        analysis: found
            .details
            .findings
            .filter(|_| member.is_operator)
            .map(Into::into),
    })
}
