//! One declaration per endpoint, from which both its route and its OpenAPI entry are made.

use std::{pin::Pin, sync::Arc};

use axum::{
    Json,
    extract::{Request, State},
    http::{Method, StatusCode},
    response::{IntoResponse, Response},
    routing::{MethodFilter, MethodRouter, on},
};
use countersign::{Actor, Caller, Error, Privilege, Result};
use countersign_app::functions::as_caller;
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::{PartialSchema, ToSchema};

use super::{input::Input, openapi::Schemas};
use crate::{AppState, headers::TENANT_HEADER, refusal::envelope::Envelope};

type Answer = Pin<Box<dyn Future<Output = Result<Response>> + Send>>;

type Handler = Arc<dyn Fn(Request) -> Answer + Send + Sync>;

pub struct Endpoint {
    pub method: Method,
    pub path: String,
    pub summary: &'static str,
    pub notes: &'static str,
    pub privilege: Option<Privilege>,
    /// Whether it answers without a key.
    pub is_open: bool,
    pub status: StatusCode,
    pub envelope: Envelope,
    /// Whether an API key must come with `X-Tenant-Id`.
    pub names_tenant: bool,
    /// Whether the operation heeds `Idempotency-Key`.
    pub is_idempotent: bool,
    /// OpenAPI entries for what the handler reads from `Parameters`.
    pub parameters: Vec<Value>,
    /// Adds the parameters and the body to an OpenAPI operation.
    pub describe_input: fn(&mut Value, &mut Schemas),
    /// Of a reply that is a file rather than JSON.
    pub media_type: Option<&'static str>,
    pub describe_output: fn(&mut Schemas) -> Value,
    filter: MethodFilter,
    handler: Handler,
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
            Self::new::<I, O>((Method::$method, MethodFilter::$method), path.into(), summary, handler)
        }
    )+};
}

impl Endpoint {
    verbs!(get GET, post POST, put PUT, patch PATCH, delete DELETE);

    /// A GET whose handler makes its own response, of this media type.
    pub fn download<I: Input, F>(
        path: impl Into<String>,
        summary: &'static str,
        media_type: &'static str,
        handler: fn(I) -> F,
    ) -> Self
    where
        F: Future<Output = Result<Response>> + Send + 'static,
    {
        let handler = Arc::new(move |mut request: Request| -> Answer {
            Box::pin(async move { handler(I::read(&mut request).await?).await })
        });
        Self {
            media_type: Some(media_type),
            ..Self::new::<I, String>(
                (Method::GET, MethodFilter::GET),
                path.into(),
                summary,
                handler,
            )
        }
    }

    fn new<I: Input, O: ToSchema>(
        (method, filter): (Method, MethodFilter),
        path: String,
        summary: &'static str,
        handler: Handler,
    ) -> Self {
        Self {
            method,
            envelope: Envelope::of_path(&path),
            path,
            summary,
            notes: "",
            privilege: None,
            is_open: false,
            status: StatusCode::OK,
            names_tenant: false,
            is_idempotent: false,
            parameters: Vec::new(),
            describe_input: I::describe,
            media_type: None,
            describe_output: Schemas::of::<O>,
            filter,
            handler,
        }
    }

    pub fn notes(self, notes: &'static str) -> Self {
        Self { notes, ..self }
    }

    /// The operation checks the privilege again. Checking here avoids reading a body needlessly.
    pub fn needs(mut self, privilege: Privilege) -> Self {
        self.privilege = Some(privilege);
        self
    }

    pub fn open(mut self) -> Self {
        self.is_open = true;
        self
    }

    pub fn creates(mut self) -> Self {
        self.status = StatusCode::CREATED;
        self
    }

    /// Answers 204, with no body. The handler returns `()`.
    pub fn no_content(mut self) -> Self {
        self.status = StatusCode::NO_CONTENT;
        self
    }

    pub fn names_tenant(mut self) -> Self {
        self.names_tenant = true;
        self
    }

    /// Describes `Idempotency-Key`. It is the operation that acts on it.
    pub fn idempotent(mut self) -> Self {
        self.is_idempotent = true;
        self
    }

    /// Describes an optional query parameter of type `T`. A `Vec` is a comma-separated list.
    pub fn parameter<T: PartialSchema>(mut self, name: &str, notes: &str) -> Self {
        let schema = json!(T::schema());
        let explode = schema["type"] != "array";
        self.parameters.push(json!({
            "name": name, "in": "query", "description": notes, "schema": schema, "explode": explode,
        }));
        self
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
                    Ok(_) if endpoint.status == StatusCode::NO_CONTENT => {
                        endpoint.status.into_response()
                    }
                    Ok(response) => (endpoint.status, response).into_response(),
                    Err(error) => endpoint.envelope.refuse(&endpoint.method, &error),
                }
            },
        )
    }

    async fn answer(&self, state: &AppState, request: Request) -> Result<Response> {
        let caller = request.extensions().get::<Caller>().cloned();
        let caller = caller.ok_or(Error::Unauthenticated)?;
        let member = match self.privilege {
            Some(privilege) => Some(caller.require(privilege)?),
            None if self.is_open => None,
            None => Some(caller.member()?),
        };
        let has_key = member.is_some_and(|member| matches!(member.actor, Actor::ApiKey(_)));
        if self.names_tenant && has_key && !request.headers().contains_key(TENANT_HEADER) {
            return Err(Error::invalid(
                TENANT_HEADER,
                format!("Send the header {TENANT_HEADER} with the id of this key's tenant."),
            ));
        }
        as_caller(state.platform.clone(), caller, (self.handler)(request)).await
    }
}
