//! The outside services, and the address at which customers reach us.

use sqlx::PgConnection;
use url::Url;

use super::{Findings, Grade, patiently};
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
            Some(url) => patiently(connect(url)).await,
            None => patiently(settings.providers.test_smtp()).await,
        };
        match (
            reached,
            failures
                .iter()
                .find(|failure| failure.provider == provider.as_str()),
        ) {
            (Ok(()), Some(failure)) => found.add(
                provider.label(),
                Grade::Warning,
                format!(
                    "Its last call failed: {}",
                    failure.cause.as_deref().unwrap_or_default()
                ),
                "Check its key, then retry on the Health page.",
            ),
            (reached, _) => found.judge(
                provider.label(),
                reached.map(|()| "It can be reached".into()),
                "Check its URL and credentials, and that the firewall lets this server out.",
            ),
        }
    }
    if !settings.providers.sends_email() {
        found.add(
            "Email",
            Grade::Warning,
            "Not set up, so links and codes reach nobody",
            "Set --smtp-url or --resend-key, with --from-address.",
        );
    }
    if let Some(provider) = &settings.open_id {
        found.judge(
            "Sign-on",
            provider
                .check()
                .await
                .map(|()| "It publishes its keys".into())
                .map_err(|error| error.cause()),
            "Set --oidc-issuer exactly as the provider spells it.",
        );
    }
    if !settings.public_url.starts_with("https://") {
        found.add(
            "Public URL",
            Grade::Warning,
            "It is not HTTPS, so phones keep their cameras shut",
            "Put a TLS proxy in front, and set --public-url.",
        );
    }
}

async fn connect(url: String) -> std::io::Result<()> {
    let url = Url::parse(&url).map_err(std::io::Error::other)?;
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    tokio::net::TcpStream::connect((host, url.port_or_known_default().unwrap_or(443)))
        .await
        .map(drop)
}
