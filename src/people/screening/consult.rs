//! Asking the watchlists or the compliance service about a person. No transaction is open
//! meanwhile, so a slow service holds neither a lock nor a connection.

use super::{
    Decision, Subject,
    decision::{self, Listed},
    lists,
};
use crate::kernel::ids::TenantId;
use crate::platform::provider_health::{self, Provider};
use crate::{Platform, Result};

pub(crate) struct Finding {
    pub(super) subject: Subject,
    pub(super) answer: Answer,
}

pub(super) enum Answer {
    NoLists,
    Matches(Vec<Listed>),
    Service(Decision),
}

pub(crate) async fn consult(
    platform: &Platform,
    tenant: TenantId,
    subject: Subject,
) -> Result<Finding> {
    let answer = match &platform.settings.compliance_service {
        Some(service) => {
            let answer = service.ask(tenant, &subject).await;
            provider_health::note(
                platform,
                Provider::Compliance,
                answer.as_ref().err().map(ToString::to_string),
            )
            .await;
            Answer::Service(answer?)
        }
        None => match lists::in_force(platform, tenant).await?.as_slice() {
            [] => Answer::NoLists,
            lists => Answer::Matches(decision::search(lists, &subject)),
        },
    };
    Ok(Finding { subject, answer })
}
