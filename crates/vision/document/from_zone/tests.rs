use chrono::NaiveDate;

use super::*;
use crate::Place;
use crate::document::Kind::{self, *};
use crate::mrz::{self, Holder, Layout};

const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();

fn zone(layout: Layout, code: &str, state: &str, expiry: &str) -> Zone {
    let holder = Holder {
        code,
        state,
        surname: "Delacroix",
        given_names: "Ines",
        number: "X4815162",
        birth: "1975-07-23".parse().unwrap(),
        expiry: expiry.parse().unwrap(),
    };
    mrz::parse(&mrz::compose(layout, &holder)).unwrap()
}

#[test]
fn the_code_gives_the_kind_and_the_title_settles_what_it_leaves_open() {
    let cases: [(&str, &str, Option<Kind>, Kind); 16] = [
        ("IR", "UTO", None, ResidencePermit),
        ("IR", "ESP", Some(NationalIdCard), ResidencePermit),
        ("AR", "D", Some(Passport), ResidencePermit),
        ("CR", "UTO", None, ResidencePermit),
        ("C1", "USA", None, ResidencePermit),
        ("C2", "USA", None, ResidencePermit),
        ("CA", "CAN", None, ResidencePermit),
        ("CA", "ITA", None, NationalIdCard),
        ("IT", "NLD", None, ResidencePermit),
        ("IT", "D", None, NationalIdCard),
        ("I", "UTO", Some(ResidencePermit), ResidencePermit),
        ("IP", "UTO", None, Passport),
        ("IP", "UTO", Some(ResidencePermit), ResidencePermit),
        ("IP", "USA", Some(NationalIdCard), Passport),
        ("ID", "UTO", Some(Passport), NationalIdCard),
        ("ID", "MEX", Some(VoterId), VoterId),
    ];
    for (code, state, titled, expected) in cases {
        let zone = zone(Layout::Td1, code, state, "2033-06-21");
        assert_eq!(kind(&zone, titled), expected, "{code} {state} {titled:?}");
    }
}

#[test]
fn the_century_of_an_expiry_is_printed_or_customary_or_marked() {
    for (layout, date, print, is_marked) in [
        (Layout::Td3, "2033-06-21", "", false),
        (Layout::Td3, "1998-06-21", "", false),
        (Layout::Td3, "2088-06-21", "21.06.2088", false),
        (Layout::Td3, "1974-06-21", "21 JUN 1974", false),
        (Layout::Td3, "2099-12-31", "31 DEC 99", true),
        (Layout::Td1, "2099-12-31", "31 DEC 2099", false),
        (Layout::Td1, "1999-12-31", "31 DEC 1999", false),
        (Layout::Td1, "2081-03-02", "", true),
        // The hundredth birthday, beside the printed date of birth.
        (Layout::Td1, "2075-07-23", "23.07.1975", false),
    ] {
        let expiry = century::expiry(&zone(layout, "I", "UTO", date), &[print], TODAY).unwrap();
        assert_eq!(
            (expiry.date.to_string(), expiry.or_earlier.is_some()),
            (date.into(), is_marked)
        );
    }
}

#[test]
fn what_is_known_of_a_birth_is_kept_and_no_day_is_invented() {
    let read = Field {
        value: Some(String::new()),
        source: Source::Zone,
        page: 0,
        place: Place([[0.0; 2]; 4]),
        doubt: None,
        correction: None,
        offers: Vec::new(),
    };
    for (birth, known) in [
        ("75<<<<", "1975"),
        ("75XXXX", "1975"),
        ("750000", "1975"),
        ("75<<23", "1975"),
        ("0507<<", "2005-07"),
        ("750700", "1975-07"),
        ("XXXXXX", ""),
        ("000000", ""),
    ] {
        let zone = Zone {
            birth: birth.into(),
            ..zone(Layout::Td3, "P", "UTO", "2033-06-21")
        };
        assert_eq!(century::birth(&zone, &[], TODAY), None);
        let field = partial_birth(&zone, TODAY).unwrap().describe(read.clone());
        assert_eq!((field.value, field.offers.concat()), (None, known.into()));
        assert!(field.doubt.is_some());
    }
}
