//! An endpoint's secret, and the two ways in which a call is signed with it.

use base64::{Engine, engine::general_purpose::STANDARD};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::{Error, Result};

pub(super) struct Secret(pub Vec<u8>);

impl Secret {
    pub fn random() -> Self {
        Self(rand::random::<[u8; 32]>().to_vec())
    }

    /// As the merchant is given it.
    pub fn text(&self) -> String {
        format!("whsec_{}", STANDARD.encode(&self.0))
    }

    /// One entry of `webhook-signature`, as Standard Webhooks defines it.
    pub fn sign(&self, id: &str, timestamp: i64, body: &[u8]) -> Result<String> {
        let signed = [format!("{id}.{timestamp}.").as_bytes(), body].concat();
        Ok(format!("v1,{}", STANDARD.encode(mac(&self.0, &signed)?)))
    }

    /// `X-Webhook-Signature`. Receivers of this kind use the secret as they were given it.
    pub fn sign_body(&self, body: &[u8]) -> Result<String> {
        let signature = mac(self.text().as_bytes(), body)?;
        Ok(format!("sha256={}", hex::encode(signature)))
    }
}

fn mac(key: &[u8], message: &[u8]) -> Result<Vec<u8>> {
    let mac = Hmac::<Sha256>::new_from_slice(key).map_err(Error::internal)?;
    Ok(mac.chain_update(message).finalize().into_bytes().to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first value is from the `standardwebhooks` package, the second from Node's `crypto`.
    #[test]
    fn signatures_agree_with_other_implementations() {
        let (secret, body) = (Secret(vec![7; 32]), br#"{"event":"cleared"}"#);
        assert_eq!(
            secret.sign("abc", 1_700_000_000, body).unwrap(),
            "v1,I18p5CujjsbONDo/KOR6PDLGQHrPcaKcLpThUnLAYkA="
        );
        assert_eq!(
            secret.sign_body(body).unwrap(),
            "sha256=63f35c263ecb2250c9a14c34965a88cf6f257ec3654e645fc8f6beed432c7f7f"
        );
    }
}
