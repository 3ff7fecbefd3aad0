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
fn the_older_french_card_has_fields_of_its_own() {
    let lines = [
        "IDFRADELACROIX<<<<<<<<<<<<<<<<751023",
        "1706751234583INES<<ODILE<<<8407236F5",
    ];
    let zone = parse(&lines).unwrap();
    assert!(zone.is_valid() && zone.digits.len() == 3 && zone.name_doubt.is_none());
    assert_eq!(
        [
            zone.surname,
            zone.given_names,
            zone.number,
            zone.birth,
            zone.expiry
        ],
        ["DELACROIX", "INES ODILE", "170675123458", "840723", ""]
    );
    let renamed = parse(&[lines[0], &lines[1].replace("INES", "ANNE")]).unwrap();
    assert!(!renamed.passed(Subject::Whole));
}

#[test]
fn a_date_that_is_left_out_has_no_check_digit() {
    let zone = parse(&[
        "IDUTOX481516279<<<<<<<<<<<<<<<",
        "8407236F<<<<<<<UTO<<<<<<<<<<<2",
        "DELACROIX<<INES<<<<<<<<<<<<<<<",
    ])
    .unwrap();
    assert!(zone.is_valid() && !zone.passed(Subject::Expiry));
}

/// The number that a passport gives when every O of it is seen as 0, and one character is `misread`.
fn repaired_number(number: &str, misread: Option<(usize, u8)>) -> (String, bool) {
    let format = Format::Standard(Layout::Td3);
    let mut text = passport(number).concat().into_bytes();
    let start = format.spans().number.start;
    text[start..][..9].copy_from_slice(number.replace('O', "0").as_bytes());
    if let Some((at, sign)) = misread {
        text[start + at] = sign;
    }
    let slot = |(sign, class)| decode::Slot {
        sign,
        seen: decode::SIGNS.map(|known| f32::from(known == sign)),
        class,
        offset: 0.0,
    };
    let mut slots: Vec<_> = text.into_iter().zip(format.classes()).map(slot).collect();
    repair::repair(format, &mut slots);
    let text: String = slots.iter().map(|slot| char::from(slot.sign)).collect();
    let zone = parse_as(format, &text).unwrap();
    (zone.number.clone(), zone.is_valid())
}

#[test]
fn the_check_digit_chooses_o_where_exactly_one_reading_passes() {
    for number in [
        "A07O31594",
        "AO7031594",
        "O17231594",
        "AOO731594",
        "A07031594",
    ] {
        assert_eq!(repaired_number(number, None), (number.into(), true));
    }
    // The two places have one weight, so either could be the O.
    assert_eq!(
        repaired_number("AO7201594", None),
        ("A07201594".into(), false)
    );
}

#[test]
fn no_o_excuses_a_wrong_check_digit_or_a_misread_number_of_digits_alone() {
    for digit in b'0'..=b'9' {
        assert_eq!(
            repaired_number("A07031594", Some((9, digit))).0,
            "A07031594"
        );
        assert!(
            !repaired_number("507031594", Some((5, digit)))
                .0
                .contains('O')
        );
    }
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
