use super::*;
use crate::{Place, Verdict};

const HEADER: &str = "@\n\u{1e}\rANSI 999999080002DL00410100ZV01410008DL";

fn field_of(source: Source, value: &str) -> Field {
    Field {
        value: Some(value.into()),
        source,
        page: 0,
        place: Place([[0.0; 2]; 4]),
        doubt: None,
        correction: None,
        offers: Vec::new(),
    }
}

fn read_whole(text: &str, print: &[(FieldName, &str)]) -> (Fields, Verdict) {
    let printed = print
        .iter()
        .map(|&(name, value)| (name, field_of(Source::Print, value)));
    let (fields, check) =
        against_print(&[(text, field_of(Source::Barcode, ""))], &printed.collect());
    (fields, check.unwrap().status)
}

/// `elements` have a bar between them.
fn read(elements: &str, print: &[(FieldName, &str)]) -> (Fields, Verdict) {
    read_whole(&format!("{HEADER}{}\r", elements.replace('|', "\n")), print)
}

fn value(fields: &Fields, name: FieldName) -> &str {
    let field = fields.get(&name);
    field
        .and_then(|field| field.value.as_deref())
        .unwrap_or("-")
}

fn name(fields: &Fields) -> String {
    [FirstName, MiddleName, LastName]
        .map(|part| value(fields, part))
        .join("/")
}

#[test]
fn every_version_gives_the_name() {
    for (elements, expected) in [
        ("DAADELACROIX,INES,,", "INES/-/DELACROIX"),
        ("DAADELACROIX,INES,ODILE,JR", "INES/ODILE/DELACROIX"),
        ("DAADELACROIX,INES,JR", "INES/-/DELACROIX"),
        ("DAADE LA CROIX, INES ODILE", "INES/ODILE/DE LA CROIX"),
        ("DAADELACROIX$INES$ODILE", "INES/ODILE/DELACROIX"),
        (
            "DAAINES ODILE DELACROIX|DABDELACROIX|DACINES|DADODILE",
            "INES/ODILE/DELACROIX",
        ),
        ("DCSDELACROIX|DCTINES", "INES/-/DELACROIX"),
        (
            "DCSDELACROIX,|DCTINES,ODILE,ANNE",
            "INES/ODILE ANNE/DELACROIX",
        ),
        (
            "DCSDELACROIX|DCTINES ODILE ANNE",
            "INES/ODILE ANNE/DELACROIX",
        ),
        ("DCSDELACROIX|DCTINES,NONE", "INES/-/DELACROIX"),
        ("DCSDELACROIX   |DACINES,ODILE", "INES/ODILE/DELACROIX"),
        (
            "DCSDELACROIX|DACMARY ANN|DADunavail",
            "MARY ANN/-/DELACROIX",
        ),
        ("DCSDELACROIX|DACNONE|DADunavl", "-/-/DELACROIX"),
    ] {
        let (fields, _) = read(elements, &[]);
        assert_eq!(name(&fields), expected, "{elements}");
        assert!(fields.values().all(|field| field.doubt.is_none()));
    }
}

#[test]
fn any_header_and_subfile_leads_to_the_first_element() {
    for header in [
        "@\n\u{1e}\rANSI 9999990101DL00290063DL",
        "@\n\u{1e}\rAAMVA9999990101DL00290063",
        "@\n\u{1e}\rANSI 999999090002ID00410100ZV01410008ID",
        "@\n\u{1e}\rANSI 999999100001EN00310100EN",
        "@\r\nANSI999999030001DL00310100\nDL",
    ] {
        let (fields, _) = read_whole(&format!("{header}DAQX4815162\nDCSDELACROIX\r"), &[]);
        assert_eq!(
            [value(&fields, IdNumber), value(&fields, LastName)],
            ["X4815162", "DELACROIX"]
        );
    }
    assert!(read_whole("https://example.com/\nDAQ1", &[]).0.is_empty());
}

#[test]
fn dates_are_read_in_either_order() {
    for (written, date) in [
        ("07231984", "1984-07-23"),
        ("19840723", "1984-07-23"),
        ("12202012", "2012-12-20"),
        ("20121220", "2012-12-20"),
        ("1984-07-23", "1984-07-23"),
        ("13451984", "-"),
    ] {
        assert_eq!(
            value(&read(&format!("DBB{written}"), &[]).0, DateOfBirth),
            date
        );
    }
    for written in ["DBB00001975", "DBB19750000"] {
        assert_eq!(read(written, &[]).0[&DateOfBirth].offers, ["1975"]);
    }
}

#[test]
fn a_truncated_name_is_completed_from_print_or_marked() {
    let print = [
        (LastName, "DELACROIX-WHITFIELD"),
        (FirstName, "MAXIMILIANA"),
    ];
    for surname in [
        "DELACROIX-WHIT|DDET",
        "DELACR-WHI|DDET",
        "DELACROIX-WHIT|DDEU",
        "DELACROIX-WHIT",
    ] {
        let (fields, verdict) = read(&format!("DCS{surname}|DACMAXIM|DDFT"), &print);
        assert_eq!(
            (name(&fields), verdict),
            ("MAXIMILIANA/-/DELACROIX-WHITFIELD".into(), Verdict::Passed)
        );
        assert!(fields[&LastName].correction.is_some() && fields[&LastName].doubt.is_none());
    }
    assert!(
        read("DCSDELACROIX-WHIT|DDET", &[]).0[&LastName]
            .doubt
            .is_some()
    );
    let cut_in_print = read(
        "DCSDELACROIX-WHITFIELD|DDEN",
        &[(LastName, "DELACROIX-WHIT")],
    );
    assert_eq!(cut_in_print.1, Verdict::Passed);
}

#[test]
fn truncation_excuses_no_other_name() {
    for (elements, printed) in [
        ("DCSDELACROIX-WHIT|DDEN", "DELACROIX-WHITFIELD"),
        ("DCSDELACROIX-WHIT|DDET", "DELACROIX-BLACKWOOD"),
        ("DCSSMITH|DDEU", "SMITHSON"),
    ] {
        assert_eq!(
            read(elements, &[(LastName, printed)]).1,
            Verdict::Failed,
            "{elements}"
        );
    }
}

#[test]
fn an_undivided_name_is_marked_unless_the_print_divides_it() {
    let (fields, _) = read("DAAINES ODILE DELACROIX JR", &[]);
    assert_eq!(name(&fields), "INES/ODILE/DELACROIX");
    assert!(fields[&LastName].doubt.is_some());

    let print = [(LastName, "DE LA CROIX"), (FirstName, "INES")];
    let (fields, verdict) = read("DAAINES DE LA CROIX", &print);
    assert_eq!(
        (name(&fields), verdict),
        ("INES/-/DE LA CROIX".into(), Verdict::Passed)
    );
    assert!(fields.values().all(|field| field.doubt.is_none()));
}

#[test]
fn given_names_that_the_barcode_lacks_come_from_print() {
    let print = [(FirstName, "INES"), (MiddleName, "ODILE")];
    assert_eq!(
        name(&read("DCSDELACROIX", &print).0),
        "INES/ODILE/DELACROIX"
    );
    assert_eq!(
        name(&read("DCSDELACROIX|DACINES ODILE", &print).0),
        "INES ODILE/-/DELACROIX"
    );
}
