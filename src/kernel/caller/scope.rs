//! Whose rows a query may reach.

use uuid::Uuid;

use super::{Member, Privilege};
use crate::kernel::ids::TenantId;

/// One tenant, or every tenant. The second takes a member of the operator's staff, or [`Unattended`] work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TenantScope(Option<TenantId>);

/// Work that the installation does for itself, with no caller. Every job is such work.
pub(crate) trait Unattended {
    fn scope(&self) -> TenantScope {
        TenantScope(None)
    }
}

impl Member {
    /// Staff see every merchant's requests and reports, and a merchant its own.
    pub fn verification_scope(&self) -> TenantScope {
        TenantScope((!self.is_operator).then_some(self.tenant))
    }

    /// Staff reach merchants' own identities only with the privilege for that.
    pub fn identity_scope(&self) -> TenantScope {
        let reaches_all = self.is_operator && self.can(Privilege::AllIdentities);
        TenantScope((!reaches_all).then_some(self.tenant))
    }
}

impl TenantScope {
    pub fn only(tenant: TenantId) -> Self {
        Self(Some(tenant))
    }

    /// For a filter by tenant. It never widens a scope, nor moves it to another tenant.
    pub(crate) fn narrowed_to(self, tenant: Option<TenantId>) -> Self {
        Self(self.0.or(tenant))
    }

    pub fn is_every_tenant(self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn includes(self, tenant: TenantId) -> bool {
        self.0.is_none_or(|own| own == tenant)
    }

    /// The value for a condition such as `$1::uuid is null or tenant_id = $1`.
    pub(crate) fn tenant(self) -> Option<Uuid> {
        self.0.map(TenantId::uuid)
    }
}
