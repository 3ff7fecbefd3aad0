//! Identity events: each workspace's record of how people proved, or failed to prove, who they are.
//! "Workspace" is the events API's word for a tenant.
//!
//! Start with [`Event`]. [`record`] writes one, and [`list_events`] reads the feed.

mod contract;
mod describe;
mod event;
mod feed;
mod input;
mod kinds;
mod principal;
mod report;
mod retention;
pub(crate) mod store;
pub mod time;
mod view;

pub use event::{Context, Event, Factor, Question, RiskSignal};
pub use feed::list_events;
pub(crate) use feed::{DEFAULT_LIMIT, Filter, select};
pub use input::{FeedQuery, NewEvent};
pub use kinds::{
    AssuranceLevel, EventType, FactorCategory, FactorType, RiskSignalName, ScopeDimension,
};
pub(crate) use principal::stand_in;
pub use report::report_event;
pub(crate) use retention::SweepEvents;
pub use retention::{NewRetention, Retention, set_retention, sweep, view_retention};
pub use store::record;
pub use view::{Feed, IdentityEvent};

use crate::kernel::ids::TenantId;
use crate::{Caller, Error, Member, Privilege, Result};

/// A workspace is open to its own members only, the operator's staff being no exception.
fn member_of(caller: &Caller, workspace: TenantId, privilege: Privilege) -> Result<&Member> {
    let member = caller.require(privilege)?;
    if member.tenant != workspace {
        return Err(Error::not_found("Workspace"));
    }
    Ok(member)
}
