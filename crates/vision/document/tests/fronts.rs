//! Fronts without an MRZ, in the ways that issuers lay them out. The holders are fictional.

use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::*;

const MAIN: [FieldName; 5] = [LastName, FirstName, IdNumber, DateOfBirth, ExpirationDate];

/// With a portrait, left of all the print.
fn front(layout: &str) -> Page {
    let face = Strip {
        centre: Point::new(-100.0, 200.0),
        ..Strip::whole((120, 150))
    };
    Page {
        face: Some(face),
        ..page(layout)
    }
}

/// A marked value ends in a question mark.
fn main_fields(reading: &Reading) -> String {
    let shown = |name| {
        let is_marked = reading
            .fields
            .get(&name)
            .is_some_and(|field| field.doubt.is_some());
        format!(
            "{}{}",
            reading.text(name).unwrap_or("-"),
            if is_marked { "?" } else { "" }
        )
    };
    MAIN.map(shown).join(" | ")
}

const LAYOUTS: [(&str, &str); 12] = [
    (
        "FÜHRERSCHEIN\n1. Mag.LINDNER\n2. PAULA\n3. 30.11.1979 GRAZ\n4a.02.05.2016     4b 01.05.2031\n5. 48291736",
        "LINDNER | PAULA | 48291736 | 1979-11-30 | 2031-05-01",
    ),
    (
        "PATENTE DI GUIDA\n1. FERRARO\n2. LUCA\n3. 03/07/81 ROMA\n4a. 11/02/2018\n4b. 03/07/2028\n5. U1A482913X",
        "FERRARO | LUCA | U1A482913X | 1981-07-03 | 2028-07-03",
    ),
    (
        "Oregon DRIVER LICENSE\n4d DLN: 4829173\n3 DOB: 08/04/1975\n4b EXP: 08/05/2027\n1 SANDERS\n2 GEORGIA",
        "SANDERS | GEORGIA | 4829173 | 1975-08-04 | 2027-08-05",
    ),
    (
        "PRIMER APELLIDO\nNAVARRO\nSEGUNDO APELLIDO\nSOLER\nNOMBRE\nPABLO\nFECHA DE NACIMIENTO\n14 091972\nVÁLIDO HASTA\n05062029\nDNI 51728394T",
        "NAVARRO SOLER | PABLO | 51728394T | 1972-09-14 | 2029-06-05",
    ),
    (
        "Last Name, First Name, Middle Name\nDELA CRUZ, JUAN PEDRO\nCard Number      Licence No.\n2048291736       N03-12-482913",
        "DELA CRUZ | JUAN | N03-12-482913 | - | -",
    ),
    (
        "[a] Name/Surname\n[b] Geburtsname/Name at birth\n[a] BRANDT\n[b] KELLER\nPrénoms / Given names\nUta, Marie",
        "BRANDT | UTA | - | - | -",
    ),
    (
        "Surname and given names\nMAG. DR.\nLINDNER\nPAULA\nDocument number\n267503",
        "LINDNER | PAULA | 267503? | - | -",
    ),
    // No label was read.
    (
        "IDENTITY CARD                                     T48291736\n\nYILMAZ\n\nDENIZ\n\n22.05.1975                938568\n\n20.07.2031",
        "YILMAZ? | DENIZ? | T48291736 | 1975-05-22 | 2031-07-20",
    ),
    (
        "VOTER'S CARD\nVIN: 90F5 B1A2 7729\n\nOKAFOR, CHINEDU PAUL\nDATE OF BIRTH\n17-05-1985",
        "OKAFOR? | CHINEDU? | 90F5B1A27729 | 1985-05-17 | -",
    ),
    // A title that the vocabulary lacks.
    (
        "Surname: Abog. QUISPE\nGiven names: ROSA",
        "QUISPE? | ROSA | - | - | -",
    ),
    (
        "Surname: ST. CLAIR\nGiven names: ROSA",
        "ST. CLAIR | ROSA | - | - | -",
    ),
    // Cyrillic, as the recogniser reads it.
    (
        "REPUBLIC OF SERBIA\nSurname\nMAPKOB\nDate of birth: 01.02.2031\nValid until: 01.02.1990",
        "MAPKOB? | - | - | 2031-02-01? | 1990-02-01?",
    ),
];

#[test]
fn each_layout_gives_its_fields_and_marks_what_is_uncertain() {
    let read = LAYOUTS.map(|(layout, _)| main_fields(&read(&front(layout))));
    assert_eq!(read, LAYOUTS.map(|(_, fields)| fields));
}

#[test]
fn the_values_of_a_line_are_offered_whole_and_without_their_labels() {
    let card = front("1. LINDNER\n2. PAULA\n3. 30.11.1979 GRAZ\n4c. Road Traffic Authority");
    let values = Vec::from_iter(card.values_within_texts().map(|(text, _)| text));
    assert_eq!(
        values,
        [
            "LINDNER",
            "PAULA",
            "30.11.1979",
            "GRAZ",
            "Road Traffic Authority"
        ]
    );
}

#[test]
fn a_blank_form_yields_nothing() {
    let form = "Identity card\nNAZWISKO/SURNAME\n\nIMIONA/GIVEN NAMES\n\nDATE OF BIRTH\n\nDOCUMENT NUMBER\n\nEXPIRY DATE";
    assert_eq!(main_fields(&read(&front(form))), "- | - | - | - | -");
}

#[test]
fn a_value_that_starts_late_in_its_line_has_lost_a_letter() {
    let mut card = front("Surname\nLLINGTON");
    assert_eq!(read(&card).fields[&LastName].doubt, None);
    let line = &mut card.lines[1];
    line.offsets
        .iter_mut()
        .for_each(|offset| *offset = 0.25 + 0.75 * *offset);
    assert!(read(&card).fields[&LastName].doubt.is_some());
}

#[test]
fn an_operator_can_add_change_and_remove_labels() {
    let card = page("Jina la ukoo: MWANGI\nSerial number: 48291736\nExpires: 12.05.2030");
    let today = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();
    let mut vocabulary = Vocabulary::default();
    let fields =
        |vocabulary: &Vocabulary| main_fields(&interpret_with(vocabulary, &[&card], today));
    assert_eq!(fields(&vocabulary), "- | - | - | - | 2030-05-12");
    for (meaning, text) in [
        ("lastName", "jina la ukoo|"),
        ("IDNUMBER", "Serial number"),
        ("ignore", "expires|expiry"),
    ] {
        vocabulary.add(meaning, "", text).unwrap();
    }
    assert_eq!(fields(&vocabulary), "MWANGI | - | 48291736 | - | -");
    assert_eq!(
        vocabulary.add("ignore", "", "expires"),
        Err(UnusableWords::UnknownPhrase("expires".into()))
    );
    assert_eq!(
        vocabulary.add("surname", "", "jina"),
        Err(UnusableWords::UnknownMeaning("surname".into()))
    );
    assert_eq!(
        vocabulary.add("lastName", "", "Фамилия"),
        Err(UnusableWords::NoLatinLetters("Фамилия".into()))
    );
}

#[test]
fn garbled_print_never_panics_and_every_date_is_a_date() {
    const SLIPS: [char; 12] = [' ', '\n', '.', ',', '/', ']', '0', '4', 'b', 'É', 'ß', '½'];
    let mut rng = StdRng::seed_from_u64(20);
    for (layout, _) in LAYOUTS.iter().cycle().take(240) {
        let garble = |sign| match rng.random_range(0..12) {
            0 => None,
            1 => Some(SLIPS[rng.random_range(0..SLIPS.len())]),
            _ => Some(sign),
        };
        let garbled: String = layout.chars().filter_map(garble).collect();
        let reading = read(&front(&garbled));
        for name in [DateOfBirth, ExpirationDate] {
            assert_eq!(
                reading.text(name).is_some(),
                reading.date(name).is_some(),
                "{garbled}"
            );
        }
    }
}
