//! What every handler can reach.

use std::sync::Arc;

use countersign::Platform;
use countersign::operate::demo::Login;
use ipnet::IpNet;

#[derive(Clone)]
pub struct AppState {
    pub platform: Platform,
    /// Offered at one click on the demo's sign-in page; otherwise empty.
    pub demo_logins: Arc<[Login]>,
    /// The reverse proxies whose `X-Forwarded-For` is believed.
    pub trusted_proxies: Arc<[IpNet]>,
}

impl AppState {
    /// Whether people reach the installation over HTTPS, even if a proxy ends it before us.
    pub fn is_https(&self) -> bool {
        self.platform.settings.public_url.starts_with("https://")
    }
}
