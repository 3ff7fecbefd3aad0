//! Lists of reports, redacted for whoever reads them.

use uuid::Uuid;

use super::{
    DocumentType, ReportMeta, ReportRow, ReportStatus,
    stored::{DETAILS, Details, SEARCH},
};
use crate::{
    Caller, Member, Platform, Privilege, Result,
    ids::{IdentityId, ReportId},
    listing::{ListQuery, Paged, Period, Window},
    media::{MediaLink, Size},
};

words! {
    /// The fields that results sort by.
    ReportSort {
        CreatedAt = "createdAt", "Created";
        SubmittedAt = "submittedAt", "Submitted";
        ClearedAt = "clearedAt", "Cleared";
        Name = "name", "Name";
        Status = "status", "Status";
        Document = "documentType", "Document";
        DocumentNumber = "documentNumber", "Document number";
        Trn = "uniqueIdNumber", "TRN";
    }
}

/// Which reports, in which order. The default is all of them, newest first.
#[derive(Default)]
pub(crate) struct Selection {
    pub id: Option<ReportId>,
    pub statuses: Vec<ReportStatus>,
    pub document_types: Vec<DocumentType>,
    pub search: Option<String>,
    pub created: Period,
    pub cleared: Period,
    pub customers: Vec<Uuid>,
    pub temporary_code: Option<String>,
    pub sort: Option<ReportSort>,
    pub ascending: bool,
}

/// Staff list every report; a merchant, those that customers have shared with it.
pub async fn list_reports(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<ReportRow>> {
    let member = caller.require(Privilege::ListReports)?;
    query.allow_filters(&["status", "documentType", "createdAt_start", "createdAt_end"])?;
    let given = |text: &Option<String>| text.clone().filter(|text| !text.is_empty());
    let customers = [
        ("customerId", &query.customer_id),
        ("userId", &query.user_id),
    ]
    .into_iter()
    .filter_map(|(field, text)| Some(IdentityId::parse(field, &given(text)?).map(Uuid::from)));
    let sort = query.sort(ReportSort::parse)?;
    let selection = Selection {
        statuses: query.choices("status", ReportStatus::parse)?,
        document_types: query.choices("documentType", DocumentType::parse)?,
        search: platform
            .keyring
            .search_query(SEARCH, query.keywords.as_deref().unwrap_or_default()),
        created: query.created(platform.settings.time_zone)?,
        customers: customers.collect::<Result<_>>()?,
        temporary_code: crate::validate::optional_line(
            "temporaryUserCode",
            query.temporary_user_code.as_deref(),
            100,
        )?,
        sort: Some(sort),
        ascending: query.ascending(),
        ..Selection::default()
    };
    let window = query.window()?;
    if let Some(id) = given(&query.address_result_id) {
        // Address verification cannot be requested here, so no report is linked to one.
        ReportId::parse("addressResultId", &id)?;
        return Ok(window.paged(Vec::new(), 0));
    }
    let sealed_sort: Option<fn(&ReportRow) -> &str> = match sort {
        ReportSort::Name => Some(|row| &row.name),
        ReportSort::DocumentNumber => {
            Some(|row| row.document_number.as_deref().unwrap_or_default())
        }
        ReportSort::Trn => Some(|row| row.unique_id_number.as_deref().unwrap_or_default()),
        _ => None,
    };
    window
        .fetch(sealed_sort, selection.ascending, |window| {
            select(&platform.db, platform, member, &selection, window)
        })
        .await
}

/// The rows in the window, and how many match in all.
pub(crate) async fn select(
    db: impl sqlx::PgExecutor<'_>,
    platform: &Platform,
    member: &Member,
    selection: &Selection,
    window: Window,
) -> Result<(Vec<ReportRow>, i64)> {
    let statuses: Vec<String> = selection.statuses.iter().map(ToString::to_string).collect();
    let document_types: Vec<String> = selection
        .document_types
        .iter()
        .map(ToString::to_string)
        .collect();
    let rows = sqlx::query!(
        r#"with page as (
             select r.id, count(*) over () as total, row_number() over (order by
                 case when $13 then o.word end, case when not $13 then o.word end desc nulls last,
                 case when $13 then o.time end, case when not $13 then o.time end desc nulls last,
                 r.id) as place
             from reports r, lateral (select
                 case $12 when 'status' then r.status when 'documentType' then r.document_type end as word,
                 case $12 when 'submittedAt' then r.submitted_at when 'clearedAt' then r.cleared_at
                     else r.created_at end as time) o
             where ($1::uuid is null
                    or exists (select from access_grants g where g.tenant_id = $1 and g.report_id = r.id))
               and ($2::uuid is null or r.id = $2)
               and (cardinality($3::text[]) = 0 or r.status = any($3))
               and (cardinality($4::text[]) = 0 or r.document_type = any($4))
               and ($5::text is null or r.search @@ $5::text::tsquery)
               and ($6::timestamptz is null or r.created_at >= $6)
               and ($7::timestamptz is null or r.created_at < $7)
               and ($8::timestamptz is null or r.cleared_at >= $8)
               and ($9::timestamptz is null or r.cleared_at < $9)
               and r.customer_id = all($10)
               and ($11::text is null or r.customer_id = (select id from identities where temporary_code = $11))
             order by place limit $14 offset $15)
           select r.id, r.status, r.document_type, r.details, r.created_at, r.submitted_at, r.cleared_at,
                  i.key_id, k.wrapped, page.total as "total!", m.id as "picture?", m.side as "side?",
                  (select string_agg(distinct t.name, ', ') from requests q
                   join tenants t on t.id = q.tenant_id where q.report_id = r.id) as organisation
           from page
           join reports r on r.id = page.id
           join identities i on i.id = r.customer_id
           join person_keys k on k.id = i.key_id
           left join lateral (select id, side from media
                              where report_id = r.id and attempt = r.attempt order by side desc limit 1) m on true
           order by page.place"#,
        member.confined_to(),
        selection.id.map(ReportId::uuid),
        &statuses,
        &document_types,
        selection.search,
        selection.created.start,
        selection.created.end,
        selection.cleared.start,
        selection.cleared.end,
        &selection.customers,
        selection.temporary_code,
        selection.sort.unwrap_or(ReportSort::CreatedAt).as_str(),
        selection.ascending,
        window.limit,
        window.offset
    )
    .fetch_all(db)
    .await?;

    let total = rows.first().map_or(0, |row| row.total);
    let rows = rows.into_iter().map(|row| {
        let status = row.status.parse()?;
        let key = platform
            .keyring
            .unwrap_key(row.key_id.into(), &row.wrapped)?;
        let details = visible(status, key.open(DETAILS, row.id, &row.details)?);
        let thumbnail = match row
            .picture
            .zip(row.side)
            .filter(|_| shows_pictures(status) && member.can(Privilege::ViewReport))
        {
            Some((id, side)) => vec![MediaLink::new(
                platform,
                id.into(),
                side.parse()?,
                Size::Thumbnail,
            )],
            None => Vec::new(),
        };
        Ok(ReportRow {
            id: row.id.into(),
            name: details.name(),
            status,
            document_type: row.document_type.map(|kind| kind.parse()).transpose()?,
            document_number: details.document.id_number,
            unique_id_number: details.trn,
            created_at: row.created_at,
            submitted_at: row.submitted_at,
            cleared_at: row.cleared_at,
            media: thumbnail,
            organisation: row.organisation.filter(|_| member.is_operator),
            meta: member.is_operator.then_some(ReportMeta {
                account_number: details.reference_number,
                phone_number: details.person.contact.phone_number,
                email_address: details.person.contact.email_address,
                device_info: details.device,
                channel: details.channel,
            }),
        })
    });
    Ok((rows.collect::<Result<_>>()?, total))
}

/// Pictures are the customer's alone until they send them.
pub(super) fn shows_pictures(status: ReportStatus) -> bool {
    !matches!(status, ReportStatus::New | ReportStatus::Deleted)
}

/// Of a deleted report only initials and the end of the document number are shown.
pub(super) fn visible(status: ReportStatus, details: Details) -> Details {
    if status != ReportStatus::Deleted {
        return details;
    }
    let mut masked = Details {
        requested_name: initials(&details.name()),
        ..Details::default()
    };
    masked.document.id_number = details
        .document
        .id_number
        .and_then(|number| Some(format!("****{}", number.chars().last()?)));
    masked
}

pub(crate) fn initials(name: &str) -> String {
    let letters = name
        .split_whitespace()
        .filter_map(|word| word.chars().next());
    letters
        .map(|letter| format!("{letter}***"))
        .collect::<Vec<_>>()
        .join(" ")
}
