//! Identities: creating, finding and changing them, and their status.

use countersign::Privilege::{CreateIdentities, ReadIdentities, WriteIdentities};
use countersign::Result;
use countersign::console::identity_page::IdentityView;
use countersign::kernel::ids::{IdentityId, TenantId};
use countersign::people::identities::{
    Correction, IdentityPage, IdentityReceipt, IdentitySearch, IdentityStatus, IdentityType,
    ImportedFilter, NewIdentity, NewMetadata, Profile, StatusChange, StatusChanged,
    StatusHistoryEntry,
};
use countersign_app::functions::identities;

use super::{
    CIS, Section, endpoint::Endpoint, input::Body, object::ObjectId, parameters::Parameters,
};

/// The identity that the path names.
pub type PathIdentity = ObjectId<IdentityId>;

/// A path under one identity.
pub fn path(rest: &str) -> String {
    format!("{CIS}/identities/{{identityId}}{rest}")
}

impl Endpoint {
    pub fn reads_identities(self) -> Self {
        self.needs(ReadIdentities).names_tenant()
    }

    pub fn writes_identities(self) -> Self {
        self.needs(WriteIdentities).names_tenant().idempotent()
    }
}

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::post(format!("{CIS}/identities"), "Create an identity", create)
            .notes("The person is screened at once, which makes them `ACTIVE`, `IN_REVIEW` or `DENIED`. An email address that the tenant already has is a 409 `identity_exists`. After a 503 `compliance_unavailable`, a call with an `Idempotency-Key` is retried for you.")
            .needs(CreateIdentities)
            .names_tenant()
            .idempotent()
            .creates(),
        Endpoint::get(format!("{CIS}/identities"), "Search identities", search)
            .notes("Newest first. Staff with `identities:all_tenants` search every tenant.")
            .parameter::<String>("query", "Each word must start a word of the name, the email address, a phone number or an imported reference. Case and accents do not count.")
            .parameter::<Vec<IdentityStatus>>("status", "Separated by commas, or repeated.")
            .parameter::<Vec<IdentityType>>("type", "Separated by commas, or repeated.")
            .parameter::<String>("tenantId", "Narrows a search across tenants to one.")
            .parameter::<ImportedFilter>("imported", "Only those that another vendor verified: `any`, `lapsing` within 30 days, or `lapsed`.")
            .parameter::<u32>("limit", "10 unless given. More than 100 counts as 100.")
            .parameter::<u32>("offset", "How many to skip.")
            .reads_identities(),
        Endpoint::get(path(""), "Get an identity", view)
            .notes("Each view is written to the audit log.")
            .reads_identities(),
        Endpoint::patch(path(""), "Correct personal data", correct)
            .notes("An absent field stays as it is, and a blank one is emptied. A new name or birth date is screened, which may change the status.")
            .writes_identities(),
        Endpoint::put(path("/profile"), "Replace a profile", replace_profile).writes_identities(),
        Endpoint::put(path("/metadata"), "Replace metadata", replace_metadata)
            .notes("A key starts with a small letter, and goes on in letters, digits and underscores.")
            .writes_identities(),
        Endpoint::put(path("/status"), "Change a status", change_status)
            .notes("A change that the lifecycle lacks is a 400 `invalid_status_transition`, whose `detail` names those it has.")
            .writes_identities(),
        Endpoint::get(path("/status-history"), "List changes of status", list_history)
            .notes("Newest first.")
            .parameter::<u32>("limit", "100 unless given. More than 1,000 counts as 1,000.")
            .reads_identities(),
        Endpoint::delete(path(""), "Delete an identity", delete)
            .notes("The identity becomes a 404 and its email address is free again. Its data are kept, sealed.")
            .writes_identities()
            .no_content(),
    ];
    Section {
        title: "Identities",
        endpoints,
    }
}

async fn create(Body(identity): Body<NewIdentity>) -> Result<IdentityReceipt> {
    Ok(identities::create_identity(identity).await?)
}

async fn search(parameters: Parameters) -> Result<IdentityPage> {
    let search = IdentitySearch {
        query: parameters.text("query")?,
        status: parameters.list("status", IdentityStatus::parse)?,
        kind: parameters.list("type", IdentityType::parse)?,
        tenant_id: parameters.one("tenantId", TenantId::parse)?,
        imported: parameters.one("imported", ImportedFilter::parse)?,
        limit: parameters.number("limit", 1)?,
        offset: parameters.number("offset", 0)?,
    };
    Ok(identities::search_identities(search).await?)
}

async fn view(ObjectId(id): PathIdentity) -> Result<IdentityView> {
    Ok(identities::view_identity(id).await?)
}

async fn correct(
    (ObjectId(id), Body(input)): (PathIdentity, Body<Correction>),
) -> Result<IdentityReceipt> {
    Ok(identities::correct_identity(id, input).await?)
}

async fn replace_profile(
    (ObjectId(id), Body(input)): (PathIdentity, Body<Profile>),
) -> Result<IdentityReceipt> {
    Ok(identities::replace_profile(id, input).await?)
}

async fn replace_metadata(
    (ObjectId(id), Body(input)): (PathIdentity, Body<NewMetadata>),
) -> Result<IdentityReceipt> {
    Ok(identities::replace_metadata(id, input).await?)
}

async fn change_status(
    (ObjectId(id), Body(input)): (PathIdentity, Body<StatusChange>),
) -> Result<StatusChanged> {
    Ok(identities::change_status(id, input).await?)
}

async fn list_history(
    (ObjectId(id), parameters): (PathIdentity, Parameters),
) -> Result<Vec<StatusHistoryEntry>> {
    Ok(identities::list_status_history(id, parameters.number("limit", 1)?).await?)
}

async fn delete(ObjectId(id): PathIdentity) -> Result<()> {
    Ok(identities::delete_identity(id).await?)
}
