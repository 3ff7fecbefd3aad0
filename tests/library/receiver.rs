//! An HTTP server on loopback that keeps what it is sent, and a way to skip the waits between retries.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex},
};

use axum::{
    Router,
    http::{HeaderMap, Method, StatusCode, Uri},
    response::{IntoResponse, Response},
};
use countersign::Platform;
use countersign::operate::worker;

#[derive(Clone)]
pub struct Received {
    pub path: String,
    pub headers: HeaderMap,
    pub body: String,
}

impl Received {
    pub fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }
}

#[derive(Clone)]
pub struct Receiver {
    pub url: String,
    received: Arc<Mutex<Vec<Received>>>,
    scripted: Arc<Mutex<VecDeque<Response>>>,
}

impl Receiver {
    /// `rules` gives the status of each POST for which no reply is scripted.
    pub async fn start(rules: fn(&Received) -> StatusCode) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let receiver = Self {
            url,
            received: Arc::default(),
            scripted: Arc::default(),
        };
        let state = receiver.clone();
        let app = Router::new().fallback(
            move |method: Method, uri: Uri, headers: HeaderMap, body: String| {
                let call = Received {
                    path: uri.path().to_owned(),
                    headers,
                    body,
                };
                let status = if method == Method::POST {
                    rules(&call)
                } else {
                    StatusCode::METHOD_NOT_ALLOWED
                };
                state.received.lock().unwrap().push(call);
                let scripted = state.scripted.lock().unwrap().pop_front();
                std::future::ready(scripted.unwrap_or_else(|| status.into_response()))
            },
        );
        tokio::spawn(async { axum::serve(listener, app).await });
        receiver
    }

    pub fn reply_once(&self, reply: impl IntoResponse) {
        self.scripted
            .lock()
            .unwrap()
            .push_back(reply.into_response());
    }

    pub fn received(&self) -> Vec<Received> {
        self.received.lock().unwrap().clone()
    }
}

/// Takes one call and drops it unanswered, after `sql` has done what another run of the same job would.
pub async fn overtake(platform: &Platform, listener: &tokio::net::TcpListener, sql: &'static str) {
    let _call = listener.accept().await.unwrap();
    sqlx::query(sql).execute(&platform.db).await.unwrap();
}

/// Ends the pause after an outage, runs the waiting jobs now, and returns how many seconds the last of them had yet to wait.
pub async fn skip_to_retry(platform: &Platform) -> Option<f64> {
    let wait = sqlx::query_scalar(
        "select extract(epoch from max(run_at) - now())::float8 from graphile_worker.jobs",
    )
    .fetch_one(&platform.db)
    .await
    .unwrap();
    sqlx::query("select 1 from graphile_worker.reschedule_jobs(array(select id from graphile_worker.jobs), run_at => now())")
        .execute(&platform.db)
        .await
        .unwrap();
    end_pauses(platform).await;
    worker::drain(platform).await.unwrap();
    wait
}

/// Lets the next call through to each service that is backed off.
pub async fn end_pauses(platform: &Platform) {
    sqlx::query("update backoffs set tried_at = now() - interval '1 minute'")
        .execute(&platform.db)
        .await
        .unwrap();
}

/// Runs the jobs that are due, and those that they queue in turn.
pub async fn run_all_jobs(platform: &Platform) {
    let is_any_due =
        "select exists (select from graphile_worker.jobs where run_at <= now() and attempts = 0)";
    while sqlx::query_scalar(is_any_due)
        .fetch_one(&platform.db)
        .await
        .unwrap()
    {
        worker::drain(platform).await.unwrap();
    }
}
