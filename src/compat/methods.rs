//! Methods and functions under their earlier names.

use std::collections::HashMap;

use uuid::Uuid;

use std::sync::LazyLock;

use crate::kernel::language::Languages;
use crate::platform::audit;
use crate::verification::records::{RejectionCode, RetryScope};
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

/// The English of each of `all`, kept for as long as the program runs.
fn in_english<T: Copy>(all: &[T], wording: fn(T) -> String) -> Vec<String> {
    let english = Languages::built_in().english();
    english.during(|| all.iter().copied().map(wording).collect())
}

impl RejectionCode {
    /// [`Self::wording`], in English.
    pub fn sentence(self) -> &'static str {
        static ALL: LazyLock<Vec<String>> =
            LazyLock::new(|| in_english(RejectionCode::ALL, RejectionCode::wording));
        &ALL[self as usize]
    }
}

impl RetryScope {
    /// [`Self::wording`], in English.
    pub fn sentence(self) -> &'static str {
        static ALL: LazyLock<Vec<String>> =
            LazyLock::new(|| in_english(RetryScope::ALL, RetryScope::wording));
        &ALL[self as usize]
    }
}
