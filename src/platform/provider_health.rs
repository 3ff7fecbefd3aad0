//! The health of each outside service, judged by the outcome of the latest real call to it.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::platform::{backoff, providers::egress};
use crate::{Platform, Result, Settings};

pub(crate) const BACKED_OFF: &str = "The service keeps failing, so it was not called this time";

words! {
    /// An outside service.
    Provider {
        Email = "email", "Email";
        Sms = "sms", "SMS";
        Compliance = "compliance", "Compliance service";
        TrnGateway = "trnGateway", "TRN gateway";
        TicketGateway = "ticketGateway", "Ticket gateway";
        CompanyGateway = "companyGateway", "Company gateway";
        Daily = "daily", "Daily";
        LanguageModel = "languageModel", "Language model";
        SignOn = "signOn", "Sign-on";
    }
}

impl Provider {
    /// Where it is called. `None` for SMTP, and for one that is not set up.
    pub(crate) fn address(self, settings: &Settings) -> Option<String> {
        Some(match self {
            Self::Email => settings.providers.resend_address()?.into(),
            Self::Sms => settings.providers.twilio_address()?.into(),
            Self::Compliance => settings.compliance_service.as_ref()?.0.url.to_string(),
            Self::TrnGateway => settings.gateways.trn.as_ref()?.0.url.to_string(),
            Self::TicketGateway => settings.gateways.tickets.as_ref()?.0.url.to_string(),
            Self::CompanyGateway => settings.company_gateway.as_ref()?.0.url.to_string(),
            Self::Daily => settings.video.daily.as_ref()?.url.clone(),
            Self::LanguageModel => settings.rewriter.as_ref()?.endpoint.url.to_string(),
            Self::SignOn => settings.open_id.as_ref()?.settings.issuer.clone(),
        })
    }

    pub fn is_configured(self, settings: &Settings) -> bool {
        match self {
            Self::Email => settings.providers.sends_email(),
            _ => self.address(settings).is_some(),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProviderHealth {
    pub provider: Provider,
    pub is_configured: bool,
    /// To the minute.
    pub succeeded_at: Option<DateTime<Utc>>,
    /// Set, with `cause`, while the latest call is one that failed.
    pub failed_at: Option<DateTime<Utc>>,
    pub cause: Option<String>,
    /// Set while it keeps failing, and is therefore only called now and then.
    pub backed_off_since: Option<DateTime<Utc>>,
}

/// How a call went. A cause must hold no personal data.
pub(crate) enum Outcome {
    Success,
    /// The provider is at work, and refused this one call.
    Refusal(String),
    Outage(String),
}

/// Makes the call unless the provider is backed off, and notes how it went. `skipped` makes the error for a call
/// that was not made. No connection may be held meanwhile.
pub(crate) async fn call<T, E: ToString>(
    platform: &Platform,
    provider: Provider,
    skipped: impl FnOnce(&'static str) -> E,
    call: impl Future<Output = Result<T, E>>,
) -> Result<T, E> {
    if !admits(platform, provider).await {
        return Err(skipped(BACKED_OFF));
    }
    let (answer, is_outage) = egress::watch(call).await;
    let outcome = match answer.as_ref().map_err(ToString::to_string) {
        Ok(_) => Outcome::Success,
        Err(cause) if is_outage => Outcome::Outage(cause),
        Err(cause) => Outcome::Refusal(cause),
    };
    note(platform, provider, outcome).await;
    answer
}

/// If the database cannot say, the call is made.
pub(crate) async fn admits(platform: &Platform, provider: Provider) -> bool {
    backoff::admits(platform, provider.as_str()).await != Ok(false)
}

/// It writes once a minute at most while all goes well, and a failure to write does not fail the caller.
pub(crate) async fn note(platform: &Platform, provider: Provider, outcome: Outcome) {
    let service = provider.as_str();
    // Each failure is logged where it arises.
    let _ = match outcome {
        Outcome::Outage(_) => backoff::note_failure(platform, service).await,
        _ => backoff::note_success(platform, service).await,
    };
    let failure = match outcome {
        Outcome::Success => None,
        Outcome::Refusal(cause) | Outcome::Outage(cause) => Some(cause),
    };
    let noted = sqlx::query!(
        "insert into provider_calls as p (provider, succeeded_at, failed_at, cause)
         select $1, case when $3::text is null then $2::timestamptz end, case when $3 is not null then $2 end, $3
         where not exists (select from provider_calls where provider = $1 and cause is not distinct from $3
                           and coalesce(failed_at, succeeded_at) > $2 - interval '1 minute')
         on conflict (provider) do update
         set succeeded_at = coalesce(excluded.succeeded_at, p.succeeded_at), failed_at = excluded.failed_at, cause = excluded.cause",
        provider.as_str(),
        platform.now(),
        failure
    );
    if let Err(error) = noted.execute(&platform.db).await {
        tracing::warn!(%provider, %error, "a provider's health was not noted");
    }
}

pub(crate) async fn all(platform: &Platform) -> Result<Vec<ProviderHealth>> {
    let calls = sqlx::query!("select provider, succeeded_at, failed_at, cause from provider_calls")
        .fetch_all(&platform.db)
        .await?;
    let outages = backoff::outages(platform).await?;
    let health = |&provider: &Provider| {
        let is_configured = provider.is_configured(&platform.settings);
        let call = calls
            .iter()
            .find(|call| is_configured && call.provider == provider.as_str());
        let outage = outages
            .iter()
            .find(|outage| is_configured && outage.service == provider.as_str());
        ProviderHealth {
            backed_off_since: outage.map(|outage| outage.failing_since),
            provider,
            is_configured,
            succeeded_at: call.and_then(|call| call.succeeded_at),
            failed_at: call.and_then(|call| call.failed_at),
            cause: call.and_then(|call| call.cause.clone()),
        }
    };
    Ok(Provider::ALL.iter().map(health).collect())
}
