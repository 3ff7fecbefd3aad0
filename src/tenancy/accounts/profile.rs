//! A user's row, with the name and email address encrypted under their own key.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::contact::{Contact, canonical_email};
use crate::kernel::ids::{TenantId, UserId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::USER_PROFILE;
use crate::platform::crypto::{PersonKey, RowKey};
use crate::{Platform, Result, Role};

const LONGEST_NAME: usize = 120;

#[derive(Serialize, Deserialize)]
pub(crate) struct Profile {
    pub name: String,
    pub email: String,
}

impl Profile {
    /// Faulty fields are left blank and noted in `faults`.
    pub fn read(faults: &mut Faults, name: &str, email: &str) -> Self {
        let name = faults.check(validate::line("name", name, LONGEST_NAME));
        let email = faults
            .check(Contact::email("email", email))
            .map(|email| email.as_str().to_owned());
        Self {
            name: name.unwrap_or_default(),
            email: email.unwrap_or_default(),
        }
    }

    pub fn of_row(
        platform: &Platform,
        key: &RowKey,
        user: impl Into<Uuid>,
        encrypted: &[u8],
    ) -> Result<Self> {
        platform
            .keyring
            .open_row(key, USER_PROFILE, user, encrypted)
    }

    pub fn seal(&self, key: &PersonKey, user: UserId) -> Result<Vec<u8>> {
        key.seal(USER_PROFILE, user, self)
    }

    /// Stores a new user, who is invited until they have a password.
    pub async fn insert(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: TenantId,
        roles: &[Role],
        password_hash: Option<String>,
    ) -> Result<(UserId, PersonKey)> {
        let now = platform.now();
        let id = UserId::new(now);
        let key = platform.keyring.create_key(conn, now).await?;
        sqlx::query!(
            "insert into users (id, tenant_id, key_id, profile, email_digest, password_hash, roles, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8)",
            id.uuid(),
            tenant.uuid(),
            key.id.uuid(),
            self.seal(&key, id)?,
            email_digest(platform, &self.email),
            password_hash,
            &roles_column(roles),
            now
        )
        .execute(conn)
        .await?;
        Ok((id, key))
    }
}

pub(crate) fn email_digest(platform: &Platform, email: &str) -> Vec<u8> {
    platform
        .keyring
        .digest("users.email", &canonical_email(email))
}

/// The `roles` column: each role once, in a fixed order.
pub(super) fn roles_column(roles: &[Role]) -> Vec<String> {
    Role::ALL
        .iter()
        .filter(|role| roles.contains(role))
        .map(Role::to_string)
        .collect()
}

pub(super) fn read_roles(column: &[String]) -> Result<Vec<Role>> {
    column.iter().map(|role| role.parse()).collect()
}
