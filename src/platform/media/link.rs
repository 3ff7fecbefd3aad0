//! Signed links. Whoever may view a report is handed links to its pictures, good for a short time.
//! A merchant's link names the merchant, and works only while it has access to the picture.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Crop, Side, crop, store};
use crate::kernel::ids::{MediaId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::{Error, Platform, Result, TenantScope};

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
    /// For staff, or for the customer themselves. What a merchant may be handed takes [`Self::within`].
    pub(crate) fn new(platform: &Platform, id: MediaId, side: Side, size: Size) -> Self {
        Self::held_by(platform, None, id, side, size)
    }

    /// For a member with this scope.
    pub(crate) fn within(
        platform: &Platform,
        scope: TenantScope,
        id: MediaId,
        side: Side,
        size: Size,
    ) -> Self {
        Self::held_by(platform, scope.tenant().map(Into::into), id, side, size)
    }

    /// For staff only.
    pub(crate) fn cropped(platform: &Platform, id: MediaId, side: Side, crop: Crop) -> Self {
        let url = signed_url(platform, None, id, Size::Full, Some(crop));
        Self::to(url, crop.label(), side)
    }

    fn held_by(
        platform: &Platform,
        merchant: Option<TenantId>,
        id: MediaId,
        side: Side,
        size: Size,
    ) -> Self {
        let label = if size == Size::Full {
            side.label()
        } else {
            size.label()
        };
        Self::to(signed_url(platform, merchant, id, size, None), label, side)
    }

    fn to(url: String, label: &str, side: Side) -> Self {
        Self {
            label: label.into(),
            url,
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
    /// The keyed digest in hex. In a merchant's link, a dot and the merchant's id follow it.
    pub signature: String,
}

/// `holder` is what follows the digest.
fn signed_text(id: MediaId, size: Size, crop: Option<Crop>, expires: i64, holder: &str) -> String {
    let crop = crop.map(|crop| format!("{crop} ")).unwrap_or_default();
    format!("{id} {crop}{size} {expires}{holder}")
}

fn signed_url(
    platform: &Platform,
    merchant: Option<TenantId>,
    id: MediaId,
    size: Size,
    crop: Option<Crop>,
) -> String {
    let expires = platform.now().timestamp() + i64::from(platform.settings.media_url_seconds);
    let holder = merchant.map(|id| format!(".{id}")).unwrap_or_default();
    let text = signed_text(id, size, crop, expires, &holder);
    let digest = hex::encode(platform.keyring.digest(PURPOSE, &text));
    let crop = crop.map(|crop| format!("crop={crop}&")).unwrap_or_default();
    platform.url(&format!(
        "/media/{id}?{crop}size={size}&expires={expires}&signature={digest}{holder}"
    ))
}

/// The JPEG behind a signed link.
pub async fn fetch(platform: &Platform, id: MediaId, link: Signature) -> Result<Vec<u8>> {
    let key = admit(platform, id, None, &link).await?;
    store::read(platform, &key, id, link.size).await
}

/// The JPEG behind a link that was signed for this part of the picture.
pub async fn fetch_crop(
    platform: &Platform,
    id: MediaId,
    crop: Crop,
    link: Signature,
) -> Result<Vec<u8>> {
    let key = admit(platform, id, Some(crop), &link).await?;
    let seen = store::seen(&platform.db, &key, id).await?;
    let place = seen.and_then(|seen| crop.place(&seen));
    let place = place.ok_or_else(|| Error::not_found("Picture"))?;
    crop::cut(store::read(platform, &key, id, link.size).await?, place).await
}

/// Gives the picture's key, if the link is genuine and its holder may still see the picture.
async fn admit(
    platform: &Platform,
    id: MediaId,
    crop: Option<Crop>,
    link: &Signature,
) -> Result<PersonKey> {
    let digest_ends = link.signature.find('.').unwrap_or(link.signature.len());
    let (digest, holder) = link.signature.split_at(digest_ends);
    let digest = hex::decode(digest).unwrap_or_default();
    let (keyring, text) = (
        &platform.keyring,
        signed_text(id, link.size, crop, link.expires, holder),
    );
    let genuine = keyring.digest_matches(PURPOSE, &text, &digest);
    if !genuine || link.expires < platform.now().timestamp() {
        return Err(Error::Forbidden(
            "This picture's link is wrong or has expired. Open the report again.".into(),
        ));
    }
    let merchant = holder
        .strip_prefix('.')
        .map(|id| TenantId::parse("signature", id));
    let key_id = sqlx::query_scalar!(
        "select i.key_id from media m
         left join reports r on r.id = m.report_id
         join identities i on i.id = m.customer_id
         where m.id = $1 and r.status is distinct from 'deleted'
           and ($2::uuid is null
                or exists (select from access_grants g where g.report_id = m.report_id and g.tenant_id = $2)
                or exists (select from proofs p join access_grants g using (request_id)
                           where p.customer_id = m.customer_id and m.id = any(p.pages) and g.tenant_id = $2)
                or exists (select from authentications a join requests q on q.id = a.request_id
                           where (a.document_id = m.id or a.selfie_id = m.id) and a.tenant_id = $2 and not q.is_revoked))",
        id.uuid(),
        merchant.transpose()?.map(TenantId::uuid)
    )
    .fetch_optional(&platform.db)
    .await?
    .ok_or_else(|| Error::not_found("Picture"))?;
    keyring.load_key(&platform.db, key_id.into()).await
}
