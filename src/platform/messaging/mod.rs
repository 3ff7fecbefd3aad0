//! Email and SMS. A message is stored encrypted and then sent by a job, or held in the outbox if no provider is set.
//!
//! Start with [`send()`]. `deliver.rs` is the job, and `of_request.rs` says what became of a request's messages.

mod deliver;
mod of_request;
mod outbox;
pub(crate) mod replaced_contacts;
mod send;

pub(crate) use deliver::DeliverMessage;
pub use of_request::{DeliveryState, MessagePurpose, RequestMessage};
pub(crate) use of_request::{messages_of, void_messages};
pub use outbox::{OutboxMessage, list_outbox};
pub(crate) use send::send_with;
pub use send::{Message, send};

use chrono::TimeDelta;

use crate::kernel::contact::Contact;

pub(crate) const CONTENT: &str = "messages.content";
pub(crate) const RECIPIENT_SEARCH: &str = "messages.search";

/// A one-time code that arrives later than this only confuses.
const CODE_LIFETIME: TimeDelta = TimeDelta::minutes(15);

words! {
    /// Where a message stands. A held one had no provider, and is never sent.
    MessageStatus {
        Held = "held", "Not delivered";
        Queued = "queued", "Sending";
        Sent = "sent", "Sent";
        Failed = "failed", "Failed";
    }
}

words! {
    /// How a message travels.
    Channel {
        Email = "email", "Email";
        Sms = "sms", "SMS";
    }
}

impl Channel {
    pub(crate) fn of(contact: &Contact) -> Self {
        match contact {
            Contact::Email(_) => Self::Email,
            Contact::Phone(_) => Self::Sms,
        }
    }
}
