//! Pictures, for whoever holds a signed link that has not expired.

use axum::extract::{Path, Request, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use countersign::journeys::specimens;
use countersign::platform::media::{self, Crop};
use countersign::{Error, Platform, Result};
use countersign_app::page::Fields;

use crate::{AppState, refusal};

pub async fn show_picture(
    State(state): State<AppState>,
    Path(id): Path<String>,
    request: Request,
) -> Response {
    let (parts, _) = request.into_parts();
    match fetch(&state.platform, &id, parts.uri.query().unwrap_or_default()).await {
        Ok(jpeg) => ([(header::CONTENT_TYPE, "image/jpeg")], jpeg).into_response(),
        Err(error) => refusal::answer(parts, error).await,
    }
}

pub async fn show_specimen(State(state): State<AppState>, request: Request) -> Response {
    let (parts, _) = request.into_parts();
    let query = Fields::parse(parts.uri.query().unwrap_or_default());
    match specimens::draw(&state.platform, query.get("signature")).await {
        Ok((content_type, picture)) => {
            ([(header::CONTENT_TYPE, content_type)], picture).into_response()
        }
        Err(error) => refusal::answer(parts, error).await,
    }
}

async fn fetch(platform: &Platform, id: &str, query: &str) -> Result<Vec<u8>> {
    let signature = serde_html_form::from_str(query).map_err(|_| {
        Error::Forbidden("This picture's link is incomplete. Open the report again.".into())
    })?;
    let id = id.parse().map_err(|_| Error::not_found("Picture"))?;
    match Fields::parse(query).opt("crop") {
        Some(crop) => media::fetch_crop(platform, id, Crop::parse("crop", &crop)?, signature).await,
        None => media::fetch(platform, id, signature).await,
    }
}
