//! Signed links to specimens. A link holds all that is needed to draw its picture.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use chrono::{Months, NaiveDate, TimeDelta};
use serde::{Deserialize, Serialize};
use tokio::sync::Semaphore;

use super::IdType;
use crate::vision::{
    picture,
    specimen::{self, Holder, Side},
};
use crate::{Error, Platform, Result};

const PURPOSE: &str = "specimens.link";
const LIFE: TimeDelta = TimeDelta::hours(8);
static DRAWING_SLOTS: Semaphore = Semaphore::const_new(2);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Front,
    Back,
    Selfie,
    /// The selfie, turned to the person's left.
    Left,
    Right,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SpecimenLink {
    pub(super) id_type: IdType,
    pub(super) part: Part,
    /// `None` for the empty template.
    pub(super) seed: Option<u64>,
    pub(super) name: Option<String>,
    pub(super) worn: bool,
    pub(super) born: Option<NaiveDate>,
    #[serde(default)]
    pub(super) is_expired: bool,
    pub(super) made_on: NaiveDate,
    pub(super) expires: i64,
}

impl SpecimenLink {
    pub(super) fn new(platform: &Platform, id_type: IdType, part: Part) -> Self {
        Self {
            id_type,
            part,
            seed: None,
            name: None,
            worn: false,
            born: None,
            is_expired: false,
            made_on: platform.today(),
            expires: (platform.now() + LIFE).timestamp(),
        }
    }

    pub(super) fn holder(&self) -> Option<Holder> {
        let mut holder = Holder::invent(self.id_type.kind(), self.seed?, self.made_on);
        if self.is_expired {
            let earlier = holder.expires - (self.made_on - Months::new(1));
            for day in [
                &mut holder.first_issued,
                &mut holder.issued,
                &mut holder.expires,
            ] {
                *day -= earlier;
            }
        }
        if let Some(born) = self.born {
            holder.born = born;
            holder.first_issued = holder.first_issued.max(born);
            holder.issued = holder.issued.max(born);
        }
        Some(match &self.name {
            Some(name) => holder.named(name),
            None => holder,
        })
    }

    pub(super) fn url(&self, platform: &Platform) -> String {
        let payload = BASE64.encode(serde_json::to_vec(self).unwrap_or_default());
        let signature = hex::encode(platform.keyring.digest(PURPOSE, &payload));
        let extension = if self.worn { "jpg" } else { "png" };
        platform.url(&format!(
            "/specimen-ids/{}{:?}.{extension}?signature={payload}.{signature}",
            self.id_type, self.part
        ))
    }

    fn picture(&self) -> Result<Vec<u8>> {
        let kind = self.id_type.kind();
        let side = match self.part {
            Part::Back => Side::Back,
            _ => Side::Front,
        };
        let turn = match self.part {
            Part::Front | Part::Back => None,
            Part::Selfie => Some(0.0),
            Part::Left => Some(1.0),
            Part::Right => Some(-1.0),
        };
        let encoded = match (self.holder(), turn, self.seed.filter(|_| self.worn)) {
            (None, ..) => picture::png(&specimen::template(kind, side)),
            (Some(holder), Some(turn), Some(_)) => {
                picture::jpeg(&specimen::selfie(&holder, turn), 70)
            }
            (Some(holder), Some(turn), None) => picture::png(&specimen::selfie(&holder, turn)),
            (Some(holder), _, Some(seed)) => {
                specimen::worn(&specimen::document(kind, side, &holder), seed)
            }
            (Some(holder), _, None) => picture::png(&specimen::document(kind, side, &holder)),
        };
        encoded.map_err(Error::internal)
    }
}

/// The content type and the file behind a link's `signature`.
pub async fn draw(platform: &Platform, signature: &str) -> Result<(&'static str, Vec<u8>)> {
    let (payload, signature) = signature.split_once('.').unwrap_or_default();
    let signature = hex::decode(signature).unwrap_or_default();
    let is_genuine = platform
        .keyring
        .digest_matches(PURPOSE, payload, &signature);
    let link = BASE64
        .decode(payload)
        .ok()
        .and_then(|json| serde_json::from_slice::<SpecimenLink>(&json).ok());
    let link = link.filter(|link| {
        is_genuine && platform.settings.sandbox && link.expires >= platform.now().timestamp()
    });
    let link = link.ok_or_else(|| {
        Error::Forbidden("This specimen's link is wrong or has expired. Generate another.".into())
    })?;
    let permit = DRAWING_SLOTS.acquire().await.map_err(Error::internal)?;
    let content_type = if link.worn { "image/jpeg" } else { "image/png" };
    let drawing = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        link.picture()
    });
    Ok((content_type, drawing.await.map_err(Error::internal)??))
}
