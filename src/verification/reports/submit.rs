//! Handing a report to staff, and reopening it for a new try.

use sqlx::PgConnection;

use super::analyse;
use crate::say;
use crate::verification::records::{
    DeviceInfo, PersonalInfo, Report, ReportDetails, ReportStatus, Reviewed,
};
use crate::{Actor, Error, Platform, Result};

/// How the pictures reached us.
pub enum Channel<'a> {
    Browser { user_agent: Option<&'a str> },
    InPerson,
}

pub async fn submit(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &mut Report,
    by: Actor,
    channel: Channel<'_>,
) -> Result<()> {
    let (channel, device) = match channel {
        Channel::InPerson => ("in-person", None),
        Channel::Browser { user_agent } => {
            let agent = user_agent.and_then(|text| woothee::parser::Parser::new().parse(text));
            let on_phone = agent
                .as_ref()
                .is_some_and(|agent| agent.category.ends_with("phone"));
            let device = agent.map(|agent| DeviceInfo {
                platform: agent.os.into(),
                browser: agent.name.into(),
                device: if on_phone { "Phone" } else { "Computer" }.into(),
            });
            (if on_phone { "mobile" } else { "web" }, device)
        }
    };
    report.details.channel = Some(channel.into());
    report.details.device = device;
    report
        .advance(conn, platform, ReportStatus::Submitted, by, None)
        .await?;
    analyse::start(conn, platform, report).await
}

/// Empties a rejected report of all that came from the last try. The reason stays in its history.
pub async fn reopen(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &mut Report,
    by: Actor,
) -> Result<()> {
    if !report.may_try_again() {
        return Err(rejection_is_final());
    }
    let old = std::mem::take(&mut report.details);
    report.details = ReportDetails {
        requested_name: old.requested_name,
        reference_number: old.reference_number,
        person: PersonalInfo::with_contact(old.person.contact),
        ..ReportDetails::default()
    };
    report.document_type = None;
    report.attempt += 1;
    let (next, note) = (ReportStatus::New, Some("Started a new try."));
    report.advance(conn, platform, next, by, note).await
}

pub fn rejection_is_final() -> Error {
    Error::conflict(say!("rejected-is-final"))
}
