//! Keeps a merchant's URL from reaching into the operator's own network.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use ipnet::IpNet;
use url::{Host, Url};

pub(super) const PRIVATE_ADDRESS: &str =
    "The URL points to a private address, which this installation does not allow";

/// Whether a webhook may be sent to this address.
pub(super) fn permits(address: IpAddr, allowed: &[IpNet]) -> bool {
    let address = address.to_canonical();
    let is_public = match address {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => is_public_v6(address),
    };
    is_public || allowed.iter().any(|range| range.contains(&address))
}

/// The address in a URL that needs no name resolution.
pub(super) fn literal_address(url: &Url) -> Option<IpAddr> {
    match url.host()? {
        Host::Ipv4(address) => Some(address.into()),
        Host::Ipv6(address) => Some(address.into()),
        Host::Domain(_) => None,
    }
}

/// Resolves the URL's host and keeps the addresses that may be called. The caller connects
/// to these and no others, because a second look-up could give another answer.
pub(super) async fn resolve(url: &Url, allowed: &[IpNet]) -> Result<Vec<SocketAddr>, &'static str> {
    const UNKNOWN_HOST: &str = "The host name could not be resolved";
    let port = url.port_or_known_default().ok_or(UNKNOWN_HOST)?;
    let mut addresses: Vec<SocketAddr> = match literal_address(url) {
        Some(address) => vec![SocketAddr::new(address, port)],
        None => tokio::net::lookup_host((url.host_str().ok_or(UNKNOWN_HOST)?, port))
            .await
            .map_err(|_| UNKNOWN_HOST)?
            .collect(),
    };
    addresses.retain(|address| permits(address.ip(), allowed));
    if addresses.is_empty() {
        Err(PRIVATE_ADDRESS)
    } else {
        Ok(addresses)
    }
}

fn is_public_v4(address: Ipv4Addr) -> bool {
    let is_reserved = matches!(
        address.octets(),
        [0, ..] // "this network"
            | [100, 64..=127, ..] // carrier-grade NAT
            | [192, 0, 0, _] // protocol assignments
            | [192, 88, 99, _] // 6to4 relays
            | [198, 18..=19, ..] // benchmarking
            | [224..=255, ..] // multicast, reserved and broadcast
    );
    !(is_reserved
        || address.is_private()
        || address.is_loopback()
        || address.is_link_local()
        || address.is_documentation())
}

fn is_public_v6(address: Ipv6Addr) -> bool {
    match address.segments() {
        // NAT64 reaches the IPv4 address in the last 32 bits.
        [0x64, 0xff9b, 0, 0, 0, 0, high, low] => {
            is_public_v4(Ipv4Addr::from(u32::from(high) << 16 | u32::from(low)))
        }
        // Teredo, 6to4 and documentation.
        [0x2001, 0..=0x1ff | 0xdb8, ..] | [0x2002 | 0x3fff, ..] => false,
        [first, ..] => (0x2000..=0x3fff).contains(&first),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn permitted(address: &str, allowed: &[&str]) -> bool {
        let allowed: Vec<IpNet> = allowed.iter().map(|range| range.parse().unwrap()).collect();
        permits(address.parse().unwrap(), &allowed)
    }

    #[test]
    fn private_and_reserved_addresses_are_refused() {
        let addresses = "0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 169.254.0.9 172.31.0.1 \
            192.168.1.1 198.19.0.1 224.0.0.1 255.255.255.255 :: ::1 fd00::1 fe80::1 ff02::1 \
            ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::10.0.0.1 2002:a00:1:: 2001::1";
        for address in addresses.split_whitespace() {
            assert!(!permitted(address, &[]), "{address}");
        }
    }

    #[test]
    fn public_addresses_are_permitted() {
        for address in [
            "100.128.0.1",
            "172.32.0.1",
            "2a00::1",
            "::ffff:172.32.0.1",
            "64:ff9b::172.32.0.1",
        ] {
            assert!(permitted(address, &[]), "{address}");
        }
    }

    #[test]
    fn an_allowed_range_opens_that_range_only() {
        assert!(permitted("10.1.2.3", &["10.1.0.0/16"]));
        assert!(permitted("::ffff:10.1.2.3", &["10.1.0.0/16"]));
        assert!(!permitted("10.2.2.3", &["10.1.0.0/16"]));
    }

    #[test]
    fn unusual_spellings_of_an_address_are_recognised() {
        for url in ["http://2130706433/", "http://0x7f.1/", "http://127.1/"] {
            assert_eq!(
                literal_address(&url.parse().unwrap()),
                Some(Ipv4Addr::LOCALHOST.into())
            );
        }
    }
}
