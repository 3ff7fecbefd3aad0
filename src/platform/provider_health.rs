//! The health of each outside service, judged by the outcome of the latest real call to it.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Platform, Result, Settings};

words! {
    /// An outside service.
    Provider {
        Email = "email", "Email";
        Sms = "sms", "SMS";
        Compliance = "compliance", "Compliance service";
        TrnGateway = "trnGateway", "TRN gateway";
        TicketGateway = "ticketGateway", "Ticket gateway";
        Daily = "daily", "Daily";
        LanguageModel = "languageModel", "Language model";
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
            Self::Daily => settings.video.daily.as_ref()?.url.clone(),
            Self::LanguageModel => settings.rewriter.as_ref()?.endpoint.url.to_string(),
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
}

/// Notes how a call went. `failure` must hold no personal data. It writes once a minute at most
/// while nothing changes, and a failure to write does not fail the caller.
pub(crate) async fn note(platform: &Platform, provider: Provider, failure: Option<String>) {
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
    let health = |&provider: &Provider| {
        let is_configured = provider.is_configured(&platform.settings);
        let call = calls
            .iter()
            .find(|call| is_configured && call.provider == provider.as_str());
        ProviderHealth {
            provider,
            is_configured,
            succeeded_at: call.and_then(|call| call.succeeded_at),
            failed_at: call.and_then(|call| call.failed_at),
            cause: call.and_then(|call| call.cause.clone()),
        }
    };
    Ok(Provider::ALL.iter().map(health).collect())
}
