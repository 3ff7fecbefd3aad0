//! The invitation as an iCalendar file (RFC 5545).

use chrono::{DateTime, Utc};

const LONGEST_LINE: usize = 75;

pub(super) fn event(
    uid: &str,
    title: &str,
    url: &str,
    start: DateTime<Utc>,
    now: DateTime<Utc>,
) -> String {
    let time = |at: DateTime<Utc>| at.format("%Y%m%dT%H%M%SZ");
    let text = |text: &str| {
        text.replace('\\', "\\\\")
            .replace(';', "\\;")
            .replace(',', "\\,")
            .replace(char::is_control, " ")
    };
    let lines = [
        "BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Countersign//Meetings//EN\nMETHOD:PUBLISH\nBEGIN:VEVENT".into(),
        format!("UID:{uid}@countersign\nDTSTAMP:{}\nDTSTART:{}\nDURATION:PT15M", time(now), time(start)),
        format!("SUMMARY:{}\nLOCATION:{}\nURL:{url}", text(title), text(url)),
        "END:VEVENT\nEND:VCALENDAR".into(),
    ];
    lines.join("\n").lines().map(folded).collect()
}

fn folded(line: &str) -> String {
    let (mut out, mut used) = (String::new(), 0);
    for letter in line.chars() {
        if used + letter.len_utf8() > LONGEST_LINE {
            out.push_str("\r\n ");
            used = 1;
        }
        out.push(letter);
        used += letter.len_utf8();
    }
    out + "\r\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_stays_text_and_no_line_is_too_long() {
        let title = format!("A; B, C\r\nATTENDEE:x {}", "é".repeat(90));
        let file = event(
            "1",
            &title,
            "https://id.example/meet/t",
            DateTime::UNIX_EPOCH,
            DateTime::UNIX_EPOCH,
        );
        assert!(
            file.split("\r\n")
                .all(|line| line.len() <= LONGEST_LINE && !line.starts_with("ATTENDEE"))
        );
        let unfolded = file.replace("\r\n ", "");
        assert!(
            unfolded.contains(&format!(
                "SUMMARY:A\\; B\\, C  ATTENDEE:x {}\r\n",
                "é".repeat(90)
            )) && unfolded.contains("DTSTART:19700101T000000Z\r\n")
        );
    }
}
