//! The outbox.

use countersign::{
    listing::{ListQuery, Paged},
    messaging::{self, OutboxMessage},
};

use super::server_functions;

server_functions! {
    "list_outbox" fn list_outbox(query: ListQuery) -> Paged<OutboxMessage> = messaging::list_outbox(query);
}
