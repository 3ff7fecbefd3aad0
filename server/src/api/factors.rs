//! Factors, and the one-time codes that prove them.

use countersign::Result;
use countersign::kernel::ids::FactorId;
use countersign::people::identities::{FactorCode, FactorVerified, FactorView, NewFactor};
use countersign_app::functions::identities;

use super::{
    CIS, Section,
    endpoint::Endpoint,
    identities::{PathIdentity, path},
    input::Body,
    object::ObjectId,
};

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::post(path("/factors"), "Create a factor", create)
            .notes("Sends a code of six digits, which works for 15 minutes and revokes the identity's earlier codes for that contact. A contact's eleventh code in 24 hours is a 429.")
            .writes_identities()
            .creates(),
        Endpoint::post(format!("{CIS}/factors/{{factorId}}/verify"), "Verify a code", verify)
            .notes("Refused as `INVALID_CODE`, `FACTOR_EXPIRED`, `FACTOR_ALREADY_VERIFIED`, `FACTOR_REVOKED` or `FACTOR_NOT_FOUND`. The fifth wrong code revokes the factor.")
            .writes_identities(),
        Endpoint::get(path("/factors"), "List factors", list)
            .notes("The newest 100.")
            .reads_identities(),
        Endpoint::delete(format!("{CIS}/factors/{{factorId}}"), "Revoke a factor", revoke)
            .notes("A verified factor can be revoked too.")
            .writes_identities()
            .no_content(),
    ];
    Section {
        title: "Factors",
        endpoints,
    }
}

async fn create(
    (ObjectId(id), Body(input)): (PathIdentity, Body<NewFactor>),
) -> Result<FactorView> {
    Ok(identities::create_factor(id, input).await?)
}

async fn verify(
    (ObjectId(id), Body(code)): (ObjectId<FactorId>, Body<FactorCode>),
) -> Result<FactorVerified> {
    Ok(identities::verify_factor(id, code).await?)
}

async fn list(ObjectId(id): PathIdentity) -> Result<Vec<FactorView>> {
    Ok(identities::list_factors(id).await?)
}

async fn revoke(ObjectId(id): ObjectId<FactorId>) -> Result<()> {
    Ok(identities::revoke_factor(id).await?)
}
