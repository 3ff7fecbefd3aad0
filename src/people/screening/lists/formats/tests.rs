use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::*;
use crate::people::screening::lists::changes::Comparison;
use crate::people::screening::{self, Entry, EntryKind, NameQuality::*};

const NULLS: &str = "-0- ,-0- ,-0- ,-0- ,-0- ,-0- ,-0- ";
const ALT: &str = "7,1,\"aka\",\"QUILL, Bram\",-0- \r\n9,2,\"fka\",\"OLD TIDE\",-0- \r\n\x1A";
const ADD: &str = "7,1,-0- ,\"Harbour\",\"Utopia\",-0- \r\n";
const COMMENTS: &str = "7,\"a.k.a. 'D'ARCY'.\"";
const UN: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<CONSOLIDATED_LIST><INDIVIDUALS>
<INDIVIDUAL><FIRST_NAME>INÉS</FIRST_NAME><SECOND_NAME>D&apos;ORO </SECOND_NAME>
<UN_LIST_TYPE>Utopia</UN_LIST_TYPE><REFERENCE_NUMBER>UTi.001 </REFERENCE_NUMBER>
<INDIVIDUAL_ALIAS><QUALITY/><ALIAS_NAME/></INDIVIDUAL_ALIAS>
<INDIVIDUAL_ALIAS><QUALITY>Good</QUALITY><ALIAS_NAME>Ina Oro (original script: Ина); I. Gold (formerly)</ALIAS_NAME></INDIVIDUAL_ALIAS>
<INDIVIDUAL_ALIAS><QUALITY>Low</QUALITY><ALIAS_NAME>Goldie</ALIAS_NAME></INDIVIDUAL_ALIAS>
<INDIVIDUAL_DATE_OF_BIRTH><TYPE_OF_DATE>APPROXIMATELY</TYPE_OF_DATE><YEAR>1971</YEAR></INDIVIDUAL_DATE_OF_BIRTH>
<INDIVIDUAL_DATE_OF_BIRTH><FROM_YEAR>1973</FROM_YEAR><TO_YEAR>1974</TO_YEAR></INDIVIDUAL_DATE_OF_BIRTH>
<INDIVIDUAL_DATE_OF_BIRTH><NOTE>Nov. 1975</NOTE></INDIVIDUAL_DATE_OF_BIRTH>
</INDIVIDUAL></INDIVIDUALS>
<ENTITIES><ENTITY><FIRST_NAME>TIDE &amp; CO</FIRST_NAME><REFERENCE_NUMBER>UTe.001</REFERENCE_NUMBER></ENTITY></ENTITIES>
</CONSOLIDATED_LIST>"#;

fn sdn() -> String {
    format!(
        "7,\"QUILL, Abram\",\"individual\",\"ONE] [TWO\",{NULLS},\"DOB 05 Jan 1952; alt. DOB circa 1953-1954; a.k.a. 'PEN';\"\r\n\
         9,\"NEW TIDE\",\"vessel\",\"ONE\",{NULLS},-0- \r\n"
    )
}

pub(super) fn file(name: &str, bytes: impl AsRef<[u8]>) -> ListFile {
    ListFile {
        name: name.into(),
        bytes: bytes.as_ref().into(),
    }
}

pub(super) fn entries(files: &[ListFile]) -> Vec<Entry> {
    parse(files).unwrap().remove(0).entries
}

pub(super) fn refusal(files: &[ListFile]) -> String {
    parse(files).unwrap_err().to_string()
}

pub(super) fn names(entry: &Entry) -> Vec<(&str, screening::NameQuality)> {
    entry
        .names
        .iter()
        .map(|name| (&*name.text, name.quality))
        .collect()
}

pub(super) fn births(entry: &Entry) -> Vec<String> {
    let shown = |birth: &screening::Birth| {
        format!(
            "{}{} {}",
            if birth.approximate { "~" } else { "" },
            birth.from,
            birth.to
        )
    };
    entry.births.iter().map(shown).collect()
}

#[test]
fn ofacs_files_make_one_list_in_any_order_under_any_names() {
    let mut files = [
        file("a", ALT),
        file("b", COMMENTS),
        file("c", sdn()),
        file("d", ADD),
    ];
    let read = entries(&files);
    assert_eq!(
        (&*read[0].id, read[1].kind),
        ("ofac-sdn-7", EntryKind::Vessel)
    );
    assert_eq!(read[0].programs, ["ONE", "TWO"]);
    let expected = [
        ("QUILL, Abram", Primary),
        ("QUILL, Bram", Alias),
        ("PEN", WeakAlias),
        ("D'ARCY", WeakAlias),
    ];
    assert_eq!(names(&read[0]), expected);
    assert_eq!(
        births(&read[0]),
        ["1952-01-05 1952-01-05", "~1953-01-01 1954-12-31"]
    );
    for _ in 0..3 {
        files.rotate_left(1);
        assert_eq!(entries(&files), read);
    }
    let headed = format!("ent_num,SDN_Name\r\n{}", sdn());
    assert_eq!(entries(&[file("sdn", headed)]).len(), 2);
}

#[test]
fn ofacs_files_are_refused_wherever_the_main_one_is_cut() {
    let whole = sdn();
    for end in 0..whole.trim_end().len() {
        let files = [file("sdn.csv", &whole[..end]), file("alt.csv", ALT)];
        assert!(refusal(&files).contains("sdn.csv"), "cut at {end}");
    }
    let first_row = whole.split_inclusive('\n').next().unwrap();
    let said = refusal(&[file("sdn.csv", first_row), file("alt.csv", ALT)]);
    assert!(
        said.starts_with("alt.csv, line 2: Entry 9 is not in sdn.csv"),
        "{said}"
    );
    assert!(refusal(&[file("x", ALT)]).contains("together with the SDN file"));
    assert!(refusal(&[file("x", &whole), file("y", &whole)]).contains("one edition"));
    assert!(refusal(&[file("x", format!("5,\"LOST\"\n{whole}"))]).starts_with("x, line 1"));
}

#[test]
fn no_row_of_data_is_taken_for_a_header() {
    let rows = ",U1,ROE,Ann,Primary Name,,09/05/1971\n,U1,POE,Ann,Alias,,09/05/1971\n";
    let unknown = format!("Updated,Key,Family,Given,Sort,Title,Day\n{rows}");
    assert!(refusal(&[file("other.csv", unknown)]).contains("No header row was found"));
}

#[test]
fn ofacs_non_sdn_files_are_another_list_by_their_names_or_their_programmes() {
    let non_sdn = sdn().replace("ONE", "NS-PLC");
    let read = |files: &[ListFile]| {
        let lists = parse(files).unwrap().into_iter();
        Vec::from_iter(lists.map(|list| (list.entries[0].id.clone(), list.entries[0].names.len())))
    };
    let (sdn_entry, non_sdn_entry) = ("ofac-sdn-7".to_owned(), "ofac-non-sdn-7".to_owned());
    assert_eq!(
        read(&[file("sdn.csv", &non_sdn), file("alt.csv", ALT)]),
        [(non_sdn_entry.clone(), 3)]
    );
    let both = [
        file("sdn.csv", sdn()),
        file("CONS_PRIM.CSV", sdn()),
        file("CONS_ALT.CSV", ALT),
    ];
    assert_eq!(read(&both), [(sdn_entry, 2), (non_sdn_entry, 3)]);
    assert!(refusal(&[file("sdn.csv", sdn()), file("cons_alt.csv", ALT)]).contains("CONS_PRIM"));
    let misnamed: String = (1..=50)
        .map(|n| format!("{n},QUILL {n},-0- ,ONE,{NULLS},-0- \n"))
        .collect();
    assert!(refusal(&[file("cons_prim.csv", misnamed)]).contains("programs of the SDN list"));
    let on_both = sdn().replace("TWO", "NS-PLC");
    assert_eq!(entries(&[file("sdn.csv", on_both)]).len(), 2);
}

#[test]
fn a_first_row_with_a_damaged_number_is_not_skipped_as_a_title() {
    for number in ["", "n/a", "７"] {
        let said = refusal(&[file("x", sdn().replacen('7', number, 1))]);
        assert!(
            said.starts_with("x, line 1: ") && said.ends_with("is not an entry number."),
            "{said}"
        );
    }
}

#[test]
fn numbers_that_a_spreadsheet_rewrote_are_named() {
    for number in ["7.0", "7.00E+00", "\"7,000\"", "7\u{A0}000"] {
        let alt = format!("{number},{number},aka,\"QUILL, Bram\",-0- \r\n");
        let said = refusal(&[file("sdn.csv", sdn()), file("alt.csv", alt)]);
        assert!(said.ends_with("is not an entry number."), "{said}");
    }
}

#[test]
fn a_stray_byte_garbles_no_name_of_the_un_list() {
    let with_byte_before = |word: &str| {
        let (before, after) = UN.split_at(UN.find(word).unwrap());
        [file(
            "un",
            [before.as_bytes(), b"\xE9", after.as_bytes()].concat(),
        )]
    };
    let read = entries(&with_byte_before("TIDE"));
    assert_eq!(read[0], entries(&[file("un", UN)])[0]);
    let said = refusal(&with_byte_before("INÉS"));
    assert!(
        said.starts_with("un, line 3: This text is damaged"),
        "{said}"
    );
}

#[test]
fn the_un_list_gives_names_aliases_and_births() {
    let read = entries(&[file("un", UN)]);
    assert_eq!(read[0].id, "un-UTi.001");
    #[rustfmt::skip]
    let expected = [("INÉS D'ORO", Primary), ("Ina Oro", Alias), ("I. Gold", Alias), ("Ина", Alias), ("Goldie", WeakAlias)];
    assert_eq!(names(&read[0]), expected);
    let expected = [
        "~1971-01-01 1971-12-31",
        "1973-01-01 1974-12-31",
        "1975-11-01 1975-11-30",
    ];
    assert_eq!(births(&read[0]), expected);
    assert_eq!(names(&read[1]), [("TIDE & CO", Primary)]);
    let wide: Vec<u8> = UN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(entries(&[file("un", wide)]), read);
}

#[test]
fn the_un_list_is_refused_wherever_it_is_cut() {
    for end in 1..UN.len() {
        let cut = &UN.as_bytes()[..end];
        assert!(
            refusal(&[file("un.xml", cut)]).starts_with("un.xml, line "),
            "cut at {end}"
        );
    }
    let nameless = UN.replace("TIDE &amp; CO", "");
    assert!(refusal(&[file("un.xml", nameless)]).starts_with("un.xml, line 12: "));
    assert!(refusal(&[file("x", "<!doctype html><html>")]).contains("web page"));
}

#[test]
fn an_own_lists_ids_survive_reordering_and_differ_between_lists() {
    let before = entries(&[file(
        "dir/Blocked people.csv",
        "name,dob\nAnn Roe,01/02/1980\nBo Li,13/02/1980\n",
    )]);
    let after = "Born;Name;AKA\n1980-02-13;BO LI;\n1980-02-01;Ann Roe;A. Roe\n1980-02-01;Ann Roe;Nan|Annie\n";
    let after = entries(&[file("blocked_people.csv", after)]);
    assert!(before[0].id.starts_with("list-blocked-people:"));
    assert_eq!((&before[0].id, &before[1].id), (&after[1].id, &after[0].id));
    assert_eq!((after.len(), after[1].names.len()), (2, 4));
    assert_eq!(
        entries(&[file("Other.csv", TEMPLATE)])[0].id,
        "list-other:1"
    );
}

#[test]
fn one_bad_row_refuses_an_own_list() {
    for (text, start) in [
        (
            "id,name\n1,Ann Roe\n1,Bo Li\n",
            "x, line 3: The id “1” is on line 2",
        ),
        (
            "name,dob\nAnn Roe,01/02/1980\n",
            "x, line 2: The date “01/02/1980” could be",
        ),
        ("name,type\nAnn Roe,boat\n", "x, line 2: The type “boat”"),
        ("name,dob\nAnn Roe,1980\nBo L", "x, line 3: The file stops"),
        ("name,dob\n", "x: The list has no entries"),
        ("1,Ann Roe\n", "x, line 1: No header row"),
    ] {
        let said = refusal(&[file("x", text)]);
        assert!(said.starts_with(start), "{said}");
    }
}

#[test]
fn a_list_cut_at_a_line_end_is_doubted_and_an_edited_one_is_not() {
    let list = |numbers: &mut dyn Iterator<Item = u32>| {
        let rows: String = numbers.map(|n| format!("{n},Person {n}\n")).collect();
        let files = [file("x", format!("id,name\n{rows}"))];
        read(&Input::all(&files, &[], 0), &ReadOptions::of_the_operator())
            .unwrap()
            .remove(0)
    };
    let old = list(&mut (0..100));
    let compare = |new: Draft| {
        let mut comparison = Comparison::with(&new);
        old.listings
            .iter()
            .for_each(|listing| comparison.see_old(&listing));
        (
            comparison.sign_of_truncation(new.listings.len()),
            comparison.changes().to_string(),
        )
    };
    for kept in 1..=95 {
        assert!(compare(list(&mut (0..kept))).0.is_some(), "{kept}");
    }
    let edited = list(&mut (0..103).filter(|n| n % 10 != 0));
    assert_eq!(
        compare(edited),
        (None, "2 added, 0 changed, 10 removed".into())
    );
}

#[test]
fn damaged_bytes_give_a_refusal_or_entries_with_names() {
    let mut rng = StdRng::seed_from_u64(3);
    for sample in [&sdn(), UN, TEMPLATE] {
        for _ in 0..150 {
            let mut bytes = sample.as_bytes().to_vec();
            for _ in 0..rng.random_range(1..4) {
                let at = rng.random_range(0..bytes.len());
                bytes[at] = b",\"<>&;\n\xE9 0"[rng.random_range(0..10)];
            }
            match parse(&[file("x", bytes)]) {
                Ok(lists) => assert!(
                    lists[0]
                        .entries
                        .iter()
                        .all(|entry| entry.names[0].quality == Primary)
                ),
                Err(error) => assert_eq!(error.status(), 400),
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_published_lists_are_read_whole() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/watchlists");
    let read = |name: &str| file(name, std::fs::read(root.join(name)).unwrap());
    let parts = ["sdn_comments", "add", "alt", "sdn"];
    let mut files = parts
        .map(|part| read(&format!("ofac-2021/{part}.csv")))
        .to_vec();
    files.push(read("UN_consolidated.xml"));
    let lists = parse(&files).unwrap();
    let sizes: Vec<_> = lists
        .iter()
        .map(|list| (list.entries.len(), list.doubt.is_some()))
        .collect();
    assert_eq!(sizes, [(8976, false), (1003, false)]);
    let says_birth = |entry: &&Entry| {
        entry
            .remarks
            .as_ref()
            .is_some_and(|text| text.starts_with("DOB "))
    };
    assert!(
        lists[0]
            .entries
            .iter()
            .filter(says_birth)
            .all(|entry| !entry.births.is_empty())
    );

    let aliases = &mut files[2].bytes;
    let half = aliases[..aliases.len() / 2]
        .iter()
        .rposition(|byte| *byte == b'\n');
    aliases.truncate(half.unwrap() + 1);
    assert!(parse(&files[2..4]).unwrap()[0].doubt.is_some());
}

#[test]
fn an_entry_that_grows_without_end_is_refused_in_every_format() {
    let many = |piece: fn(u32) -> String| (1800..2801).map(piece).collect::<String>();
    let aliases = many(|number| format!("Alias {number};"));
    let un = |inner: &str| UN.replace("<SECOND_NAME>", &format!("{inner}<SECOND_NAME>"));
    let years: String = (1900..2001).map(|year| format!("{year};")).collect();
    let weak = many(|number| format!("a.k.a. '{number}';"));
    for (text, limit) in [
        (format!("name,aliases\nAnn,{aliases}\n"), "1000 names"),
        (
            format!("name,aliases\n{}", many(|number| format!("Ann,{number}\n"))),
            "1000 names",
        ),
        (format!("name,dob\nAnn,{years}\n"), "100 birth dates"),
        (sdn().replace("a.k.a. 'PEN';", &weak), "1000 names"),
        (UN.replace("Goldie", &aliases), "1000 names"),
        (un(&"<A/>".repeat(20_001)), "20000 elements"),
    ] {
        let refusal = refusal(&[file("list", text)]);
        assert!(refusal.contains(limit), "{refusal}");
    }
    let alt = many(|number| format!("7,1,\"aka\",\"{number}\",-0- \n"));
    assert!(refusal(&[file("sdn", sdn()), file("alt", alt)]).contains("1000 names"));
}

#[test]
fn the_notes_of_repeated_rows_stop_growing() {
    let rows: String = (0..200).map(|row| format!("Ann,{row:0>100}\n")).collect();
    let read = entries(&[file("list", format!("name,notes\n{rows}"))]);
    let length = read[0].remarks.as_ref().unwrap().len();
    assert!((10_000..10_200).contains(&length), "{length}");
}
