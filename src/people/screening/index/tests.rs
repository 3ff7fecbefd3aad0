//! Every name here is made up.

use chrono::NaiveDate;
use rand::{
    RngExt, SeedableRng,
    rngs::StdRng,
    seq::{IndexedRandom, SliceRandom},
};

use super::{Index, Query};
use crate::people::identities::{IdentityDocument, Subject};
use crate::people::screening::{
    Birth, BirthEvidence, Entry, EntryKind, ListedName, Listing, Match, NameQuality, Particulars,
    Party, Sensitivity,
    names::{Kind, compare, compare_as},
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

/// The score of the one entry, which has the number 1027700000011 and is Russian, and whether it is conclusive.
fn with_particulars(
    kind: EntryKind,
    listed: &str,
    [name, number, country]: [&str; 3],
) -> Option<(f64, bool)> {
    let particulars = Particulars {
        numbers: vec!["OGRN 1027700000011".into()],
        nationalities: vec!["RU".into()],
        ..Particulars::default()
    };
    let entry = Entry {
        kind,
        ..person(listed)
    };
    let party = Party {
        subject: Subject {
            name: name.into(),
            date_of_birth: None,
        },
        kind,
        document: IdentityDocument {
            numbers: vec![number.into()],
            nationality: Some(country.into()),
        },
    };
    let found =
        Index::of([Listing { entry, particulars }]).find(&Query::new(&party, Sensitivity::Normal));
    found.first().map(|found| (found.score, found.conclusive))
}

#[test]
fn a_registration_number_decides_for_an_organisation() {
    let screen = |name, number| {
        with_particulars(
            EntryKind::Organisation,
            "OOO Zarubkin Trade",
            [name, number, ""],
        )
    };
    assert_eq!(screen("Zarubkin Trading LLC", ""), Some((98.5, false)));
    assert_eq!(
        screen("Zarubkin Trading LLC", "102-77-000-000-11"),
        Some((100.0, true))
    );
    assert_eq!(
        screen("Brandvold Shipping", "1027700000011"),
        Some((90.0, false))
    );
    assert_eq!(screen("Zarubkin Trading LLC", "1027700000099"), None);
    assert!(
        screen("Zarubkin Trading LLC", "7701234567").is_some(),
        "a tax number is of another register"
    );
}

#[test]
fn a_nationality_tips_a_persons_match_and_another_number_does_not() {
    let screen = |name, country| {
        with_particulars(
            EntryKind::Person,
            "John Smith",
            [name, "1027700000099", country],
        )
    };
    let [unknown, same, other] =
        ["Utopia", "Russian Federation", "Jamaica"].map(|country| screen("John Smitk", country));
    assert_eq!(same.unwrap().0, unknown.unwrap().0 + 3.0);
    assert_eq!(other.unwrap().0, unknown.unwrap().0 - 5.0);
    assert!(screen("John Smith", "Jamaica").is_some());
}

#[test]
fn an_organisation_finds_only_organisations() {
    let find = |name: &str| {
        let party = Party {
            kind: EntryKind::Organisation,
            ..Subject {
                name: name.into(),
                date_of_birth: None,
            }
            .into()
        };
        small_list()
            .find(&Query::new(&party, Sensitivity::Wide))
            .len()
    };
    assert_eq!(
        ["Orsolya Brandvolt Ltd", "Marit Kolvik", "John Smith"].map(find),
        [1, 0, 0]
    );
}

#[test]
fn a_common_word_is_found_as_a_rare_one_is() {
    let mut random = StdRng::seed_from_u64(5);
    let mut crowd = |given| {
        Vec::from_iter((0..40).map(|_| person(&format!("{given} {}ov", word(&mut random)))))
    };
    let index = Index::new(
        [
            crowd("Tamir"),
            crowd("Tamer"),
            crowd("Tumoor"),
            crowd("Demara"),
        ]
        .concat(),
    );
    for entry in index.entries() {
        let typed = entry.id.replace("Tam", "Tem");
        assert!(
            search(&index, &typed, None)
                .iter()
                .any(|found| found.entry.id == entry.id),
            "{typed}"
        );
    }
}

#[test]
fn two_slips_in_one_word_are_found_by_the_birth_date() {
    let index = Index::new(vec![born(
        person("Ansel Quillfeather"),
        "1961-03-09",
        "1961-03-09",
        false,
    )]);
    assert_eq!(
        search(&index, "Ansel Quirlfeamher", Some("1961-03-09")).len(),
        1
    );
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
    // In a name as short as Li Wu, a slip makes another name.
    let is_long =
        |name: &String| name.split(' ').count() > 2 || name.split(' ').all(|word| word.len() > 3);
    (0..150).map(&mut name).filter(is_long).collect()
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
        let as_organisations = |a, b| compare_as(Kind::Organisation, a, b).score;
        assert_eq!(
            as_organisations(&a, &b),
            as_organisations(&b, &a),
            "{a:?} / {b:?}"
        );
    }
}
