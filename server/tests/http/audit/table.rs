//! Reads `writes.txt` and `exempt.txt`, and holds them to `routes.txt`.

use std::collections::BTreeSet;

use super::subjects;
use crate::routes::{self, signature};

/// One line of `writes.txt`.
pub struct Write {
    pub subject: &'static str,
    /// The server function, then a colon and a word if the function has several lines.
    pub name: &'static str,
    pub action: &'static str,
    pub json_route: Option<JsonRoute>,
}

pub struct JsonRoute {
    pub method: &'static str,
    pub path: &'static str,
    pub body: &'static str,
}

impl Write {
    pub fn function_path(&self) -> String {
        format!("/rpc/{}", self.name.split(':').next().unwrap())
    }
}

/// The columns of each line, with the text in the square brackets of the heading above it.
fn rows(file: &'static str) -> Vec<(&'static str, Vec<&'static str>)> {
    let (mut heading, mut rows) = ("", Vec::new());
    for line in file.lines() {
        if line.starts_with('[') {
            heading = line.trim_matches(['[', ']']);
        } else if !line.is_empty() && !line.starts_with('#') {
            assert_ne!(heading, "", "{line} needs a heading");
            rows.push((heading, line.split_whitespace().collect()));
        }
    }
    rows
}

pub fn writes() -> impl Iterator<Item = Write> {
    let rows = rows(include_str!("writes.txt")).into_iter();
    rows.map(|(subject, columns)| Write {
        subject,
        name: columns[0],
        action: columns[1],
        json_route: columns.get(2).map(|method| JsonRoute {
            method,
            path: columns[3],
            body: columns.get(4).unwrap_or(&"{}"),
        }),
    })
}

#[test]
fn every_route_that_can_write_is_checked_or_exempt() {
    let served: BTreeSet<_> = routes::table()
        .filter(|route| !matches!(route.method, "GET" | "PAGE"))
        .map(|route| signature(route.method, route.path))
        .collect();
    let exempt: BTreeSet<_> = rows(include_str!("exempt.txt"))
        .iter()
        .map(|(_reason, columns)| signature(columns[0], columns[1]))
        .collect();
    let mut checked = BTreeSet::new();
    for write in writes() {
        let subject = write.subject;
        assert!(subjects::NAMES.contains(&subject), "{subject} has no test");
        checked.insert(signature("POST", &write.function_path()));
        checked.extend((write.json_route).map(|route| signature(route.method, route.path)));
    }

    let (listed, none) = (&checked | &exempt, BTreeSet::new());
    assert_eq!(
        &served - &listed,
        none,
        "add these to audit/writes.txt, or to audit/exempt.txt if they only read"
    );
    assert_eq!(&listed - &served, none, "these are not in routes.txt");
    assert_eq!(&checked & &exempt, none, "these are in both files");
}
