//! Dates as staff and merchants read them. A customer reads theirs in their own language.

/// "4 Mar 2026", which reads the same in every country.
pub fn day(day: chrono::NaiveDate) -> String {
    day.format("%-d %b %Y").to_string()
}
