//! The daily figures as bars.

use countersign::console::dashboard::Day;
use leptos::prelude::*;

use crate::components::{Tone, badge, date};

const HEIGHT: i64 = 120;
const TOP: i64 = 8;
const SERIES: [(&str, Tone); 3] = [
    ("Submitted", Tone::Info),
    ("Cleared", Tone::Success),
    ("Rejected", Tone::Danger),
];
/// The share of the width, in per cent, that the scale's labels take.
const MARGIN: f64 = 5.0;

fn counts(day: &Day) -> [i64; 3] {
    [day.submitted, day.cleared, day.rejected]
}

/// Widths are percentages, so the chart stretches and its text does not.
pub fn daily(days: &[Day]) -> AnyView {
    // Even, so that the middle line stands at a whole number.
    let most = (days.iter().flat_map(counts).max().unwrap_or(0).max(1) + 1) / 2 * 2;
    let height_of = move |count: i64| count * HEIGHT / most;
    let line = |count: i64| {
        let y = TOP + HEIGHT - height_of(count);
        view! { <line x1=format!("{MARGIN}%") x2="100%" y1=y y2=y /> <text x="0" y=y + 4>{count}</text> }.into_any()
    };
    let slot = (100.0 - MARGIN) / days.len().max(1) as f64;
    let group = |(index, day): (usize, &Day)| {
        let at = |part: f64| format!("{:.2}%", MARGIN + slot * (index as f64 + part));
        let bars = counts(day).into_iter().zip(SERIES).zip([0.2, 0.41, 0.62]).map(|((count, (_, tone)), part)| {
            let (height, width) = (height_of(count), format!("{:.2}%", slot * 0.18));
            view! { <rect class=tone.class() x=at(part) y=TOP + HEIGHT - height width=width height=height rx="2" /> }.into_any()
        });
        let words = format!(
            "{}: {} submitted, {} cleared, {} rejected",
            date(day.date),
            day.submitted,
            day.cleared,
            day.rejected
        );
        let label = day.date.format("%-d").to_string();
        view! {
            <g role="img" aria-label=words.clone()>
                <title>{words.clone()}</title>
                {bars.collect::<Vec<_>>()}
                <text x=at(0.5) y=TOP + HEIGHT + 18 text-anchor="middle">{label}</text>
            </g>
        }
        .into_any()
    };
    let lines = Vec::from([0, most / 2, most].map(line));
    let groups: Vec<_> = days.iter().enumerate().map(group).collect();
    view! {
        <div class="actions">{Vec::from(SERIES.map(|(name, tone)| badge(tone, name)))}</div>
        <svg class="chart" height=TOP + HEIGHT + 22>{lines} {groups}</svg>
    }
    .into_any()
}
