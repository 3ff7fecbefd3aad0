//! The outbox.

use countersign::platform::listing::{ListQuery, Paged};
use countersign::platform::messaging::{self, OutboxMessage};

use super::server_functions;

server_functions! {
    read "list_outbox" fn list_outbox(query: ListQuery) -> Paged<OutboxMessage> = messaging::list_outbox(query);
}
