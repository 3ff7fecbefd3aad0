//! One declaration per endpoint, from which both its route and its OpenAPI entry are made.

use std::{pin::Pin, sync::Arc};

use axum::{
    Json,
    extract::{Request, State},
    http::{Method, StatusCode},
    response::{IntoResponse, Response},
    routing::{MethodFilter, MethodRouter, on},
};
use countersign::{Caller, Error, Privilege, Result};
use countersign_app::functions::as_caller;
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

use super::{input::Input, openapi::Schemas, refusal::Envelope};
use crate::AppState;

type Answer = Pin<Box<dyn Future<Output = Result<Response>> + Send>>;

pub struct Endpoint {
    pub method: Method,
    pub path: String,
    pub summary: &'static str,
    pub notes: &'static str,
    pub privilege: Option<Privilege>,
    pub status: StatusCode,
    pub envelope: Envelope,
    /// Adds the parameters and the body to an OpenAPI operation.
    pub describe_input: fn(&mut Value, &mut Schemas),
    pub describe_output: fn(&mut Schemas) -> Value,
    filter: MethodFilter,
    handler: Arc<dyn Fn(Request) -> Answer + Send + Sync>,
}

/// A handler takes what it needs of the request as one [`Input`]; a tuple joins two.
macro_rules! verbs {
    ($($name:ident $method:ident),+) => {$(
        pub fn $name<I, O, F>(
            path: impl Into<String>,
            summary: &'static str,
            handler: fn(I) -> F,
        ) -> Self
        where
            I: Input,
            O: Serialize + ToSchema,
            F: Future<Output = Result<O>> + Send + 'static,
        {
            let handler = Arc::new(move |mut request: Request| -> Answer {
                Box::pin(async move {
                    let input = I::read(&mut request).await?;
                    Ok(Json(handler(input).await?).into_response())
                })
            });
            Self {
                method: Method::$method,
                path: path.into(),
                summary,
                notes: "",
                privilege: None,
                status: StatusCode::OK,
                envelope: Envelope::Message,
                describe_input: I::describe,
                describe_output: Schemas::of::<O>,
                filter: MethodFilter::$method,
                handler,
            }
        }
    )+};
}

impl Endpoint {
    verbs!(get GET, post POST, delete DELETE);

    pub fn notes(self, notes: &'static str) -> Self {
        Self { notes, ..self }
    }

    /// The operation has the last word. Asking here too spares reading a body that will be refused.
    pub fn needs(self, privilege: Privilege) -> Self {
        Self {
            privilege: Some(privilege),
            ..self
        }
    }

    pub fn creates(self) -> Self {
        Self {
            status: StatusCode::CREATED,
            ..self
        }
    }

    pub fn refuses_with(self, envelope: Envelope) -> Self {
        Self { envelope, ..self }
    }

    pub fn into_route(self) -> MethodRouter<AppState> {
        let filter = self.filter;
        let endpoint = Arc::new(self);
        on(
            filter,
            move |State(state): State<AppState>, request: Request| async move {
                match endpoint.answer(&state, request).await {
                    Ok(response) => (endpoint.status, response).into_response(),
                    Err(error) => endpoint.envelope.refuse(&error),
                }
            },
        )
    }

    async fn answer(&self, state: &AppState, request: Request) -> Result<Response> {
        let caller = request.extensions().get::<Caller>().cloned();
        let caller = caller.ok_or(Error::Unauthenticated)?;
        match self.privilege {
            Some(privilege) => caller.require(privilege)?,
            None => caller.member()?,
        };
        as_caller(state.platform.clone(), caller, (self.handler)(request)).await
    }
}
