//! The new request that follows a lapsed one, where its flow says so.

use sqlx::PgConnection;

use super::initiate::{Opening, Requester, customer_for, open};
use crate::people::identities;
use crate::platform::crypto;
use crate::platform::messaging::replaced_contacts;
use crate::tenancy::accounts;
use crate::verification::flows;
use crate::verification::records::{Mode, Request, RequestDetails, RequestOutcome};
use crate::{Actor, Error, Platform, Result};

/// `lapsed` is locked. A saved flow applies as it stands now, so its merchant can stop this by changing it.
pub(super) async fn ask_again(
    conn: &mut PgConnection,
    platform: &Platform,
    lapsed: &Request,
) -> Result<()> {
    let Some(mut flow) = lapsed
        .details
        .flow
        .clone()
        .filter(|flow| flow.definition.ask_again)
    else {
        return Ok(());
    };
    if let Some(id) = flow.id {
        flow = match flows::named(conn, lapsed.tenant, id).await {
            Err(Error::NotFound(_)) => return Ok(()),
            saved => saved?.into(),
        };
    }
    let is_proved = lapsed.mode == Mode::Full && lapsed.details.flow().contact_code;
    if !flow.definition.ask_again || !is_worth_asking(conn, lapsed, is_proved).await? {
        return Ok(());
    }
    // The merchant has signed nobody in this time.
    flow.definition.contact_code = true;
    let now = platform.now();
    let details = RequestDetails {
        flow: Some(flow),
        link_token: crypto::random_token(),
        withholds_link: false,
        follows: Some(lapsed.id),
        answers: None,
        consent: None,
        ..lapsed.details.clone()
    };
    // Where a code proved the contact, the customer stays the same: a recovery may have given it to someone else since.
    let customer = match is_proved {
        true => lapsed.customer.clone(),
        false => customer_for(conn, platform, Mode::Full, &details).await?,
    };
    let requester = Requester {
        tenant: lapsed.tenant,
        organisation: &lapsed.organisation,
        actor: Actor::System,
        address: None,
    };
    let opening = Opening {
        customer,
        identity_id: lapsed.identity_id,
        mode: Mode::Full,
        created_at: now,
        expires_at: now + details.flow().link_life(),
        details,
    };
    open(conn, platform, &requester, opening).await.map(drop)
}

/// Not if the customer is out of reach or barred, nor if the merchant has gone, or has asked again by itself.
async fn is_worth_asking(
    conn: &mut PgConnection,
    lapsed: &Request,
    is_proved: bool,
) -> Result<bool> {
    let customer = &lapsed.customer;
    // A customer without a code is a new one each time, and is known to the merchant by its own record or number.
    let later = sqlx::query_scalar!(
        "select q.id from requests own, lateral (
             select * from requests where customer_id = any(array(select same_person(own.customer_id)))
             union all select * from requests where identity_id = own.identity_id
             union all select * from requests where not $2 and tenant_id = own.tenant_id and reference_digest = nullif(own.reference_digest, '')) q
         where own.id = $1 and q.tenant_id = own.tenant_id and q.created_at > own.created_at
           and q.outcome in ('waiting', 'retry', 'review', 'verified') limit 1",
        lapsed.id.uuid(),
is_proved
    );
    Ok(later.fetch_optional(&mut *conn).await?.is_none()
        && lapsed.outcome(conn).await? == RequestOutcome::Lapsed
        && !accounts::is_closed(conn, lapsed.tenant).await?
        && identities::bar_of(conn, customer.id).await?.is_none()
        && replaced_contacts::in_place_of(conn, &customer.key, lapsed.contact()?)
            .await?
            .is_some())
}
