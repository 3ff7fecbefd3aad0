//! CSV that a spreadsheet opens as text.

use serde_json::Value;

/// A heading, and where in a row's JSON its value stands.
pub(super) type Column = (&'static str, &'static str);

/// Starts a file. Without it, Excel misreads accents.
pub(super) const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The start of a file.
pub(super) fn header(columns: &[Column]) -> Vec<u8> {
    let headings = columns.iter().map(|(heading, _)| (*heading).to_owned());
    format!("{BYTE_ORDER_MARK}{}", join(headings)).into_bytes()
}

pub(super) fn line(columns: &[Column], row: &Value) -> String {
    let values = columns.iter().map(|(_, pointer)| row.pointer(pointer));
    join(values.map(|value| value.map(text).unwrap_or_default()))
}

pub(super) fn line_of<'a>(texts: impl Iterator<Item = &'a String>) -> String {
    join(texts.map(|text| escape_formulas(text)))
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => escape_formulas(text),
        Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    }
}

/// Puts an apostrophe before what could start a formula. Where a spreadsheet splits on semicolons,
/// tabs or line breaks instead, the text after each of those starts a cell too.
fn escape_formulas(text: &str) -> String {
    let (mut safe, mut starts_cell) = (String::new(), true);
    for letter in text.chars() {
        if starts_cell && "=+-@＝＋－＠".contains(letter) {
            safe.push('\'');
        }
        starts_cell = ";\t\r\n".contains(letter)
            || (starts_cell && (letter.is_whitespace() || letter == '"'));
        safe.push(letter);
    }
    safe
}

fn join(cells: impl Iterator<Item = String>) -> String {
    let quoted = |cell: String| match cell.contains([',', ';', '"', '\t', '\r', '\n']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    };
    cells.map(quoted).collect::<Vec<_>>().join(",") + "\r\n"
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};
    use serde_json::json;

    use super::*;

    #[test]
    fn any_text_reads_back_and_starts_no_formula() {
        let mut rng = StdRng::seed_from_u64(7);
        let letters: Vec<char> = "=+-@＝,;\"\t\r\n aé1".chars().collect();
        for _ in 0..2000 {
            let text: String = (0..rng.random_range(0..8))
                .map(|_| letters.choose(&mut rng).unwrap())
                .collect();
            let written = line(&[("a", "/a"), ("b", "/b")], &json!({ "a": "x", "b": text }));
            let read = |delimiter| {
                let mut reader = csv::ReaderBuilder::new();
                let reader = reader
                    .has_headers(false)
                    .flexible(true)
                    .delimiter(delimiter)
                    .from_reader(written.as_bytes());
                reader
                    .into_records()
                    .flat_map(|row| row.unwrap().iter().map(str::to_owned).collect::<Vec<_>>())
                    .collect::<Vec<_>>()
            };
            assert_eq!(read(b',')[1].replace('\'', ""), text);
            for cell in [b',', b';', b'\t'].into_iter().flat_map(read) {
                assert!(
                    !cell.trim_start().starts_with(['=', '+', '-', '@', '＝']),
                    "{written:?}"
                );
            }
        }
    }
}
