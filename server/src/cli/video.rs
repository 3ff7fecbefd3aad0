//! The flags that say how video calls are carried.

use anyhow::{Result, bail};
use clap::Args;
use countersign::platform::providers::{Daily, IceServer, Video};

use super::non_blank;

#[derive(Args)]
pub struct VideoOptions {
    /// STUN and TURN servers for video calls, such as stun:HOST:3478, separated by commas
    #[arg(
        long,
        env = "COUNTERSIGN_ICE_SERVERS",
        value_name = "URLS",
        value_delimiter = ','
    )]
    ice_servers: Vec<String>,

    /// The user name for the TURN servers
    #[arg(
        long,
        env = "COUNTERSIGN_TURN_USERNAME",
        value_name = "NAME",
        hide_env_values = true
    )]
    turn_username: Option<String>,

    /// The password for the TURN servers
    #[arg(
        long,
        env = "COUNTERSIGN_TURN_PASSWORD",
        value_name = "PASSWORD",
        hide_env_values = true
    )]
    turn_password: Option<String>,

    /// The secret shared with the TURN servers, from which each call gets credentials that expire
    #[arg(
        long,
        env = "COUNTERSIGN_TURN_SECRET",
        value_name = "SECRET",
        hide_env_values = true
    )]
    turn_secret: Option<String>,

    /// Hold video calls in private Daily rooms, with this API key
    #[arg(
        long,
        env = "COUNTERSIGN_DAILY_KEY",
        value_name = "KEY",
        hide_env_values = true
    )]
    daily_key: Option<String>,

    /// Another address for Daily's API
    #[arg(
        long,
        env = "COUNTERSIGN_DAILY_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    daily_url: Option<String>,
}

impl VideoOptions {
    /// The demo makes no rooms at Daily.
    pub fn to_video(&self, is_demo: bool) -> Result<Video> {
        let turn_secret = non_blank(&self.turn_secret);
        let server = |url: &str| {
            let (username, credential) = match (
                url.split_once(':'),
                non_blank(&self.turn_username).zip(non_blank(&self.turn_password)),
            ) {
                (Some(("stun" | "stuns", _)), _) => (None, None),
                (Some(("turn" | "turns", _)), _) if turn_secret.is_some() => (None, None),
                (Some(("turn" | "turns", _)), Some(login)) => Some(login).unzip(),
                (Some(("turn" | "turns", _)), None) => {
                    bail!(
                        "a TURN server needs --turn-secret, or --turn-username and --turn-password"
                    )
                }
                _ => bail!("--ice-servers: {url} starts with none of stun:, turn: and turns:"),
            };
            Ok(IceServer {
                urls: url.into(),
                username,
                credential,
            })
        };
        Ok(Video {
            ice_servers: self
                .ice_servers
                .iter()
                .map(|url| url.trim())
                .filter(|url| !url.is_empty())
                .map(server)
                .collect::<Result<_>>()?,
            daily: non_blank(&self.daily_key)
                .filter(|_| !is_demo)
                .map(|key| Daily::new(key, non_blank(&self.daily_url).as_deref()))
                .transpose()?,
            turn_secret,
        })
    }
}
