//! Tells users whether an email or SMS was sent, or is held in the outbox for lack of a provider.

use countersign::Result;
use countersign::platform::messaging::Channel;

use crate::functions::current;

/// Whether a message stays in the outbox. Without a channel, whether every message does.
pub fn is_held(channel: Option<Channel>) -> Result<bool> {
    let (platform, _) = current()?;
    let providers = &platform.settings.providers;
    let leaves = match channel {
        Some(Channel::Email) => providers.sends_email(),
        Some(Channel::Sms) => providers.sends_sms(),
        None => providers.sends_messages(),
    };
    Ok(!leaves)
}

/// Whether a customer's link stays in the outbox. It goes to their email address if they have one.
pub fn is_link_held(email_address: Option<&str>) -> Result<bool> {
    is_held(Some(email_address.map_or(Channel::Sms, |_| Channel::Email)))
}

/// What became of the message that was just made. `what` is a word such as "invitation".
pub fn notice(what: &str, channel: Option<Channel>) -> Result<String> {
    Ok(match is_held(channel)? {
        true => {
            format!("The {what} waits in the outbox, because no provider is set up to send it.")
        }
        false => format!("The {what} is on its way."),
    })
}
