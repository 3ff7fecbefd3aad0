//! Identity events and their retention.

use countersign::console::event_log::{self, EventPage};
use countersign::kernel::ids::{IdentityId, TenantId};
use countersign::people::events::{
    self, Feed, FeedQuery, IdentityEvent, NewEvent, NewRetention, Retention,
};

use super::server_functions;

server_functions! {
    read "list_events" fn list_events(workspace: TenantId, query: FeedQuery) -> Feed
        = events::list_events(workspace, query);
    read "browse_events" fn browse_events(query: FeedQuery) -> EventPage = event_log::browse_events(query);
    read "list_identity_events" fn list_identity_events(id: IdentityId) -> Vec<IdentityEvent>
        = event_log::list_identity_events(id);
    write "report_event" fn report_event(workspace: TenantId, input: NewEvent) -> IdentityEvent
        = events::report_event(workspace, input);
    read "view_retention" fn view_retention(workspace: TenantId, proposed: Option<NewRetention>) -> Retention
        = events::view_retention(workspace, proposed);
    write "set_retention" fn set_retention(workspace: TenantId, new: NewRetention) -> Retention
        = events::set_retention(workspace, new);
}
