//! Upright parts of a picture, for staff. Each is cut when it is fetched, so none is stored.

use super::{PictureAnalysis, intake};
use crate::vision::{Place, picture};
use crate::{Error, Result};

const QUALITY: u8 = 88;

words! {
    /// The parts of a picture that the analysis has located.
    Crop {
        Document = "document", "Straightened document";
        Head = "head", "Head";
    }
}

impl Crop {
    /// `None` if the picture does not show this part.
    pub(crate) fn place(self, seen: &PictureAnalysis) -> Option<Place> {
        match self {
            Self::Document => seen.page.as_ref()?.outline(),
            Self::Head => Some(seen.face.as_ref()?.head(seen.size)),
        }
    }
}

/// That place of a stored picture, seen from straight above, as a JPEG.
pub(super) async fn cut(jpeg: Vec<u8>, place: Place) -> Result<Vec<u8>> {
    let room = intake::reserve(super::picture::megabytes_to_prepare(&jpeg)).await?;
    let cutting = tokio::task::spawn_blocking(move || {
        let _room = room;
        let pixels = picture::decode(&jpeg).map_err(Error::internal)?;
        picture::jpeg(&place.straightened(&pixels), QUALITY).map_err(Error::internal)
    });
    cutting.await.map_err(Error::internal)?
}
