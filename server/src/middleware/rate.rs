//! Rate limits. Each server counts for itself, in memory, before it asks the database anything.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
    net::{IpAddr, SocketAddr},
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use axum::{
    extract::{ConnectInfo, Request, State},
    http::StatusCode,
    middleware::Next,
    response::Response,
};
use countersign::Error;
use countersign::platform::retry_after;
use countersign::say;

use super::{address, caller::bearer_key};
use crate::{AppState, refusal};

const WINDOW: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bucket {
    /// A hash of the bearer token.
    Key(u64),
    Address(IpAddr),
    /// Failed bearer tokens from this address. Otherwise each guess would get a fresh bucket.
    Guesses(IpAddr),
}

/// For each bucket, when its minute began and how many calls it has had.
#[derive(Default)]
struct Windows {
    open: HashMap<Bucket, (Instant, u32)>,
    swept_at: Option<Instant>,
}

impl Windows {
    /// Adds `calls` to the bucket. If it is already full, returns the time until its window resets.
    fn admit(
        &mut self,
        bucket: Bucket,
        calls: u32,
        limit: u32,
        now: Instant,
    ) -> Result<(), Duration> {
        if self.swept_at.is_none_or(|swept| now - swept >= WINDOW) {
            self.open.retain(|_, (began, _)| now - *began < WINDOW);
            self.swept_at = Some(now);
        }
        let (began, count) = self.open.entry(bucket).or_insert((now, 0));
        if now - *began >= WINDOW {
            (*began, *count) = (now, 0);
        }
        if limit > 0 && *count >= limit {
            return Err(WINDOW - (now - *began));
        }
        *count = count.saturating_add(calls);
        Ok(())
    }
}

#[derive(Clone, Default)]
pub struct Limiter {
    windows: Arc<Mutex<Windows>>,
    hasher: RandomState,
}

impl Limiter {
    fn admit(&self, bucket: Bucket, calls: u32, limit: u32) -> Result<(), Duration> {
        self.windows
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .admit(bucket, calls, limit, Instant::now())
    }
}

/// One IPv6 subscriber holds a whole /64.
fn network(address: IpAddr) -> IpAddr {
    match address {
        IpAddr::V6(address) => std::net::Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        other => other,
    }
}

pub async fn limit(
    State((state, limiter)): State<(AppState, Limiter)>,
    request: Request,
    next: Next,
) -> Response {
    let (settings, headers) = (&state.platform.settings, request.headers());
    let peer = request
        .extensions()
        .get::<ConnectInfo<SocketAddr>>()
        .map_or([0; 4].into(), |peer| peer.ip());
    let from = network(address::of_client(peer, headers, &state.trusted_proxies));
    let key = bearer_key(headers).map(|token| limiter.hasher.hash_one(token));
    let admitted = match key {
        Some(key) => limiter
            .admit(Bucket::Guesses(from), 0, settings.rate_per_address)
            .and_then(|()| limiter.admit(Bucket::Key(key), 1, settings.rate_per_key)),
        None => limiter.admit(Bucket::Address(from), 1, settings.rate_per_address),
    };
    if let Err(wait) = admitted {
        let seconds = wait.as_secs() + 1;
        retry_after::note(seconds);
        let message = say!("error-rate", seconds = seconds);
        return refusal::answer(request.into_parts().0, Error::TooMany(message)).await;
    }
    let response = next.run(request).await;
    if key.is_some() && response.status() == StatusCode::UNAUTHORIZED {
        // Already answered, so a full bucket matters only to the next call.
        let _ = limiter.admit(Bucket::Guesses(from), 1, settings.rate_per_address);
    }
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_bucket_says_when_it_empties_and_leaves_the_others_alone() {
        let (mut windows, start) = (Windows::default(), Instant::now());
        let mut call = |key, second| {
            windows
                .admit(Bucket::Key(key), 1, 2, start + Duration::from_secs(second))
                .map_err(|wait| wait.as_secs())
        };
        assert_eq!(
            [
                call(1, 0),
                call(1, 10),
                call(1, 15),
                call(2, 15),
                call(1, 60)
            ],
            [Ok(()), Ok(()), Err(45), Ok(()), Ok(())]
        );
        call(3, 200).unwrap();
        assert_eq!(windows.open.len(), 1, "old buckets are forgotten");
    }
}
