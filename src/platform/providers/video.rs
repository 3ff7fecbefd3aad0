//! How video calls are carried: between the two browsers, or by Daily.

use serde::{Deserialize, Serialize};

use super::Daily;

/// How calls are carried.
#[derive(Clone, Default)]
pub struct Video {
    /// Without any, two browsers reach each other only where no NAT is in the way.
    pub ice_servers: Vec<IceServer>,
    /// Takes the place of our own room.
    pub daily: Option<Daily>,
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
