//! Takes in a bill, a statement or a letter: a picture for each page, and what else the file held.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Serialize};

use super::intake::{in_field, reserve, take_in};
use super::picture::{self, MAX_BYTES, Picture, in_words, name_of};
use super::store::{NewPicture, StagedPicture};
use super::{Side, pdf};
use crate::platform::crypto::PersonKey;
use crate::vision::paper::{self, Contents, MOST_PAGES, Unusable};
use crate::vision::picture::{is_pdf, size_of};
use crate::{Error, Platform, Result};

/// Pages whose files are in the store, and which have no rows yet.
#[derive(Default)]
pub struct StagedPages {
    pub pictures: Vec<StagedPicture>,
    pub sizes: Vec<[u32; 2]>,
    pub contents: Contents,
}

/// A PDF as the subprocess hands it over. Each page is its picture and its thumbnail, in base64.
#[derive(Serialize, Deserialize)]
struct Drawn {
    pages: Vec<[String; 2]>,
    contents: Contents,
}

/// `files` are the uploads, each with the name of its field. The caller must hold no connection.
pub async fn stage(
    platform: &Platform,
    key: &PersonKey,
    files: Vec<(&str, Vec<u8>)>,
) -> Result<StagedPages> {
    let (mut pictures, mut staged) = (Vec::new(), StagedPages::default());
    for (field, file) in files {
        let (pages, contents) = match is_pdf(&file) && file.len() <= MAX_BYTES {
            true => take_in_pdf(platform, file)
                .await
                .map_err(|error| in_field(field, error))?,
            false => {
                let contents = Contents::of_photo(&file);
                (vec![take_in(platform, field, file).await?], contents)
            }
        };
        pictures.extend(pages);
        staged.contents.append(contents);
        if pictures.len() > MOST_PAGES {
            return Err(Error::invalid(field, in_words("pages")));
        }
    }
    for picture in pictures {
        staged
            .sizes
            .push(size_of(&picture.jpeg).unwrap_or_default().into());
        staged.pictures.push(
            NewPicture::unseen(Side::Front, picture)
                .stage(platform, key)
                .await?,
        );
    }
    Ok(staged)
}

async fn take_in_pdf(platform: &Platform, file: Vec<u8>) -> Result<(Vec<Picture>, Contents)> {
    let _room = reserve(pdf::MOST_MEGABYTES).await?;
    let refusal = |fault| Error::invalid("file", in_words(fault));
    let drawn = match &platform.settings.pdf_program {
        Some(program) => pdf::draw_pages_in_subprocess(program, file).await?,
        None => tokio::task::spawn_blocking(move || draw_pdf(&file))
            .await
            .map_err(Error::internal)?
            .map_err(refusal)?,
    };
    let Drawn { pages, contents } =
        serde_json::from_slice(&drawn).map_err(|_| refusal("complexPdf"))?;
    let picture = |[jpeg, thumbnail]: [String; 2]| {
        Ok(Picture {
            jpeg: STANDARD.decode(jpeg)?,
            thumbnail: STANDARD.decode(thumbnail)?,
        })
    };
    let pictures: Result<_, base64::DecodeError> = pages.into_iter().map(picture).collect();
    Ok((pictures.map_err(Error::internal)?, contents))
}

/// Gives a [`Drawn`] as JSON, or the fault as the catalogues name it. Blocks while it draws.
pub(super) fn draw_pdf(file: &[u8]) -> Result<Vec<u8>, &'static str> {
    let (pages, contents) = paper::draw(file).map_err(|unusable| match unusable {
        Unusable::File(fault) => name_of(&fault),
        Unusable::TooManyPages(_) => "pages",
        Unusable::Models(_) => "complexPdf",
    })?;
    let encoded = |page| {
        picture::encode(page)
            .map(|Picture { jpeg, thumbnail }| [jpeg, thumbnail].map(|file| STANDARD.encode(file)))
    };
    let pages = pages
        .iter()
        .map(encoded)
        .collect::<Result<_>>()
        .map_err(|_| "complexPdf")?;
    serde_json::to_vec(&Drawn { pages, contents }).map_err(|_| "complexPdf")
}
