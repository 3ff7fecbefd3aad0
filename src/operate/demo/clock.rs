//! Sets the platform's clock back while the demo's history is played.

use chrono::TimeDelta;

use crate::Platform;

/// Returns to the present when dropped.
pub struct Clock<'a> {
    platform: &'a Platform,
    minutes_ago: i64,
}

impl<'a> Clock<'a> {
    pub fn new(platform: &'a Platform) -> Self {
        Self {
            platform,
            minutes_ago: 0,
        }
    }

    pub fn set_hours_ago(&mut self, hours: i64) {
        self.wait_minutes(self.minutes_ago - hours * 60);
    }

    pub fn wait_minutes(&mut self, minutes: i64) {
        self.platform.advance_clock(TimeDelta::minutes(minutes));
        self.minutes_ago -= minutes;
    }
}

impl Drop for Clock<'_> {
    fn drop(&mut self) {
        self.set_hours_ago(0);
    }
}
