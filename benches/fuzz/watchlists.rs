//! Every format of list. An input is up to four files, between form feeds.

use std::collections::HashSet;

use countersign::people::screening::{
    Entry, NameQuality,
    lists::{ListFile, parse},
};

pub fn check(input: &[u8]) {
    let file = |(number, bytes): (usize, &[u8])| ListFile {
        name: format!("list{number}.csv"),
        bytes: bytes.to_vec(),
    };
    let parts = input.splitn(4, |byte| *byte == b'\x0C');
    let mut files: Vec<ListFile> = parts.enumerate().map(file).collect();
    let lists = match parse(&files) {
        Ok(lists) => lists,
        Err(error) => {
            assert_eq!(error.fields()[0].field, "files");
            return;
        }
    };
    assert!((1..=files.len()).contains(&lists.len()));
    let mut ids = HashSet::new();
    for list in &lists {
        assert!(!list.entries.is_empty());
        for entry in &list.entries {
            assert!(ids.insert(&entry.id));
            check_entry(entry);
        }
    }
    if files.len() > 1 {
        files.reverse();
        let reversed = parse(&files).unwrap();
        assert!(lists.iter().all(|list| reversed.contains(list)));
    }
}

fn check_entry(entry: &Entry) {
    assert_eq!(entry.names[0].quality, NameQuality::Primary);
    let mut seen = HashSet::new();
    for name in &entry.names {
        assert!(seen.insert(&name.text));
        assert!(name.text.contains(char::is_alphanumeric));
        assert!(name.text.split(' ').eq(name.text.split_whitespace()));
    }
    assert!(entry.births.iter().all(|birth| birth.from <= birth.to));
    let stored = serde_json::to_vec(entry).unwrap();
    assert_eq!(&serde_json::from_slice::<Entry>(&stored).unwrap(), entry);
}
