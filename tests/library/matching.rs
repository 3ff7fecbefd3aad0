//! The name matcher on the real lists and labelled names, where they lie beside the checkout.

use std::sync::LazyLock;

use countersign::people::identities::Subject;
use countersign::people::screening::{
    EntryKind, Index, Match, NameQuality,
    lists::{ListFile, parse},
    names::compare,
};

use crate::specimens::shared;

/// OFAC of 2021 and the UN list together.
fn lists() -> &'static Index {
    static LISTS: LazyLock<Index> = LazyLock::new(|| {
        let folder = shared("watchlists");
        let files = [
            "ofac-2021/sdn.csv",
            "ofac-2021/alt.csv",
            "ofac-2021/sdn_comments.csv",
            "UN_consolidated.xml",
        ]
        .map(|name| ListFile {
            name: name.to_owned(),
            bytes: std::fs::read(folder.join(name)).unwrap(),
        });
        let lists = parse(&files).unwrap();
        Index::new(lists.into_iter().flat_map(|list| list.entries).collect())
    });
    &LISTS
}

fn search(index: &Index, name: &str, born: Option<&str>) -> Vec<Match> {
    index.search(&Subject {
        name: name.to_owned(),
        date_of_birth: born.map(|day| day.parse().unwrap()),
    })
}

fn hit(index: &Index, name: &str, born: Option<&str>, number: u32) -> Option<Match> {
    let id = format!("ofac-sdn-{number}");
    assert!(
        index.entries().iter().any(|entry| entry.id == id),
        "{id} is not listed"
    );
    search(index, name, born)
        .into_iter()
        .find(|found| found.entry.id == id)
}

fn rows(file: &str) -> Vec<csv::StringRecord> {
    let reader = csv::Reader::from_path(shared("names").join(file)).unwrap();
    reader.into_records().map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_shared_first_name_is_no_match() {
    let index = lists();
    assert_eq!(hit(index, "George Bush", None, 2680), None);
    assert!(hit(index, "George Habash", None, 2680).is_some());
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_longer_listed_name_is_found_whatever_the_birth_date() {
    let index = lists();
    for (born, conclusive) in [
        (None, false),
        (Some("1962-11-23"), true),
        (Some("1990-04-02"), false),
    ] {
        let found = hit(index, "Nicolas Maduro", born, 22790).unwrap();
        assert_eq!(found.conclusive, conclusive, "{born:?}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_person_does_not_match_a_company() {
    let index = lists();
    assert_eq!(hit(index, "Emma Daniels", None, 29857), None);
    assert_eq!(hit(index, "Emma LLC", None, 29857), None);
}

#[test]
#[ignore = "needs ../shared/data"]
fn a_weak_alias_from_the_remarks_is_reviewed_and_never_conclusive() {
    let index = lists();
    for born in [None, Some("1973-06-01"), Some("1990-04-02")] {
        let found = hit(index, "Daniel Mohammad", born, 21730).unwrap();
        assert_eq!(found.matched_name.quality, NameQuality::WeakAlias);
        assert!(
            search(index, "Daniel Mohammad", born)
                .iter()
                .all(|found| !found.conclusive)
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn every_listed_name_finds_its_person_even_with_another_birth_date() {
    let index = lists();
    let people = index
        .entries()
        .iter()
        .filter(|entry| entry.kind == EntryKind::Person);
    // A sample, as a debug build is slow.
    for person in people.step_by(25) {
        for name in &person.names {
            let matches = search(index, &name.text, Some("1901-02-03"));
            assert!(
                matches.iter().any(|found| found.entry.id == person.id),
                "{}",
                name.text
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn few_unlisted_people_reach_review() {
    let index = lists();
    let people = rows("unlisted-people.csv");
    let reviewed = people
        .iter()
        .filter(|row| !search(index, &row[0], Some(&row[5])).is_empty())
        .count();
    assert!(
        reviewed * 100 <= people.len(),
        "{reviewed} of {}",
        people.len()
    );
}

#[test]
#[ignore = "needs ../shared/data"]
fn labelled_pairs_are_mostly_judged_right() {
    let (mut right, mut wrong) = (0.0, 0.0);
    for row in rows("pairs.csv") {
        let (is_match, labelled) = (compare(&row[0], &row[1]).is_match, &row[2] == "true");
        right += f64::from(is_match && labelled);
        wrong += f64::from(is_match != labelled);
    }
    let f1 = 2.0 * right / (2.0 * right + wrong);
    assert!(f1 >= 0.8, "{f1}");
}
