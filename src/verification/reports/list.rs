//! Lists of reports, redacted for whoever reads them.

use sqlx::PgExecutor;
use uuid::Uuid;

use super::{ReportMeta, ReportRow};
use crate::kernel::ids::{IdentityId, ReportId};
use crate::kernel::validate;
use crate::platform::listing::{CREATED, ListQuery, Order, Paged};
use crate::platform::media::{MediaLink, Size};
use crate::verification::records::{
    Details, DocumentType, Report, ReportDetails, ReportStatus, Reviewed, contacts,
};
use crate::{Caller, Member, Platform, Privilege, Result};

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

impl ReportSort {
    fn order(self) -> Order {
        match self {
            Self::CreatedAt => Order::Time(CREATED),
            Self::SubmittedAt => Order::Time("submitted_at"),
            Self::ClearedAt => Order::Time("cleared_at"),
            Self::Name => Order::Sealed(Report::BY_NAME),
            Self::Status => Order::Status,
            Self::Document => Order::Kind,
            Self::DocumentNumber => Order::Sealed(Report::BY_NUMBER),
            Self::Trn => Order::Sealed(Report::BY_TRN),
        }
    }
}

/// Staff list every report; a merchant, those that customers have shared with it.
pub async fn list_reports(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<ReportRow>> {
    let member = caller.require(Privilege::ListReports)?;
    let platform = &*query.reader(platform).await;
    let order = |field: &str, text: &str| ReportSort::parse(field, text).map(ReportSort::order);
    let mut selection = Report::KIND.selection_by(
        platform,
        member,
        &query,
        order,
        "documentType",
        DocumentType::parse,
    )?;
    selection.ids = customers(platform, member, &query).await?;
    let keywords = query.keywords.as_deref();
    contacts::search_lost_too(
        platform,
        member,
        Report::KIND.table,
        keywords,
        &mut selection,
    )
    .await?;
    let window = query.window()?;
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    Ok(window.paged(rows(&mut *conn, platform, member, &ids).await?, total))
}

fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.is_empty())
}

/// A condition for each way in which the query names a customer. The id that stood in for them before they
/// consented names them too, and so does their proof of address.
async fn customers(
    platform: &Platform,
    member: &Member,
    query: &ListQuery,
) -> Result<Vec<(&'static str, Vec<Uuid>)>> {
    let mut named = Vec::new();
    for (field, text) in [
        ("customerId", &query.customer_id),
        ("userId", &query.user_id),
    ] {
        if let Some(text) = given(text) {
            let id = IdentityId::parse(field, text)?.uuid();
            let behind = sqlx::query_scalar!(
                "select q.customer_id from requests q join access_grants g on g.request_id = q.id where q.id = $1 and q.tenant_id = $2",
                id,
                member.tenant.uuid()
            );
            named.push(vec![
                behind.fetch_optional(&platform.db).await?.unwrap_or(id),
            ]);
        }
    }
    let code = query.temporary_user_code.as_deref();
    if let Some(code) = validate::optional_line("temporaryUserCode", code, 100)? {
        let holder =
            sqlx::query_scalar!("select id from identities where temporary_code = $1", code);
        named.push(holder.fetch_all(&platform.db).await?);
    }
    if let Some(text) = given(&query.address_result_id) {
        let sender = sqlx::query_scalar!(
            "select q.customer_id from proofs p join requests q on q.id = p.request_id
             where p.id = $1 and p.type = 'address'
               and ($2::uuid is null or exists (select from access_grants where request_id = q.id and tenant_id = $2))",
            ReportId::parse("addressResultId", text)?.uuid(),
            member.verification_scope().tenant()
        );
        named.push(sender.fetch_all(&platform.db).await?);
    }
    Ok(named.into_iter().map(|ids| ("customer_id", ids)).collect())
}

/// In the order of `ids`, less those that the member may not see.
pub(crate) async fn rows(
    db: impl PgExecutor<'_>,
    platform: &Platform,
    member: &Member,
    ids: &[Uuid],
) -> Result<Vec<ReportRow>> {
    let rows = sqlx::query!(
        r#"select r.id, r.status, r.document_type, r.details, r.created_at, r.submitted_at, r.cleared_at,
                  key_of(r.customer_id) as key, m.id as "picture?", m.side as "side?",
                  (select string_agg(distinct t.name, ', ') from requests q
                   join tenants t on t.id = q.tenant_id where q.report_id = r.id and (select $2::uuid is null)) as organisation
           from unnest((select $1::uuid[])) with ordinality page (id, place)
           join reports r on r.id = page.id
           left join lateral (select id, side from media
                              where report_id = r.id and attempt = r.attempt order by side desc limit 1) m on true
           where (select $2 is null) or (select true from access_grants g where g.tenant_id = (select $2) and g.report_id = r.id limit 1)
           order by page.place"#,
        ids,
        member.verification_scope().tenant()
    )
    .fetch_all(db)
    .await?;

    let rows = rows.into_iter().map(|row| {
        let status = row.status.parse()?;
        let key = platform.keyring.open_key(&row.key)?;
        let details = visible(status, ReportDetails::open(&key, row.id, &row.details)?);
        let may_see = shows_pictures(status) && member.can(Privilege::ViewReport);
        let link = |id: Uuid, side| {
            MediaLink::within(
                platform,
                member.verification_scope(),
                id.into(),
                side,
                Size::Thumbnail,
            )
        };
        let thumbnail = match row.picture.zip(row.side).filter(|_| may_see) {
            Some((id, side)) => vec![link(id, side.parse()?)],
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
            organisation: row.organisation,
            meta: member.is_operator.then_some(ReportMeta {
                account_number: details.reference_number,
                phone_number: details.person.contact.phone_number,
                email_address: details.person.contact.email_address,
                device_info: details.device,
                channel: details.channel,
            }),
        })
    });
    rows.collect()
}

/// Pictures are the customer's alone until they send them.
pub(super) fn shows_pictures(status: ReportStatus) -> bool {
    !matches!(status, ReportStatus::New | ReportStatus::Deleted)
}

pub(super) fn visible(status: ReportStatus, details: ReportDetails) -> ReportDetails {
    match status {
        ReportStatus::Deleted => details.masked(),
        _ => details,
    }
}
