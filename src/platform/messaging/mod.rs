//! Email and SMS. A message is stored encrypted and then sent by a job, or held in the outbox if no provider is set.
//!
//! Start with [`send()`]. `deliver.rs` is the job.

mod deliver;
mod outbox;
pub(crate) mod replaced_contacts;
mod send;

pub(crate) use deliver::DeliverMessage;
pub use outbox::{OutboxMessage, list_outbox};
pub(crate) use send::send_with;
pub use send::{Message, send};

use chrono::TimeDelta;

const CONTENT: &str = "messages.content";
const RECIPIENT_SEARCH: &str = "messages.search";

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
