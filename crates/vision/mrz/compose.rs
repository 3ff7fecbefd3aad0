//! Writes a valid MRZ, for specimens.

use chrono::NaiveDate;

use super::Format;
use super::layout::{FILLER, Layout, check_digit};
use super::parse::guards;

pub struct Holder<'a> {
    /// Such as `P` or `ID`.
    pub code: &'a str,
    pub state: &'a str,
    pub surname: &'a str,
    pub given_names: &'a str,
    /// Up to nine characters; on a card, more.
    pub number: &'a str,
    pub birth: NaiveDate,
    pub expiry: NaiveDate,
}

pub fn compose(layout: Layout, holder: &Holder) -> Vec<String> {
    let spans = layout.spans();
    let mut text = vec![FILLER; layout.lines() * layout.width()];
    let mut write = |span: std::ops::Range<usize>, value: &str| {
        text[span]
            .iter_mut()
            .zip(value.bytes())
            .for_each(|(place, sign)| *place = sign);
    };
    let number: String = holder
        .number
        .chars()
        .filter(char::is_ascii_alphanumeric)
        .collect();
    let is_long = number.len() > 9 && matches!(layout, Layout::Td1 | Layout::Td2);
    write(0..2, holder.code);
    write(2..5, holder.state);
    write(
        spans.name,
        &format!(
            "{}<<{}",
            spelled(holder.surname),
            spelled(holder.given_names)
        ),
    );
    write(spans.number, &number);
    if is_long {
        write(
            spans.optional,
            &format!(
                "{}{}",
                &number[9..],
                char::from(check_digit(number.bytes()))
            ),
        );
    }
    write(spans.nationality, holder.state);
    write(spans.birth, &holder.birth.format("%y%m%d").to_string());
    write(spans.expiry, &holder.expiry.format("%y%m%d").to_string());
    let guards = guards(Format::Standard(layout), &text);
    for guard in guards.iter().skip(usize::from(is_long)) {
        text[guard.at] = check_digit(guard.covers.iter().map(|&at| text[at]));
    }
    text.chunks(layout.width())
        .map(|line| line.iter().copied().map(char::from).collect())
        .collect()
}

/// Apostrophes are dropped; spaces and hyphens become fillers.
fn spelled(name: &str) -> String {
    let plain = deunicode::deunicode(name)
        .to_ascii_uppercase()
        .replace('\'', "");
    let words = plain
        .split(|sign: char| !sign.is_ascii_uppercase())
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("<")
}
