//! Concerns about the status of the customer, and of the merchants' own records of them.

use sqlx::PgConnection;
use uuid::Uuid;

use super::Case;
use crate::Result;
use crate::kernel::error::{Concern, ConcernKind};
use crate::people::identities::IdentityStatus;

pub(super) async fn concerns(
    conn: &mut PgConnection,
    case: &Case<'_>,
    people: &[Uuid],
) -> Result<Vec<Concern>> {
    let ids = case.with_linked_identities(people);
    // A review that screening opened has its hit, or means only that no list is loaded.
    let rows = sqlx::query!(
        "select i.id, i.status, t.name from identities i join tenants t on t.id = i.tenant_id
         where i.id = any($1) and (i.status in ('DENIED', 'BLOCKED', 'FROZEN')
                                   or (i.status = 'IN_REVIEW' and i.moved_by_person and i.deleted_at is null))
         order by i.id",
        &ids
    );
    let mut concerns = Vec::new();
    for row in rows.fetch_all(&mut *conn).await? {
        let status: IdentityStatus = row.status.parse()?;
        let is_own = row.id == case.report.customer.id.uuid();
        let concern = match people.contains(&row.id) {
            true => Some(of_customer(status, is_own)),
            false => status.is_barred().then(|| of_linked(status, &row.name)),
        };
        concerns.extend(concern);
    }
    let live = sqlx::query_scalar!(
        "select id from identities where id = any($1) and deleted_at is null limit 1",
        people
    );
    if live.fetch_optional(conn).await?.is_none() && case.report.status.is_undecided() {
        let message = "This customer is deleted, and is no longer screened.";
        let concern = Concern::new(ConcernKind::CustomerBarred, message);
        concerns.push(concern.with_remedy("Reject or delete the report."));
    }
    Ok(concerns)
}

fn of_customer(status: IdentityStatus, is_own: bool) -> Concern {
    let who = if is_own {
        "This customer"
    } else {
        "Another record of this customer"
    };
    let label = status.label().to_lowercase();
    let message = format!("{who} is {label}. Their page says why.");
    match status {
        IdentityStatus::InReview => Concern::new(ConcernKind::CustomerInReview, message),
        IdentityStatus::Denied => Concern::new(ConcernKind::CustomerBarred, message)
            .with_remedy("Reject the report. Only a denial that a list alone made ends, when its hit is dismissed."),
        _ => Concern::new(ConcernKind::CustomerBarred, message).with_remedy("Change their status first."),
    }
}

fn of_linked(status: IdentityStatus, merchant: &str) -> Concern {
    let label = status.label().to_lowercase();
    let message = format!("{merchant}'s own record of this person is {label}.");
    Concern::new(ConcernKind::IdentityBarred, message).with_remedy(match status {
        IdentityStatus::Denied => {
            format!("Reject the report, or withdraw the request of {merchant}.")
        }
        _ => format!("Have that status changed first, or withdraw the request of {merchant}."),
    })
}
