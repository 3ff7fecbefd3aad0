//! Turns the database's counts into labelled bars, in a stable order.

use std::cmp::Reverse;

use chrono::NaiveDate;

use super::{Bar, Measure, Scope, counts::Count};
use crate::platform::audit;
use crate::verification::records::{RejectionCode, RequestOutcome};
use crate::{Actor, Platform, Result};

const DECISIONS: [(&str, &str); 2] = [("cleared", "Cleared"), ("rejected", "Rejected")];

/// The bounds are those of the SQL function `duration_bucket`.
pub(crate) const DURATIONS: [(&str, &str); 5] = [
    ("0", "Under 15 minutes"),
    ("1", "15 to 60 minutes"),
    ("2", "1 to 4 hours"),
    ("3", "4 to 24 hours"),
    ("4", "Over a day"),
];

const DROP_OUT_STEPS: [(&str, &str); 8] = [
    ("link", "Did not start"),
    ("code", "At the code"),
    ("consent", "At the consent"),
    ("refused", "Refused"),
    ("document", "At the choice of ID"),
    ("pictures", "At the pictures"),
    ("retry", "After a rejection"),
    ("finished", "Finished"),
];

pub(super) async fn of(
    platform: &Platform,
    measure: Measure,
    scope: &Scope,
    counts: &[Count],
) -> Result<Vec<Bar>> {
    let own = counts.iter().filter(|row| row.measure == measure.as_str());
    let counted: Vec<(&str, i64)> = own.map(|row| (row.bucket.as_str(), row.count)).collect();
    let bar = |(bucket, label): (&str, &str)| {
        let found = counted.iter().find(|(known, _)| *known == bucket);
        Bar {
            bucket: bucket.into(),
            label: label.into(),
            count: found.map_or(0, |&(_, count)| count),
        }
    };
    let largest_first = |mut bars: Vec<Bar>| {
        bars.retain(|bar| bar.count > 0);
        bars.sort_by_key(|bar| (Reverse(bar.count), bar.label.clone()));
        bars
    };
    Ok(match measure {
        Measure::Volume => {
            let pattern = match scope.unit() {
                "month" => "%b %Y",
                _ => "%-d %b",
            };
            let day_bar =
                |day: NaiveDate| bar((&day.to_string(), &day.format(pattern).to_string()));
            scope.starts().map(day_bar).collect()
        }
        Measure::Outcomes => DECISIONS.map(bar).into(),
        Measure::TimeToDecision | Measure::Backlog => DURATIONS.map(bar).into(),
        Measure::DropOut => DROP_OUT_STEPS.map(bar).into(),
        Measure::RequestOutcomes => RequestOutcome::ALL
            .iter()
            .map(|outcome| bar((outcome.as_str(), outcome.label())))
            .collect(),
        Measure::Reasons => {
            let code_bar = |code: &RejectionCode| bar((code.as_str(), code.label()));
            largest_first(RejectionCode::ALL.iter().map(code_bar).collect())
        }
        Measure::Reviewers => {
            let actor = |bucket: &str| {
                let (kind, id) = bucket.split_once(':').unwrap_or((bucket, ""));
                Actor::from_columns(kind, id.parse().ok())
            };
            let actors: Vec<_> = counted.iter().map(|&(bucket, _)| actor(bucket)).collect();
            let conn = &mut *platform.db.acquire().await?;
            let mut names = audit::actor_names(conn, platform, platform.operator, &actors).await?;
            names.insert(Actor::System, "Rules".into());
            let name = |bucket: &str| names.get(&actor(bucket)).map_or("", String::as_str);
            let bars = counted
                .iter()
                .map(|&(bucket, _)| bar((bucket, name(bucket))));
            largest_first(bars.collect())
        }
    })
}
