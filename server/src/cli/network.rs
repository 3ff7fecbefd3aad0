//! The flags for a company's proxy and certificate authority. Every command takes them.

use std::path::Path;

use anyhow::Result;
use clap::Args;
use countersign::platform::providers::Network;

use super::non_blank;

#[derive(Args)]
#[command(next_help_heading = "Outbound connections")]
pub struct NetworkOptions {
    /// An HTTP proxy for every outbound HTTP call, webhooks included: http://host:3128
    #[arg(
        long,
        env = "COUNTERSIGN_PROXY",
        global = true,
        value_name = "URL",
        hide_env_values = true
    )]
    proxy: Option<String>,

    /// Hosts, domains and ranges that are reached without the proxy, separated by commas
    #[arg(
        long,
        env = "COUNTERSIGN_NO_PROXY",
        global = true,
        value_name = "HOSTS"
    )]
    no_proxy: Option<String>,

    /// Certificate authorities to trust besides the public ones, in PEM
    #[arg(long, env = "COUNTERSIGN_CA_FILE", global = true, value_name = "FILE")]
    ca_file: Option<String>,
}

impl NetworkOptions {
    pub fn install(&self) -> Result<()> {
        let (proxy, ca_file) = (non_blank(&self.proxy), non_blank(&self.ca_file));
        let ca_file = ca_file.as_deref().map(Path::new);
        Network::new(proxy.as_deref(), self.no_proxy.as_deref(), ca_file)?.install();
        Ok(())
    }
}
