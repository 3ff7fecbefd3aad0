//! Measures the name matcher on public data. `scripts/bench-screening` says what the folder holds.

use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

use countersign::people::identities::Subject;
use countersign::people::screening::{
    Entry, EntryKind, Index, Match,
    lists::{ListFile, parse},
    names::compare,
};
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use serde::Deserialize;
use serde::de::DeserializeOwned;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Deserialize)]
struct Pair {
    name1: String,
    name2: String,
    is_match: bool,
}

#[derive(Deserialize)]
struct Unlisted {
    full_name: String,
    date_of_birth: chrono::NaiveDate,
}

fn main() -> Result<()> {
    // Cargo adds `--bench` to the arguments.
    let given = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with("--"));
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let data = given.map_or_else(beside, PathBuf::from);

    let pairs: Vec<Pair> = rows(&data.join("names/pairs.csv"))?;
    println!("Labelled pairs");
    report_pairs("all rows", pairs.iter());
    report_pairs("odd rows", pairs.iter().step_by(2));
    report_pairs("even rows", pairs.iter().skip(1).step_by(2));

    let lists = load(&data.join("watchlists"))?;
    println!("Listed people caught");
    report_listed(&lists, "one typing slip", with_slip);
    report_listed(&lists, "another word order", reordered);
    report_listed(&lists, "both", |name, random| {
        with_slip(&reordered(name, random), random)
    });

    let unlisted: Vec<Unlisted> = rows(&data.join("names/unlisted-people.csv"))?;
    println!("Unlisted people sent to review");
    for dated in [true, false] {
        let subject = |person: &Unlisted| Subject {
            name: person.full_name.clone(),
            date_of_birth: dated.then_some(person.date_of_birth),
        };
        let subjects: Vec<Subject> = unlisted.iter().map(subject).collect();
        report_share(&lists, dates(dated), &subjects, |_, matches| {
            !matches.is_empty()
        });
    }
    Ok(())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    Ok(std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}

fn rows<Row: DeserializeOwned>(path: &Path) -> Result<Vec<Row>> {
    let bytes = read(path)?;
    let rows = csv::Reader::from_reader(&bytes[..]).into_deserialize();
    Ok(rows.collect::<csv::Result<_>>()?)
}

/// One index a list, as the server has them.
fn load(folder: &Path) -> Result<Vec<Index>> {
    let mut files = Vec::new();
    for name in [
        "ofac-2021/sdn.csv",
        "ofac-2021/alt.csv",
        "ofac-2021/sdn_comments.csv",
        "UN_consolidated.xml",
    ] {
        files.push(ListFile {
            name: name.to_owned(),
            bytes: read(&folder.join(name))?,
        });
    }
    let lists = parse(&files)?;
    let started = Instant::now();
    let indexes: Vec<Index> = lists
        .into_iter()
        .map(|list| Index::new(list.entries))
        .collect();
    let took = started.elapsed().as_millis();
    println!(
        "Indexed {} people of {} lists in {took} ms",
        people(&indexes).count(),
        indexes.len()
    );
    Ok(indexes)
}

fn people(lists: &[Index]) -> impl Iterator<Item = &Entry> {
    lists
        .iter()
        .flat_map(Index::entries)
        .filter(|entry| entry.kind == EntryKind::Person)
}

fn report_pairs<'a>(label: &str, pairs: impl Iterator<Item = &'a Pair>) {
    let (mut right, mut found, mut wanted) = (0.0, 0.0, 0.0);
    for pair in pairs {
        let is_match = compare(&pair.name1, &pair.name2).is_match;
        right += f64::from(is_match && pair.is_match);
        found += f64::from(is_match);
        wanted += f64::from(pair.is_match);
    }
    let (f1, precision, recall) = (
        2.0 * right / (found + wanted),
        right / found,
        right / wanted,
    );
    println!("  {label:<42} F1 {f1:.3}, precision {precision:.3}, recall {recall:.3}");
}

/// Every listed person's primary name, changed once. Only a match on their own entry counts.
fn report_listed(lists: &[Index], label: &str, change: fn(&str, &mut StdRng) -> String) {
    let people: Vec<&Entry> = people(lists).collect();
    for dated in [true, false] {
        let mut random = StdRng::seed_from_u64(1);
        let subject = |person: &&Entry| Subject {
            name: change(&as_spoken(&person.names[0].text), &mut random),
            date_of_birth: person
                .births
                .first()
                .filter(|_| dated)
                .map(|birth| birth.from),
        };
        let subjects: Vec<Subject> = people.iter().map(subject).collect();
        report_share(
            lists,
            &format!("{label}, {}", dates(dated)),
            &subjects,
            |at, matches| matches.iter().any(|found| found.entry.id == people[at].id),
        );
    }
}

/// The time is that of one thread by the wall clock, so the CPU time is no greater.
fn report_share(
    lists: &[Index],
    label: &str,
    subjects: &[Subject],
    counts: impl Fn(usize, &[Match]) -> bool,
) {
    let started = Instant::now();
    let mut counted = 0;
    for (at, subject) in subjects.iter().enumerate() {
        let matches: Vec<Match> = lists.iter().flat_map(|list| list.search(subject)).collect();
        counted += usize::from(counts(at, black_box(&matches)));
    }
    let total = subjects.len();
    let each = started.elapsed().as_secs_f64() * 1000.0 / total as f64;
    let percent = 100.0 * counted as f64 / total as f64;
    println!("  {label:<42} {counted} of {total} ({percent:.2}%), {each:.2} ms a name");
}

fn dates(dated: bool) -> &'static str {
    if dated {
        "with birth date"
    } else {
        "without birth date"
    }
}

fn as_spoken(listed: &str) -> String {
    match listed.split_once(", ") {
        Some((surname, given)) => format!("{given} {surname}"),
        None => listed.to_owned(),
    }
}

/// Drops, adds, replaces or swaps at any letter of any word.
fn with_slip(name: &str, random: &mut StdRng) -> String {
    let original: Vec<char> = name.to_lowercase().chars().collect();
    let places: Vec<usize> = (0..original.len())
        .filter(|&at| original[at].is_alphabetic())
        .collect();
    while let Some(&at) = places.choose(random) {
        let mut letters = original.clone();
        match random.random_range(0..4) {
            0 => drop(letters.remove(at)),
            1 => letters.insert(
                at + random.random_range(0..2),
                random.random_range('a'..='z'),
            ),
            2 => letters[at] = random.random_range('a'..='z'),
            _ => letters.swap(at, (at + 1).min(original.len() - 1)),
        }
        if letters != original {
            return letters.into_iter().collect();
        }
    }
    name.to_owned()
}

/// Any order but the given one, where there is another.
fn reordered(name: &str, random: &mut StdRng) -> String {
    let original: Vec<&str> = name.split_whitespace().collect();
    let mut words = original.clone();
    while words == original && original.iter().any(|word| *word != original[0]) {
        words.shuffle(random);
    }
    words.join(" ")
}
