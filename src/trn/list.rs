//! Lists of TRN reports.

use super::{
    TrnDocument, TrnRow, staff,
    stored::{DETAILS, SEARCH, TrnReport},
};
use crate::{
    Caller, Member, Platform, Privilege, Result,
    identities::Customer,
    listing::{ListQuery, Paged, Period, Window},
    reports::ReportStatus,
};

words! {
    /// The fields that TRN reports sort by.
    TrnSort {
        CreatedAt = "createdAt", "Created";
        UpdatedAt = "updatedAt", "Updated";
        ClearedAt = "clearedAt", "Cleared";
        Name = "name", "Name";
        Status = "status", "Status";
        Document = "documentType", "Document";
        Trn = "documentNumber", "TRN";
    }
}

/// The default is all of them, newest first.
#[derive(Default)]
pub(crate) struct Selection {
    pub statuses: Vec<ReportStatus>,
    pub document_types: Vec<TrnDocument>,
    pub search: Option<String>,
    pub created: Period,
    pub cleared: Period,
    pub sort: Option<TrnSort>,
    pub ascending: bool,
}

pub async fn list_trn_reports(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<TrnRow>> {
    let member = staff(caller, Privilege::ListReports)?;
    query.allow_filters(&["status", "documentType", "createdAt_start", "createdAt_end"])?;
    let sort = query.sort(TrnSort::parse)?;
    let selection = Selection {
        statuses: query.choices("status", ReportStatus::parse)?,
        document_types: query.choices("documentType", TrnDocument::parse)?,
        search: platform
            .keyring
            .search_query(SEARCH, query.keywords.as_deref().unwrap_or_default()),
        created: query.created(platform.settings.time_zone)?,
        sort: Some(sort),
        ascending: query.ascending(),
        ..Selection::default()
    };
    let sealed_sort: Option<fn(&TrnRow) -> &str> = match sort {
        TrnSort::Name => Some(|row| &row.name),
        TrnSort::Trn => Some(|row| &row.document_number),
        _ => None,
    };
    query
        .window()?
        .fetch(sealed_sort, selection.ascending, |window| {
            select(platform, member, &selection, window)
        })
        .await
}

/// The rows in the window, and how many match in all. A merchant's are those taken from a report
/// that it may see, or sent for its request.
pub(crate) async fn select(
    platform: &Platform,
    member: &Member,
    selection: &Selection,
    window: Window,
) -> Result<(Vec<TrnRow>, i64)> {
    let statuses: Vec<String> = selection.statuses.iter().map(ToString::to_string).collect();
    let document_types: Vec<String> = selection
        .document_types
        .iter()
        .map(ToString::to_string)
        .collect();
    let rows = sqlx::query!(
        r#"with page as (
             select t.id, count(*) over () as total, row_number() over (order by
                 case when $10 then o.word end, case when not $10 then o.word end desc,
                 case when $10 then o.time end, case when not $10 then o.time end desc nulls last, t.id) as place
             from trn_reports t, lateral (select
                 case $9 when 'status' then t.status when 'documentType' then t.document_type end as word,
                 case $9 when 'updatedAt' then t.updated_at when 'clearedAt' then t.cleared_at else t.created_at end as time) o
             where ($1::uuid is null or exists (select from access_grants g
                                                where g.tenant_id = $1 and (g.report_id = t.source_id or g.request_id = t.request_id)))
               and (cardinality($2::text[]) = 0 or t.status = any($2))
               and (cardinality($3::text[]) = 0 or t.document_type = any($3))
               and ($4::text is null or t.search @@ $4::text::tsquery)
               and ($5::timestamptz is null or t.created_at >= $5) and ($6::timestamptz is null or t.created_at < $6)
               and ($7::timestamptz is null or t.cleared_at >= $7) and ($8::timestamptz is null or t.cleared_at < $8)
             order by place limit $11 offset $12)
           select t.id, t.customer_id, t.status, t.document_type, t.details, t.created_at, t.updated_at, t.cleared_at,
                  i.key_id, k.wrapped, page.total as "total!"
           from page join trn_reports t on t.id = page.id
           join identities i on i.id = t.customer_id join person_keys k on k.id = i.key_id
           order by page.place"#,
        member.confined_to(),
        &statuses,
        &document_types,
        selection.search,
        selection.created.start,
        selection.created.end,
        selection.cleared.start,
        selection.cleared.end,
        selection.sort.unwrap_or(TrnSort::CreatedAt).as_str(),
        selection.ascending,
        window.limit,
        window.offset
    )
    .fetch_all(&platform.db)
    .await?;
    let total = rows.first().map_or(0, |row| row.total);
    let rows = rows.into_iter().map(|row| {
        let customer = Customer {
            id: row.customer_id.into(),
            key: platform
                .keyring
                .unwrap_key(row.key_id.into(), &row.wrapped)?,
        };
        let report = TrnReport {
            id: row.id.into(),
            status: row.status.parse()?,
            created_at: row.created_at,
            updated_at: row.updated_at,
            cleared_at: row.cleared_at,
            ..TrnReport::new(
                platform,
                &customer,
                row.document_type.parse()?,
                customer.key.open(DETAILS, row.id, &row.details)?,
            )
        };
        Ok(report.masked().row())
    });
    Ok((rows.collect::<Result<_>>()?, total))
}
