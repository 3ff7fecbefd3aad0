//! Signed links. Whoever may view a report is handed links to its pictures, good for a short time.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Side, store};
use crate::kernel::ids::MediaId;
use crate::{Error, Platform, Result};

const PURPOSE: &str = "media.link";

words! {
    /// Each picture is kept in two sizes.
    Size {
        Full = "full", "Full size";
        Thumbnail = "thumbnail", "Thumbnail";
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct MediaLink {
    pub label: String,
    pub url: String,
    /// Always `image`.
    #[serde(rename = "type")]
    pub kind: String,
    pub side: Side,
    /// It came from a report that was merged into this one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub merged: bool,
}

impl MediaLink {
    pub(crate) fn new(platform: &Platform, id: MediaId, side: Side, size: Size) -> Self {
        let label = if size == Size::Full {
            side.label()
        } else {
            size.label()
        };
        Self {
            label: label.into(),
            url: signed_url(platform, id, size),
            kind: "image".into(),
            side,
            merged: false,
        }
    }

    /// The link without its origin, for pages of this installation.
    pub fn path(&self) -> &str {
        self.url
            .rfind("/media/")
            .map_or(&self.url, |start| &self.url[start..])
    }
}

/// The query string of a signed link.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Signature {
    pub size: Size,
    pub expires: i64,
    pub signature: String,
}

fn signed_text(id: MediaId, size: Size, expires: i64) -> String {
    format!("{id} {size} {expires}")
}

fn signed_url(platform: &Platform, id: MediaId, size: Size) -> String {
    let expires = platform.now().timestamp() + i64::from(platform.settings.media_url_seconds);
    let text = signed_text(id, size, expires);
    let signature = hex::encode(platform.keyring.digest(PURPOSE, &text));
    platform.url(&format!(
        "/media/{id}?size={size}&expires={expires}&signature={signature}"
    ))
}

/// The JPEG behind a signed link.
pub async fn fetch(platform: &Platform, id: MediaId, link: Signature) -> Result<Vec<u8>> {
    let signature = hex::decode(&link.signature).unwrap_or_default();
    let (keyring, text) = (&platform.keyring, signed_text(id, link.size, link.expires));
    let genuine = keyring.digest_matches(PURPOSE, &text, &signature);
    if !genuine || link.expires < platform.now().timestamp() {
        return Err(Error::Forbidden(
            "This picture's link is wrong or has expired. Open the report again.".into(),
        ));
    }
    let key_id = sqlx::query_scalar!(
        "select i.key_id from media m
         left join reports r on r.id = m.report_id
         join identities i on i.id = m.customer_id
         where m.id = $1 and r.status is distinct from 'deleted'",
        id.uuid()
    )
    .fetch_optional(&platform.db)
    .await?
    .ok_or_else(|| Error::not_found("Picture"))?;
    let key = keyring.load_key(&platform.db, key_id.into()).await?;
    store::read(platform, &key, id, link.size).await
}
