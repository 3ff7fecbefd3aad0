//! Loads everything that a person's page shows.

use countersign::console::identity_page::IdentityView;
use countersign::kernel::ids::IdentityId;
use countersign::people::events::IdentityEvent;
use countersign::people::identities::{FactorView, StatusHistoryEntry};
use countersign::people::screening::{ComplianceResult, Hit};
use countersign::{Member, Privilege, Result};

use crate::functions::{events, identities, screening};

/// How many status changes and screenings the page asks for.
const RECENT: Option<u32> = Some(100);

/// All that the page shows. Each list has its newest first.
pub struct IdentityRecord {
    pub person: IdentityView,
    /// One of the operator's identities, as every customer is.
    pub is_customer: bool,
    pub factors: Vec<FactorView>,
    pub changes: Vec<StatusHistoryEntry>,
    pub screenings: Vec<ComplianceResult>,
    pub hits: Vec<Hit>,
    pub events: Vec<IdentityEvent>,
}

impl IdentityRecord {
    pub async fn read(id: IdentityId, member: &Member) -> Result<Self> {
        let person = identities::view_identity(id).await?;
        Ok(Self {
            is_customer: member.is_operator && person.summary.tenant_id == member.tenant,
            person,
            factors: identities::list_factors(id).await?,
            changes: identities::list_status_history(id, RECENT).await?,
            screenings: screening::list_compliance(id, RECENT).await?,
            hits: screening::list_identity_hits(id).await?,
            events: match member.can(Privilege::ReadEvents) {
                true => events::list_identity_events(id).await?,
                false => Vec::new(),
            },
        })
    }
}
