//! Identity events and their retention.

use countersign::{
    events::{self, EventPage, Feed, FeedQuery, IdentityEvent, NewEvent, NewRetention, Retention},
    ids::{IdentityId, TenantId},
};

use super::server_functions;

server_functions! {
    "list_events" fn list_events(workspace: TenantId, query: FeedQuery) -> Feed
        = events::list_events(workspace, query);
    "browse_events" fn browse_events(query: FeedQuery) -> EventPage = events::browse_events(query);
    "list_identity_events" fn list_identity_events(id: IdentityId) -> Vec<IdentityEvent>
        = events::list_identity_events(id);
    "report_event" fn report_event(workspace: TenantId, input: NewEvent) -> IdentityEvent
        = events::report_event(workspace, input);
    "view_retention" fn view_retention(workspace: TenantId, proposed: Option<NewRetention>) -> Retention
        = events::view_retention(workspace, proposed);
    "set_retention" fn set_retention(workspace: TenantId, new: NewRetention) -> Retention
        = events::set_retention(workspace, new);
}
