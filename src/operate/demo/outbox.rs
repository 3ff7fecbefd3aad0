//! The demo sends no messages, so its people read their codes in the outbox.

use crate::platform::listing::ListQuery;
use crate::platform::messaging;
use crate::{Caller, Error, Platform, Result};

pub async fn newest_code(platform: &Platform, admin: &Caller, email: String) -> Result<String> {
    let query = ListQuery {
        keywords: Some(email),
        page_size: Some(1),
        ..ListQuery::default()
    };
    let newest = messaging::list_outbox(platform, admin, query)
        .await?
        .records
        .pop();
    let body = newest.and_then(|message| message.body).unwrap_or_default();
    body.split(|c: char| !c.is_ascii_digit())
        .find(|digits| digits.len() == 6)
        .map(str::to_owned)
        .ok_or_else(|| {
            Error::internal("the demo found no code in the outbox; it needs email to be off")
        })
}
