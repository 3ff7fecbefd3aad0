//! Listing authentications, and opening one.

use super::{
    AuthenticationMeta, AuthenticationRow, AuthenticationStatus, AuthenticationView,
    stored::Authentication,
};
use crate::kernel::ids::AuthenticationId;
use crate::platform::audit::{Action, Entry};
use crate::platform::listing::{CREATED, ListQuery, Order, Paged, Selection, Source, to_strings};
use crate::platform::media::{MediaLink, Side, Size};
use crate::verification::records::{Details, Record};
use crate::{Caller, Platform, Privilege, Result};

/// No stored count is kept, because an authentication expires without any write to its row.
const AUTHENTICATIONS: Source = Source {
    tally: None,
    rows: "select id, tenant_id, created_at, search, name_order, text '' as kind,
                  case when status <> 'waiting' then status
                       when expires_at <= $6 or (select q.is_revoked or q.status in ('denied', 'withdrawn')
                                                 from requests q where q.id = a.request_id) then 'expired'
                       else status end as status
           from authentications a",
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
        statuses: to_strings(&query.choices("status", AuthenticationStatus::parse)?),
        search: query.search(platform, Authentication::TABLE.search_label),
        period: (CREATED, query.created(platform.settings.time_zone)?),
        order: match query.sort(AuthenticationSort::parse)? {
            AuthenticationSort::CreatedAt => Order::Time(CREATED),
            AuthenticationSort::Name => Order::Sealed(Authentication::BY_NAME),
            AuthenticationSort::Status => Order::Status,
        },
        ascending: query.ascending(),
        ..Selection::of(&AUTHENTICATIONS, member.verification_scope())
    };
    let window = query.window()?;
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    let found = Authentication::peek_all(&mut conn, platform, &ids).await?;
    let rows = found.into_iter().map(|one| row(&one.with_expiry(platform)));
    Ok(window.paged(rows.collect(), total))
}

fn row(authentication: &Authentication) -> AuthenticationRow {
    let details = &authentication.details;
    let contact = details.person.contact.clone();
    AuthenticationRow {
        id: authentication.id,
        name: details.name(),
        status: authentication.status,
        document_number: details.document.id_number.clone(),
        document_type: details.document_type,
        organisation: authentication.organisation.clone(),
        created_at: authentication.created_at,
        meta: AuthenticationMeta {
            account_number: details.reference_number.clone(),
            phone_number: contact.phone_number,
            email_address: contact.email_address,
        },
    }
}

/// Every view is audited. A merchant whose access is revoked keeps the outcome, and loses the pictures.
pub async fn view_authentication(
    platform: &Platform,
    caller: &Caller,
    id: AuthenticationId,
) -> Result<AuthenticationView> {
    let member = caller.require(Privilege::ViewReport)?;
    let mut tx = platform.db.begin().await?;
    let scope = member.verification_scope();
    let found = Authentication::lock(&mut tx, platform, scope, id).await?;
    let needs_document = found.needs_document(&mut tx, platform).await?;
    Entry::by(member, Action::AuthenticationViewed, id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    let pictures = [(Side::Front, found.document), (Side::Selfie, found.selfie)];
    let (summary, authentication_url) = (row(&found), found.url(platform));
    let liveness = found.details.liveness();
    let findings = found.details.findings.filter(|_| member.is_operator);
    Ok(AuthenticationView {
        authentication_url,
        summary,
        request_id: found.request,
        require_liveness: found.details.require_liveness,
        needs_document,
        expires_at: found.expires_at,
        decided_at: found.decided_at,
        liveness,
        reason: found.details.reason,
        personal_info: found.details.person,
        document_info: found.details.document,
        media: pictures
            .into_iter()
            .filter(|_| member.is_operator || !found.is_revoked)
            .filter_map(|(side, id)| {
                Some(MediaLink::within(platform, scope, id?, side, Size::Full))
            })
            .collect(),
        analysis: findings.map(Into::into),
    })
}
