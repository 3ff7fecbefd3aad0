//! The network address that a request came from.

use std::net::IpAddr;

use axum::http::HeaderMap;
use ipnet::IpNet;

/// The nearest hop that is not a trusted proxy. Each proxy appends to `X-Forwarded-For`, so the
/// list is read from the right; anything further left may be the client's invention.
pub fn of_client(peer: IpAddr, headers: &HeaderMap, trusted: &[IpNet]) -> IpAddr {
    let mut hops = headers
        .get_all("x-forwarded-for")
        .iter()
        .flat_map(|line| line.to_str().unwrap_or_default().split(','))
        .rev();
    let mut client = peer.to_canonical();
    while trusted.iter().any(|range| range.contains(&client)) {
        match hops
            .next()
            .and_then(|hop| hop.trim().parse::<IpAddr>().ok())
        {
            Some(hop) => client = hop.to_canonical(),
            None => break,
        }
    }
    client
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_trusted_proxy_may_name_the_client() {
        let mut headers = HeaderMap::new();
        headers.insert(
            "x-forwarded-for",
            "192.0.2.1, 198.51.100.7".parse().unwrap(),
        );
        let peer = "10.0.0.2".parse().unwrap();
        assert_eq!(of_client(peer, &headers, &[]), peer);
        let proxies = ["10.0.0.0/8".parse().unwrap()];
        assert_eq!(
            of_client(peer, &headers, &proxies).to_string(),
            "198.51.100.7"
        );
    }
}
