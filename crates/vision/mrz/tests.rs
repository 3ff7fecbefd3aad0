use chrono::NaiveDate;
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use super::*;

fn holder<'a>(
    code: &'a str,
    surname: &'a str,
    given_names: &'a str,
    number: &'a str,
) -> Holder<'a> {
    Holder {
        code,
        state: "UTO",
        surname,
        given_names,
        number,
        birth: NaiveDate::from_ymd_opt(1974, 8, 12).unwrap(),
        expiry: NaiveDate::from_ymd_opt(2012, 4, 15).unwrap(),
    }
}

fn passport(number: &str) -> Vec<String> {
    compose(Layout::Td3, &holder("P", "Eriksson", "Anna Maria", number))
}

#[test]
fn the_standards_own_example_is_valid() {
    let zone = parse(&[
        "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<",
        "L898902C36UTO7408122F1204159ZE184226B<<<<<10",
    ])
    .unwrap();
    assert!(zone.is_valid() && zone.digits.len() == 5);
    assert_eq!(
        [zone.surname, zone.given_names, zone.number, zone.birth],
        ["ERIKSSON", "ANNA MARIA", "L898902C3", "740812"]
    );
    assert_eq!((zone.name_doubt, zone.name_correction), (None, None));
}

#[test]
fn a_zero_in_the_name_is_corrected_and_shown() {
    let mut lines = passport("L898902C3");
    lines[0] = lines[0].replace("ERIKSSON", "ERIKSS0N");
    let zone = parse(&lines).unwrap();
    assert_eq!(zone.surname, "ERIKSSON");
    assert!(
        zone.name_correction
            .unwrap()
            .starts_with("ERIKSS0N ANNA MARIA was corrected to ERIKSSON")
    );
}

#[test]
fn fillers_read_as_letters_mark_the_name_though_every_digit_passes() {
    let mut lines = passport("L898902C3");
    lines[0] = lines[0].replace("MARIA<<<<<<<<", "MARIA<<<KKK<<");
    let zone = parse(&lines).unwrap();
    assert!(zone.is_valid() && zone.name_doubt.is_some());
    assert_eq!(zone.given_names, "ANNA MARIA");
}

#[test]
fn a_long_number_goes_on_in_the_optional_field() {
    let lines = compose(Layout::Td1, &holder("ID", "Eriksson", "Anna", "1234567890"));
    assert_eq!(lines[0], "IDUTO123456789<07<<<<<<<<<<<<<");
    let zone = parse(&lines).unwrap();
    assert!(zone.is_valid());
    assert_eq!(zone.number, "1234567890");
}

#[test]
fn a_number_that_fails_stays_as_read_and_its_look_alike_is_offered() {
    let mut lines = passport("A08O26475");
    assert!(lines[1].starts_with("A08O264752"));
    lines[1] = lines[1].replace("A08O", "A080");
    let zone = parse(&lines).unwrap();
    assert!(!zone.passed(Subject::Number));
    assert_eq!(zone.number, "A08026475");
    assert!(zone.number_offers.contains(&"A08O26475".into()));
}

#[test]
fn a_zone_in_which_every_digit_fails_is_unreadable() {
    let refusal = parse(&[
        "P<UTOERIKSSON<<ANNA<MARIA<<<<<<<<<<<<<<<<<<<",
        "L898902C30UTO7408120F1204150ZE184226B<<<<<33",
    ]);
    assert_eq!(
        refusal.unwrap_err().to_string(),
        "Unreadable, please retake"
    );
}

#[test]
fn one_name_is_a_whole_name() {
    let zone = parse(&compose(
        Layout::Td3,
        &holder("P", "Sukarno", "", "X1234567"),
    ))
    .unwrap();
    assert_eq!(
        (
            zone.surname.as_str(),
            zone.given_names.as_str(),
            zone.name_doubt
        ),
        ("SUKARNO", "", None)
    );
}

#[test]
fn any_zone_reads_back_and_any_changed_date_digit_is_caught() {
    let mut rng = StdRng::seed_from_u64(9303);
    let kinds = [
        (Layout::Td1, "ID", 14),
        (Layout::Td2, "I", 12),
        (Layout::Td3, "P", 9),
        (Layout::MrvA, "V", 9),
        (Layout::MrvB, "VC", 9),
    ];
    for _ in 0..500 {
        let (layout, code, longest) = *kinds.choose(&mut rng).unwrap();
        let length = rng.random_range(5..=longest);
        let number: String = (0..length)
            .map(|_| {
                char::from_digit(rng.random_range(0..36), 36)
                    .unwrap()
                    .to_ascii_uppercase()
            })
            .collect();
        let lines = compose(layout, &holder(code, "O'Brien-Núñez", "Zoë", &number));
        let zone = parse(&lines).unwrap();
        assert!(zone.is_valid(), "{lines:?}");
        assert_eq!(
            (zone.layout, &zone.number, zone.surname.as_str()),
            (layout, &number, "OBRIEN NUNEZ")
        );

        let mut text = zone.text.into_bytes();
        let at = rng.random_range(layout.spans().birth);
        text[at] = b'0' + (text[at] - b'0' + rng.random_range(1..10)) % 10;
        let lines: Vec<_> = text
            .chunks(layout.width())
            .map(String::from_utf8_lossy)
            .collect();
        assert!(!parse(&lines).unwrap().passed(Subject::Birth));
    }
}

#[test]
fn no_text_makes_the_parser_panic() {
    let mut rng = StdRng::seed_from_u64(1);
    let signs: Vec<char> = "<<<<0000AV1 é漢\0".chars().collect();
    let mut read = 0;
    for _ in 0..3000 {
        let (count, width) = *[(3, 30), (2, 36), (2, 44), (1, 44), (0, 0)]
            .choose(&mut rng)
            .unwrap();
        let signs = &signs[..rng.random_range(8..=signs.len())];
        let lines: Vec<String> = (0..count)
            .map(|_| {
                (0..width)
                    .map(|_| *signs.choose(&mut rng).unwrap())
                    .collect()
            })
            .collect();
        read += usize::from(parse(&lines).is_ok());
    }
    assert!((1..3000).contains(&read));
}
