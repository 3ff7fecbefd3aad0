//! From a token's claims to a tenant and roles.

use serde_json::Value;

use crate::kernel::contact::Contact;
use crate::kernel::ids::TenantId;
use crate::kernel::validate;
use crate::platform::providers::OpenIdSettings;
use crate::{Error, Platform, Privilege, Result, Role};

pub(super) struct VerifiedClaims {
    /// Keyed, of the issuer and the subject.
    pub digest: Vec<u8>,
    pub name: String,
    pub email: Option<Contact>,
    pub is_email_verified: bool,
    pub tenant: TenantId,
    pub roles: Vec<Role>,
}

/// A claim by its whole name, which may hold dots, or else by a path such as `realm_access.roles`.
fn at<'a>(claims: &'a Value, name: &str) -> &'a Value {
    claims
        .get(name)
        .unwrap_or_else(|| name.split('.').fold(claims, |within, part| &within[part]))
}

/// A list, or one string with spaces.
fn words(claim: &Value) -> Vec<&str> {
    match claim {
        Value::Array(items) => items.iter().filter_map(Value::as_str).collect(),
        other => other
            .as_str()
            .unwrap_or_default()
            .split_whitespace()
            .collect(),
    }
}

pub(super) fn scopes(claims: &Value) -> Vec<Privilege> {
    let named = words(&claims["scope"])
        .into_iter()
        .chain(words(&claims["scp"]));
    named
        .filter_map(|scope| Privilege::parse("scope", scope).ok())
        .collect()
}

pub(super) fn read(
    platform: &Platform,
    settings: &OpenIdSettings,
    claims: &Value,
) -> Result<VerifiedClaims> {
    let refuse =
        |why: String| Error::Forbidden(format!("{why} Ask whoever runs your sign-on provider."));
    let tenant = match at(claims, &settings.tenant_claim) {
        Value::Null => platform.operator,
        named => TenantId::parse("tenant", named.as_str().unwrap_or_default()).map_err(|_| {
            refuse(format!(
                "The claim “{}” is no tenant's id.",
                settings.tenant_claim
            ))
        })?,
    };
    let held = words(at(claims, &settings.roles_claim));
    // With a map, only the map counts: a group that happens to be called "admin" gives nothing.
    let is_given = |role: &Role| match settings.roles.as_slice() {
        [] => held.contains(&role.as_str()),
        map => map
            .iter()
            .any(|(claimed, given)| given == role && held.contains(&claimed.as_str())),
    };
    let roles: Vec<Role> = Role::ALL
        .iter()
        .copied()
        .filter(|role| role.is_staff() == (tenant == platform.operator))
        .filter(is_given)
        .collect();
    if roles.is_empty() {
        return Err(refuse(format!(
            "The claim “{}” gives you no role here.",
            settings.roles_claim
        )));
    }
    let subject = claims["sub"].as_str().unwrap_or_default();
    let name = ["name", "preferred_username", "email", "sub"]
        .into_iter()
        .find_map(|claim| validate::line(claim, claims[claim].as_str()?, 120).ok());
    Ok(VerifiedClaims {
        digest: platform
            .keyring
            .digest("users.sign_on", &format!("{} {subject}", settings.issuer)),
        name: name.unwrap_or_else(|| "Unnamed".into()),
        email: claims["email"]
            .as_str()
            .and_then(|email| Contact::email("email", email).ok()),
        is_email_verified: claims["email_verified"] == true,
        tenant,
        roles,
    })
}
