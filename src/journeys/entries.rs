//! Audit entries for what people outside any tenant do. They go in the operator's log.

use uuid::Uuid;

use crate::kernel::ids::IdentityId;
use crate::platform::audit::{Action, Entry};
use crate::{Actor, Platform};

/// For what a signed-in customer does to their own account.
pub(super) fn by_customer(platform: &Platform, action: Action, id: IdentityId) -> Entry {
    Entry::new(platform.operator, Actor::Customer(id), action, id)
}

pub(super) fn by_visitor(platform: &Platform, action: Action, subject: impl Into<Uuid>) -> Entry {
    Entry::new(platform.operator, Actor::Anonymous, action, subject)
}
