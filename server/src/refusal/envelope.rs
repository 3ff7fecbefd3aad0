//! The JSON shapes of errors.

use axum::{
    Json,
    http::{HeaderValue, Method, StatusCode, Uri, header::WWW_AUTHENTICATE},
    response::{IntoResponse, Response},
};
use countersign::kernel::error::Concern;
use countersign::{Error, ErrorCode, FieldError};
use serde::Serialize;
use utoipa::ToSchema;

use super::coded::CodedRefusal;
use crate::render::status_of;

#[derive(Default, Serialize, ToSchema)]
pub struct Refusal {
    /// Only for tickets, references and recovery: always false.
    #[serde(skip_serializing_if = "Option::is_none")]
    success: Option<bool>,
    /// For tickets and references: `not_found`, `not_verified`, `no_register` or `gateway_down`.
    /// For a decision that became a proposal: `awaiting_approval`. For one that the gate stopped: `blocked`
    /// or `findings_changed`.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'static str>,
    /// The cause, in words that can be shown to a person.
    message: String,
    /// Only for recovery, and an ID for authentication: the same, or the contract's fixed words.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    /// On a 400: each field at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Vec<FieldError>>,
    /// Only when deleting a report, and for meetings.
    #[serde(skip_serializing_if = "Option::is_none")]
    notification: Option<Notification>,
    /// With `blocked` and `findings_changed`: all that speaks against the clearance.
    #[serde(skip_serializing_if = "Option::is_none")]
    concerns: Option<Vec<Concern>>,
    /// With `concerns`: their version.
    #[serde(rename = "findingsVersion", skip_serializing_if = "Option::is_none")]
    findings_version: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Notification {
    text: String,
    r#type: &'static str,
}

impl Notification {
    pub fn new(kind: &'static str, text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            r#type: kind,
        }
    }
}

/// Each family of endpoints has its error shape.
#[derive(Clone, Copy, PartialEq)]
pub enum Envelope {
    /// The verification API's.
    Message,
    /// Adds a `notification` with this text.
    Notification(&'static str),
    /// Adds `error`.
    Error,
    /// Adds `success` and, for a refusal with a code, `status`.
    Success,
    /// Adds a `notification` with the message.
    Notice,
    /// Adds `success` and `error`.
    Failure,
    /// The identities API's: `error`, `message`, `detail` and `errors`.
    Coded,
}

impl Envelope {
    /// Goes by the path alone, since a request may be refused before it has found a route.
    pub fn of_path(path: &str) -> Self {
        let mut segments = path.split('/').skip(1);
        match (segments.next(), segments.next()) {
            (Some("api"), Some("cis" | "workspaces")) => Self::Coded,
            _ => Self::Message,
        }
    }

    pub fn refuse(self, method: &Method, error: &Error) -> Response {
        let notification = match self {
            Self::Coded => return reply(error.status(), CodedRefusal::of(method, error)),
            Self::Message | Self::Error | Self::Success | Self::Failure => None,
            Self::Notification(text) => Some(Notification::new("error", text)),
            Self::Notice => Some(Notification::new("error", error.to_string())),
        };
        let refusal = Refusal {
            success: matches!(self, Self::Success | Self::Failure).then_some(false),
            status: error
                .code()
                .filter(|&code| {
                    self == Self::Success
                        || code == ErrorCode::AwaitingApproval
                        || error.stop().is_some()
                })
                .map(|code| code.as_str()),
            message: error.to_string(),
            error: matches!(self, Self::Error | Self::Failure).then(|| {
                error
                    .code()
                    .filter(|_| error.stop().is_none())
                    .map_or_else(|| error.to_string(), |code| code.label().into())
            }),
            errors: Some(error.fields().to_vec()).filter(|fields| !fields.is_empty()),
            notification,
            concerns: error.stop().map(|stop| stop.concerns.clone()),
            findings_version: error.stop().map(|stop| stop.findings_version.clone()),
        };
        reply(error.status(), refusal)
    }
}

/// An error of the identities API with a code that no [`Error`] maps to.
pub fn with_code(status: u16, code: &'static str, detail: &str) -> Response {
    reply(status, CodedRefusal::new(code, detail))
}

pub fn reply(status: u16, body: impl Serialize) -> Response {
    with_challenge((status_of(status), Json(body)).into_response())
}

/// Adds the `WWW-Authenticate` header to a 401.
pub fn with_challenge(mut response: Response) -> Response {
    if response.status() == StatusCode::UNAUTHORIZED {
        response
            .headers_mut()
            .insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    response
}

pub async fn wrong_method(uri: Uri) -> Response {
    let message = "This path does not take that method. The Allow header names those it does.";
    if Envelope::of_path(uri.path()) == Envelope::Coded {
        return with_code(405, "method_not_allowed", message);
    }
    let refusal = Refusal {
        message: message.into(),
        ..Refusal::default()
    };
    reply(405, refusal)
}
