//! The [`Error`] of every operation, with its HTTP status and a message that is safe to show to the caller.
//!
//! `concern.rs` has the reasons that an error lists when a report may not be cleared.

mod concern;

pub use concern::{Concern, ConcernKind, NumberHolder};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct FieldError {
    pub field: String,
    pub message: String,
}

words! {
    /// The refusals that the contract names by a code or a fixed message.
    ErrorCode {
        IdentityExists = "identity_exists", "identity_exists";
        InvalidStatusTransition = "invalid_status_transition", "invalid_status_transition";
        ComplianceUnavailable = "compliance_unavailable", "compliance_unavailable";
        IdempotencyKeyReused = "idempotency_key_reused", "idempotency_key_reused";
        FactorExpired = "FACTOR_EXPIRED", "This verification code has expired";
        FactorAlreadyVerified = "FACTOR_ALREADY_VERIFIED", "This verification code has already been used";
        FactorRevoked = "FACTOR_REVOKED", "This verification code has been revoked";
        InvalidCode = "INVALID_CODE", "Invalid verification code";
        FactorNotFound = "FACTOR_NOT_FOUND", "Factor not found";
        TextNotExtracted = "text_not_extracted", "Failed to extract text from ID image.";
        NoRegister = "no_register", "No register is loaded";
        GatewayDown = "gateway_down", "The gateway is down";
        MeetingExists = "meeting_exists", "A meeting was already scheduled for this customer.";
        VideoDown = "video_unavailable", "The video provider is down";
        ReferenceNotFound = "not_found", "Reference number not found in verification records";
        ReferenceNotVerified = "not_verified", "Reference number not verified";
        AwaitingApproval = "awaiting_approval", "awaiting_approval";
        RewriteUnavailable = "rewrite_unavailable", "The language model is down";
        LegalHold = "legal_hold", "legal_hold";
        SignOnUnavailable = "sign_on_unavailable", "sign_on_unavailable";
        Blocked = "blocked", "blocked";
        FindingsChanged = "findings_changed", "findings_changed";
    }
}

impl ErrorCode {
    /// The code's label is the contract's fixed message; `detail` says what to do about it.
    pub fn because(self, detail: impl Into<String>) -> Error {
        Error::Coded(self, detail.into())
    }

    fn status(self) -> u16 {
        match self {
            Self::IdentityExists
            | Self::IdempotencyKeyReused
            | Self::LegalHold
            | Self::Blocked
            | Self::FindingsChanged
            | Self::AwaitingApproval => 409,
            Self::ComplianceUnavailable
            | Self::NoRegister
            | Self::GatewayDown
            | Self::SignOnUnavailable
            | Self::RewriteUnavailable
            | Self::VideoDown => 503,
            Self::FactorNotFound => 404,
            Self::TextNotExtracted => 500,
            Self::InvalidStatusTransition
            | Self::FactorExpired
            | Self::FactorAlreadyVerified
            | Self::FactorRevoked
            | Self::MeetingExists
            | Self::ReferenceNotFound
            | Self::ReferenceNotVerified
            | Self::InvalidCode => 400,
        }
    }
}

/// Why the checks before a clearance stopped a decision: [`ErrorCode::Blocked`] or [`ErrorCode::FindingsChanged`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Stop {
    pub code: ErrorCode,
    pub message: String,
    pub concerns: Vec<Concern>,
    /// The version of the current findings, which the reviewer can send to decide again.
    pub findings_version: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(tag = "kind", content = "detail", rename_all = "camelCase")]
pub enum Error {
    #[error("{}", .0.iter().map(|e| e.message.as_str()).collect::<Vec<_>>().join(" "))]
    Invalid(Vec<FieldError>),
    #[error("Sign in, or send a valid API key.")]
    Unauthenticated,
    #[error("{0}")]
    Forbidden(String),
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    Conflict(String),
    #[error("{0}")]
    TooLarge(String),
    /// An operation makes it with `retry_after::refusal`, so that the reply says how long to wait.
    #[error("{0}")]
    TooMany(String),
    #[error("{1}")]
    Coded(ErrorCode, String),
    /// The checks before a clearance stopped a decision.
    #[error("{}", .0.message)]
    Stopped(Box<Stop>),
    /// The cause is for the log and the command line: it is neither displayed nor serialised.
    #[error("{}", crate::say!("error-internal"))]
    Internal(#[serde(skip)] String),
    /// The database or the storage is out of reach. The cause is kept as for [`Self::Internal`].
    #[error("{}", crate::say!("error-unavailable"))]
    Unavailable(#[serde(skip)] String),
}

impl Error {
    pub fn invalid(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Invalid(vec![FieldError {
            field: field.into(),
            message: message.into(),
        }])
    }

    /// `what` is capitalised, as in "Request not found".
    pub fn not_found(what: &str) -> Self {
        Self::NotFound(format!("{what} not found"))
    }

    pub fn conflict(message: impl Into<String>) -> Self {
        Self::Conflict(message.into())
    }

    /// Logs `cause`, which must hold no personal data.
    pub fn internal(cause: impl std::fmt::Display) -> Self {
        let cause = cause.to_string();
        tracing::error!(%cause, "operation failed");
        Self::Internal(cause)
    }

    pub(crate) fn unavailable(cause: impl std::fmt::Display) -> Self {
        let cause = cause.to_string();
        tracing::error!(%cause, "operation met an outage");
        Self::Unavailable(cause)
    }

    /// Whether the fault is the installation's, so that the same call may succeed later.
    pub(crate) fn is_ours(&self) -> bool {
        matches!(self, Self::Internal(_) | Self::Unavailable(_))
    }

    pub fn status(&self) -> u16 {
        match self {
            Self::Invalid(_) => 400,
            Self::Unauthenticated => 401,
            Self::Forbidden(_) => 403,
            Self::NotFound(_) => 404,
            Self::Conflict(_) => 409,
            Self::TooLarge(_) => 413,
            Self::TooMany(_) => 429,
            Self::Coded(code, _) => code.status(),
            Self::Stopped(stop) => stop.code.status(),
            Self::Internal(_) => 500,
            Self::Unavailable(_) => 503,
        }
    }

    pub fn code(&self) -> Option<ErrorCode> {
        match self {
            Self::Coded(code, _) => Some(*code),
            Self::Stopped(stop) => Some(stop.code),
            _ => None,
        }
    }

    pub fn stop(&self) -> Option<&Stop> {
        match self {
            Self::Stopped(stop) => Some(stop),
            _ => None,
        }
    }

    /// For the faults of an object that stands in the field `outer` of the input.
    pub(crate) fn within(self, outer: &str) -> Self {
        let nested = |fault: FieldError| FieldError {
            field: format!("{outer}.{}", fault.field),
            ..fault
        };
        match self {
            Self::Invalid(faults) => Self::Invalid(faults.into_iter().map(nested).collect()),
            other => other,
        }
    }

    pub fn fields(&self) -> &[FieldError] {
        match self {
            Self::Invalid(fields) => fields,
            _ => &[],
        }
    }

    /// The full cause, for whoever runs the installation.
    pub fn cause(&self) -> String {
        match self {
            Self::Internal(cause) | Self::Unavailable(cause) => cause.clone(),
            other => other.to_string(),
        }
    }
}

/// The SQLSTATE prefixes of a broken connection, a write that reached a standby, a read that a standby cancelled, a
/// deadlock, a lack of resources, and a shutdown.
const OUTAGE_STATES: [&str; 6] = ["08", "25006", "40001", "40P01", "53", "57P"];

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let is_outage = match &error {
            // A connection that closes during the handshake shows as a breach of the protocol.
            sqlx::Error::Io(_)
            | sqlx::Error::Tls(_)
            | sqlx::Error::Protocol(_)
            | sqlx::Error::PoolTimedOut
            | sqlx::Error::PoolClosed => true,
            sqlx::Error::Database(refusal) => refusal
                .code()
                .is_some_and(|code| OUTAGE_STATES.iter().any(|&start| code.starts_with(start))),
            _ => false,
        };
        if is_outage {
            Self::unavailable(error)
        } else {
            Self::internal(error)
        }
    }
}

impl From<object_store::Error> for Error {
    fn from(error: object_store::Error) -> Self {
        match error {
            // A retry cannot bring a lost file back. It is not our `NotFound` either, which a job takes to mean that
            // the person was erased.
            object_store::Error::NotFound { .. } => Self::internal(error),
            _ => Self::unavailable(error),
        }
    }
}

/// The name of the constraint that refused a write, if one did.
pub fn violated_constraint(error: &sqlx::Error) -> Option<&str> {
    error.as_database_error()?.constraint()
}
