//! Fictional people with pictures, and the public test data where they are beside the checkout.

use std::path::{Path, PathBuf};

use chrono::Utc;
use countersign::Caller;
use countersign::journeys::customer::{self, Answer};
use countersign::kernel::ids;
use countersign::operate::worker;
use countersign::platform::media::Side;
use countersign::verification::analysis::{Challenge, ChallengeResponse};
use countersign::verification::records::DocumentType;
use countersign::vision::{
    liveness::Turn,
    picture,
    specimen::{self, Holder},
};

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
};

pub fn model_folder() -> PathBuf {
    std::env::var_os("TEST_MODELS")
        .expect("set TEST_MODELS to the model folder, or run scripts/test")
        .into()
}

/// A folder of the public test data. A test that needs one is marked `#[ignore]`, and
/// `.cargo/run-binary` runs it where the data are present.
pub fn shared(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared/data")
        .join(folder)
}

#[derive(Clone)]
pub struct Person {
    pub document: DocumentType,
    pub holder: Holder,
}

impl Person {
    /// Seeds below 16 have faces of their own.
    pub fn new(document: DocumentType, seed: u64, name: &str) -> Self {
        Self {
            document,
            holder: Holder::invent(document.into(), seed, Utc::now().date_naive()).named(name),
        }
    }

    pub fn picture(&self, side: Side) -> Vec<u8> {
        let side = match side {
            Side::Front => specimen::Side::Front,
            Side::Back => specimen::Side::Back,
            Side::Selfie => return self.selfie(0.0),
        };
        specimen::worn(
            &specimen::document(self.document.into(), side, &self.holder),
            self.holder.looks,
        )
        .unwrap()
    }

    pub fn selfie(&self, turn: f32) -> Vec<u8> {
        picture::jpeg(&specimen::selfie(&self.holder, turn), 85).unwrap()
    }

    /// With an `effort` of 1 they turn as asked; with 0 they hold still.
    pub fn perform(&self, challenge: Challenge, effort: f32) -> ChallengeResponse {
        let frame = |&turn| self.selfie(if turn == Turn::Left { effort } else { -effort });
        ChallengeResponse {
            frames: challenge.turns.iter().map(frame).collect(),
            token: challenge.token,
        }
    }

    /// Has consented and chosen their document, in a request for `name`.
    pub async fn arrives<'a>(
        &self,
        app: &'a TestPlatform,
        merchant: &Caller,
        name: &str,
    ) -> Journey<'a> {
        let email = format!("{}@example.com", name.to_lowercase().replace(' ', "."));
        let journey = Journey::proven(app, merchant, new_request(name, &email)).await;
        journey.answer(Answer::Consent).await.unwrap();
        customer::choose_document(app, &journey.customer, journey.token.clone(), self.document)
            .await
            .unwrap();
        journey
    }

    /// Their report is analysed when this returns, if there are models.
    pub async fn submits<'a>(
        &self,
        app: &'a TestPlatform,
        merchant: &Caller,
        name: &str,
    ) -> Journey<'a> {
        let journey = self.arrives(app, merchant, name).await;
        for &side in self.document.sides() {
            journey.upload(side, self.picture(side)).await.unwrap();
        }
        journey.send().await;
        journey
    }
}

impl Journey<'_> {
    pub async fn upload(&self, side: Side, picture: Vec<u8>) -> countersign::Result<()> {
        customer::upload_picture(self.app, &self.customer, self.token.clone(), side, picture).await
    }

    pub async fn send(&self) {
        customer::submit_documents(self.app, &self.customer, self.token.clone())
            .await
            .unwrap();
        worker::drain(self.app).await.unwrap();
    }
}

/// A tenant's events as `type name`, oldest first.
pub async fn events_of(app: &TestPlatform, tenant: ids::TenantId) -> Vec<String> {
    sqlx::query_scalar("select concat_ws(' ', event_type, factor_type, risk_signal_name) from identity_events where tenant_id = $1 order by occurred_at")
        .bind(tenant.uuid())
        .fetch_all(&app.db)
        .await
        .unwrap()
}
