//! Signing in with a code. No answer tells whether a contact is a customer's.

use crate::journeys::browser::Browser;
use crate::journeys::entries;
use crate::journeys::recovery::{self, SignInOutcome, devices};
use crate::journeys::sessions::{self, CODE_LIFE, Issued, Purpose, Tried, signed_in};
use crate::kernel::contact::Contact;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::say;
use crate::tenancy::accounts::Throttle;
use crate::tenancy::branding::Letter;
use crate::{Actor, Caller, Error, Platform, Result};

async fn admit(platform: &Platform, caller: &Caller, contact: &Contact) -> Result<()> {
    if let Some(network) = caller.network() {
        Throttle::codes_from(platform, &network)
            .admit(platform)
            .await?;
    }
    Throttle::codes_for(platform, caller, contact.as_str())
        .admit(platform)
        .await
}

/// Only the contact that a customer's codes go to finds them, never one that somebody added for them.
pub async fn send_sign_in_code(platform: &Platform, caller: &Caller, to: String) -> Result<()> {
    let to = Contact::either("contact", &to, &platform.settings.phone_region)?;
    admit(platform, caller, &to).await?;
    let mut tx = platform.db.begin().await?;
    let Some(customer) = identities::find(&mut tx, platform, &to).await? else {
        return Ok(());
    };
    let purpose = Purpose::SignIn(customer.id, Browser::of(platform, caller, to.as_str()));
    let Issued::Code(code) = sessions::issue(&mut tx, platform, purpose).await? else {
        return Ok(());
    };
    let text = say!(
        "mail-sign-in",
        code = &code,
        minutes = CODE_LIFE.num_minutes()
    );
    let letter = Letter::new(say!("mail-sign-in-subject"), text).code(&code);
    letter
        .send(&mut tx, platform, platform.operator, &customer.key, to)
        .await?;
    entries::by_visitor(platform, Action::CodeSent, customer.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

/// A right code opens a session. From a device that a verified customer has not used, it opens a
/// recovery case instead.
pub async fn check_sign_in_code(
    platform: &Platform,
    caller: &Caller,
    to: String,
    code: String,
) -> Result<SignInOutcome> {
    let to = Contact::either("contact", &to, &platform.settings.phone_region)?;
    let code = sessions::read(&code)?;
    admit(platform, caller, &to).await?;
    let wrong = || Error::invalid("code", say!("sign-in-code-wrong"));
    let mut tx = platform.db.begin().await?;
    let customer = identities::find(&mut tx, platform, &to)
        .await?
        .ok_or_else(wrong)?;
    let purpose = Purpose::SignIn(customer.id, Browser::of(platform, caller, to.as_str()));
    let (by, action, token) = match sessions::spend(&mut tx, platform, purpose, &code).await? {
        Tried::Right if devices::is_unknown(&mut tx, platform, caller, customer.id).await? => (
            Actor::Anonymous,
            Action::CustomerDeviceUnknown,
            Some(recovery::for_device(&mut tx, platform, caller, &customer, to).await?),
        ),
        Tried::Right => {
            let session = Some(sessions::open_session(&mut tx, platform, purpose).await?);
            let (by, path) = (Actor::Customer(customer.id), "/me".into());
            let outcome = SignInOutcome { path, session };
            (by, Action::CustomerSignedIn, Some(outcome))
        }
        _ => (Actor::Anonymous, Action::CodeRefused, None),
    };
    Entry::new(platform.operator, by, action, customer.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    token.ok_or_else(wrong)
}

pub async fn sign_out_customer(platform: &Platform, caller: &Caller) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let customer = signed_in(&mut tx, platform, caller).await?;
    let token = caller.customer_token.as_deref().unwrap_or_default();
    let digest = sessions::session_digest(platform, token);
    sqlx::query!("delete from customer_sessions where digest = $1", digest)
        .execute(&mut *tx)
        .await?;
    entries::by_customer(platform, Action::CustomerSignedOut, customer.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}
