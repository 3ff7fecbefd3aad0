//! What the forms on a person's page do.

use countersign::kernel::ids::IdentityId;
use countersign::{Error, ErrorCode, Result};

use super::{contacts, factors, metadata, personal, status};
use crate::{
    components::notice_with_status,
    functions::{identities, screening},
    page::{Fields, Reply},
    paths,
};

pub async fn act(id: IdentityId, fields: &Fields) -> Result<Reply> {
    let notice = match fields.get("action") {
        "status" => notice_with_status("The status is changed.", status::change(id, fields).await?),
        "correct" => notice_with_status(
            "The personal data are saved.",
            personal::correct(id, fields).await?,
        ),
        "screen" => notice_with_status(
            "Screened again.",
            screening::refresh_compliance(id).await?.identity.status,
        ),
        "profile" => personal::save_profile(id, fields).await?.into(),
        "metadata" => metadata::save(id, fields).await?.into(),
        "save-address" => contacts::save_address(id, fields).await?.into(),
        "remove-address" => contacts::remove_address(id, fields).await?.into(),
        "save-phone" => contacts::save_phone(id, fields).await?.into(),
        "remove-phone" => contacts::remove_phone(id, fields).await?.into(),
        "send-code" => factors::send(id, fields).await?,
        "enter-code" => factors::verify(fields).await?.into(),
        "revoke-factor" => factors::revoke(fields).await?.into(),
        "delete" => {
            identities::delete_identity(id).await?;
            return Ok(Reply::redirect(paths::IDENTITIES).with_notice("The identity is deleted."));
        }
        _ => {
            return Err(Error::invalid(
                "action",
                "Use one of the buttons on this page.",
            ));
        }
    };
    Ok(Reply::redirect(paths::identity(id)).with_notice(notice))
}

/// The API gives these refusals a code. A form shows them at the field that caused them.
pub fn as_field_error(error: Error) -> Error {
    match error.code() {
        Some(ErrorCode::IdentityExists) => Error::invalid("email", error.to_string()),
        Some(ErrorCode::InvalidCode) => Error::invalid("code", error.to_string()),
        _ => error,
    }
}
