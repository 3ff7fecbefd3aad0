//! What a merchant chooses for its customers: its logo, its colour, and whether they get reminders.
//!
//! Start with [`Brand`]. `colour.rs` derives readable shades from the colour, and `letter.rs` writes emails in it.

mod colour;
mod letter;

pub use colour::Palette;
pub(crate) use letter::Letter;

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::kernel::ids::TenantId;
use crate::platform::audit::{Action, Entry};
use crate::platform::media::intake;
use crate::vision::picture;
use crate::{Caller, Error, Platform, Privilege, Result};

/// Twice the size at which it is shown. It travels inside each page, so it is kept to a few kB.
const LOGO_HEIGHT: u32 = 72;
const LOGO_WIDTH: u32 = 288;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Brand {
    /// As `#rrggbb`.
    pub colour: Option<String>,
    /// A JPEG, as a `data:` URL.
    pub logo: Option<String>,
    pub sends_reminders: bool,
}

impl Brand {
    pub fn palette(&self) -> Option<Palette> {
        Palette::of(self.colour.as_deref()?)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BrandChange {
    /// `#rgb` or `#rrggbb`; absent for our own. It is darkened as far as its text needs.
    pub colour: Option<String>,
    pub sends_reminders: bool,
}

pub(crate) async fn of(conn: &mut PgConnection, tenant: TenantId) -> Result<Brand> {
    let row = sqlx::query!(
        "select colour, logo, sends_reminders from tenants where id = $1",
        tenant.uuid()
    )
    .fetch_one(conn)
    .await?;
    Ok(Brand {
        colour: row.colour,
        logo: row
            .logo
            .map(|jpeg| format!("data:image/jpeg;base64,{}", STANDARD.encode(jpeg))),
        sends_reminders: row.sends_reminders,
    })
}

pub async fn view_brand(platform: &Platform, caller: &Caller) -> Result<Brand> {
    let member = caller.require(Privilege::ManageBranding)?;
    of(&mut *platform.db.acquire().await?, member.tenant).await
}

/// What a form does with the logo.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum LogoChange {
    Keep,
    Remove,
    /// Any picture that a customer could send will do. It is drawn anew, on white.
    Set(Vec<u8>),
}

pub async fn change_brand(platform: &Platform, caller: &Caller, change: BrandChange) -> Result<()> {
    save_brand(platform, caller, Some(change), LogoChange::Keep).await
}

/// `None` removes the logo.
pub async fn set_logo(platform: &Platform, caller: &Caller, upload: Option<Vec<u8>>) -> Result<()> {
    let logo = upload.map_or(LogoChange::Remove, LogoChange::Set);
    save_brand(platform, caller, None, logo).await
}

/// Makes both changes, or neither.
pub async fn save_brand(
    platform: &Platform,
    caller: &Caller,
    change: Option<BrandChange>,
    logo: LogoChange,
) -> Result<()> {
    let member = caller.require(Privilege::ManageBranding)?;
    let logo = match logo {
        LogoChange::Keep => None,
        LogoChange::Remove => Some((None, Action::BrandLogoRemoved)),
        LogoChange::Set(upload) => {
            let picture = intake::take_in(platform, "logo", upload).await?;
            Some((Some(shrunk(&picture.thumbnail)?), Action::BrandLogoSet))
        }
    };
    let mut tx = platform.db.begin().await?;
    if let Some(change) = change {
        sqlx::query!(
            "update tenants set colour = $2, sends_reminders = $3 where id = $1",
            member.tenant.uuid(),
            checked_colour(change.colour.as_deref())?,
            change.sends_reminders
        )
        .execute(&mut *tx)
        .await?;
        let entry = Entry::by(member, Action::BrandChanged, member.tenant);
        entry.record(&mut tx, platform).await?;
    }
    if let Some((logo, action)) = logo {
        sqlx::query!(
            "update tenants set logo = $2 where id = $1",
            member.tenant.uuid(),
            logo
        )
        .execute(&mut *tx)
        .await?;
        let entry = Entry::by(member, action, member.tenant);
        entry.record(&mut tx, platform).await?;
    }
    Ok(tx.commit().await?)
}

fn checked_colour(typed: Option<&str>) -> Result<Option<String>> {
    let message = "Write the colour as # and six hex digits, such as #0b6b53.";
    let typed = typed.map(str::trim).filter(|text| !text.is_empty());
    let read = |text| colour::read(text).ok_or_else(|| Error::invalid("colour", message));
    Ok(typed.map(read).transpose()?.map(colour::to_hex))
}

fn shrunk(thumbnail: &[u8]) -> Result<Vec<u8>> {
    let pixels = picture::decode(thumbnail).map_err(Error::internal)?;
    let long_side =
        (LOGO_HEIGHT * pixels.width().max(pixels.height()) / pixels.height()).min(LOGO_WIDTH);
    let reduced = picture::reduced(&pixels, long_side);
    picture::jpeg(&reduced.unwrap_or(pixels), 85).map_err(Error::internal)
}
