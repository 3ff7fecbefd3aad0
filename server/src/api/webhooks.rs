//! Webhook endpoints and their deliveries.

use countersign::Privilege::ManageWebhooks;
use countersign::Result;
use countersign::kernel::ids::{DeliveryId, WebhookId};
use countersign::platform::webhooks::{LoggedDelivery, Subscription, Webhook, WebhookSecret};
use countersign_app::functions::webhooks;

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, Listing, PathId},
    reply::{Page, Records, Success},
};

pub const TITLE: &str = "Webhooks";
const PATH: &str = "/api/v1/merchant/webhooks";

pub fn section() -> Section {
    let endpoints = [
        Endpoint::post(PATH, "Add a webhook", create)
            .notes("The URL is told of every decision and every change of an identity's status from now on. The secret is shown only this once.")
            .creates(),
        Endpoint::get(PATH, "List webhooks", list),
        Endpoint::delete(format!("{PATH}/{{webhookId}}"), "Delete a webhook", delete),
        Endpoint::post(format!("{PATH}/{{webhookId}}/enable"), "Enable a webhook", enable)
            .notes("A webhook is disabled when it answers 410."),
        Endpoint::post(format!("{PATH}/{{webhookId}}/rotate"), "Replace a webhook's secret", rotate)
            .notes("Calls carry both signatures until `previousSecretExpiresAt`."),
        Endpoint::get(format!("{PATH}/deliveries"), "List deliveries", list_deliveries)
            .notes("Newest first. Filter: `status`."),
        Endpoint::post(format!("{PATH}/deliveries/{{deliveryId}}/replay"), "Replay a delivery", replay),
    ];
    Section {
        title: TITLE,
        endpoints: endpoints
            .map(|endpoint| endpoint.needs(ManageWebhooks))
            .into(),
    }
}

async fn create(Body(webhook): Body<Subscription>) -> Result<WebhookSecret> {
    Ok(webhooks::create_webhook(webhook).await?)
}

async fn list((): ()) -> Result<Records<Webhook>> {
    Ok(webhooks::list_webhooks().await?.into())
}

async fn delete(PathId(id): PathId<WebhookId>) -> Result<Success> {
    Ok(webhooks::delete_webhook(id).await.map(Success::from)?)
}

async fn enable(PathId(id): PathId<WebhookId>) -> Result<Success> {
    Ok(webhooks::enable_webhook(id).await.map(Success::from)?)
}

async fn rotate(PathId(id): PathId<WebhookId>) -> Result<WebhookSecret> {
    Ok(webhooks::rotate_webhook_secret(id).await?)
}

async fn list_deliveries(Listing(query): Listing) -> Result<Page<LoggedDelivery>> {
    Ok(webhooks::list_deliveries(query).await?.into())
}

async fn replay(PathId(id): PathId<DeliveryId>) -> Result<Success> {
    Ok(webhooks::replay_delivery(id).await.map(Success::from)?)
}
