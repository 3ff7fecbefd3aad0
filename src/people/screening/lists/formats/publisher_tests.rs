//! The formats of the US screening list, the UK, the EU and OpenSanctions. Every entry here is made up.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::{
    ListFormat, ParsedList, parse,
    tests::{births, entries, file, names, refusal},
};
use crate::people::screening::{EntryKind::*, ListCategory, Listing, NameQuality::*};

const UK: &str = "Report Date: 13-Feb-2026
Last Updated,Unique ID,Name 6,Name 1,Name 2,Name type,Alias strength,Name non-latin script,Regime Name,Designation Type,D.O.B,Nationality(/ies),Passport number,Gender
,UTO1,PEN,,,Alias,Low quality a.k.a,,Utopia,Individual,dd/mm/1971,Russia,,Male
,UTO1,QUILL,Abram,Teodor,Primary Name,,Абрам Квилл,Utopia,Individual,09/05/1971,Russia,(1) 75 1234567 (2) K0099887,Male
,UTO2,NEW TIDE,,,Primary name,,,Utopia,Ship,,,,
,UTO1,QUILL,Bram,,Primary Name Variation,,,Utopia,Individual,dd/05/1972,North Korea,,Male
";
const CSL: &str = r#"_id,source,entity_number,type,programs,name,end_date,alt_names,dates_of_birth,nationalities,ids
1,SDN,1,Individual,ONE,"QUILL, Abram",,Bram Quill; and Abe Quill,1971-05-09; 1972,KP,"Passport, 836000111, KP; Gender, Male; Phone Number, 5550100123"
2,DPL,,,,Odile Brannoch,2999-01-01,,,,
3,EL,,,,Varnholt Technology Company,,,,,
4,DPL,,,,Ansel Served,2001-01-01,,,,
"#;
const EU_XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<export xmlns="http://eu.europa.ec/fpi/fsd/export" generationDate="2026-02-13T10:00:00.000+01:00">
<sanctionEntity logicalId="13" euReferenceNumber="EU.1.2">
<regulation programme="UTO"/><subjectType code="person" classificationCode="P"/>
<nameAlias wholeName="Pen" strong="false"/><nameAlias wholeName="Abram D&apos;Quill" strong="true"/>
<citizenship countryIso2Code="RU"/><citizenship countryIso2Code="00"/>
<birthdate birthdate="1971-05-09" year="1971" circa="false" calendarType="GREGORIAN"/>
<birthdate year="1973" circa="true" calendarType="GREGORIAN"/><birthdate year="1350" calendarType="ISLAMIC"/>
<identification number="K0099887 (issued 2019-01-01)"/><address city="Harbour"/>
</sanctionEntity>
<sanctionEntity logicalId="14"><subjectType code="enterprise"/><nameAlias wholeName="Tide &amp; Co"/></sanctionEntity>
</export>"#;
const EU_CSV: &str = "\u{FEFF}fileGenerationDate;Entity_LogicalId;Entity_EU_ReferenceNumber;Entity_SubjectType_ClassificationCode;Entity_Regulation_Programme;NameAlias_WholeName;NameAlias_Strong;BirthDate_BirthDate;BirthDate_Year;BirthDate_Circa;BirthDate_CalendarType;Citizenship_CountryIso2Code;Identification_Number
13/02/2026;13;EU.1.2;person;UTO;Pen;false;;;;;;
13/02/2026;13;EU.1.2;person;UTO;Abram D'Quill;true;;;;;;
13/02/2026;13;EU.1.2;person;UTO;;;1971-05-09;1971;NO;GREGORIAN;RU;
13/02/2026;13;EU.1.2;person;UTO;;;;1973;YES;GREGORIAN;00;K0099887 (issued 2019-01-01)
13/02/2026;13;EU.1.2;person;UTO;;;;1350;NO;ISLAMIC;;
13/02/2026;14;;enterprise;;Tide & Co;;;;;;;
";
const FTM: &str = r#"{"id":"doc","schema":"Passport","properties":{"holder":["a"],"number":["K0099887"]},"target":false}
{"id":"a","caption":"Abram Quill","schema":"Person","properties":{"name":["QUILL, Abram","Abram Quill"],"weakAlias":["Pen"],"birthDate":["1971-05"],"topics":["role.pep","sanction"],"gender":["male"]},"target":true}
{"id":"b","schema":"Person","properties":{"name":["Odile Brannoch"],"topics":["role.pep"],"nationality":["fr"]},"target":true}
{"id":"c","schema":"Company","properties":{"name":["Tide Ltd"],"topics":["sanction.linked"],"innCode":["7700000011"]},"target":true}
{"id":"d","schema":"Person","properties":{"name":["Marit Bystander"]},"target":false}
"#;
const SIMPLE: &str = r#""id","schema","name","aliases","birth_date","countries","identifiers","sanctions","dataset"
"a","Person","Abram Quill","Bram Quill;Pen","1971-05-09;1972","ru","K0099887","Programme","Utopian list"
"b","Person","Odile Brannoch","","","","","","Utopian Members of Parliament"
"c","Vessel","NEW TIDE","","","","","Programme","Utopian list"
"d","CryptoWallet","1AbCd","","","","","Programme","Utopian list"
"#;
const ALL: [&str; 6] = [UK, CSL, EU_XML, EU_CSV, FTM, SIMPLE];

fn read(text: &str) -> ParsedList {
    parse(&[file("list", text)]).unwrap().remove(0)
}

#[test]
fn the_uks_rows_join_into_entries_wherever_they_stand() {
    let list = read(UK);
    let [person, ship] = &list.entries[..] else {
        panic!("{list:?}")
    };
    assert_eq!(
        (&*person.id, ship.kind, list.format),
        ("uk-UTO1", Vessel, ListFormat::Uk)
    );
    let expected = [
        ("Abram Teodor QUILL", Primary),
        ("Абрам Квилл", Alias),
        ("Bram QUILL", Alias),
        ("PEN", WeakAlias),
    ];
    assert_eq!(names(person), expected);
    assert_eq!(
        births(person),
        [
            "1971-01-01 1971-12-31",
            "1971-05-09 1971-05-09",
            "1972-05-01 1972-05-31"
        ]
    );
    assert_eq!(list.particulars[0].numbers, ["75 1234567", "K0099887"]);
    assert_eq!(list.particulars[0].nationalities, ["RU", "KP"]);
}

#[test]
fn the_us_screening_list_gives_aliases_and_guesses_no_person_away() {
    let list = read(CSL);
    assert_eq!(
        names(&list.entries[0]),
        [
            ("QUILL, Abram", Primary),
            ("Bram Quill", Alias),
            ("Abe Quill", Alias)
        ]
    );
    assert_eq!(list.particulars[0].numbers, ["836000111"]);
    let kinds = list.entries.iter().zip(&list.particulars);
    let kinds = Vec::from_iter(kinds.map(|(entry, more)| (entry.kind, more.may_be_organisation)));
    assert_eq!(
        kinds,
        [(Person, false), (Person, true), (Organisation, false)],
        "the fourth order has ended"
    );
}

#[test]
fn the_eus_two_formats_give_the_same_list() {
    let list = read(EU_XML);
    assert_eq!(list, read(EU_CSV));
    assert_eq!(
        names(&list.entries[0]),
        [("Abram D'Quill", Primary), ("Pen", WeakAlias)]
    );
    assert_eq!(
        births(&list.entries[0]),
        ["1971-05-09 1971-05-09", "~1973-01-01 1973-12-31"]
    );
    assert_eq!(
        (
            &*list.particulars[0].numbers[0],
            list.particulars[0].nationalities.len()
        ),
        ("K0099887", 1)
    );
    assert_eq!(
        (&*list.entries[1].id, list.entries[1].kind),
        ("eu-14", Organisation)
    );
}

#[test]
fn opensanctions_targets_have_categories_of_their_own() {
    let categories = |list: &ParsedList| {
        Vec::from_iter(
            list.particulars
                .iter()
                .map(|more| more.category.unwrap_or_default()),
        )
    };
    let list = read(FTM);
    assert_eq!(
        categories(&list),
        [
            ListCategory::Sanctions,
            ListCategory::Pep,
            ListCategory::Other
        ]
    );
    assert_eq!(
        names(&list.entries[0]),
        [
            ("Abram Quill", Primary),
            ("QUILL, Abram", Alias),
            ("Pen", WeakAlias)
        ]
    );
    assert_eq!(list.particulars[0].numbers, ["K0099887"]);

    let simple = read(SIMPLE);
    assert_eq!(
        categories(&simple),
        [
            ListCategory::Sanctions,
            ListCategory::Pep,
            ListCategory::Sanctions
        ]
    );
    assert_eq!(
        (&simple.entries[0].id, simple.entries[2].kind),
        (&list.entries[0].id, Vessel)
    );
    assert_eq!(
        names(&simple.entries[0])[1..],
        [("Bram Quill", Alias), ("Pen", WeakAlias)]
    );
}

#[test]
fn a_number_is_found_in_the_words_around_it() {
    let found = |add: fn(&mut Listing, &str), text| {
        let mut listing = Listing::blank(String::new(), Person);
        add(&mut listing, text);
        listing.particulars.numbers.join("|")
    };
    for (text, numbers) in [
        (
            "diplomatic passport no. D00000898, issued on 2018-06-18",
            "D00000898",
        ),
        (
            "OB 0243318; TIN: 183111242572 (expires 2030-01-01)",
            "OB 0243318|183111242572",
        ),
        ("unknown; 123; 0000000", ""),
    ] {
        assert_eq!(found(Listing::add_numbers, text), numbers);
    }
    for (text, number) in [
        (
            "Passport RL 0123456 (Lebanon) issued 12 Mar 2010",
            "RL 0123456",
        ),
        ("C.U.R.P. QUAB710509HDFLBR01 (Mexico)", "QUAB710509HDFLBR01"),
        ("Executive Order 13662 Directive Determination", ""),
        ("Phone Number 5550100123", ""),
    ] {
        assert_eq!(found(Listing::add_labelled_number, text), number);
    }
}

#[test]
fn a_publishers_file_that_lacks_a_column_is_never_an_own_list() {
    for (text, heading) in [
        (UK, "Unique ID"),
        (CSL, "alt_names"),
        (EU_CSV, "NameAlias_WholeName"),
        (SIMPLE, "\"id\""),
    ] {
        let said = refusal(&[file("x", text.replacen(heading, "other", 1))]);
        assert!(
            said.contains("no header row has") && said.contains(heading.trim_matches('"')),
            "{said}"
        );
    }
    assert!(refusal(&[file("x", r#"[{"name": "Ann Roe"}]"#)]).contains("FollowTheMoney"));
    assert!(
        refusal(&[file("x", UK.replace("Ship", "Boat"))])
            .starts_with("x, line 5: The Designation Type “Boat”")
    );
    assert!(
        refusal(&[file("x", SIMPLE.replace("1971-05-09", "26062"))])
            .starts_with("x, line 2: The date “26062”")
    );
}

#[test]
fn the_uks_rows_without_their_header_are_refused() {
    let rows = UK.splitn(3, '\n').last().unwrap();
    assert!(refusal(&[file("x", rows)]).contains("format UK CSV"));
}

#[test]
fn a_number_that_a_spreadsheet_rewrote_is_restored_or_left_out() {
    for (cell, numbers) in [
        ("771234567890123.0", "771234567890123"),
        ("\"771,234,567\"", "771234567"),
        ("7.70708E+12", ""),
    ] {
        let list = read(&UK.replace("(1) 75 1234567 (2) K0099887", cell));
        assert_eq!(list.particulars[0].numbers.concat(), numbers);
    }
}

#[test]
fn every_format_may_be_packed_and_a_cut_archive_is_refused() {
    for text in ALL {
        let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(text.as_bytes()).unwrap();
        let packed = packer.finish().unwrap();
        assert_eq!(entries(&[file("list.csv.gz", &packed)]), read(text).entries);
        for end in [packed.len() / 2, packed.len() - 1] {
            assert!(
                refusal(&[file("list.gz", &packed[..end])]).contains("gzip"),
                "cut at {end}"
            );
        }
    }
}

#[test]
fn damage_gives_a_refusal_or_the_same_format() {
    let mut rng = StdRng::seed_from_u64(5);
    for text in ALL {
        let format = read(text).format;
        for _ in 0..150 {
            let mut bytes = text.as_bytes().to_vec();
            let at = rng.random_range(0..bytes.len());
            match rng.random_bool(0.3) {
                true => bytes.truncate(at),
                false => bytes[at] = b",\"<>&;{}\xE9 0"[rng.random_range(0..11)],
            }
            match parse(&[file("x", &bytes)]) {
                Ok(lists) => {
                    assert_eq!(
                        lists[0].format,
                        format,
                        "{}",
                        String::from_utf8_lossy(&bytes)
                    );
                    assert!(
                        lists[0]
                            .entries
                            .iter()
                            .all(|entry| entry.names[0].quality == Primary)
                    );
                }
                Err(error) => assert_eq!(error.status(), 400),
            }
        }
    }
}
