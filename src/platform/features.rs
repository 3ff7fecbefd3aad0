//! The parts of the product that an operator can switch off. That hides them and refuses new work, and what exists stays.

use std::collections::BTreeSet;
use std::sync::{PoisonError, RwLock};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::platform::audit::{Action, Entry};
use crate::platform::listing::to_strings;
use crate::{Caller, Error, Platform, Privilege, Result};

words! {
    /// What can be switched off.
    Feature {
        Tickets = "tickets", "Traffic tickets";
        Trns = "trns", "TRNs";
        Meetings = "meetings", "Meetings";
        Authentications = "authentications", "Authentications";
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Features {
    /// All others are on.
    pub disabled: BTreeSet<Feature>,
}

impl Features {
    pub fn has(&self, feature: Feature) -> bool {
        !self.disabled.contains(&feature)
    }
}

impl Platform {
    /// As this server last read them. Another server's change arrives within a few seconds.
    pub fn features(&self) -> Features {
        let known = self.cache::<RwLock<Features>>();
        known.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Whether a customer can be asked for a Taxpayer Registration Number (TRN), or send one.
    pub fn offers_trns(&self) -> bool {
        self.settings.is_in_jamaica() && self.features().has(Feature::Trns)
    }

    pub(crate) fn require_feature(&self, feature: Feature) -> Result<()> {
        match self.features().has(feature) {
            true => Ok(()),
            false => Err(Error::conflict(format!(
                "{} are switched off. The operator can switch them on under Settings, Features.",
                feature.label()
            ))),
        }
    }
}

/// Reads the switches again, for [`Platform::features`].
pub(crate) async fn reload(platform: &Platform) -> Result<Features> {
    let names = sqlx::query_scalar!("select name from disabled_features")
        .fetch_all(&platform.db)
        .await?;
    let features = Features {
        disabled: names
            .iter()
            .map(|name| name.parse())
            .collect::<Result<_>>()?,
    };
    let known = platform.cache::<RwLock<Features>>();
    *known.write().unwrap_or_else(PoisonError::into_inner) = features.clone();
    Ok(features)
}

pub async fn view_features(platform: &Platform, caller: &Caller) -> Result<Features> {
    caller.member()?;
    reload(platform).await
}

/// For every tenant.
pub async fn set_features(platform: &Platform, caller: &Caller, features: Features) -> Result<()> {
    let member = caller.require_staff(
        Privilege::ManageSystem,
        "Only the operator switches features.",
    )?;
    let names = to_strings(&Vec::from_iter(features.disabled));
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "with enabled as (delete from disabled_features where name <> all($1))
         insert into disabled_features select unnest($1::text[]) on conflict do nothing",
        &names
    )
    .execute(&mut *tx)
    .await?;
    let detail = match names.is_empty() {
        true => "All are on.".into(),
        false => format!("Off: {}.", names.join(", ")),
    };
    Entry::by(member, Action::FeaturesChanged, member.tenant)
        .with_detail(detail)
        .commit(tx, platform)
        .await?;
    reload(platform).await.map(drop)
}
