//! Ids of 32 bits of time and 64 random bits, with a distinct type for each kind of object.
//!
//! The API shows an id as 24 hex digits, and the database stores it as a UUID. To add a type, list it in `ids!`.

use chrono::{DateTime, Utc};
use uuid::Uuid;

use crate::{Error, Result};

/// What all id types share.
pub trait Id: Sized {
    /// Reads any spelling: 24 hex digits, the same behind a prefix such as `id_`, or a UUID.
    fn parse(field: &str, text: &str) -> Result<Self>;
}

/// Where an id's twelve bytes stand in its UUID. The rest marks it as version 8.
const PLACES: [usize; 12] = [0, 1, 2, 3, 4, 5, 7, 9, 10, 11, 12, 13];

fn to_uuid(bytes: [u8; 12]) -> Uuid {
    let mut uuid = [0; 16];
    uuid[6] = 0x80;
    uuid[8] = 0x80;
    for (place, byte) in PLACES.into_iter().zip(bytes) {
        uuid[place] = byte;
    }
    Uuid::from_bytes(uuid)
}

fn to_bytes(uuid: Uuid) -> [u8; 12] {
    PLACES.map(|place| uuid.as_bytes()[place])
}

fn generate(now: DateTime<Utc>) -> Uuid {
    let mut bytes: [u8; 12] = rand::random();
    bytes[..4].copy_from_slice(&(now.timestamp() as u32).to_be_bytes());
    to_uuid(bytes)
}

fn read(text: &str) -> Option<Uuid> {
    let digits = PREFIXES
        .iter()
        .find_map(|prefix| text.strip_prefix(prefix))
        .unwrap_or(text);
    let mut bytes = [0; 12];
    match hex::decode_to_slice(digits, &mut bytes) {
        Ok(()) => Some(to_uuid(bytes)),
        Err(_) => Uuid::try_parse(text).ok(),
    }
}

/// An id that the identities API writes behind a prefix.
pub trait Prefixed: std::fmt::Display {
    const PREFIX: &'static str;

    fn prefixed(&self) -> String {
        format!("{}{self}", Self::PREFIX)
    }
}

/// For `#[serde(serialize_with)]`. Reading needs no counterpart, since input takes any spelling.
pub fn prefixed<S: serde::Serializer>(
    id: &impl Prefixed,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&id.prefixed())
}

macro_rules! prefixes {
    ($($name:ident $prefix:literal,)+) => {
        const PREFIXES: &[&str] = &[$($prefix),+];

        $(impl Prefixed for $name {
            const PREFIX: &'static str = $prefix;
        })+
    };
}

prefixes! {
    AddressId "addr_",
    FactorId "factor_",
    HitId "hit_",
    IdentityId "id_",
    PhoneId "ph_",
    ScreeningId "cmp_",
    StatusChangeId "hist_",
    TenantId "tnt_",
    WatchlistId "list_",
}

macro_rules! ids {
    ($($name:ident $noun:literal,)+) => {$(
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, utoipa::ToSchema)]
        #[schema(value_type = String, example = "6765a1f0c3d94e7b8a215f06")]
        pub struct $name(Uuid);

        impl $name {
            pub fn new(now: DateTime<Utc>) -> Self {
                Self(generate(now))
            }

            pub fn parse(field: &str, text: &str) -> Result<Self> {
                read(text)
                    .map(Self)
                    .ok_or_else(|| Error::invalid(field, concat!("Invalid ", $noun, " ID format")))
            }

            pub fn uuid(self) -> Uuid {
                self.0
            }
        }

        impl Id for $name {
            fn parse(field: &str, text: &str) -> Result<Self> {
                Self::parse(field, text)
            }
        }

        impl std::str::FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::parse("id", text)
            }
        }

        impl From<Uuid> for $name {
            fn from(uuid: Uuid) -> Self {
                Self(uuid)
            }
        }

        impl From<$name> for Uuid {
            fn from(id: $name) -> Self {
                id.0
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(&hex::encode(to_bytes(self.0)))
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )+};
}

ids! {
    AddressId "address",
    ApiKeyId "API key",
    ApprovalId "proposal",
    AuditId "audit entry",
    AuthenticationId "authentication",
    BatchId "batch",
    ConversationId "conversation",
    DeliveryId "delivery",
    EventId "event",
    FactorId "factor",
    FlowId "flow",
    HitId "hit",
    IdentityId "identity",
    ImportId "import",
    InvitationId "invitation",
    KeyId "key",
    MediaId "picture",
    MeetingId "meeting",
    MessageId "message",
    NoteId "note",
    PhoneId "phone",
    RecoveryId "recovery session",
    ReportId "report",
    RequestId "request",
    RuleId "rule",
    ScreeningId "screening",
    SessionId "sign-in",
    StatusChangeId "status change",
    SubjectId "subject",
    TenantId "tenant",
    UserId "user",
    ViewId "view",
    WatchlistId "watchlist",
    WebhookId "webhook",
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn every_spelling_reads_back_and_order_survives_in_the_uuid() {
        let mut rng = StdRng::seed_from_u64(1);
        for _ in 0..500 {
            let (a, b): ([u8; 12], [u8; 12]) = (rng.random(), rng.random());
            let id = ReportId(to_uuid(a));
            for text in [id.to_string(), format!("id_{id}"), id.uuid().to_string()] {
                assert_eq!(text.parse(), Ok(id));
            }
            assert_eq!(a.cmp(&b), to_uuid(a).cmp(&to_uuid(b)));
        }
    }

    #[test]
    fn a_malformed_id_names_its_field() {
        for text in [
            "",
            "123",
            "é".repeat(12).as_str(),
            "id_",
            "507f1f77bcf86cd79943901z",
        ] {
            let expected = Error::invalid("requestId", "Invalid request ID format");
            assert_eq!(RequestId::parse("requestId", text), Err(expected));
        }
    }
}
