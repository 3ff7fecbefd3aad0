//! A factor in the database.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::{FactorKind, FactorStatus};
use crate::kernel::ids::{FactorId, Prefixed};
use crate::people::events;
use crate::people::identities::stored::Identity;
use crate::{ErrorCode, Member, Platform, Result};

pub const HANDLE: &str = "factors.handle";
pub const CODE: &str = "factors.code";

pub struct Factor {
    pub id: FactorId,
    pub identity: Identity,
    pub kind: FactorKind,
    pub status: FactorStatus,
    pub code_digest: Vec<u8>,
    pub tries_left: i32,
    pub expires_at: DateTime<Utc>,
}

impl Factor {
    /// Locks the factor's identity, and then reads the factor.
    pub async fn lock_for(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: FactorId,
    ) -> Result<Self> {
        let not_found = || {
            ErrorCode::FactorNotFound.because("None of your identities has a factor with this id.")
        };
        let owner = sqlx::query_scalar!("select identity_id from factors where id = $1", id.uuid());
        let owner = owner.fetch_optional(&mut *conn).await?;
        let owner = owner.ok_or_else(not_found)?.into();
        let identity = Identity::lock(conn, platform, member.identity_scope(), owner).await?;
        let identity = identity.ok_or_else(not_found)?;
        let row = sqlx::query!(
            "select kind, status, code_digest, tries_left, expires_at from factors where id = $1",
            id.uuid()
        )
        .fetch_one(conn)
        .await?;
        Ok(Self {
            id,
            identity,
            kind: row.kind.parse()?,
            status: row.status.parse()?,
            code_digest: row.code_digest,
            tries_left: row.tries_left,
            expires_at: row.expires_at,
        })
    }

    pub async fn save(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        sqlx::query!(
            "update factors set status = $2, tries_left = $3, updated_at = $4 where id = $1",
            self.id.uuid(),
            self.status.as_str(),
            self.tries_left,
            platform.now()
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub fn evidence(&self) -> events::Factor {
        events::Factor {
            kind: match self.kind {
                FactorKind::EmailOtp => events::FactorType::EmailOtp,
                FactorKind::SmsOtp => events::FactorType::SmsOtp,
            },
            principal: self.identity.id,
            evidence: format!("otp:{}", self.id.prefixed()),
        }
    }
}
