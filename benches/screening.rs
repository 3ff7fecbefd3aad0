//! Measures the name matcher on public data. `scripts/bench-screening` says what the folder holds.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Instant;

use countersign::people::identities::Subject;
use countersign::people::screening::{
    Entry, EntryKind, Index, Match, Party, Query, Sensitivity,
    lists::{ListFile, ParsedList, parse},
    names::{Kind, compare_as},
};
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use serde::Deserialize;
use serde::de::DeserializeOwned;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Change = fn(&str, &mut StdRng) -> String;

const LISTS: [&str; 9] = [
    "ofac-2021/sdn.csv",
    "ofac-2021/alt.csv",
    "ofac-2021/sdn_comments.csv",
    "ofac-non-sdn-2025/cons_prim.csv",
    "ofac-non-sdn-2025/cons_alt.csv",
    "ofac-non-sdn-2025/cons_comments.csv",
    "UN_consolidated.xml",
    "us-csl-sample.csv",
    "opensanctions-sample.ftm.json",
];

#[derive(Deserialize)]
struct Pair {
    name1: String,
    name2: String,
    is_match: bool,
}

#[derive(Deserialize)]
struct Unlisted {
    full_name: String,
    date_of_birth: Option<chrono::NaiveDate>,
}

/// One index a list, as the server has them.
struct Screening<'a> {
    lists: &'a [Index],
    sensitivity: Sensitivity,
}

fn main() -> Result<()> {
    // Cargo adds `--bench` to the arguments.
    let given = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with("--"));
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    let data = given.map_or_else(|| checkout.join("../shared/data"), PathBuf::from);
    let (public, own) = (data.join("names"), checkout.join("benches/names"));
    let lists = load(&data.join("watchlists"))?;

    for &sensitivity in Sensitivity::ALL {
        println!("\n== {sensitivity}\nLabelled pairs");
        for (kind, folder, file) in [
            (Kind::Person, &public, "pairs.csv"),
            (Kind::Person, &own, "people-held-out.csv"),
            (Kind::Organisation, &public, "organisation-pairs.csv"),
            (Kind::Organisation, &own, "organisations-held-out.csv"),
        ] {
            report_pairs(file, kind, sensitivity, &rows(&folder.join(file))?);
        }
        let screening = Screening {
            lists: &lists,
            sensitivity,
        };
        println!("Listed people caught");
        for dated in [true, false] {
            let both: Change = |name, random| with_slip(&reordered(name, random), random);
            for (label, change) in [
                ("one typing slip", with_slip as Change),
                ("another word order", reordered),
                ("both", both),
            ] {
                screening.report_listed(EntryKind::Person, dated, label, change);
            }
        }
        println!("Listed organisations caught");
        screening.report_listed(EntryKind::Organisation, false, "one typing slip", with_slip);
        println!("Unlisted parties sent to review");
        let people = rows(&public.join("unlisted-people.csv"))?;
        screening.report_unlisted(EntryKind::Person, true, &people);
        screening.report_unlisted(EntryKind::Person, false, &people);
        screening.report_unlisted(
            EntryKind::Organisation,
            false,
            &rows(&own.join("unlisted-organisations.csv"))?,
        );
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

fn load(folder: &Path) -> Result<Vec<Index>> {
    let mut files = Vec::new();
    for name in LISTS {
        files.push(ListFile {
            name: name.to_owned(),
            bytes: read(&folder.join(name))?,
        });
    }
    Ok(parse(&files)?
        .into_iter()
        .map(ParsedList::into_index)
        .collect())
}

fn report_pairs(label: &str, kind: Kind, sensitivity: Sensitivity, pairs: &[Pair]) {
    let (mut right, mut found, mut wanted) = (0.0, 0.0, 0.0);
    for pair in pairs {
        let is_match = compare_as(kind, &pair.name1, &pair.name2).score >= sensitivity.threshold();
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

fn party(kind: EntryKind, name: String, date_of_birth: Option<chrono::NaiveDate>) -> Party {
    Party {
        kind,
        ..Subject {
            name,
            date_of_birth,
        }
        .into()
    }
}

impl Screening<'_> {
    /// Every listed party's primary name, changed once. Only a match on its own entry counts.
    fn report_listed(&self, kind: EntryKind, dated: bool, label: &str, change: Change) {
        let entries = self.lists.iter().flat_map(Index::entries);
        let entries: Vec<&Entry> = entries.filter(|entry| entry.kind == kind).collect();
        let mut random = StdRng::seed_from_u64(1);
        let changed = |entry: &&Entry| {
            let born = entry.births.first().filter(|_| dated);
            party(
                kind,
                change(&as_spoken(entry), &mut random),
                born.map(|birth| birth.from),
            )
        };
        let parties: Vec<Party> = entries.iter().map(changed).collect();
        let is_own = |at: usize, found: &Match| found.entry.id == entries[at].id;
        self.report(&format!("{label}, {}", dates(dated)), &parties, is_own);
    }

    fn report_unlisted(&self, kind: EntryKind, dated: bool, rows: &[Unlisted]) {
        let of_row = |row: &Unlisted| {
            party(
                kind,
                row.full_name.clone(),
                row.date_of_birth.filter(|_| dated),
            )
        };
        let parties: Vec<Party> = rows.iter().map(of_row).collect();
        self.report(&format!("{kind}, {}", dates(dated)), &parties, |_, _| true);
    }

    /// The time is that of one thread by the wall clock, so the CPU time is no greater.
    fn report(&self, label: &str, parties: &[Party], counts: impl Fn(usize, &Match) -> bool) {
        let started = Instant::now();
        let mut counted = 0;
        for (at, party) in parties.iter().enumerate() {
            let query = Query::new(party, self.sensitivity);
            let matches: Vec<Match> = self
                .lists
                .iter()
                .flat_map(|list| list.find(&query))
                .collect();
            counted += usize::from(matches.iter().any(|found| counts(at, found)));
        }
        let total = parties.len();
        let each = started.elapsed().as_secs_f64() * 1000.0 / total as f64;
        let percent = 100.0 * counted as f64 / total as f64;
        println!("  {label:<42} {counted} of {total} ({percent:.2}%), {each:.2} ms a name");
    }
}

fn dates(dated: bool) -> &'static str {
    if dated {
        "with birth date"
    } else {
        "without birth date"
    }
}

fn as_spoken(entry: &Entry) -> String {
    let listed = &entry.names[0].text;
    match listed
        .split_once(", ")
        .filter(|_| entry.kind == EntryKind::Person)
    {
        Some((surname, given)) => format!("{given} {surname}"),
        None => listed.clone(),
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
