//! Where the document, its text and the face are in each picture, as staff see it.

use chrono::{Months, NaiveDate};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::platform::media::{Crop, MediaLink, store};
use crate::verification::records::{Report, pictures};
use crate::vision::{
    Place,
    document::{Page, dates},
};
use crate::{Platform, Result};

/// How far ahead a date may lie when its century is not printed.
const LONGEST_VALIDITY: Months = Months::new(12 * 50);

/// What the analysis located in one picture.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PictureDetails {
    /// The picture's position in `media`, from 0.
    pub media_index: usize,
    /// Its width and height.
    #[schema(value_type = Vec<u32>)]
    pub size: [u32; 2],
    /// The document's corners in the picture, clockwise from its own top left.
    pub outline: Option<Place>,
    /// What lies within `outline`, seen from straight above.
    pub straightened: Option<MediaLink>,
    /// An upright square around the portrait on a document, or around the face in a selfie.
    pub head: Option<MediaLink>,
    pub texts: Vec<PrintedText>,
}

/// A line of print.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct PrintedText {
    pub text: String,
    /// In the picture as it was sent.
    pub place: Place,
    /// Each date that the text can mean.
    pub dates: Vec<NaiveDate>,
}

/// Of the report's current try. A picture that was never analysed is left out.
pub(crate) async fn picture_details(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<Vec<PictureDetails>> {
    let mut details = Vec::new();
    for (media_index, picture) in pictures::of(conn, report).await?.into_iter().enumerate() {
        let Some(seen) = store::seen(&mut *conn, &report.customer.key, picture.id).await? else {
            continue;
        };
        let link = |crop: Crop| {
            crop.place(&seen)
                .map(|_| MediaLink::cropped(platform, picture.id, picture.side, crop))
        };
        let texts = seen.page.as_ref().map(|page| texts(page, platform.today()));
        details.push(PictureDetails {
            media_index,
            size: seen.size.into(),
            outline: Crop::Document.place(&seen),
            straightened: link(Crop::Document),
            head: link(Crop::Head),
            texts: texts.unwrap_or_default(),
        });
    }
    Ok(details)
}

fn texts(page: &Page, today: NaiveDate) -> Vec<PrintedText> {
    let printed = |(text, place): (String, Place)| PrintedText {
        dates: dates_in(&text, today),
        text,
        place,
    };
    let lines = page.texts().map(|(text, place)| (text.to_owned(), place));
    lines
        .chain(page.values_within_texts())
        .map(printed)
        .collect()
}

/// The text may be meant for any field, so neither the order of day and month nor the century is assumed.
fn dates_in(text: &str, today: NaiveDate) -> Vec<NaiveDate> {
    let mut found = Vec::new();
    for printed in dates::find(text) {
        for latest in [today, today + LONGEST_VALIDITY] {
            for date in printed.meanings(None, latest) {
                if !found.contains(&date) {
                    found.push(date);
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_offers_each_date_that_it_can_mean() {
        let today = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();
        let offered = |text| Vec::from_iter(dates_in(text, today).iter().map(ToString::to_string));
        assert_eq!(offered("Born 7 DEC 1969"), ["1969-12-07"]);
        assert_eq!(offered("01/02/2024"), ["2024-02-01", "2024-01-02"]);
        assert_eq!(offered("01 MAR 33"), ["1933-03-01", "2033-03-01"]);
        assert_eq!(offered("900-418-263"), [""; 0]);
    }
}
