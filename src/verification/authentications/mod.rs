//! Face authentication: a merchant asks whether someone is the person behind one of its requests.
//!
//! The customer takes a selfie. It is compared with their cleared report, with an ID that is sent
//! for the purpose, or with both. No reviewer takes part. Start with `start.rs`, then `judge.rs`.

mod customer;
mod document;
mod judge;
mod list;
mod start;
pub(crate) mod stored;
mod view;

pub(crate) use customer::waiting_for;
pub use customer::{
    admit_upload, send_authentication_document, send_authentication_selfie,
    view_authentication_step,
};
pub use document::submit_authentication_document;
pub(crate) use judge::JudgeAuthentication;
pub use list::{AuthenticationSort, list_authentications, view_authentication};
pub use start::start_authentication;
pub use view::*;

words! {
    /// Where an authentication stands.
    AuthenticationStatus {
        Cleared = "cleared", "Cleared";
        Rejected = "rejected", "Rejected";
        InProgress = "in_progress", "In progress";
        Waiting = "waiting", "Waiting";
        Failed = "failed", "Failed";
        Expired = "expired", "Expired";
    }
}

impl AuthenticationStatus {
    pub fn may_become(self, next: Self) -> bool {
        use AuthenticationStatus::*;
        let allowed: &[Self] = match self {
            Waiting => &[InProgress, Expired],
            InProgress => &[Cleared, Rejected, Failed],
            Cleared | Rejected | Failed | Expired => &[],
        };
        allowed.contains(&next)
    }
}
