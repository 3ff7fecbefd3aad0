//! Lists of TRN reports.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{TrnRow, require_staff};
use crate::platform::listing::{CREATED, ListQuery, Order, Paged};
use crate::verification::records::{Record, Reviewed, TrnDocument, TrnReport};
use crate::{Caller, Platform, Privilege, Result};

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
            Self::Name => Order::Sealed(TrnReport::BY_NAME),
            Self::Status => Order::Status,
            Self::Document => Order::Kind,
            Self::Trn => Order::Sealed(TrnReport::BY_TRN),
        }
    }
}

pub async fn list_trn_reports(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<TrnRow>> {
    let member = require_staff(caller, Privilege::ListReports)?;
    let platform = &*query.reader(platform).await;
    let order = |field: &str, text: &str| TrnSort::parse(field, text).map(TrnSort::order);
    let selection = TrnReport::KIND.selection_by(
        platform,
        member,
        &query,
        order,
        "documentType",
        TrnDocument::parse,
    )?;
    let window = query.window()?;
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    Ok(window.paged(rows(&mut conn, platform, &ids).await?, total))
}

/// In the order of `ids`, which come from a selection.
pub(crate) async fn rows(
    conn: &mut PgConnection,
    platform: &Platform,
    ids: &[Uuid],
) -> Result<Vec<TrnRow>> {
    let reports = TrnReport::peek_all(conn, platform, ids).await?.into_iter();
    Ok(reports.map(|report| TrnRow::of(&report)).collect())
}
