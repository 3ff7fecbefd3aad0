//! Webhooks: signed HTTP calls that tell a merchant's systems of each decision and change of status.
//!
//! An event passes through `publish.rs`, `deliver.rs` and `post.rs`. Merchants use `endpoints.rs` and `log.rs`.

mod deliver;
mod endpoints;
mod guard;
mod log;
mod outages;
mod post;
mod publish;
mod share;
mod signature;

pub(crate) use deliver::DeliverWebhook;
pub use endpoints::{
    Subscription, Webhook, WebhookSecret, delete_webhook, enable_webhook, list_webhooks,
    rotate_webhook_secret, subscribe,
};
pub(crate) use log::list_of;
pub use log::{DeliveryAttempt, LoggedDelivery, list_log, replay_delivery};
pub use outages::FailingEndpoint;
pub(crate) use outages::failing_endpoints;
pub(crate) use publish::{Heading, publish};

const URL: &str = "webhooks.url";
/// Also of the previous secret, which moves between columns without being opened.
const SECRET: &str = "webhooks.secret";
const BODY: &str = "webhook_deliveries.body";

words! {
    /// Where one event stands with one endpoint.
    DeliveryStatus {
        Pending = "pending", "Pending";
        Delivered = "delivered", "Delivered";
        Failed = "failed", "Failed";
    }
}

words! {
    /// What an endpoint can ask to be told.
    WebhookTopic {
        Decisions = "decisions", "Verification decisions";
        Identities = "identities", "Changes of an identity's status";
        Authentications = "authentications", "Outcomes of face authentication";
        Requests = "requests", "New requests, and each change of their outcome";
        Proofs = "proofs", "Decisions on addresses, companies and other proofs";
        Imports = "imports", "Lapses of imported verifications";
    }
}

words! {
    /// The `event` field of a call.
    WebhookEvent {
        Cleared = "cleared", "Cleared";
        Rejected = "rejected", "Rejected";
        StatusChanged = "identity.status_changed", "Status changed";
        Authenticated = "authentication.cleared", "Authenticated";
        NotAuthenticated = "authentication.rejected", "Not authenticated";
        AuthenticationFailed = "authentication.failed", "Authentication failed";
        Erased = "identity.erased", "Person erased";
        RequestOpened = "request.opened", "Request opened";
        RequestWaiting = "request.waiting", "Request waiting";
        RequestRetry = "request.retry", "Request waiting for a new try";
        RequestReview = "request.review", "Request in review";
        RequestVerified = "request.verified", "Request verified";
        RequestRejected = "request.rejected", "Request rejected";
        RequestRefused = "request.refused", "Request refused";
        RequestExpired = "request.expired", "Request expired";
        RequestWithdrawn = "request.withdrawn", "Request withdrawn";
        RequestRevoked = "request.revoked", "Request revoked";
        RequestLapsed = "request.lapsed", "Request lapsed";
        RequestRetracted = "request.retracted", "Request retracted";
        ProofCleared = "proof.cleared", "Proof cleared";
        ProofRejected = "proof.rejected", "Proof rejected";
        ImportLapsed = "identity.import_lapsed", "Imported verification lapsed";
    }
}

impl WebhookEvent {
    fn topic(self) -> WebhookTopic {
        match self {
            Self::Cleared | Self::Rejected | Self::Erased => WebhookTopic::Decisions,
            Self::StatusChanged => WebhookTopic::Identities,
            Self::ImportLapsed => WebhookTopic::Imports,
            Self::ProofCleared | Self::ProofRejected => WebhookTopic::Proofs,
            Self::Authenticated | Self::NotAuthenticated | Self::AuthenticationFailed => {
                WebhookTopic::Authentications
            }
            Self::RequestOpened
            | Self::RequestWaiting
            | Self::RequestRetry
            | Self::RequestReview
            | Self::RequestVerified
            | Self::RequestRejected
            | Self::RequestRefused
            | Self::RequestExpired
            | Self::RequestWithdrawn
            | Self::RequestRevoked
            | Self::RequestLapsed
            | Self::RequestRetracted => WebhookTopic::Requests,
        }
    }
}
