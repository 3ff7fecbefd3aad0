//! The fictional bills and letters in `layouts/`. A model wrote them, and their cases, without sight of the checks.
//!
//! A file has the instructions of `print.rs`, with `{placeholders}`, and the `sender`'s address. Each `case` then has
//! `set KEY VALUE` for the placeholders, the day when it was `issued`, the `name` and `address` that its customer states, and
//! each `wrong-name` and `wrong-address`. An address is `LINE1 | LINE2 | TOWN | REGION | POSTAL CODE | COUNTRY`.

use std::{fs, path::Path};

use chrono::NaiveDate;
use countersign_vision::paper::StatedAddress;

pub struct Case {
    pub title: String,
    pub pdf: Vec<u8>,
    pub issued: NaiveDate,
    pub name: String,
    pub address: StatedAddress,
    pub wrong_names: Vec<String>,
    /// The sender's is the last.
    pub wrong_addresses: Vec<StatedAddress>,
}

pub fn address(text: &str) -> StatedAddress {
    let mut parts = text.split('|').map(|part| part.trim().to_owned());
    let [line1, line2, town, region, postal_code, country] =
        std::array::from_fn(|_| parts.next().unwrap_or_default());
    StatedAddress {
        line1,
        line2,
        town,
        region,
        postal_code,
        country,
    }
}

fn values<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = &'a str> {
    text.lines()
        .filter_map(move |line| line.trim().strip_prefix(word)?.strip_prefix(' '))
}

pub fn cases(set: &str) -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/papers/layouts")
        .join(set);
    let mut files = Vec::from_iter(
        fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    files.sort();
    let mut cases = Vec::new();
    for file in files {
        let text = fs::read_to_string(&file).unwrap();
        let mut parts = text.split("\ncase\n");
        let drawing = parts.next().unwrap();
        for (number, case) in (1..).zip(parts) {
            let filled = values(case, "set").fold(drawing.to_owned(), |drawing, setting| {
                let (key, value) = setting.split_once(' ').unwrap_or((setting, ""));
                drawing.replace(&format!("{{{key}}}"), value)
            });
            let one = |word| values(case, word).next().unwrap();
            cases.push(Case {
                title: format!("{} {number}", file.file_stem().unwrap().display()),
                pdf: crate::print::pdf(&filled).finish(),
                issued: one("issued").parse().unwrap(),
                name: one("name").into(),
                address: address(one("address")),
                wrong_names: values(case, "wrong-name").map(Into::into).collect(),
                wrong_addresses: values(case, "wrong-address")
                    .chain(values(drawing, "sender"))
                    .map(address)
                    .collect(),
            });
        }
    }
    cases
}
