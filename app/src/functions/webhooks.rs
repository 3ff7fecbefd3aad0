//! Webhook endpoints and their deliveries.

use countersign::kernel::ids::{DeliveryId, WebhookId};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::platform::webhooks::{self, LoggedDelivery, Subscription, Webhook, WebhookSecret};

use super::server_functions;

server_functions! {
    write "create_webhook" fn create_webhook(new: Subscription) -> WebhookSecret = webhooks::subscribe(new);
    read "list_webhooks" fn list_webhooks() -> Vec<Webhook> = webhooks::list_webhooks();
    write "delete_webhook" fn delete_webhook(id: WebhookId) -> () = webhooks::delete_webhook(id);
    write "enable_webhook" fn enable_webhook(id: WebhookId) -> () = webhooks::enable_webhook(id);
    write "rotate_webhook_secret" fn rotate_webhook_secret(id: WebhookId) -> WebhookSecret
        = webhooks::rotate_webhook_secret(id);
    read "list_deliveries" fn list_deliveries(query: ListQuery) -> Paged<LoggedDelivery>
        = webhooks::list_log(query);
    write "replay_delivery" fn replay_delivery(id: DeliveryId) -> () = webhooks::replay_delivery(id);
}
