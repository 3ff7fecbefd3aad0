//! One reminder before a link expires.

use serde::{Deserialize, Serialize};

use crate::kernel::ids::{IdentityId, RequestId};
use crate::kernel::language::yes_or_no;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::jobs::Job;
use crate::platform::messaging::MessagePurpose;
use crate::platform::sweep;
use crate::tenancy::branding::Letter;
use crate::verification::records::{Record, Request, RequestStatus};
use crate::{Actor, Platform, Result, say};

#[derive(Serialize, Deserialize)]
pub(crate) struct SendReminders {}

impl Job for SendReminders {
    const NAME: &'static str = "send_reminders";

    async fn run(self, platform: &Platform) -> Result<()> {
        send_reminders(platform).await.map(drop)
    }
}

/// Reminds each customer whose turn it is, in the last quarter of their link's life and at most
/// six hours before its end. A link that is extended earns another reminder. Gives their number.
pub async fn send_reminders(platform: &Platform) -> Result<usize> {
    let due = sqlx::query!(
        "select q.id, q.customer_id from requests q join tenants t on t.id = q.tenant_id
         where q.status in ('pending', 'awaitingClearance') and q.mode = 'full' and t.sends_reminders and t.closed_at is null
           and q.expires_at > $1 and q.expires_at <= $1 + interval '6 hours' and q.expires_at - (q.expires_at - q.created_at) / 4 <= $1
           and q.reminded_of is distinct from q.expires_at and q.outcome in ('waiting', 'retry')
           and not exists (select from recovery_cases c where c.request_id = q.id)",
        platform.now()
    );
    let mut sent = 0;
    for row in due.fetch_all(&platform.db).await? {
        let reminded = remind(platform, row.id.into(), row.customer_id.into()).await;
        let reminded = sweep::unless_damaged(platform, "reminders", row.id, reminded).await?;
        sent += usize::from(reminded == Some(true));
    }
    Ok(sent)
}

async fn remind(platform: &Platform, id: RequestId, customer: IdentityId) -> Result<bool> {
    let mut tx = platform.db.begin().await?;
    let customer = identities::lock(&mut tx, platform, customer).await?;
    let marked = sqlx::query!(
        "update requests set reminded_of = expires_at
         where id = $1 and customer_id = $2 and reminded_of is distinct from expires_at",
        id.uuid(),
        customer.id.uuid()
    );
    // Since the round began it may have been reminded of, erased, or passed to another customer.
    if marked.execute(&mut *tx).await?.rows_affected() == 0 {
        return Ok(false);
    }
    let request = Request::load(&mut tx, &customer, id).await?;
    let report = request.report(&mut tx).await?;
    let is_sent = request.is_customers_turn(&report) && !request.details.withholds_link;
    if is_sent {
        let write = || {
            let (merchant, deadline) = (&request.organisation, request.deadline(platform));
            let begun = yes_or_no(request.status != RequestStatus::Pending);
            let subject = say!("mail-reminder-subject", merchant = merchant, begun = begun);
            let text = say!(
                "mail-reminder",
                merchant = merchant,
                begun = begun,
                deadline = deadline
            );
            Letter::new(subject, text).link(request.url(platform))
        };
        request
            .send(&mut tx, platform, MessagePurpose::Reminder, write)
            .await?;
        let entry = request.entry(Actor::System, Action::RequestReminded);
        entry.record(&mut tx, platform).await?;
    }
    tx.commit().await?;
    Ok(is_sent)
}
