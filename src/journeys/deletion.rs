//! What ends when a customer is deleted. Their reports, and the verifications that merchants hold, stay.

use sqlx::PgConnection;

use super::meetings;
use crate::kernel::ids::IdentityId;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::verification::records::{Record, Request, RequestStatus};
use crate::{Actor, Platform, Result};

/// Withdraws the open requests and cancels the meeting. While a record that was merged with this one lives, the
/// person can still be verified, so only the requests that nobody has answered end.
pub(crate) async fn end_waiting(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    deleted: IdentityId,
) -> Result<()> {
    let mut records = identities::lock_person(conn, deleted).await?;
    let is_gone = identities::is_gone(conn, deleted).await?;
    records.retain(|&id| is_gone || id == deleted.uuid());
    for id in records {
        let customer = identities::peek(conn, platform, id.into()).await?;
        meetings::cancel_for(conn, platform, &customer).await?;
        for mut request in Request::all_of(conn, &customer).await? {
            if request.status == RequestStatus::Pending || (is_gone && request.status.is_open()) {
                request.withdraw(conn, platform).await?;
                let entry = request.entry(by, Action::RequestWithdrawn);
                entry.record(conn, platform).await?;
            }
        }
    }
    Ok(())
}
