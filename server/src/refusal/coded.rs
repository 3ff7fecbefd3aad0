//! The error shape of the identities and events APIs, in which every refusal has a code.

use axum::http::Method;
use countersign::{Error, FieldError};
use serde::Serialize;
use utoipa::ToSchema;

use crate::headers::{IDEMPOTENCY_HEADER, TENANT_HEADER};

#[derive(Serialize, ToSchema)]
pub struct CodedRefusal {
    /// A code to act on, such as `invalid_payload` or `FACTOR_EXPIRED`.
    error: &'static str,
    /// Fixed for each code: the code again, or a sentence for the codes of factors.
    message: &'static str,
    /// The cause, in words that can be shown to a person.
    detail: String,
    /// Each field, parameter or header at fault. Empty when none is.
    errors: Vec<FieldError>,
}

impl CodedRefusal {
    pub fn new(code: &'static str, detail: &str) -> Self {
        Self {
            error: code,
            message: code,
            detail: detail.into(),
            errors: Vec::new(),
        }
    }

    pub fn of(method: &Method, error: &Error) -> Self {
        let code = code_of(method, error);
        Self {
            error: code,
            message: error.code().map_or(code, |code| code.label()),
            detail: error.to_string(),
            errors: error.fields().to_vec(),
        }
    }
}

fn code_of(method: &Method, error: &Error) -> &'static str {
    let is_header =
        |fault: &FieldError| [TENANT_HEADER, IDEMPOTENCY_HEADER].contains(&fault.field.as_str());
    match error {
        Error::Coded(code, _) => code.as_str(),
        Error::Stopped(stop) => stop.code.as_str(),
        Error::Invalid(faults) if faults.iter().any(is_header) => "invalid_header",
        // A read has no body, and a write has no filters.
        Error::Invalid(_) if method.is_safe() => "invalid_filter",
        Error::Invalid(_) => "invalid_payload",
        Error::Unauthenticated => "unauthorized",
        Error::Forbidden(_) => "insufficient_scope",
        Error::NotFound(_) => "not_found",
        Error::Conflict(_) => "conflict",
        Error::TooLarge(_) => "payload_too_large",
        Error::TooMany(_) => "too_many_requests",
        Error::Internal(_) => "internal_error",
        Error::Unavailable(_) => "service_unavailable",
    }
}
