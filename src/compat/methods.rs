//! Methods and functions under their earlier names.

use std::collections::HashMap;

use uuid::Uuid;

use crate::platform::audit;
use crate::{Actor, Member, Platform, Result};

impl Member {
    #[deprecated = "use `verification_scope`"]
    pub fn confined_to(&self) -> Option<Uuid> {
        self.verification_scope().tenant()
    }

    #[deprecated = "use `identity_scope`"]
    pub fn identities_of(&self) -> Option<Uuid> {
        self.identity_scope().tenant()
    }
}

/// A name for each of `actors`, as the operator's staff see it.
pub async fn names_of(platform: &Platform, actors: &[Actor]) -> Result<HashMap<Actor, String>> {
    audit::actor_names(
        &mut *platform.db.acquire().await?,
        platform,
        platform.operator,
        actors,
    )
    .await
}
