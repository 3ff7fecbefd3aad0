//! What the registers hold.

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use crate::kernel::money::Money;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Taxpayer {
    pub trn_number: String,
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub surname: Option<String>,
    pub date_of_birth: Option<NaiveDate>,
    pub gender: Option<String>,
    /// `Active`, or the register's own word for anything else.
    pub status: Option<String>,
    #[serde(default)]
    pub home_address: HomeAddress,
    pub last_update: Option<NaiveDate>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct HomeAddress {
    pub street_name: Option<String>,
    pub street_no: Option<String>,
    pub parish: Option<String>,
    pub parish_code: Option<String>,
}

words! {
    /// Where a ticket stands. Only an outstanding one, or one under a warrant, is owed.
    TicketStatus {
        Outstanding = "Outstanding", "Outstanding";
        Warrant = "Warrant", "Warrant issued";
        Paid = "Paid", "Paid";
        Disposed = "Disposed", "Disposed";
    }
}

impl TicketStatus {
    pub fn is_owed(self) -> bool {
        matches!(self, Self::Outstanding | Self::Warrant)
    }

    /// An unknown word is refused, since taking it for either would misstate the balance.
    pub(super) fn of(word: &str) -> Option<Self> {
        let word = word.to_lowercase().replace([' ', '_', '-'], "");
        Some(match word.as_str() {
            "outstanding" | "unpaid" | "open" | "overdue" | "due" => Self::Outstanding,
            "warrant" | "warrantissued" => Self::Warrant,
            "paid" | "settled" => Self::Paid,
            "disposed" | "dismissed" | "cancelled" | "canceled" | "withdrawn" | "void" => {
                Self::Disposed
            }
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Ticket {
    pub ticket_number: String,
    pub status: TicketStatus,
    /// A day, written as its midnight in UTC.
    #[serde(default, deserialize_with = "day")]
    pub issue_date: Option<DateTime<Utc>>,
    #[serde(
        default,
        deserialize_with = "day",
        skip_serializing_if = "Option::is_none"
    )]
    pub due_date: Option<DateTime<Utc>>,
    pub fine_amount: Money,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub demerit_points: Option<u8>,
    pub description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assigned_court: Option<String>,
}

pub(super) fn midnight(day: NaiveDate) -> DateTime<Utc> {
    day.and_time(NaiveTime::MIN).and_utc()
}

/// A date, or the date with which a time begins.
fn day<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<DateTime<Utc>>, D::Error> {
    let text = Option::<String>::deserialize(deserializer)?;
    let day = text
        .map(|text| text.get(..10).unwrap_or_default().parse())
        .transpose();
    Ok(day.map_err(serde::de::Error::custom)?.map(midnight))
}
