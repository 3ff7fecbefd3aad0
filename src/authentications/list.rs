//! Listing authentications, and opening one.

use chrono::{DateTime, Utc};

use super::{
    AuthenticationMeta, AuthenticationRow, AuthenticationStatus, AuthenticationView,
    stored::{Authentication, DETAILS, Details, SEARCH},
};
use crate::{
    Caller, Platform, Privilege, Result,
    audit::{self, Entry},
    ids::AuthenticationId,
    listing::{ListQuery, Paged, Window},
    media::{MediaLink, Side, Size},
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
    let statuses = query.choices("status", AuthenticationStatus::parse)?;
    let statuses = &statuses.iter().map(ToString::to_string).collect::<Vec<_>>();
    let search = &platform
        .keyring
        .search_query(SEARCH, query.keywords.as_deref().unwrap_or_default());
    let (created, sort, ascending) = (
        query.created(platform.settings.time_zone)?,
        query.sort(AuthenticationSort::parse)?,
        query.ascending(),
    );
    let select = |window: Window| async move {
        let rows = sqlx::query!(
            r#"with page as (
                 select a.id, o.status, count(*) over () as total, row_number() over (order by
                     case when $7 and $8 then o.status end, case when $7 and not $8 then o.status end desc,
                     case when $8 then a.created_at end, a.created_at desc, a.id) as place
                 from authentications a, lateral (select
                     case when a.status = 'waiting' and a.expires_at <= $2 then 'expired' else a.status end as status) o
                 where ($1::uuid is null or a.tenant_id = $1)
                   and (cardinality($3::text[]) = 0 or o.status = any($3))
                   and ($4::text is null or a.search @@ $4::text::tsquery)
                   and ($5::timestamptz is null or a.created_at >= $5)
                   and ($6::timestamptz is null or a.created_at < $6)
                 order by place limit $9 offset $10)
               select a.id, page.status as "status!", page.total as "total!", a.details, a.created_at, t.name, i.key_id, k.wrapped
               from page join authentications a on a.id = page.id join tenants t on t.id = a.tenant_id
               join identities i on i.id = a.customer_id join person_keys k on k.id = i.key_id
               order by page.place"#,
            member.confined_to(),
            platform.now(),
            statuses,
            search.as_deref(),
            created.start,
            created.end,
            sort == AuthenticationSort::Status,
            ascending,
            window.limit,
            window.offset
        )
        .fetch_all(&platform.db)
        .await?;
        let total = rows.first().map_or(0, |row| row.total);
        let rows = rows.into_iter().map(|found| {
            let details = platform
                .keyring
                .unwrap_key(found.key_id.into(), &found.wrapped)?
                .open(DETAILS, found.id, &found.details)?;
            Ok(row(
                found.id.into(),
                found.status.parse()?,
                found.name,
                found.created_at,
                &details,
            ))
        });
        Ok((rows.collect::<Result<Vec<_>>>()?, total))
    };
    let by_name: fn(&AuthenticationRow) -> &str = |row| &row.name;
    query
        .window()?
        .fetch(
            (sort == AuthenticationSort::Name).then_some(by_name),
            ascending,
            select,
        )
        .await
}

fn row(
    id: AuthenticationId,
    status: AuthenticationStatus,
    organisation: String,
    created_at: DateTime<Utc>,
    details: &Details,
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
    audit::record(
        &mut tx,
        platform,
        Entry::by(member, "authentication.viewed", id),
    )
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
