//! Times in words, in the installation's time zone.

use chrono::{DateTime, SecondsFormat, Utc};
use chrono_tz::Tz;
pub use countersign::kernel::dates::day as date;
use leptos::prelude::*;

use crate::page::Visit;

/// The current time and the time zone, from which a page formats its times.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    now: DateTime<Utc>,
    zone: Tz,
}

impl Clock {
    pub fn of(visit: &Visit) -> Self {
        Self {
            now: visit.now,
            zone: visit.time_zone,
        }
    }

    /// "3 hours ago", with the exact time on hover.
    pub fn relative(self, at: DateTime<Utc>) -> AnyView {
        let machine = at.to_rfc3339_opts(SecondsFormat::Secs, true);
        view! { <time datetime=machine title=self.exact(at)>{self.in_words(at)}</time> }.into_any()
    }

    pub fn today(self) -> chrono::NaiveDate {
        self.now.with_timezone(&self.zone).date_naive()
    }

    pub fn is_past(self, at: DateTime<Utc>) -> bool {
        at < self.now
    }

    /// Like [`Self::relative`], but shows `otherwise` when there is no time.
    pub fn relative_or(self, at: Option<DateTime<Utc>>, otherwise: &'static str) -> AnyView {
        match at {
            Some(at) => self.relative(at),
            None => view! { <span class="faint">{otherwise}</span> }.into_any(),
        }
    }

    /// "4 Mar 2026, 09:30:00 EST".
    pub fn exact(self, at: DateTime<Utc>) -> String {
        at.with_timezone(&self.zone)
            .format("%-d %b %Y, %H:%M:%S %Z")
            .to_string()
    }

    fn in_words(self, at: DateTime<Utc>) -> String {
        let seconds = (self.now - at).num_seconds().abs();
        let minutes = (seconds + 30) / 60;
        let hours = (minutes + 30) / 60;
        let days = (hours + 12) / 24;
        let (count, unit) = match () {
            // A row that this request wrote is slightly newer than `now`, but is not in the future.
            () if seconds < 30 || (seconds < 60 && at <= self.now) => return "just now".to_owned(),
            () if minutes < 60 => (minutes.max(1), "minute"),
            () if hours < 24 => (hours, "hour"),
            () if days <= 30 => (days, "day"),
            () => return date(at.with_timezone(&self.zone).date_naive()),
        };
        let plural = if count == 1 { "" } else { "s" };
        if at > self.now {
            format!("in {count} {unit}{plural}")
        } else {
            format!("{count} {unit}{plural} ago")
        }
    }
}

#[cfg(test)]
mod tests {
    use chrono::TimeDelta;

    use super::*;

    #[test]
    fn times_read_as_people_say_them() {
        let now = "2026-03-04T02:00:00Z".parse().unwrap();
        let clock = Clock {
            now,
            zone: chrono_tz::America::Jamaica,
        };
        let said = |seconds| clock.in_words(now + TimeDelta::seconds(seconds));

        assert_eq!(said(-5), "just now");
        assert_eq!(said(1), "just now");
        assert_eq!(said(45), "in 1 minute");
        assert_eq!(said(-3 * 3600), "3 hours ago");
        assert_eq!(said(86_399), "in 1 day");
        assert_eq!(said(-40 * 86_400), "22 Jan 2026");
        assert_eq!(clock.exact(now), "3 Mar 2026, 21:00:00 EST");
    }
}
