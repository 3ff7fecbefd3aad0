//! The choices of a list's filter by tenant.

use countersign::{Member, Privilege, Result};

use crate::{
    components::{Choice, choice},
    functions::accounts,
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
