//! Lists of requests.

use sqlx::PgExecutor;
use uuid::Uuid;

use super::{RequestRow, RequestType};
use crate::people::events::stand_in;
use crate::platform::listing::{CREATED, ListQuery, Order, Paged, Selection, Source, to_strings};
use crate::verification::records::{
    Details, Record, Request, RequestDetails, RequestOutcome, RequestStatus, contacts, outcome,
};
use crate::{Caller, Member, Platform, Privilege, Result};

const REQUESTS: Source = Source {
    tally: Some("requests"),
    rows: "select *, outcome as kind from requests",
};
/// The tallies know nothing of types, so a list by type is counted row by row.
const BY_TYPE: Source = Source {
    tally: None,
    ..REQUESTS
};

/// Verified, and for 30 days at most.
pub(crate) const LAPSING: Source = Source {
    tally: None,
    rows: "select *, outcome as kind from requests where outcome = 'verified' and outcome_until <= $6 + interval '30 days'",
};

words! {
    /// The fields that requests sort by.
    RequestSort {
        CreatedAt = "createdAt", "Created";
        ExpiresAt = "expiresAt", "Expires";
        Name = "name", "Name";
        Types = "types", "Type";
        Originator = "originator", "Originator";
        Status = "status", "Status";
        Outcome = "outcome", "Outcome";
    }
}

words! {
    /// The value of the filter `lapsing`.
    Lapsing {
        Soon = "soon", "Lapses within 30 days";
    }
}

impl RequestSort {
    fn order(self) -> Order {
        match self {
            Self::CreatedAt => Order::Time(CREATED),
            Self::Types => Order::Computed("types[1]"),
            Self::ExpiresAt => Order::Time("expires_at"),
            Self::Name => Order::Sealed(Request::BY_NAME),
            Self::Originator => Order::Sealed(Request::BY_ORIGINATOR),
            Self::Status => Order::Status,
            Self::Outcome => Order::Kind,
        }
    }
}

/// All that the member may list.
pub(crate) fn selection(member: &Member) -> Selection {
    Selection::of(&REQUESTS, member.verification_scope())
}

/// Staff list every request; a merchant, its own.
pub async fn list_requests(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<RequestRow>> {
    let member = caller.require(Privilege::ListRequests)?;
    query.allow_filters(&[
        "status",
        "outcome",
        "types",
        "lapsing",
        "createdAt_start",
        "createdAt_end",
    ])?;
    let outcomes = query.choices("outcome", RequestOutcome::parse)?;
    let mut statuses = query.choices("status", RequestStatus::parse)?;
    // The indexes lead with the status, so a filter by outcome alone names them all.
    if statuses.is_empty() && !outcomes.is_empty() {
        statuses = RequestStatus::ALL.into();
    }
    let mut selection = Selection {
        order: query.sort(RequestSort::parse)?.order(),
        ascending: query.ascending(),
        statuses: to_strings(&statuses),
        kinds: to_strings(&outcomes),
        search: query.search(platform, Request::TABLE.search_label),
        period: (CREATED, query.created(platform.settings.time_zone)?),
        ..selection(member)
    };
    let keywords = query.keywords.as_deref();
    contacts::search_lost_too(platform, member, Request::TABLE, keywords, &mut selection).await?;
    let window = query.window()?;
    let types = query.choices("types", RequestType::parse)?;
    if !types.is_empty() {
        selection.overlapping = Some(("types", to_strings(&types)));
    }
    if !types.is_empty() || matches!(selection.order, Order::Computed(_)) {
        selection.source = &BY_TYPE;
    }
    if query.choices("lapsing", Lapsing::parse)?.pop().is_some() {
        selection.source = &LAPSING;
    }
    outcome::catch_up(platform).await?;
    let platform = &*query.reader(platform).await;
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    Ok(window.paged(rows(&mut *conn, platform, member, &ids).await?, total))
}

/// In the order of `ids`, less those that the member may not see.
pub(crate) async fn rows(
    db: impl PgExecutor<'_>,
    platform: &Platform,
    member: &Member,
    ids: &[Uuid],
) -> Result<Vec<RequestRow>> {
    let rows = sqlx::query!(
        r#"select q.id, q.customer_id, q.mode, q.status, q.details, q.created_at, q.expires_at,
                  q.outcome, q.retraction_cause, t.name as organisation, key_of(q.customer_id) as key,
                  (select true from access_grants where request_id = q.id) as is_granted
           from unnest((select $1::uuid[])) with ordinality page (id, place)
           join requests q on q.id = page.id
           join tenants t on t.id = q.tenant_id
           where coalesce(q.tenant_id = (select $2::uuid), true)
           order by page.place"#,
        ids,
        member.verification_scope().tenant()
    )
    .fetch_all(db)
    .await?;

    let rows = rows.into_iter().map(|row| {
        let key = platform.keyring.open_key(&row.key)?;
        let details = RequestDetails::open(&key, row.id, &row.details)?;
        let cause = row.retraction_cause.map(|cause| cause.parse());
        let (outcome, types) = (row.outcome.parse()?, details.requirements.types());
        Ok(RequestRow {
            id: row.id.into(),
            types: types.first().copied().unwrap_or(RequestType::Identity),
            all_types: types,
            name: details.name,
            originator: details.originator,
            status: row.status.parse()?,
            outcome,
            retraction_cause: cause.transpose()?,
            mode: row.mode.parse()?,
            reference_number: details.reference_number,
            organisation: row.organisation,
            user_id: match member.is_operator || row.is_granted.is_some() {
                true => row.customer_id.into(),
                false => stand_in(row.id.into()),
            },
            created_at: row.created_at,
            expires_at: row.expires_at,
            rejected_finally: outcome == RequestOutcome::Rejected,
            expired: outcome == RequestOutcome::Expired,
        })
    });
    rows.collect()
}
