//! The outside services, and the address at which customers reach us.

use sqlx::PgConnection;
use url::Url;

use super::{Findings, failure, good, warning, with_timeout};
use crate::Settings;
use crate::platform::provider_health::Provider;

/// Nothing is sent. SMTP is signed in to, and the sign-on provider is asked for its keys; of the
/// others it is checked that they take a connection, and how their last real call went.
pub(super) async fn check(
    found: &mut Findings,
    settings: &Settings,
    conn: Option<&mut PgConnection>,
) {
    let mut failures = Vec::new();
    if let Some(conn) = conn {
        failures =
            sqlx::query!("select provider, cause from provider_calls where failed_at is not null")
                .fetch_all(conn)
                .await
                .unwrap_or_default();
    }
    for &provider in Provider::ALL
        .iter()
        .filter(|provider| provider.is_configured(settings))
    {
        let reached = match provider.address(settings) {
            Some(url) => with_timeout(connect(url)).await,
            None => with_timeout(settings.providers.test_smtp()).await,
        };
        let failed_call = failures
            .iter()
            .find(|call| call.provider == provider.as_str());
        let verdict = match (reached, failed_call) {
            (Ok(()), None) => good("It can be reached"),
            (Ok(()), Some(call)) => {
                let cause = call.cause.as_deref().unwrap_or_default();
                let remedy = "Check its key, then retry on the Health page.";
                warning(format!("Its last call failed: {cause}"), remedy)
            }
            (Err(cause), _) => failure(
                cause,
                "Check its URL and credentials, and that the firewall lets this server out.",
            ),
        };
        found.add(provider.label(), verdict);
    }
    if !settings.providers.sends_email() {
        let words = "Not set up, so links and codes reach nobody";
        let remedy = "Set --smtp-url or --resend-key, with --from-address.";
        found.add("Email", warning(words, remedy));
    }
    if let Some(provider) = &settings.open_id {
        let remedy = "Set --oidc-issuer exactly as the provider spells it.";
        let verdict = match provider.check().await {
            Ok(()) => good("It publishes its keys"),
            Err(error) => failure(error.cause(), remedy),
        };
        found.add("Sign-on", verdict);
    }
    if !settings.public_url.starts_with("https://") {
        let words = "It is not HTTPS, so phones keep their cameras shut";
        let remedy = "Put a TLS proxy in front, and set --public-url.";
        found.add("Public URL", warning(words, remedy));
    }
}

async fn connect(url: String) -> std::io::Result<()> {
    let url = Url::parse(&url).map_err(std::io::Error::other)?;
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    tokio::net::TcpStream::connect((host, url.port_or_known_default().unwrap_or(443)))
        .await
        .map(drop)
}
