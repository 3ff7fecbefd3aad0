//! Who is making a call, and what they may do.
//!
//! Start with [`Caller`], which every operation takes. `scope.rs` says which tenants' rows a member may reach.

mod scope;

pub use scope::TenantScope;
pub(crate) use scope::Unattended;

use std::{collections::BTreeSet, net::IpAddr};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::kernel::ids::{ApiKeyId, IdentityId, TenantId, UserId};
use crate::{Error, Result};

words! {
    /// One thing that a role or an API key allows.
    Privilege {
        ListRequests = "view_identity_verification_requests_list", "List requests";
        ViewRequest = "view_identity_verification_request_details", "View a request";
        ManageRequests = "manage_identity_verification_requests", "Create, extend and withdraw requests";
        ListReports = "view_identity_verification_reports_list", "List results and see the dashboard";
        ViewReport = "view_identity_verification_report_details", "View a report";
        DecideReports = "decide_identity_verification_reports", "Clear, reject and delete reports";
        CreateIdentities = "identities:create", "Create identities";
        ReadIdentities = "identities:read", "Search and read identities";
        WriteIdentities = "identities:write", "Change identities and decide screening hits";
        AllIdentities = "identities:all_tenants", "Reach the identities of every merchant";
        ManageWatchlists = "watchlists:write", "Manage watchlists";
        ReadEvents = "events:read", "Read identity events";
        WriteEvents = "events:write", "Record identity events";
        ManageRetention = "events:retention", "Set how long events are kept";
        ManageUsers = "manage_users", "Manage the team";
        ManageApiKeys = "manage_api_keys", "Manage API keys";
        ManageWebhooks = "manage_webhooks", "Manage webhooks";
        ManageTenants = "manage_tenants", "Manage merchants";
        ViewAudit = "view_audit_log", "Read the audit log";
        ViewOutbox = "view_outbox", "Read the outbox";
        ViewPublicReport = "view_public_identity_verification_report_details", "View a report's badge";
        RetrieveTickets = "retrieve_traffic_tickets", "Look up and send traffic tickets";
        ManageRegisters = "manage_registers", "Import the TRN and ticket registers";
        ManageReview = "manage_review", "Set the review policy, reasons and rules";
        ManageBranding = "manage_branding", "Set the logo, colour and reminders";
        ManageSystem = "manage_system", "See the installation's health, retry jobs, and set retention";
        ErasePeople = "identities:erase", "Erase, export and hold people";
        ImportIdentities = "identities:import", "Import customers from a file";
    }
}

words! {
    /// A named set of privileges.
    Role {
        Admin = "admin", "Administrator";
        Operations = "operations", "Operations";
        TrafficTickets = "traffic-tickets-onboarding-team", "Traffic tickets team";
        Auditor = "auditor", "Auditor";
        MerchantAdmin = "merchant-admin", "Merchant admin";
        MerchantViewer = "merchant-viewer", "Merchant viewer";
    }
}

impl Role {
    /// Whether the role belongs in the operator tenant rather than a merchant's.
    pub fn is_staff(self) -> bool {
        !matches!(self, Self::MerchantAdmin | Self::MerchantViewer)
    }

    pub(crate) fn privileges_of(roles: &[Self]) -> BTreeSet<Privilege> {
        roles.iter().flat_map(|role| role.privileges()).collect()
    }

    pub fn privileges(self) -> BTreeSet<Privilege> {
        use Privilege::*;
        let reading = [
            ListRequests,
            ViewRequest,
            ListReports,
            ViewReport,
            ViewPublicReport,
            ReadIdentities,
            ReadEvents,
        ];
        let beyond_reading: &[Privilege] = match self {
            Self::TrafficTickets => return [RetrieveTickets].into(),
            Self::Admin => Privilege::ALL,
            Self::Operations => &[
                ManageRequests,
                DecideReports,
                CreateIdentities,
                WriteIdentities,
                AllIdentities,
                WriteEvents,
            ],
            Self::Auditor => &[ViewAudit, AllIdentities],
            Self::MerchantAdmin => &[
                ManageRequests,
                CreateIdentities,
                WriteIdentities,
                ManageWatchlists,
                WriteEvents,
                ManageRetention,
                ManageUsers,
                ManageApiKeys,
                ManageWebhooks,
                ManageBranding,
                ErasePeople,
                ImportIdentities,
                ViewAudit,
            ],
            Self::MerchantViewer => &[],
        };
        reading.iter().chain(beyond_reading).copied().collect()
    }
}

/// Whom an audit entry names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Actor {
    User(UserId),
    ApiKey(ApiKeyId),
    Customer(IdentityId),
    Anonymous,
    System,
}

impl Actor {
    /// The `actor_kind` and `actor_id` columns.
    pub fn to_columns(self) -> (&'static str, Option<Uuid>) {
        match self {
            Self::User(id) => ("user", Some(id.uuid())),
            Self::ApiKey(id) => ("api_key", Some(id.uuid())),
            Self::Customer(id) => ("customer", Some(id.uuid())),
            Self::Anonymous => ("anonymous", None),
            Self::System => ("system", None),
        }
    }

    pub fn from_columns(kind: &str, id: Option<Uuid>) -> Self {
        match (kind, id) {
            ("user", Some(id)) => Self::User(id.into()),
            ("api_key", Some(id)) => Self::ApiKey(id.into()),
            ("customer", Some(id)) => Self::Customer(id.into()),
            ("system", _) => Self::System,
            _ => Self::Anonymous,
        }
    }
}

/// A signed-in user or an API key, acting for one tenant.
#[derive(Clone, Debug)]
pub struct Member {
    pub actor: Actor,
    pub name: String,
    pub tenant: TenantId,
    pub tenant_name: String,
    pub is_operator: bool,
    /// Empty for an API key.
    pub roles: Vec<Role>,
    pub privileges: BTreeSet<Privilege>,
}

impl Member {
    pub fn can(&self, privilege: Privilege) -> bool {
        self.privileges.contains(&privilege)
    }
}

/// All that is known of who made a call. The default is anonymous. It holds tokens, so it has no `Debug`.
#[derive(Clone, Default)]
pub struct Caller {
    pub member: Option<Member>,
    /// The session cookie. Without a `member`, it has expired or still needs a two-factor authentication code.
    pub session_token: Option<String>,
    /// The cookie that a customer gets after entering their one-time code.
    pub customer_token: Option<String>,
    /// The long-lived cookie by which we recognise a browser.
    pub device_token: Option<String>,
    /// The `Idempotency-Key` header.
    pub idempotency_key: Option<String>,
    pub address: Option<IpAddr>,
    pub user_agent: Option<String>,
}

impl Caller {
    /// What counts as one address in a rate limit. One IPv6 subscriber holds a whole /64.
    pub(crate) fn network(&self) -> Option<String> {
        self.address.map(|address| match address.to_canonical() {
            IpAddr::V4(address) => address.to_string(),
            IpAddr::V6(address) => hex::encode(&address.octets()[..8]),
        })
    }

    pub fn member(&self) -> Result<&Member> {
        self.member.as_ref().ok_or(Error::Unauthenticated)
    }

    pub fn can(&self, privilege: Privilege) -> bool {
        self.member
            .as_ref()
            .is_some_and(|member| member.can(privilege))
    }

    pub fn require(&self, privilege: Privilege) -> Result<&Member> {
        let member = self.member()?;
        if member.can(privilege) {
            return Ok(member);
        }
        Err(Error::Forbidden(format!(
            "This needs the privilege “{}” ({privilege}).",
            privilege.label()
        )))
    }

    /// Like [`Self::require`], for what no merchant may do. `refusal` is what a merchant is told.
    pub(crate) fn require_staff(&self, privilege: Privilege, refusal: &str) -> Result<&Member> {
        let member = self.require(privilege)?;
        member
            .is_operator
            .then_some(member)
            .ok_or_else(|| Error::Forbidden(refusal.into()))
    }

    /// Like [`Self::require_staff`], for endpoints where the API contract also wants `refusal` for a missing privilege.
    pub(crate) fn require_staff_saying(
        &self,
        privilege: Privilege,
        refusal: &str,
    ) -> Result<&Member> {
        self.member()?;
        self.require_staff(privilege, refusal)
            .map_err(|_| Error::Forbidden(refusal.into()))
    }
}

impl From<Member> for Caller {
    fn from(member: Member) -> Self {
        Self {
            member: Some(member),
            ..Self::default()
        }
    }
}
