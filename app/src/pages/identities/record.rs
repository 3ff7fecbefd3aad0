//! Loads everything that the page of an identity shows.

use countersign::console::dossier::Dossier;
use countersign::console::identity_page::IdentityView;
use countersign::kernel::ids::IdentityId;
use countersign::people::events::IdentityEvent;
use countersign::people::identities::FactorView;
use countersign::{Member, Privilege, Result};

use crate::functions::{dossiers, events, identities};

/// All that the page shows. Each list has its newest first.
pub struct IdentityRecord {
    pub person: IdentityView,
    pub dossier: Dossier,
    /// One of the operator's identities, as every customer is.
    pub is_customer: bool,
    pub factors: Vec<FactorView>,
    pub events: Vec<IdentityEvent>,
}

impl IdentityRecord {
    pub async fn read(id: IdentityId, member: &Member) -> Result<Self> {
        let person = identities::view_identity(id).await?;
        Ok(Self {
            is_customer: member.is_operator && person.summary.tenant_id == member.tenant,
            person,
            dossier: dossiers::view_dossier(id.uuid().into()).await?,
            factors: identities::list_factors(id).await?,
            events: match member.can(Privilege::ReadEvents) {
                true => events::list_identity_events(id).await?,
                false => Vec::new(),
            },
        })
    }
}
