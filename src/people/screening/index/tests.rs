//! Every name here is made up.

use chrono::NaiveDate;
use rand::{
    RngExt, SeedableRng,
    rngs::StdRng,
    seq::{IndexedRandom, SliceRandom},
};

use super::Index;
use crate::people::identities::Subject;
use crate::people::screening::{
    Birth, BirthEvidence, Entry, EntryKind, ListedName, Match, NameQuality, names::compare,
};

fn day(text: &str) -> NaiveDate {
    text.parse().unwrap()
}

fn person(name: &str) -> Entry {
    Entry {
        id: name.to_owned(),
        kind: EntryKind::Person,
        names: vec![ListedName {
            text: name.to_owned(),
            quality: NameQuality::Primary,
        }],
        births: Vec::new(),
        programs: Vec::new(),
        remarks: None,
    }
}

fn born(mut entry: Entry, from: &str, to: &str, approximate: bool) -> Entry {
    entry.births.push(Birth {
        from: day(from),
        to: day(to),
        approximate,
    });
    entry
}

fn small_list() -> Index {
    let mut ramiro = born(
        person("VALDECUNA ORTIGAL, Ramiro"),
        "1961-03-09",
        "1961-03-09",
        false,
    );
    for (text, quality) in [
        ("VALDECUNA, Ramiro Jose", NameQuality::Alias),
        ("Tito Brazalete", NameQuality::WeakAlias),
        ("Osmundo Carrizal (Osmundo Pellejero)", NameQuality::Alias),
    ] {
        ramiro.names.push(ListedName {
            text: text.to_owned(),
            quality,
        });
    }
    Index::new(vec![
        ramiro,
        born(
            person("QUILLFEATHER, Ansel"),
            "1970-01-01",
            "1970-12-31",
            true,
        ),
        born(person("SMITH, John"), "1980-01-01", "1980-12-31", false),
        Entry {
            kind: EntryKind::Organisation,
            ..person("Orsolya Brandvold")
        },
        Entry {
            kind: EntryKind::Vessel,
            ..person("Marit Kolvik")
        },
    ])
}

fn search(index: &Index, name: &str, date: Option<&str>) -> Vec<Match> {
    index.search(&Subject {
        name: name.to_owned(),
        date_of_birth: date.map(day),
    })
}

fn only(name: &str, date: Option<&str>) -> Match {
    let mut matches = search(&small_list(), name, date);
    assert_eq!(matches.len(), 1, "{name} {date:?}: {matches:?}");
    matches.remove(0)
}

#[test]
fn only_a_firm_name_with_the_full_birth_date_is_conclusive() {
    assert!(only("Ramiro Valdecuna Ortigal", Some("1961-03-09")).conclusive);
    assert!(only("Ramiro Valdecuna", Some("1961-03-09")).conclusive);
    assert!(!only("Ramiro Valdecuna Ortigal", None).conclusive);
    assert!(!only("Ramira Valdecuna Ortigal", Some("1961-03-09")).conclusive);
    assert!(!only("R. Valdecuna Ortigal", Some("1961-03-09")).conclusive);
    assert!(!only("John Smith", Some("1980-05-05")).conclusive);
}

#[test]
fn a_weak_alias_is_reviewed_and_never_conclusive() {
    for date in [None, Some("1961-03-09"), Some("1999-12-12")] {
        let found = only("Brazalete Tito", date);
        assert_eq!(found.matched_name.quality, NameQuality::WeakAlias);
        assert!(!found.conclusive);
        assert!(
            found
                .explanation
                .iter()
                .any(|sentence| sentence.contains("weak alias"))
        );
    }
}

#[test]
fn birth_dates_are_read_as_loosely_as_they_are_listed() {
    use BirthEvidence::{Close, Different, Same};
    for (name, date, expected) in [
        ("Ramiro Valdecuna Ortigal", "1961-03-09", Same),
        ("Ramiro Valdecuna Ortigal", "1961-09-03", Close),
        ("Ramiro Valdecuna Ortigal", "1962-03-09", Close),
        ("Ramiro Valdecuna Ortigal", "1961-07-21", Different),
        ("Ansel Quillfeather", "1972-06-01", Close),
        ("Ansel Quillfeather", "1976-06-01", Different),
        ("John Smith", "1980-12-31", Close),
        ("John Smith", "1981-01-01", Different),
    ] {
        assert_eq!(only(name, Some(date)).birth, expected, "{name} {date}");
    }
}

#[test]
fn a_birth_date_tips_a_doubtful_name_and_makes_no_match_alone() {
    let index = small_list();
    let found = |name, date| !search(&index, name, date).is_empty();
    assert!(found("John Smitk", None));
    assert!(!found("John Smitk", Some("1955-05-05")));
    assert!(!found("Ramiro Valdecuna Lopez", None));
    assert!(found("Ramiro Valdecuna Lopez", Some("1961-03-09")));
    for name in ["Ramiro Lindqvist", "Valdecuna", "Petra Lindqvist", ""] {
        assert!(!found(name, Some("1961-03-09")), "{name}");
    }
}

#[test]
fn a_person_never_matches_a_company_or_a_ship() {
    let index = small_list();
    assert_eq!(index.entries().len(), 5);
    assert_eq!(search(&index, "Orsolya Brandvold", None), []);
    assert_eq!(search(&index, "Marit Kolvik", None), []);
    assert_eq!(search(&Index::new(Vec::new()), "Marit Kolvik", None), []);
}

#[test]
fn a_name_in_brackets_is_a_name_too() {
    assert_eq!(only("Osmundo Pellejero", None).score, 100.0);
}

#[test]
fn the_closest_entry_comes_first() {
    let names = [
        "Ansel Teodor Quillfeather",
        "Ansel Quillfeather",
        "Anzel Quilfeathers",
    ];
    let index = Index::new(names.map(person).into());
    let matches = search(&index, "Ansel Quillfeather", None);
    let ids: Vec<&str> = matches
        .iter()
        .map(|found| found.entry.id.as_str())
        .collect();
    assert_eq!(ids, [names[1], names[0], names[2]]);
}

#[test]
fn a_crowd_of_namesakes_hides_no_exact_name() {
    let mut random = StdRng::seed_from_u64(1);
    let mut entries: Vec<Entry> = (0..600)
        .map(|_| person(&format!("John {} Smith", word(&mut random))))
        .collect();
    entries.push(person("John Smith"));
    let matches = search(&Index::new(entries), "John Smith", None);
    assert_eq!(matches[0].entry.id, "John Smith");
    assert!(matches.len() <= 400);
}

#[test]
fn huge_names_are_cut_short_and_still_screened() {
    let index = small_list();
    assert_eq!(search(&index, &"a".repeat(1_000_000), None), []);
    assert_eq!(search(&index, &"邓 al, ".repeat(100_000), None), []);
    let padded = format!("Ansel Quillfeather {}", "Mr ".repeat(100_000));
    assert_eq!(search(&index, &padded, None).len(), 1);
}

fn word(random: &mut StdRng) -> String {
    let starts = [
        "b", "ch", "d", "f", "g", "h", "j", "k", "kh", "l", "m", "n", "r", "s", "t", "v", "y", "z",
    ];
    let ends = ["a", "e", "i", "o", "u", "ou", "an", "ir", "el", "ash"];
    let syllables = random.random_range(1..=3);
    let mut syllable = |_| {
        [
            *starts.choose(random).unwrap(),
            *ends.choose(random).unwrap(),
        ]
        .concat()
    };
    (0..syllables).map(&mut syllable).collect()
}

fn made_up_names(random: &mut StdRng) -> Vec<String> {
    let mut name = |_| {
        let count = random.random_range(2..=4);
        (0..count)
            .map(|_| word(random))
            .collect::<Vec<_>>()
            .join(" ")
    };
    (0..150).map(&mut name).collect()
}

/// Any edit at any place, spaces included.
fn with_slip(name: &str, random: &mut StdRng) -> String {
    let mut letters: Vec<char> = name.chars().collect();
    let at = random.random_range(0..letters.len() - 1);
    match random.random_range(0..4) {
        0 => drop(letters.remove(at)),
        1 => letters.insert(at, random.random_range('a'..='z')),
        2 => letters[at] = random.random_range('a'..='z'),
        _ => letters.swap(at, at + 1),
    }
    letters.into_iter().collect()
}

fn shuffled(name: &str, random: &mut StdRng) -> String {
    let mut words: Vec<&str> = name.split(' ').collect();
    words.shuffle(random);
    words.join(" ")
}

#[test]
fn any_slip_and_any_order_is_caught() {
    let mut random = StdRng::seed_from_u64(2);
    let names = made_up_names(&mut random);
    let index = Index::new(names.iter().map(|name| person(name)).collect());
    for name in names.iter().cycle().take(900) {
        for typed in [with_slip(name, &mut random), shuffled(name, &mut random)] {
            let caught = search(&index, &typed, None)
                .iter()
                .any(|found| found.entry.id == *name);
            assert!(caught, "{typed} / {name}: {:?}", compare(&typed, name));
        }
    }
}

#[test]
fn the_index_finds_what_a_scan_would() {
    let mut random = StdRng::seed_from_u64(3);
    let names = &made_up_names(&mut random)[..60];
    let index = Index::new(names.iter().map(|name| person(name)).collect());
    for name in names {
        let typed = format!("{} {}", with_slip(name, &mut random), word(&mut random));
        let scanned = names
            .iter()
            .map(|name| (name.clone(), compare(&typed, name)));
        let mut scanned: Vec<_> = scanned
            .filter(|(_, result)| result.is_match)
            .map(|(name, result)| (name, result.score))
            .collect();
        let mut found: Vec<_> = search(&index, &typed, None)
            .into_iter()
            .map(|found| (found.entry.id, found.score))
            .collect();
        scanned.sort_by(|p, q| p.0.cmp(&q.0));
        found.sort_by(|p, q| p.0.cmp(&q.0));
        assert_eq!(found, scanned, "{typed}");
    }
}

#[test]
fn any_text_scores_in_range_and_the_same_both_ways() {
    let pieces = [
        " ", " ", " ", ",", "-", "'", "(", ";", "a", "y", "al", "bin", "Jr", "Mr", "abdul", "li",
        "han", "7", "ß", "İ", "ь", "щ", "ال", "عبد", "ء", "邓", "이", "ー", "ﷺ", "\u{301}",
        "\u{200d}", "\0", "🙂",
    ];
    let mut random = StdRng::seed_from_u64(4);
    let mut text = || -> String {
        let count = random.random_range(0..14);
        (0..count)
            .map(|_| *pieces.choose(&mut random).unwrap())
            .collect()
    };
    for _ in 0..1500 {
        let (a, b) = (text(), text());
        let (there, back) = (compare(&a, &b), compare(&b, &a));
        assert_eq!(there.score, back.score, "{a:?} / {b:?}");
        assert!(
            (0.0..=100.0).contains(&there.score) && !there.explanation.is_empty(),
            "{a:?} / {b:?}"
        );
        assert!(search(&Index::new(vec![person(&a)]), &b, None).len() <= 1);
    }
}
