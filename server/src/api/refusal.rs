//! How an error goes over the wire.

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header::WWW_AUTHENTICATE},
    response::{IntoResponse, Response},
};
use countersign::{Error, FieldError};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Serialize, ToSchema)]
pub struct Refusal {
    /// The cause, in words that can be shown to a person.
    message: String,
    /// On a 400: each field at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Vec<FieldError>>,
    /// Only when deleting a report.
    #[serde(skip_serializing_if = "Option::is_none")]
    notification: Option<Notification>,
}

#[derive(Serialize, ToSchema)]
struct Notification {
    text: &'static str,
    r#type: &'static str,
}

/// The verification API gives some endpoints an error shape of their own.
#[derive(Clone, Copy)]
pub enum Envelope {
    Message,
    /// Adds a `notification` with this text.
    Notification(&'static str),
}

impl Envelope {
    pub fn refuse(self, error: &Error) -> Response {
        let refusal = Refusal {
            message: error.to_string(),
            errors: Some(error.fields().to_vec()).filter(|fields| !fields.is_empty()),
            notification: match self {
                Self::Message => None,
                Self::Notification(text) => Some(Notification {
                    text,
                    r#type: "error",
                }),
            },
        };
        let status = StatusCode::from_u16(error.status());
        let status = status.unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, Json(refusal)).into_response();
        if status == StatusCode::UNAUTHORIZED {
            response
                .headers_mut()
                .insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    }
}

pub async fn wrong_method() -> Response {
    let message = "This path does not take that method. The Allow header names those it does.";
    let refusal = Refusal {
        message: message.into(),
        errors: None,
        notification: None,
    };
    (StatusCode::METHOD_NOT_ALLOWED, Json(refusal)).into_response()
}
