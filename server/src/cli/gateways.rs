//! The flags that put a gateway in the place of an imported register.

use anyhow::Result;
use clap::Args;
use countersign::platform::providers::{Gateway, Gateways};

use super::non_blank;

#[derive(Args)]
pub struct GatewayOptions {
    /// A gateway that answers for the TRN register
    #[arg(
        long,
        env = "COUNTERSIGN_TRN_GATEWAY_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    trn_gateway_url: Option<String>,

    /// The bearer token for the TRN gateway
    #[arg(
        long,
        env = "COUNTERSIGN_TRN_GATEWAY_TOKEN",
        value_name = "TOKEN",
        hide_env_values = true
    )]
    trn_gateway_token: Option<String>,

    /// A gateway that answers for the ticket register
    #[arg(
        long,
        env = "COUNTERSIGN_TICKET_GATEWAY_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    ticket_gateway_url: Option<String>,

    /// The bearer token for the ticket gateway
    #[arg(
        long,
        env = "COUNTERSIGN_TICKET_GATEWAY_TOKEN",
        value_name = "TOKEN",
        hide_env_values = true
    )]
    ticket_gateway_token: Option<String>,

    /// A gateway that answers for the company register
    #[arg(
        long,
        env = "COUNTERSIGN_COMPANY_GATEWAY_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    company_gateway_url: Option<String>,

    /// The bearer token for the company gateway
    #[arg(
        long,
        env = "COUNTERSIGN_COMPANY_GATEWAY_TOKEN",
        value_name = "TOKEN",
        hide_env_values = true
    )]
    company_gateway_token: Option<String>,
}

fn gateway(url: &Option<String>, token: &Option<String>) -> Result<Option<Gateway>> {
    Ok(non_blank(url)
        .map(|url| Gateway::new(&url, non_blank(token)))
        .transpose()?)
}

impl GatewayOptions {
    pub fn to_company_gateway(&self) -> Result<Option<Gateway>> {
        gateway(&self.company_gateway_url, &self.company_gateway_token)
    }

    pub fn to_gateways(&self) -> Result<Gateways> {
        Ok(Gateways {
            trn: gateway(&self.trn_gateway_url, &self.trn_gateway_token)?,
            tickets: gateway(&self.ticket_gateway_url, &self.ticket_gateway_token)?,
        })
    }
}
