//! Lists of TRN reports.

use sqlx::PgExecutor;
use uuid::Uuid;

use super::{TrnRow, staff};
use crate::people::identities::Customer;
use crate::platform::listing::{CREATED, ListQuery, Order, Paged, Selection, Source, spelt};
use crate::verification::records::{
    TrnDocument,
    report::ReportStatus,
    trn_report::{BY_NAME, BY_TRN, DETAILS, SEARCH, TrnReport},
};
use crate::{Caller, Member, Platform, Privilege, Result};

const ALL: Source = Source {
    tally: Some("trn_reports"),
    rows: "select *, document_type as kind from trn_reports",
};

/// Enough for a merchant's dashboard, which neither searches nor sorts by name.
const SHARED: Source = Source {
    tally: Some("shared_trn_reports"),
    rows: "select * from shared_trn_reports",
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

impl TrnSort {
    fn order(self) -> Order {
        match self {
            Self::CreatedAt => Order::Time(CREATED),
            Self::UpdatedAt => Order::Time("updated_at"),
            Self::ClearedAt => Order::Time("cleared_at"),
            Self::Name => Order::Sealed(BY_NAME),
            Self::Status => Order::Status,
            Self::Document => Order::Kind,
            Self::Trn => Order::Sealed(BY_TRN),
        }
    }
}

/// A merchant's are those taken from a report that it may see, or sent for its request.
pub(crate) fn selection(member: &Member) -> Selection {
    let tenant = member.confined_to();
    Selection::of(tenant.map_or(&ALL, |_| &SHARED), tenant)
}

pub async fn list_trn_reports(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<TrnRow>> {
    let member = staff(caller, Privilege::ListReports)?;
    query.allow_filters(&["status", "documentType", "createdAt_start", "createdAt_end"])?;
    let selection = Selection {
        order: query.sort(TrnSort::parse)?.order(),
        ascending: query.ascending(),
        statuses: spelt(&query.choices("status", ReportStatus::parse)?),
        kinds: spelt(&query.choices("documentType", TrnDocument::parse)?),
        search: query.search(platform, SEARCH),
        period: (CREATED, query.created(platform.settings.time_zone)?),
        ..selection(member)
    };
    let window = query.window()?;
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    Ok(window.paged(rows(&mut *conn, platform, &ids).await?, total))
}

/// In the order of `ids`, which come from a [`selection`].
pub(crate) async fn rows(
    db: impl PgExecutor<'_>,
    platform: &Platform,
    ids: &[Uuid],
) -> Result<Vec<TrnRow>> {
    let rows = sqlx::query!(
        "select t.id, t.customer_id, t.status, t.document_type, t.details, t.created_at, t.updated_at, t.cleared_at,
                key_of(t.customer_id) as key
         from unnest((select $1::uuid[])) with ordinality page (id, place) join trn_reports t on t.id = page.id
         order by page.place",
        ids
    )
    .fetch_all(db)
    .await?;
    let rows = rows.into_iter().map(|row| {
        let customer = Customer {
            id: row.customer_id.into(),
            key: platform.keyring.open_key(&row.key)?,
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
        Ok(TrnRow::of(&report.masked()))
    });
    rows.collect()
}
