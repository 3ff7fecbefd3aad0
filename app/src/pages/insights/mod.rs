//! Figures over a period: the charts, and the report for a regulator. Start with `charts`.

mod charts;
mod report;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(charts::CHARTS, charts::charts),
        PageRoute::new(charts::ROWS, charts::rows),
        PageRoute::new(paths::PERIOD_REPORT, report::figures),
        PageRoute::new(report::ROWS, report::rows),
    ]
}
