//! The tenants and the days that a chart covers.

use chrono::{DateTime, Datelike, Days, Months, NaiveDate, Utc};

use crate::kernel::ids::TenantId;
use crate::kernel::validate;
use crate::platform::listing::{ListQuery, start_of};
use crate::{Error, Member, Platform, Result, TenantScope};

const USUAL_DAYS: u64 = 30;
const MOST_DAYS: i64 = 3 * 366;

pub(super) struct Scope {
    pub tenants: TenantScope,
    pub from: NaiveDate,
    pub to: NaiveDate,
    pub since: DateTime<Utc>,
    pub until: DateTime<Utc>,
}

impl Scope {
    pub fn read(platform: &Platform, member: &Member, query: &ListQuery) -> Result<Self> {
        let to = query.choices("to", validate::date)?.pop();
        let to = to.unwrap_or(platform.today());
        let from = query.choices("from", validate::date)?.pop();
        let from = from.unwrap_or(to - Days::new(USUAL_DAYS - 1));
        if !(0..MOST_DAYS).contains(&(to - from).num_days()) {
            return Err(Error::invalid(
                "filters.to",
                "The end must not be before the start, nor more than three years after it.",
            ));
        }
        let zone = platform.settings.time_zone;
        let tenant = query.choices("tenantId", TenantId::parse)?.pop();
        Ok(Self {
            tenants: member.verification_scope().narrowed_to(tenant),
            from,
            to,
            since: start_of(from, zone),
            until: start_of(to + Days::new(1), zone),
        })
    }

    /// What one bar spans, as Postgres's `date_trunc` names it.
    pub fn unit(&self) -> &'static str {
        match (self.to - self.from).num_days() {
            ..=31 => "day",
            32..=210 => "week",
            _ => "month",
        }
    }

    /// The first day of each unit that the period touches.
    pub fn starts(&self) -> impl Iterator<Item = NaiveDate> {
        let (unit, to) = (self.unit(), self.to);
        let days_in = match unit {
            "day" => 0,
            "week" => self.from.weekday().num_days_from_monday(),
            _ => self.from.day0(),
        };
        let next = move |day: &NaiveDate| match unit {
            "day" => day.checked_add_days(Days::new(1)),
            "week" => day.checked_add_days(Days::new(7)),
            _ => day.checked_add_months(Months::new(1)),
        };
        std::iter::successors(Some(self.from - Days::new(days_in.into())), next)
            .take_while(move |day| *day <= to)
    }
}
