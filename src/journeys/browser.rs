//! The browser behind an anonymous call, and its share of a daily limit.
//!
//! Anyone can name anyone's contact. If a limit were the contact's alone, a stranger could use it up. So one browser
//! gets a share, one network two shares, and everyone together three.

use chrono::{DateTime, Utc};

use crate::platform::retry_after;
use crate::{Caller, Platform};

type Digest = [u8; 32];

/// Callers without a cookie count as one browser.
#[derive(Clone, Copy)]
pub struct Browser {
    device: Option<Digest>,
    network: Option<Digest>,
}

/// An earlier use of a limit.
pub(super) struct Use {
    pub created_at: DateTime<Utc>,
    pub device_digest: Option<Vec<u8>>,
    pub network_digest: Option<Vec<u8>>,
}

/// A device is a random cookie, stored as a keyed digest.
pub(super) fn device_digest(platform: &Platform, caller: &Caller) -> Option<Vec<u8>> {
    let token = caller.device_token.as_deref()?;
    Some(platform.keyring.digest("customer_devices", token))
}

impl Browser {
    /// The network is digested with the contact, so that stored rows do not show who shares one.
    pub(super) fn of(platform: &Platform, caller: &Caller, contact: &str) -> Self {
        let digest = |network| {
            platform
                .keyring
                .digest("customer_networks", &format!("{network} {contact}"))
        };
        let fixed = |digest: Vec<u8>| digest.try_into().ok();
        Self {
            device: device_digest(platform, caller).and_then(fixed),
            network: caller.network().map(digest).and_then(fixed),
        }
    }

    pub(super) fn device(&self) -> Option<&[u8]> {
        self.device.as_ref().map(Digest::as_slice)
    }

    pub(super) fn network(&self) -> Option<&[u8]> {
        self.network.as_ref().map(Digest::as_slice)
    }

    /// When this browser may go on, if not now. `newest` has the day's uses, the latest first.
    pub(super) fn capped_until(
        &self,
        platform: &Platform,
        share: u32,
        newest: &[Use],
    ) -> Option<DateTime<Utc>> {
        let cap = |shares: u32, counts: &dyn Fn(&Use) -> bool| {
            let counted = newest.iter().filter(|one| counts(one));
            let times = Vec::from_iter(counted.map(|one| one.created_at));
            retry_after::daily_cap(platform, shares * share, &times)
        };
        let own = cap(1, &|one| one.device_digest.as_deref() == self.device());
        let network = cap(2, &|one| one.network_digest.as_deref() == self.network());
        own.max(network).max(cap(3, &|_| true))
    }
}
