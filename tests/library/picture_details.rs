//! What staff are shown of each picture: the straightened document, the heads and the text.

use std::collections::HashMap;

use countersign::platform::media::{self, Crop, MediaLink, Signature};
use countersign::verification::records::DocumentType::DriverLicence;
use countersign::verification::reports;
use countersign::vision::{RgbImage, picture};
use countersign::{Result, Role};

use crate::{TestPlatform, journey::Journey, specimens::Person};

/// Fetches this crop, or else the whole picture, with the link's signature.
async fn open(app: &TestPlatform, link: &MediaLink, crop: Option<Crop>) -> Result<RgbImage> {
    let url = url::Url::parse(&link.url).unwrap();
    let id = url.path().strip_prefix("/media/").unwrap().parse().unwrap();
    let parts: HashMap<String, String> = url.query_pairs().into_owned().collect();
    let signature = Signature {
        size: parts["size"].parse().unwrap(),
        expires: parts["expires"].parse().unwrap(),
        signature: parts["signature"].clone(),
    };
    let jpeg = match crop {
        Some(crop) => media::fetch_crop(app, id, crop, signature).await?,
        None => media::fetch(app, id, signature).await?,
    };
    Ok(picture::decode(&jpeg).unwrap())
}

#[tokio::test]
async fn staff_alone_get_the_straightened_document_the_heads_and_the_text() {
    let app = TestPlatform::seeing().await;
    let (bank, staff) = (app.merchant("Bank").await, app.staff(Role::Operations));
    let marcia = Person::new(DriverLicence, 1, "Marcia Ellington");
    let journey = marcia.submits(&app, &bank, "Marcia Ellington").await;

    let review = reports::review_report(&app, &staff, journey.report).await;
    let [front, back, selfie] = review.unwrap().picture_details.try_into().unwrap();
    let located =
        [&front, &back, &selfie].map(|one| (one.straightened.is_some(), one.head.is_some()));
    assert_eq!(located, [(true, true), (true, false), (false, true)]);

    let (card, outline) = (front.straightened.unwrap(), front.outline.unwrap());
    let pixels = open(&app, &card, Some(Crop::Document)).await.unwrap();
    assert_eq!(
        pixels.dimensions(),
        outline.straightened_size(front.size.into())
    );
    let mut lines = front.texts.iter();
    let born = lines.find(|line| line.dates == [marcia.holder.born]);
    let [left, right, ..] = born.unwrap().place.within(&outline).0;
    assert!(
        0.0 < left[0] && left[0] < right[0] && right[0] < 1.0 && (left[1] - right[1]).abs() < 0.02,
        "the date of birth is level on the card: {left:?} to {right:?}"
    );
    for head in [front.head, selfie.head] {
        let pixels = open(&app, &head.unwrap(), Some(Crop::Head)).await.unwrap();
        assert!(pixels.width().abs_diff(pixels.height()) <= 1);
    }

    journey.clear("900-418-263").await.unwrap();
    let shared = reports::review_report(&app, &bank, journey.report).await;
    let shared = shared.unwrap();
    assert!(shared.picture_details.is_empty());
    for (link, crop) in [
        (&shared.report.summary.media[0], Some(Crop::Document)),
        (&card, Some(Crop::Head)),
        (&card, None),
    ] {
        let refusal = open(&app, link, crop).await.unwrap_err();
        assert_eq!(refusal.status(), 403, "{crop:?}");
    }

    reports::delete_report(&app, &staff, journey.report)
        .await
        .unwrap();
    let deleted = reports::review_report(&app, &staff, journey.report).await;
    assert!(deleted.unwrap().picture_details.is_empty());
    let refusal = open(&app, &card, Some(Crop::Document)).await.unwrap_err();
    assert_eq!(refusal.status(), 404);
}

#[tokio::test]
async fn without_models_a_report_has_its_pictures_and_no_details() {
    let app = TestPlatform::start().await;
    let (bank, staff) = (app.merchant("Bank").await, app.staff(Role::Operations));
    let journey = Journey::submitted(&app, &bank, "Ann", "ann@example.com").await;
    let review = reports::review_report(&app, &staff, journey.report).await;
    let review = review.unwrap();
    assert_eq!(review.report.summary.media.len(), 2);
    assert!(review.picture_details.is_empty());
}
