//! The flags of single sign-on.

use anyhow::{Result, bail};
use clap::{Args, builder::BoolishValueParser};
use countersign::Role;
use countersign::platform::providers::{OpenId, OpenIdSettings};

use super::non_blank;

#[derive(Args)]
pub struct SignOnOptions {
    /// An OpenID Connect provider, for signing in and for bearer tokens
    #[arg(long, env = "COUNTERSIGN_OIDC_ISSUER", value_name = "URL")]
    oidc_issuer: Option<String>,

    /// This installation's client id there
    #[arg(long, env = "COUNTERSIGN_OIDC_CLIENT_ID", value_name = "ID")]
    oidc_client_id: Option<String>,

    /// The client's secret, unless it is a public client
    #[arg(
        long,
        env = "COUNTERSIGN_OIDC_CLIENT_SECRET",
        value_name = "SECRET",
        hide_env_values = true
    )]
    oidc_client_secret: Option<String>,

    /// The scopes to ask for
    #[arg(
        long,
        env = "COUNTERSIGN_OIDC_SCOPES",
        value_name = "SCOPES",
        default_value = "openid email profile"
    )]
    oidc_scopes: String,

    /// The claim that holds roles or groups; dots lead into a nested one
    #[arg(
        long,
        env = "COUNTERSIGN_OIDC_ROLES_CLAIM",
        value_name = "CLAIM",
        default_value = "roles"
    )]
    oidc_roles_claim: String,

    /// Which value gives which role, as VALUE=ROLE between commas [default: the roles' own names]
    #[arg(long, env = "COUNTERSIGN_OIDC_ROLES", value_name = "MAP", value_delimiter = ',', value_parser = mapping)]
    oidc_roles: Vec<(String, Role)>,

    /// The claim that holds a merchant's id, or `operator`; naming it makes it required of new users [default: tenant_id]
    #[arg(long, env = "COUNTERSIGN_OIDC_TENANT_CLAIM", value_name = "CLAIM")]
    oidc_tenant_claim: Option<String>,

    /// Admit only invited people, with the tenant and the roles that they have here
    #[arg(long, env = "COUNTERSIGN_OIDC_INVITED_ONLY", value_parser = BoolishValueParser::new())]
    oidc_invited_only: bool,

    /// The audience that bearer tokens must have [default: the public URL]
    #[arg(long, env = "COUNTERSIGN_OIDC_AUDIENCE", value_name = "AUDIENCE")]
    oidc_audience: Option<String>,
}

fn mapping(text: &str) -> Result<(String, Role), String> {
    let (value, role) = text
        .rsplit_once('=')
        .ok_or("expected VALUE=ROLE, such as kyc-team=operations")?;
    Ok((
        value.trim().into(),
        Role::parse("role", role.trim()).map_err(|error| error.to_string())?,
    ))
}

impl SignOnOptions {
    pub fn to_open_id(&self) -> Result<Option<OpenId>> {
        let (issuer, client_id) = match (
            non_blank(&self.oidc_issuer),
            non_blank(&self.oidc_client_id),
        ) {
            (None, None) => return Ok(None),
            (Some(issuer), Some(client_id)) => (issuer, client_id),
            _ => bail!("single sign-on needs both --oidc-issuer and --oidc-client-id"),
        };
        let tenant_claim = non_blank(&self.oidc_tenant_claim);
        let provider = OpenId::new(OpenIdSettings {
            issuer,
            client_id,
            client_secret: non_blank(&self.oidc_client_secret),
            scopes: self.oidc_scopes.clone(),
            roles_claim: self.oidc_roles_claim.clone(),
            roles: self.oidc_roles.clone(),
            tenant_claim: tenant_claim
                .as_deref()
                .unwrap_or(OpenId::DEFAULT_TENANT_CLAIM)
                .into(),
            audience: non_blank(&self.oidc_audience),
        })?;
        Ok(Some(match (self.oidc_invited_only, tenant_claim) {
            (true, _) => provider.for_invited_only(),
            (false, Some(_)) => provider.with_tenants_in_claims(),
            (false, None) => provider,
        }))
    }
}
