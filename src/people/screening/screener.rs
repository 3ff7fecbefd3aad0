//! The lists in force for a tenant, and the installation's sensitivity.

use std::{collections::HashSet, sync::Arc};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Decision, Party, Query, Sensitivity,
    decision::ListMatch,
    lists::{self, Edition, Loaded},
};
use crate::kernel::ids::TenantId;
use crate::people::identities::Subject;
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Platform, Privilege, Result};

pub struct Screener {
    pub lists: Vec<Arc<Loaded>>,
    pub sensitivity: Sensitivity,
}

impl Screener {
    pub async fn of(platform: &Platform, tenant: TenantId) -> Result<Self> {
        Ok(Self {
            lists: lists::in_force(platform, tenant).await?,
            sensitivity: sensitivity(platform).await?,
        })
    }

    /// Screens a party that has no record, so no earlier hit counts.
    pub fn screen(&self, party: &Party) -> Decision {
        match self.lists.is_empty() {
            true => Decision::without_lists(),
            false => Decision::on(self.search(party), true).against(self.editions()),
        }
    }

    pub fn editions(&self) -> Vec<Edition> {
        self.lists.iter().map(|list| list.edition.clone()).collect()
    }

    /// Best first. An entry that stands on several lists counts once, in its gravest category.
    pub(super) fn search(&self, party: &Party) -> Vec<ListMatch> {
        if self.lists.is_empty() {
            return Vec::new();
        }
        let (query, mut found) = (Query::new(party, self.sensitivity), Vec::new());
        for list in &self.lists {
            found.extend(
                list.index
                    .find(&query)
                    .into_iter()
                    .map(|matched| ListMatch {
                        list: list.name.clone(),
                        edition: Some(list.edition.clone()),
                        matched,
                    }),
            );
        }
        found.sort_by(|a, b| {
            let by_category = a.matched.category.cmp(&b.matched.category);
            by_category.then(b.matched.score.total_cmp(&a.matched.score))
        });
        let mut seen = HashSet::new();
        found.retain(|one| seen.insert(one.matched.entry.id.clone()));
        found.sort_by(|a, b| b.matched.score.total_cmp(&a.matched.score));
        found
    }
}

/// [`Screener::screen`] for a person's name and birth date, at the normal sensitivity.
pub fn screen_subject(lists: &[Arc<Loaded>], subject: &Subject) -> Decision {
    let screener = Screener {
        lists: lists.into(),
        sensitivity: Sensitivity::Normal,
    };
    screener.screen(&subject.clone().into())
}

pub(super) async fn sensitivity(platform: &Platform) -> Result<Sensitivity> {
    let stored = sqlx::query_scalar!("select sensitivity from screening_policy");
    stored.fetch_one(&platform.db).await?.parse()
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct ScreeningPolicy {
    pub sensitivity: Sensitivity,
}

/// For every tenant and every list. A change screens everyone again.
pub async fn set_screening_policy(
    platform: &Platform,
    caller: &Caller,
    policy: ScreeningPolicy,
) -> Result<()> {
    let member = caller.require_staff(
        Privilege::ManageWatchlists,
        "Only the operator sets the sensitivity.",
    )?;
    let mut tx = platform.db.begin().await?;
    let sensitivity = policy.sensitivity.as_str();
    let changed = sqlx::query!(
        "update screening_policy set sensitivity = $1 where sensitivity <> $1",
        sensitivity
    );
    if changed.execute(&mut *tx).await?.rows_affected() == 0 {
        return Ok(tx.commit().await?);
    }
    // The reports that a merchant relies on have a sweep of their own against its lists.
    let owners = sqlx::query_scalar!(
        r#"select tenant_id as "id!" from watchlists union select $1"#,
        platform.operator.uuid()
    );
    for owner in owners.fetch_all(&mut *tx).await? {
        super::lists_changed(&mut tx, platform, owner.into()).await?;
    }
    let entry = Entry::by(member, Action::ScreeningPolicyChanged, member.tenant);
    entry.with_detail(sensitivity).commit(tx, platform).await
}
