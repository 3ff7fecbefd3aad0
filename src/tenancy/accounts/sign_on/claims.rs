//! From a token's claims to a tenant and roles.

use serde_json::Value;
use sqlx::PgConnection;

use crate::kernel::contact::Contact;
use crate::kernel::ids::TenantId;
use crate::kernel::validate;
use crate::platform::providers::{
    OpenId, OpenIdSettings,
    token::{self, claim, words},
};
use crate::{Error, Platform, Privilege, Result, Role};

/// What the tenant claim may hold in place of the operator's id.
const OPERATOR: &str = "operator";

/// The user as the provider knows them.
pub(super) struct Subject {
    /// Keyed, of the issuer and each of [`token::subjects`]. Never empty, and the last is the one to store.
    pub digests: Vec<Vec<u8>>,
    pub name: String,
    pub email: Option<Contact>,
    pub is_email_verified: bool,
}

/// What the claims give the user here.
pub(super) struct Membership {
    pub tenant: TenantId,
    pub roles: Vec<Role>,
    /// The tenant claim is missing although it was to be expected, so only someone who is staff already may enter.
    pub is_presumed: bool,
}

pub(super) fn scopes(claims: &Value) -> Vec<Privilege> {
    let named = scope_words(claims).into_iter();
    named
        .filter_map(|scope| Privilege::parse("scope", scope).ok())
        .collect()
}

fn scope_words(claims: &Value) -> Vec<&str> {
    [words(&claims["scope"]), words(&claims["scp"])].concat()
}

pub(super) fn refusal(why: String) -> Error {
    Error::Forbidden(format!("{why} Ask whoever runs your sign-on provider."))
}

pub(super) fn subject(platform: &Platform, settings: &OpenIdSettings, claims: &Value) -> Subject {
    let name = [
        "name",
        "preferred_username",
        "email",
        "sub",
        "azp",
        "client_id",
    ]
    .into_iter()
    .find_map(|claim| validate::line(claim, claims[claim].as_str()?, 120).ok());
    let digest = |subject| {
        let named = format!("{} {subject}", settings.issuer);
        platform.keyring.digest("users.sign_on", &named)
    };
    Subject {
        digests: token::subjects(claims).into_iter().map(digest).collect(),
        name: name.unwrap_or_else(|| "Unnamed".into()),
        email: claims["email"]
            .as_str()
            .and_then(|email| Contact::email("email", email).ok()),
        is_email_verified: token::is_email_verified(claims),
    }
}

/// `is_whole` is false if the provider withheld some claims.
pub(super) async fn membership(
    conn: &mut PgConnection,
    platform: &Platform,
    provider: &OpenId,
    claims: &Value,
    is_whole: bool,
) -> Result<Membership> {
    let settings = &provider.settings;
    let mut roles = roles(settings, claims);
    let (tenant, is_presumed) = match claim(claims, &settings.tenant_claim) {
        Value::Null => {
            let is_expected = !is_whole
                || provider.has_tenants_in_claims()
                || roles.iter().any(|role| !role.is_staff())
                || has_merchant_signed_on(conn, platform).await?;
            (platform.operator, is_expected)
        }
        named if named == OPERATOR => (platform.operator, false),
        named => {
            let id = TenantId::parse("tenant", named.as_str().unwrap_or_default());
            let why = format!("The claim “{}” is no tenant's id.", settings.tenant_claim);
            (id.map_err(|_| refusal(why))?, false)
        }
    };
    roles.retain(|role| role.is_staff() == (tenant == platform.operator));
    if roles.is_empty() {
        let why = format!(
            "The claim “{}” gives you no role here.",
            settings.roles_claim
        );
        return Err(refusal(why));
    }
    Ok(Membership {
        tenant,
        roles,
        is_presumed,
    })
}

async fn has_merchant_signed_on(conn: &mut PgConnection, platform: &Platform) -> Result<bool> {
    let user = sqlx::query_scalar!(
        "select id from users where sign_on_digest is not null and tenant_id <> $1 limit 1",
        platform.operator.uuid()
    );
    Ok(user.fetch_optional(conn).await?.is_some())
}

/// A machine token has no roles at the provider, so its scopes count as such.
fn roles(settings: &OpenIdSettings, claims: &Value) -> Vec<Role> {
    let mut held = words(claim(claims, &settings.roles_claim));
    if token::machine_client(claims).is_some() {
        held.extend(scope_words(claims));
    }
    // With a map, only the map counts: a group that happens to be called "admin" gives nothing.
    let is_given = |role: &Role| match settings.roles.as_slice() {
        [] => held.contains(&role.as_str()),
        map => map
            .iter()
            .any(|(claimed, given)| given == role && held.contains(&claimed.as_str())),
    };
    Role::ALL.iter().copied().filter(is_given).collect()
}

/// For the operator, if a claim that the settings need is not among these. It holds names of claims, and no value.
pub(super) fn missing(provider: &OpenId, claims: &Value) -> Option<String> {
    let needed = provider.needed_claims();
    let lacking = needed
        .into_iter()
        .find(|name| claim(claims, name).is_null())?;
    let names = Vec::from_iter(claims.as_object()?.keys().map(String::as_str));
    Some(format!(
        "The latest sign-on had no claim “{lacking}”. It had {}",
        names.join(", ")
    ))
}
