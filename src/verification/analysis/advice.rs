//! Whether a customer should take a picture again. Their page stores it first, and a job finds the advice.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{ChallengeResponse, head_turns::HeadTurns, look::look_at_stored};
use crate::kernel::ids::{MediaId, RequestId, TenantId};
use crate::platform::crypto::PersonKey;
use crate::platform::installation::Urgency;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::media::{
    PictureAnalysis, Retake, Side,
    intake::take_in,
    store::{NewPicture, StagedPicture},
};
use crate::verification::records::{DocumentType, FlowDefinition, Record, Request, country_code};
use crate::vision::document::{
    self,
    FieldName::{CountryOfIssue, DateOfBirth},
    Kind,
};
use crate::{Platform, Result};

pub(super) fn advice_on(platform: &Platform, side: Side, seen: &PictureAnalysis) -> Option<Retake> {
    let Some(page) = &seen.page else {
        return match &seen.face {
            None => Some(Retake::NoFace),
            Some(face) => (face.people > 1).then_some(Retake::SeveralPeople),
        };
    };
    let reading = platform.interpret(&[page]);
    if reading.kind == Some(Kind::Visa) {
        return Some(Retake::NotAccepted);
    }
    let no_portrait = side == Side::Front && seen.face.is_none();
    let flaw = document::flaw_in(page, &reading, Some(side == Side::Front));
    flaw.map(Retake::from)
        .or(no_portrait.then_some(Retake::NoPortrait))
}

/// Tells the customer at once of what would block their request later.
pub(crate) fn advice_by_flow(
    platform: &Platform,
    flow: &FlowDefinition,
    seen: &PictureAnalysis,
) -> Option<Retake> {
    let Some(page) = &seen.page else {
        let is_live = seen
            .liveness
            .as_ref()
            .is_some_and(|judgement| judgement.is_live());
        return (flow.live_selfie && !is_live).then_some(Retake::NotLive);
    };
    if !flow.is_selective() {
        return None;
    }
    let reading = platform.interpret(&[page]);
    let is_sure = |name| {
        reading
            .fields
            .get(&name)
            .is_some_and(|field| field.doubt.is_none())
    };
    let document = reading.kind.and_then(DocumentType::of);
    let issuer = reading
        .text(CountryOfIssue)
        .filter(|text| is_sure(CountryOfIssue) && country_code(text).is_some());
    let born = reading.date(DateOfBirth).filter(|_| is_sure(DateOfBirth));
    if document.is_some_and(|document| !flow.documents().contains(&document)) {
        Some(Retake::OtherType)
    } else if issuer.is_some() && !flow.accepts_country(issuer) {
        Some(Retake::OtherCountry)
    } else {
        (born.is_some() && !flow.accepts_age(born, platform.today())).then_some(Retake::UnderAge)
    }
}

/// A picture that is in the store, and that the models have not seen.
pub(crate) struct Unseen {
    pub picture: StagedPicture,
    has_frames: bool,
}

impl Unseen {
    /// `response` comes with what its challenge was issued for.
    pub async fn stage(
        platform: &Platform,
        key: &PersonKey,
        side: Side,
        upload: Vec<u8>,
        response: Option<(Uuid, ChallengeResponse)>,
    ) -> Result<Self> {
        let new = NewPicture::unseen(side, take_in(platform, "picture", upload).await?);
        let head_turns = HeadTurns::take_in(platform, response).await?;
        let head_turns = head_turns.filter(|_| platform.engine.has_models());
        let picture = new.stage(platform, key).await?;
        if let Some(head_turns) = &head_turns {
            head_turns.stage(platform, key, picture.id).await?;
        }
        Ok(Self {
            picture,
            has_frames: head_turns.is_some(),
        })
    }

    /// For the transaction that stores the picture's row.
    pub async fn advise_soon(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        request: &Request,
    ) -> Result<()> {
        if !platform.engine.has_models() {
            return Ok(());
        }
        let id = self.picture.id;
        sqlx::query!(
            "update media set awaits_advice = true, has_frames = $2 where id = $1",
            id.uuid(),
            self.has_frames
        )
        .execute(&mut *conn)
        .await?;
        let job = AdviseOnPicture {
            id,
            tenant: request.tenant,
            request: request.details.flow.as_ref().map(|_| request.id),
        };
        jobs::enqueue(conn, job).await
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct AdviseOnPicture {
    id: MediaId,
    tenant: TenantId,
    /// The one that it answers, if that has a flow.
    request: Option<RequestId>,
}

impl Job for AdviseOnPicture {
    const NAME: &'static str = "advise_on_picture";

    fn place(&self) -> Place {
        Place::of(JobClass::Advice).for_tenant(Some(self.tenant))
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let row = sqlx::query!(
            "select m.side, i.key_id from media m join identities i on i.id = m.customer_id where m.id = $1",
            self.id.uuid()
        );
        let Some(row) = row.fetch_optional(&platform.db).await? else {
            // The customer has taken another.
            HeadTurns::remove(platform, self.id).await;
            return Ok(());
        };
        let key = platform.keyring.load_key(&platform.db, row.key_id.into());
        let (key, side) = (key.await?, row.side.parse()?);
        let seen = look_at_stored(platform, Urgency::Awaited, &key, self.id, side).await?;
        let request = match self.request {
            Some(id) => {
                Some(Request::peek(&mut *platform.db.acquire().await?, platform, id).await?)
            }
            None => None,
        };
        let advice = seen.ok().and_then(|seen| {
            let by_flow = || advice_by_flow(platform, request?.details.flow(), &seen);
            advice_on(platform, side, &seen).or_else(by_flow)
        });
        sqlx::query!(
            "update media set retake = $2, awaits_advice = false where id = $1 and awaits_advice",
            self.id.uuid(),
            advice.map(Retake::as_str)
        )
        .execute(&platform.db)
        .await?;
        Ok(())
    }
}
