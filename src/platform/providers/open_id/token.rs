//! What differs between the tokens of providers.

use serde_json::Value;

/// Who a token is about, in every way that it says so: `sub` first, then what stays the same across applications.
///
/// Entra's `sub` differs for each application, while `oid` does not. Okta's access tokens have the login as `sub`, and
/// the ID token's `sub` as `uid`. Kinde's machine tokens have no `sub`, and name their client.
pub(crate) fn subjects(claims: &Value) -> Vec<String> {
    let text = |name: &str| claims[name].as_str().filter(|text| !text.is_empty());
    let in_directory = text("tid")
        .zip(text("oid"))
        .map(|(tenant, id)| format!("object {tenant} {id}"));
    let in_okta = text("cid").and(text("uid")).map(Into::into);
    let client = machine_client(claims).map(|client| format!("client {client}"));
    let all = [text("sub").map(Into::into), in_directory, in_okta, client];
    all.into_iter().flatten().collect()
}

/// The client of a token that was issued to a program, with no user behind it.
pub(crate) fn machine_client(claims: &Value) -> Option<&str> {
    let client = claims["azp"].as_str().or(claims["client_id"].as_str());
    client.filter(|client| !client.is_empty() && claims["sub"].is_null())
}

/// The claims that vouch for an email address. The second is Entra's.
pub(super) const VERIFIED: [&str; 2] = ["email_verified", "xms_edov"];

/// Some providers say it in a string.
pub(crate) fn is_email_verified(claims: &Value) -> bool {
    let is_true = |claim: &Value| claim == true || claim == "true" || claim == "1";
    VERIFIED.iter().any(|&name| is_true(&claims[name]))
}

/// A claim by its whole name, which may hold dots, or else by a path such as `realm_access.roles`.
pub(crate) fn claim<'a>(claims: &'a Value, name: &str) -> &'a Value {
    claims
        .get(name)
        .unwrap_or_else(|| name.split('.').fold(claims, |within, part| &within[part]))
}

/// A list, or one string with spaces. Kinde lists roles as objects, each with its `key`.
pub(crate) fn words(claim: &Value) -> Vec<&str> {
    match claim {
        Value::Array(items) => {
            let items = items.iter();
            items
                .filter_map(|item| item.as_str().or(item["key"].as_str()))
                .collect()
        }
        other => other
            .as_str()
            .unwrap_or_default()
            .split_whitespace()
            .collect(),
    }
}
