//! The outside services, and the way to them.

use sqlx::PgConnection;
use url::Url;

use super::{Findings, Verdict, failure, good, sign_on, warning, with_timeout};
use crate::Settings;
use crate::platform::provider_health::Provider;
use crate::platform::providers::{connection, network};

const PROXY_REMEDY: &str = "Check --proxy and its password, and that it allows CONNECT to this host. List hosts that are reached directly in --no-proxy.";

/// Nothing is sent. SMTP is signed in to, and the sign-on provider is asked for its keys; of the
/// others it is checked that they take a connection that we trust, and how their last real call went.
pub(super) async fn check(
    found: &mut Findings,
    settings: &Settings,
    mut conn: Option<&mut PgConnection>,
) {
    if let Some(proxy) = network::current().proxy() {
        let verdict = match with_timeout(connection::try_proxy(&proxy)).await {
            Ok(()) => good("It answers, and lets us in"),
            Err(cause) => failure(
                cause,
                "Check the host, the port and the password in --proxy.",
            ),
        };
        found.add("Proxy", verdict);
    }
    // The store's own errors do not tell a wrong CA or proxy from any other fault.
    if let Some(url) = settings
        .bucket
        .as_ref()
        .and_then(|bucket| bucket.endpoint.as_ref()?.parse().ok())
        && let Err(cause) = with_timeout(connection::try_connecting(&url)).await
    {
        let remedy = remedy_for(
            &cause,
            "Check --s3-endpoint, and that the firewall lets this server out.",
        );
        found.add("S3 server", failure(cause, remedy));
    }
    let mut failures = Vec::new();
    if let Some(conn) = conn.as_deref_mut() {
        failures =
            sqlx::query!("select provider, cause from provider_calls where failed_at is not null")
                .fetch_all(conn)
                .await
                .unwrap_or_default();
    }
    for &provider in Provider::ALL {
        let failed = failures
            .iter()
            .find(|call| call.provider == provider.as_str());
        let failed = failed.and_then(|call| call.cause.as_deref());
        let verdict = match (provider, &settings.open_id) {
            _ if !provider.is_configured(settings) => continue,
            (Provider::SignOn, Some(open_id)) => {
                sign_on::check(open_id, failed, conn.as_deref_mut()).await
            }
            _ => check_provider(settings, provider, failed).await,
        };
        found.add(provider.label(), verdict);
    }
}

/// `failed` is why its last call did.
async fn check_provider(settings: &Settings, provider: Provider, failed: Option<&str>) -> Verdict {
    let reached = match provider.address(settings).map(|url| Url::parse(&url)) {
        Some(Ok(url)) => with_timeout(connection::try_connecting(&url)).await,
        Some(Err(error)) => Err(error.to_string()),
        None => with_timeout(settings.providers.test_smtp()).await,
    };
    match (reached, failed) {
        (Ok(()), None) => good("It can be reached"),
        (Ok(()), Some(cause)) => {
            let remedy = "Check its key, then retry on the Health page.";
            warning(format!("Its last call failed: {cause}"), remedy)
        }
        (Err(cause), _) => {
            let usual =
                "Check its URL and credentials, and that the firewall lets this server out.";
            failure(&cause, remedy_for(&cause, usual))
        }
    }
}

pub(super) fn remedy_for(cause: &str, usual: &'static str) -> &'static str {
    use crate::platform::providers::egress::{PROXY_FAILED, UNTRUSTED};
    if cause.contains(UNTRUSTED) {
        "Name the authority that signed it with --ca-file, and use a host name that the certificate has."
    } else if cause.contains(PROXY_FAILED) {
        PROXY_REMEDY
    } else {
        usual
    }
}
