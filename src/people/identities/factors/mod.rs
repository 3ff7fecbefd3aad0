//! Factors: an email address or phone, and the one-time code that proves control of it.
//!
//! Start with [`create_factor`], which sends the code. [`verify_factor`] checks it.

mod issue;
mod stored;
mod verify;

pub use issue::{create_factor, list_factors, revoke_factor};
pub use verify::verify_factor;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{FactorId, IdentityId, prefixed};
use crate::platform::messaging::Channel;

const TRIES: i32 = 5;

words! {
    /// How the code travels.
    FactorKind {
        EmailOtp = "EMAIL_OTP", "Email code";
        SmsOtp = "SMS_OTP", "SMS code";
    }
}

impl FactorKind {
    pub fn channel(self) -> Channel {
        match self {
            Self::EmailOtp => Channel::Email,
            Self::SmsOtp => Channel::Sms,
        }
    }
}

words! {
    /// Where a factor stands. A newer code and the fifth wrong try both revoke it.
    FactorStatus {
        Pending = "PENDING", "Pending";
        Verified = "VERIFIED", "Verified";
        Revoked = "REVOKED", "Revoked";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct NewFactor {
    pub kind: FactorKind,
    /// The email address or phone number that gets the code.
    pub handle: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct FactorCode {
    pub code: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FactorView {
    #[serde(serialize_with = "prefixed")]
    pub id: FactorId,
    #[serde(serialize_with = "prefixed")]
    pub identity_id: IdentityId,
    pub kind: FactorKind,
    pub status: FactorStatus,
    pub handle: String,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    /// When the code stops working.
    pub expires_at: DateTime<Utc>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct FactorVerified {
    /// Always `verified`.
    pub status: String,
}
