//! Correcting personal data.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::retry::{Retryable, Sender};
use crate::kernel::ids::IdentityId;
use crate::kernel::validate::Faults;
use crate::people::identities::{
    self, Correction, IdentityReceipt,
    stored::{Identity, IdentityDetails},
};
use crate::people::screening::{self, Trigger};
use crate::platform::audit::Action;
use crate::platform::idempotency::Begun;
use crate::{Caller, Error, Platform, Privilege, Result, TenantScope};

/// A new name or birth date is screened before it is stored.
pub async fn correct_identity(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    correction: Correction,
) -> Result<IdentityReceipt> {
    let (sender, scope) = Sender::of(platform, caller, Privilege::WriteIdentities)?;
    correct(platform, &sender, scope, id, correction).await
}

pub(super) async fn correct(
    platform: &Platform,
    sender: &Sender,
    scope: TenantScope,
    id: IdentityId,
    correction: Correction,
) -> Result<IdentityReceipt> {
    let call = Retryable::Correct(id, correction.clone());
    if let Some(reply) = call.recall(platform, sender).await? {
        return Ok(reply);
    }
    let deferred_since = call.deferred_since(platform, sender).await?;
    let seen = Identity::read_in(&platform.db, platform, scope, id).await?;
    let party = screening::Party::of(&corrected(
        platform,
        &seen.details,
        &correction,
        deferred_since,
    )?);
    let finding = if party.subject == seen.details.subject() {
        None
    } else {
        let finding = screening::consult(platform, seen.tenant, party).await;
        Some(
            call.defer_if_unavailable(platform, sender, scope, finding)
                .await?,
        )
    };

    let mut write = match call.begin(platform, sender).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let mut identity = Identity::lock_in(conn, platform, scope, id).await?;
    let after = corrected(platform, &identity.details, &correction, deferred_since)?;
    let before = std::mem::replace(&mut identity.details, after);
    if identity.details.email != before.email {
        move_email(conn, platform, &identity).await?;
    }
    identity.save_details(conn, platform).await?;
    let entry = identity.entry(sender.actor, Action::IdentityCorrected);
    let entry = entry.with_detail(changed(&before, &identity.details));
    entry.record(conn, platform).await?;
    match finding {
        Some(finding) => {
            screening::apply(conn, platform, &mut identity, finding, Trigger::Correction).await?;
        }
        None if identity.details.subject() != before.subject() => {
            return Err(screening::changed_meanwhile());
        }
        None => {}
    }
    let receipt = identity.receipt();
    write.commit(platform, &identity.key, receipt).await
}

/// A correction that waited out an outage leaves alone each field that has been set since it was sent.
fn corrected(
    platform: &Platform,
    details: &IdentityDetails,
    correction: &Correction,
    deferred_since: Option<DateTime<Utc>>,
) -> Result<IdentityDetails> {
    let mut correction = correction.clone();
    // A form sends a blank for a customer who never had an email address.
    correction
        .email
        .take_if(|email| email.trim().is_empty() && details.email.is_none());
    let mut details = details.clone();
    let set_at = &mut details.set_at;
    for (given, set_at) in [
        (&mut correction.email, &mut set_at.email),
        (&mut correction.first_name, &mut set_at.first_name),
        (&mut correction.middle_name, &mut set_at.middle_name),
        (&mut correction.last_name, &mut set_at.last_name),
        (&mut correction.date_of_birth, &mut set_at.date_of_birth),
    ] {
        given.take_if(|_| deferred_since.is_some() && *set_at > deferred_since);
        if given.is_some() {
            *set_at = deferred_since.or(Some(platform.now()));
        }
    }
    let mut faults = Faults::default();
    let details = identities::corrected(&mut faults, &details, &correction, platform.today());
    faults.finish()?;
    Ok(details)
}

/// Whoever holds a customer's email address can share their clearance, so typing a new one is not enough.
async fn move_email(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
) -> Result<()> {
    let report = sqlx::query_scalar!(
        "select id from reports where customer_id = $1 limit 1",
        identity.id.uuid()
    );
    let report = report.fetch_optional(&mut *conn).await?;
    match (report, &identity.details.email) {
        (None, Some(email)) => identity.claim_email(conn, platform, email).await,
        _ => Err(Error::invalid(
            "email",
            "This customer's verifications are tied to their contact, so it cannot be changed here.",
        )),
    }
}

fn changed(before: &IdentityDetails, after: &IdentityDetails) -> String {
    let fields = [
        ("email", before.email != after.email),
        ("firstName", before.first_name != after.first_name),
        ("middleName", before.middle_name != after.middle_name),
        ("lastName", before.last_name != after.last_name),
        ("dateOfBirth", before.date_of_birth != after.date_of_birth),
    ];
    let changed = fields
        .into_iter()
        .filter_map(|(field, differs)| differs.then_some(field));
    changed.collect::<Vec<_>>().join(", ")
}
