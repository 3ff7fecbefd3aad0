//! Requests: a merchant asks a customer to prove who they are.
//!
//! Start with `initiate.rs`. The stored request and its lifecycle are in `records/request/`.

mod announce;
mod ask_again;
mod bulk;
mod change;
mod check;
mod documents;
mod initiate;
mod input;
mod link;
pub(crate) mod list;
mod read;
mod reference;
mod remind;
mod requirements;
mod types;
mod view;

pub use announce::RequestEvent;
pub(crate) use announce::{AnnounceChanges, announce_soon};
pub use bulk::{
    BULK_TEMPLATE, Batch, BatchOptions, BatchRow, BatchStatus, MOST_IN_BATCH, preview_batch,
    send_batch, view_batch,
};
pub(crate) use bulk::{SendBatch, skipped_rows, sweep_batches};
pub use change::{extend_request, withdraw_request};
pub use documents::{answer_in_person, submit_in_person};
pub use initiate::initiate_request;
pub(crate) use initiate::{Opening, Requester, customer_for, open};
pub use input::*;
pub use link::{correct_contact, resend_link};
pub use list::{RequestSort, list_requests};
pub(crate) use read::row;
pub use read::{get_request, view_request};
pub use reference::{ReferenceQuestion, ReferencedReport, verify_reference};
pub(crate) use remind::SendReminders;
pub use remind::send_reminders;
pub(crate) use types::requirements_of;
pub use view::*;

pub use super::records::RequestType;
