//! The periodic housekeeping of every running process, whether or not it runs jobs.

use std::time::Duration;

use crate::Platform;
use crate::console::insights;
use crate::people::screening::lists;
use crate::platform::{audit, features, listing};
use crate::verification::analysis::faces;
use crate::verification::records::outcome;

const PAUSE: Duration = Duration::from_secs(2);

/// Chains new audit entries, updates the request outcomes that are due to change, sums the charts' counts and the
/// lists' tallies, reads the feature switches, and drops from memory the faces and watchlists that were removed.
/// Never returns.
pub async fn keep_up(platform: Platform) {
    loop {
        tokio::time::sleep(PAUSE).await;
        // Each failure is logged where it arises, and the next round tries again.
        let _ = audit::extend_chain(&platform).await;
        let _ = outcome::catch_up(&platform).await;
        let _ = insights::refresh_charts(&platform).await;
        let _ = listing::fold_tallies(&platform).await;
        let _ = faces::drop_removed(&platform).await;
        let _ = features::reload(&platform).await;
        let _ = lists::drop_deleted(&platform).await;
    }
}
