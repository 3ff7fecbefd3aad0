//! Gives up on a body that stops arriving, so that its sender holds no memory for ever.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::http::{HeaderValue, StatusCode, header};
use axum::{extract::Request, middleware::Next, response::Response};
use countersign::Error;
use countersign::say;
use futures_util::{StreamExt, stream};
use tokio::time::{Instant, timeout_at};

use crate::refusal;

const LONGEST_SILENCE: Duration = Duration::from_secs(20);
/// A file of 25 MB then needs 42 kB a second.
const LONGEST_BODY: Duration = Duration::from_mins(10);

pub async fn time_out(request: Request, next: Next) -> Response {
    if request.body().is_end_stream() {
        return next.run(request).await;
    }
    let (parts, body) = request.into_parts();
    let stalled = Arc::new(AtomicBool::new(false));
    let body = watched(body, LONGEST_SILENCE, LONGEST_BODY, stalled.clone());
    let response = next.run(Request::from_parts(parts.clone(), body)).await;
    if !stalled.load(Relaxed) {
        return response;
    }
    let message = say!("upload-stalled");
    let mut response = refusal::answer(parts, Error::invalid("body", message)).await;
    *response.status_mut() = StatusCode::REQUEST_TIMEOUT;
    let close = HeaderValue::from_static("close");
    response.headers_mut().insert(header::CONNECTION, close);
    response
}

fn watched(body: Body, silence: Duration, in_all: Duration, stalled: Arc<AtomicBool>) -> Body {
    let end = Instant::now() + in_all;
    let next = move |chunks: Option<axum::body::BodyDataStream>| {
        let stalled = stalled.clone();
        async move {
            let mut chunks = chunks?;
            match timeout_at(end.min(Instant::now() + silence), chunks.next()).await {
                Ok(chunk) => Some((chunk?, Some(chunks))),
                Err(elapsed) => {
                    stalled.store(true, Relaxed);
                    Some((Err(axum::Error::new(elapsed)), None))
                }
            }
        }
    };
    Body::from_stream(stream::unfold(Some(body.into_data_stream()), next).fuse())
}

#[cfg(test)]
mod tests {
    use std::convert::Infallible;

    use axum::body::to_bytes;

    use super::*;

    const SHORT: Duration = Duration::from_millis(20);

    /// Whether it was read to its end, and whether it counts as stalled.
    async fn read(body: Body, silence: Duration, in_all: Duration) -> (bool, bool) {
        let stalled = Arc::<AtomicBool>::default();
        let read = to_bytes(watched(body, silence, in_all, stalled.clone()), usize::MAX).await;
        (read.is_ok(), stalled.load(Relaxed))
    }

    #[tokio::test]
    async fn a_body_may_neither_fall_silent_nor_trickle_for_ever() {
        let silent = stream::iter([Ok::<_, Infallible>("start")]).chain(stream::pending());
        let trickle = stream::repeat(()).then(async |()| {
            tokio::time::sleep(Duration::from_millis(3)).await;
            Ok::<_, Infallible>("x")
        });
        assert_eq!(read("whole".into(), SHORT, SHORT).await, (true, false));
        assert_eq!(
            read(Body::from_stream(silent), SHORT, LONGEST_BODY).await,
            (false, true)
        );
        assert_eq!(
            read(Body::from_stream(trickle), LONGEST_SILENCE, SHORT).await,
            (false, true)
        );
    }
}
