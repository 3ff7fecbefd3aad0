//! Each tenant's and each endpoint's share of the slots that call webhooks.

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::kernel::ids::{KeyId, TenantId, WebhookId};
use crate::platform::jobs::{JobClass, Place};

/// The most calls that one tenant has under way, on all servers together.
const LINES: usize = 4;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Share {
    tenant: TenantId,
    webhook: WebhookId,
    /// The deliveries of one line go one at a time.
    line: usize,
}

impl Share {
    /// For a delivery to `webhook`, which is one of the tenant's `endpoints`, about the person with this `key`.
    /// The endpoints divide the lines between them, so one that hangs leaves the others theirs.
    pub fn of(tenant: TenantId, endpoints: &[Uuid], webhook: WebhookId, key: KeyId) -> Self {
        let place = endpoints.iter().position(|&id| id == webhook.uuid());
        let parts = endpoints.len().clamp(1, LINES);
        let own = Vec::from_iter((place.unwrap_or_default() % parts..LINES).step_by(parts));
        // By person and not by chance, so that a transaction seldom touches more than one line.
        let spread: usize = key.uuid().into_bytes().into_iter().map(usize::from).sum();
        Self {
            tenant,
            webhook,
            line: own[spread % own.len()],
        }
    }

    pub fn place(self) -> Place {
        Place {
            tenant: Some(self.tenant),
            line: Some(format!("webhooks:{}:{}", self.tenant, self.line)),
            service: Some(service(self.webhook)),
            ..Place::of(JobClass::Webhooks)
        }
    }
}

/// The name under which an endpoint is backed off.
pub(super) fn service(webhook: WebhookId) -> String {
    webhook.uuid().to_string()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_endpoints_of_a_tenant_use_all_its_lines_and_share_none_while_there_are_enough() {
        let lines = |count: u128| {
            let endpoints = Vec::from_iter((0..count).map(Uuid::from_u128));
            let line = |webhook: Uuid, person: u128| {
                let key = Uuid::from_u128(person).into();
                Share::of(Uuid::nil().into(), &endpoints, webhook.into(), key).line
            };
            let of = |&webhook| BTreeSet::from_iter((0..12).map(|person| line(webhook, person)));
            Vec::from_iter(endpoints.iter().map(of).map(Vec::from_iter))
        };
        assert_eq!(lines(1), [[0, 1, 2, 3]]);
        assert_eq!(lines(2), [[0, 2], [1, 3]]);
        assert_eq!(lines(3), [vec![0, 3], vec![1], vec![2]]);
        assert_eq!(lines(6), [[0], [1], [2], [3], [0], [1]]);
    }
}
