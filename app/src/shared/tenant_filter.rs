//! The choices of a list's filter by tenant.

use countersign::{Member, Privilege, Result};

use crate::{
    components::{Choice, choice},
    functions::{accounts, policy},
};

/// `None` unless the member manages merchants, since nobody else may list them.
pub async fn choices(member: &Member) -> Result<Option<Vec<Choice>>> {
    if !member.can(Privilege::ManageTenants) {
        return Ok(None);
    }
    let tenants = accounts::list_tenants().await?.into_iter();
    Ok(Some(
        tenants
            .map(|tenant| choice(tenant.id, tenant.name))
            .collect(),
    ))
}

/// For the pages that any of the operator's reviewers may open.
pub async fn merchants() -> Result<Vec<Choice>> {
    let levels = policy::view_policy().await?.service_levels.into_iter();
    Ok(levels.map(|one| choice(one.tenant_id, one.name)).collect())
}
