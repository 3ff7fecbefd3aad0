//! How video calls are carried: between the two browsers, or by Daily.

use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::{DateTime, Utc};
use hmac::{Hmac, KeyInit, Mac};
use serde::{Deserialize, Serialize};

use sha1::Sha1;

use super::Daily;
use crate::{Error, Result};

/// How calls are carried.
#[derive(Clone, Default)]
pub struct Video {
    /// Without any, two browsers reach each other only where no NAT is in the way.
    pub ice_servers: Vec<IceServer>,
    /// Takes the place of our own room.
    pub daily: Option<Daily>,
    /// Shared with the TURN servers, as coturn's `static-auth-secret`. It takes the place of their fixed password.
    pub turn_secret: Option<String>,
}

impl Video {
    /// As the browsers in one call get them. Credentials made from the secret name the call, and expire.
    pub(crate) fn ice_servers_for(
        &self,
        call: &str,
        expires_at: DateTime<Utc>,
    ) -> Result<Vec<IceServer>> {
        let mut servers = self.ice_servers.clone();
        let Some(secret) = &self.turn_secret else {
            return Ok(servers);
        };
        let username = format!("{}:{call}", expires_at.timestamp());
        let signer = Hmac::<Sha1>::new_from_slice(secret.as_bytes()).map_err(Error::internal)?;
        let credential = STANDARD.encode(signer.chain_update(&username).finalize().into_bytes());
        for server in servers
            .iter_mut()
            .filter(|server| server.urls.starts_with("turn"))
        {
            (server.username, server.credential) =
                (Some(username.clone()), Some(credential.clone()));
        }
        Ok(servers)
    }
}

/// As `RTCPeerConnection` takes it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct IceServer {
    pub urls: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub username: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub credential: Option<String>,
}
