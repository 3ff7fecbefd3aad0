//! From the database's counts to bars with words, in a steady order.

use std::cmp::Reverse;

use super::{Bar, Measure, Scope};
use crate::platform::audit;
use crate::verification::records::{RejectionCode, RequestOutcome};
use crate::{Actor, Platform, Result};

/// The bounds are those of `insight_facts`.
const SPANS: [(&str, &str); 5] = [
    ("0", "Under 15 minutes"),
    ("1", "15 to 60 minutes"),
    ("2", "1 to 4 hours"),
    ("3", "4 to 24 hours"),
    ("4", "Over a day"),
];

const STOPS: [(&str, &str); 8] = [
    ("link", "Did not start"),
    ("code", "At the code"),
    ("consent", "At the consent"),
    ("refused", "Refused"),
    ("document", "At the choice of ID"),
    ("pictures", "At the pictures"),
    ("retry", "After a rejection"),
    ("finished", "Finished"),
];

pub(super) struct Count {
    pub measure: String,
    /// `None` on the row that sums up the measure.
    pub bucket: Option<String>,
    pub count: i64,
    pub median: Option<f64>,
}

pub(super) async fn of(
    platform: &Platform,
    measure: Measure,
    scope: &Scope,
    counts: &[Count],
) -> Result<Vec<Bar>> {
    let counted = || {
        let own = counts
            .iter()
            .filter(|count| count.measure == measure.as_str());
        own.filter_map(|count| Some((count.bucket.as_deref()?, count.count)))
    };
    let bar = |(bucket, label): (&str, &str)| Bar {
        bucket: bucket.into(),
        label: label.into(),
        count: counted()
            .find(|(known, _)| *known == bucket)
            .map_or(0, |(_, count)| count),
    };
    let largest_first = |mut bars: Vec<Bar>| {
        bars.retain(|bar| bar.count > 0);
        bars.sort_by_key(|bar| (Reverse(bar.count), bar.label.clone()));
        bars
    };
    Ok(match measure {
        Measure::Volume => {
            let pattern = if scope.unit() == "month" {
                "%b %Y"
            } else {
                "%-d %b"
            };
            scope
                .starts()
                .map(|day| bar((&day.to_string(), &day.format(pattern).to_string())))
                .collect()
        }
        Measure::Outcomes => [("cleared", "Cleared"), ("rejected", "Rejected")]
            .map(bar)
            .into(),
        Measure::TimeToDecision | Measure::Backlog => SPANS.map(bar).into(),
        Measure::DropOut => STOPS.map(bar).into(),
        Measure::RequestOutcomes => RequestOutcome::ALL
            .iter()
            .map(|outcome| bar((outcome.as_str(), outcome.label())))
            .collect(),
        Measure::Reasons => largest_first(
            RejectionCode::ALL
                .iter()
                .map(|code| bar((code.as_str(), code.label())))
                .collect(),
        ),
        Measure::Reviewers => {
            let actor = |bucket: &str| {
                let (kind, id) = bucket.split_once(':').unwrap_or((bucket, ""));
                Actor::from_columns(kind, id.parse().ok())
            };
            let mut names = audit::actor_names(
                &mut *platform.db.acquire().await?,
                platform,
                platform.operator,
                &counted()
                    .map(|(bucket, _)| actor(bucket))
                    .collect::<Vec<_>>(),
            )
            .await?;
            names.insert(Actor::System, "Rules".into());
            largest_first(
                counted()
                    .map(|(bucket, _)| {
                        bar((bucket, names.get(&actor(bucket)).map_or("", String::as_str)))
                    })
                    .collect(),
            )
        }
    })
}
