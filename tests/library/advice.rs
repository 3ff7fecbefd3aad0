//! A customer's page stores a picture first, and shows the advice on it once a job has found it.

use countersign::Result;
use countersign::journeys::customer::{self, Step};
use countersign::operate::worker;
use countersign::platform::media::{Retake, Side};
use countersign::verification::analysis::{ChallengeResponse, CheckStatus, NOT_ACCEPTED};
use countersign::verification::records::DocumentType::Passport;
use countersign::vision::{RgbImage, document::Kind, picture, specimen};

use crate::{TestPlatform, analysis::summary, journey::Journey, specimens::Person};

impl Journey<'_> {
    async fn store(&self, side: Side, picture: Vec<u8>, response: Option<ChallengeResponse>) {
        let stored = customer::store_picture(
            self.app,
            &self.customer,
            self.token.clone(),
            side,
            picture,
            response,
        );
        stored.await.unwrap();
        assert!(matches!(self.step().await, Step::Checking { side: checked } if checked == side));
    }

    async fn advice(&self) -> Option<Retake> {
        worker::drain(self.app).await.unwrap();
        match self.step().await {
            Step::Checking { .. } => panic!("the page still waits"),
            Step::Retake { reason, .. } => Some(reason),
            _ => None,
        }
    }

    async fn keep(&self, side: Side) -> Result<()> {
        customer::keep_picture(self.app, &self.customer, self.token.clone(), side).await
    }
}

#[tokio::test]
async fn the_advice_follows_the_upload_and_a_visa_can_be_neither_kept_nor_sent() {
    let app = TestPlatform::seeing().await;
    let (bank, kemar) = (
        app.merchant("Bank").await,
        Person::new(Passport, 4, "Kemar Thorne"),
    );
    let journey = kemar.arrives(&app, &bank, "Kemar Thorne").await;
    let blank = picture::jpeg(&RgbImage::new(600, 400), 80).unwrap();
    let visa = specimen::document(Kind::Visa, specimen::Side::Front, &kemar.holder);

    journey.store(Side::Front, blank.clone(), None).await;
    assert_eq!(journey.advice().await, Some(Retake::Unreadable));

    // One who does not wait is not called back.
    journey.store(Side::Selfie, blank.clone(), None).await;
    journey.keep(Side::Selfie).await.unwrap();
    journey.keep(Side::Front).await.unwrap();
    assert_eq!(journey.advice().await, None);

    journey
        .store(Side::Front, picture::jpeg(&visa, 80).unwrap(), None)
        .await;
    assert_eq!(journey.advice().await, Some(Retake::NotAccepted));
    let sent = customer::submit_documents(&app, &journey.customer, journey.token.clone()).await;
    for refused in [journey.keep(Side::Front).await, sent] {
        assert_eq!(refused.unwrap_err().to_string(), NOT_ACCEPTED);
    }

    // The advice on a picture that was replaced meanwhile is not given.
    journey.store(Side::Front, blank, None).await;
    journey
        .store(Side::Front, kemar.picture(Side::Front), None)
        .await;
    assert_eq!(journey.advice().await, None);
}

#[tokio::test]
async fn head_turns_are_judged_later_even_for_one_who_does_not_wait_and_then_deleted() {
    let app = TestPlatform::seeing().await;
    let (bank, odane) = (
        app.merchant("Bank").await,
        Person::new(Passport, 6, "Odane"),
    );
    let journey = odane.arrives(&app, &bank, "Odane").await;
    journey
        .upload(Side::Front, odane.picture(Side::Front))
        .await
        .unwrap();
    let screen = customer::view_step(&app, &journey.customer, journey.token.clone()).await;
    let turns = odane.perform(screen.unwrap().challenge.unwrap(), 1.0);
    journey
        .store(Side::Selfie, odane.selfie(0.0), Some(turns))
        .await;
    let staged = async || {
        let paths = sqlx::query_scalar::<_, String>("select path from staged_files");
        paths.fetch_all(&app.db).await.unwrap()
    };
    let frames = app.settings.data_dir.join("media").join(&staged().await[0]);
    assert!(frames.exists());

    journey.keep(Side::Selfie).await.unwrap();
    journey.send().await;
    assert_eq!(summary(&journey.internal().await)[1], CheckStatus::Live);
    assert!(staged().await.is_empty() && !frames.exists());
}
