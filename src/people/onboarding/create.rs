//! Creating an identity, which is screened at once.

use super::retry::{Retryable, Sender};
use crate::Error;
use crate::kernel::contact::Contact;
use crate::kernel::validate::Faults;
use crate::people::identities::IdentityType;
use crate::people::identities::{
    self, Correction, IdentityReceipt, NewIdentity,
    stored::{Identity, IdentityDetails, email_taken},
};
use crate::people::screening::{self, Trigger};
use crate::platform::audit::Action;
use crate::platform::idempotency::Begun;
use crate::{Caller, Platform, Privilege, Result, TenantScope};

/// The outcome of screening sets the first status. If the compliance service is out of reach,
/// nothing is stored, though a call with an idempotency key is retried by a job.
pub async fn create_identity(
    platform: &Platform,
    caller: &Caller,
    input: NewIdentity,
) -> Result<IdentityReceipt> {
    let (sender, scope) = Sender::of(platform, caller, Privilege::CreateIdentities)?;
    create(platform, &sender, scope, input).await
}

pub(super) async fn create(
    platform: &Platform,
    sender: &Sender,
    scope: TenantScope,
    input: NewIdentity,
) -> Result<IdentityReceipt> {
    if !IdentityType::OF_PEOPLE.contains(&input.kind) {
        return Err(Error::invalid(
            "type",
            "A company is verified through a request of the type “company”.",
        ));
    }
    let (kind, details) = (input.kind, checked(platform, &input)?);
    let call = Retryable::Create(input);
    if let Some(reply) = call.recall(platform, sender).await? {
        return Ok(reply);
    }
    let finding = screening::consult(platform, sender.tenant, screening::Party::of(&details)).await;
    let finding = call
        .defer_if_unavailable(platform, sender, scope, finding)
        .await?;

    let mut write = match call.begin(platform, sender).await? {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let email = details.email.clone().map(Contact::Email);
    let mut identity = Identity::new(conn, platform, sender.tenant, kind, details).await?;
    let inserted = identity.insert(conn, platform, email.as_ref(), None);
    if !inserted.await? {
        return Err(email_taken());
    }
    let entry = identity.entry(sender.actor, Action::IdentityCreated);
    entry.record(conn, platform).await?;
    screening::apply(conn, platform, &mut identity, finding, Trigger::Onboarding).await?;
    let receipt = identity.receipt();
    write.commit(platform, &identity.key, receipt).await
}

fn checked(platform: &Platform, input: &NewIdentity) -> Result<IdentityDetails> {
    let mut faults = Faults::default();
    let person = Correction {
        email: Some(input.email.clone()),
        first_name: input.first_name.clone(),
        middle_name: input.middle_name.clone(),
        last_name: input.last_name.clone(),
        date_of_birth: input.date_of_birth.clone(),
    };
    let blank = IdentityDetails::default();
    let mut details = identities::corrected(&mut faults, &blank, &person, platform.today());
    let profile = input.profile.clone().unwrap_or_default();
    details.profile = identities::profile(&mut faults, "profile.", &profile);
    details.metadata = input.metadata.clone().unwrap_or_default();
    identities::check_metadata(&mut faults, &details.metadata);
    faults.finish()?;
    Ok(details)
}
