//! Files that hide something, that were changed, or that cannot be used.

use chrono::NaiveDate;
use countersign_vision::Verdict::{self, Failed, NotChecked, Passed};
use countersign_vision::paper::{Finding, Paper, Statement, Unusable};
use countersign_vision::picture::{self, Fault};
use image::imageops;
use pdf_writer::{Date, TextStr};

use crate::MODELS;
use crate::layout::address;
use crate::print::{SPARE, pdf};
use countersign_vision::CheckName::{self, *};

const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();
const STREET: &str = "left 60 214 11 plain 12 Fern Row";
const BILL: &str = "
    left 60 60 16 bold Quillwater Utilities Limited
    left 60 76 9 plain 3 Harbour Street, Sampletown
    left 60 200 11 plain Mrs A Lee
    left 60 214 11 plain 12 Fern Row
    left 60 228 11 plain Sampletown SM1 2AB
    left 360 200 10 plain Bill date: 5 November 2026
    left 360 214 10 plain Pay by: 30 November 2026
    left 60 320 10 plain Thank you for being our customer. Your balance is £1,204.50 this quarter.";

fn statement() -> Statement {
    Statement {
        name: "Ann Lee".into(),
        address: Some(address("12 Fern Row | | Sampletown | | sm12ab | GB")),
        most_days: Some(90),
        ..Statement::default()
    }
}

fn finding(file: &[u8], statement: &Statement, name: CheckName) -> Finding {
    let findings = Paper::open(&MODELS, file)
        .unwrap()
        .check(&MODELS, statement, TODAY)
        .unwrap();
    findings
        .into_iter()
        .find(|finding| finding.name == name)
        .unwrap()
}

fn verdict(instructions: &str, name: CheckName) -> Verdict {
    finding(&pdf(instructions).finish(), &statement(), name).status
}

#[test]
fn an_honest_bill_passes_and_its_address_is_outlined_where_it_stands() {
    for name in [NameShown, AddressShown, Recent, FileEdited] {
        assert_eq!(verdict(BILL, name), Passed, "{name:?}");
    }
    let on_page_two = pdf(&format!("page\n{BILL}")).finish();
    let mark = finding(&on_page_two, &statement(), AddressShown).marks[0];
    let [[left, top], _, [right, bottom], _] = mark.place.0;
    assert_eq!(mark.page, 2);
    for (found, points, of) in [
        (left, 60.0, 595.0),
        (right, 126.0, 595.0),
        (top, 204.0, 842.0),
        (bottom, 217.0, 842.0),
    ] {
        assert!((found * of - points).abs() < 4.0, "{mark:?}");
    }
}

#[test]
fn only_the_customers_own_name_makes_them_the_addressee() {
    for (printed, name, expected) in [
        ("TANISHA A LEE", "Ann Lee", Verdict::Failed),
        ("c/o Ann Lee", "Ann Lee", Verdict::Failed),
        ("A T LEE", "Ann Lee", Verdict::Passed),
        ("FERRARO, ANN MARIE", "Ann Marie Lee", Verdict::Failed),
        ("FERRARO, ANN MARIE", "Ann Marie Ferraro", Verdict::Passed),
    ] {
        let file = pdf(&BILL.replace("Mrs A Lee", printed)).finish();
        let stated = Statement {
            name: name.into(),
            ..statement()
        };
        assert_eq!(
            finding(&file, &stated, CheckName::NameShown).status,
            expected,
            "{printed} for {name}"
        );
    }
}

#[test]
fn text_that_the_page_does_not_show_counts_for_nothing() {
    for hidden in [
        STREET.replace("plain", "unseen"),
        STREET.replace("plain", "white"),
        STREET.replace("plain", "lying"),
        format!("{STREET}\nbox 58 203 120 14 ffffff"),
        format!("{STREET}\nbox 58 203 120 14 ffffff\nleft 60 214 11 plain 98 Kiln Way"),
    ] {
        assert_eq!(
            verdict(&BILL.replace(STREET, &hidden), AddressShown),
            Failed,
            "{hidden}"
        );
    }
}

#[test]
fn an_address_written_over_another_is_found_out() {
    let forged = BILL.replace(
        STREET,
        &format!("left 60 214 11 plain 98 Kiln Way\nbox 58 203 120 14 ffffff\n{STREET}"),
    );
    let edited = finding(&pdf(&forged).finish(), &statement(), FileEdited);
    assert_eq!(edited.status, Failed);
    assert_eq!(edited.evidence, "On page 1, “12” is written over “98”.");
}

#[test]
fn an_editor_or_a_later_change_is_named() {
    let edited = |producer, changed_on, is_saved_again| {
        let mut file = pdf(BILL);
        let day = |day| Date::new(2026).month(11).day(day);
        file.document_info(SPARE)
            .producer(TextStr(producer))
            .creation_date(day(5))
            .modified_date(day(changed_on));
        let file = file.finish();
        let ending = file
            .windows(9)
            .rposition(|word| word == b"startxref")
            .unwrap();
        let appendix = if is_saved_again {
            &file[ending - 1..]
        } else {
            &[]
        };
        let found = finding(&[&file, appendix].concat(), &statement(), FileEdited);
        (found.status == Failed).then_some(found.evidence)
    };
    assert_eq!(edited("Canvas Billing 4", 5, false), None);
    assert_eq!(
        edited("Sejda™ 7", 5, false).unwrap(),
        "It was saved with Sejda."
    );
    assert!(
        edited("Billing", 20, false)
            .unwrap()
            .contains("changed at 2026-11-20")
    );
    assert!(edited("Billing", 5, true).unwrap().contains("appended"));
}

#[test]
fn only_the_date_of_issue_makes_a_paper_recent() {
    for (dates, expected) in [
        ("Bill date: 5 January 2026", Failed),
        ("Bill date: 5 January 2027", Failed),
        ("Period: 1 November 2026 to 30 November 2026", NotChecked),
        ("Next bill date: 5 November 2026", NotChecked),
        ("Issued 05/11/2026", Passed),
        ("Lyon, le 1er novembre 2026", Passed),
    ] {
        assert_eq!(
            verdict(&BILL.replace("Bill date: 5 November 2026", dates), Recent),
            expected,
            "{dates}"
        );
    }
}

#[test]
fn a_date_may_have_its_month_first_and_the_days_of_a_period_make_none() {
    for (line, expected) in [
        ("Bill date: Nov 5, 2026", Verdict::Passed),
        ("Date: March 15, 2026", Verdict::Failed),
        ("Due date Nov 5, 2026", Verdict::NotChecked),
        ("27 November to 26 December 2021", Verdict::NotChecked),
        ("27 Nov - 26 Dec 2021", Verdict::NotChecked),
    ] {
        let bill = BILL.replace("Bill date: 5 November 2026", line);
        assert_eq!(verdict(&bill, CheckName::Recent), expected, "{line}");
    }
}

#[test]
fn a_letter_need_only_name_the_customer_and_show_the_facts() {
    let letter = pdf("
        left 60 200 11 serif We confirm that Ms Ann Marie Lee has worked for Quillwater Ltd. since 3 March 2021,
        left 60 214 11 serif at a yearly salary of £31,250.00.")
    .finish();
    let check = |name: &str, facts: &[&str], check| {
        let facts = facts.iter().map(|&fact| fact.into()).collect();
        finding(
            &letter,
            &Statement {
                name: name.into(),
                facts,
                ..Statement::default()
            },
            check,
        )
        .status
    };
    assert_eq!(check("Ann Lee", &[], NameShown), Passed);
    assert_eq!(check("Bob Lee", &[], NameShown), Failed);
    assert_eq!(
        check(
            "Ann Lee",
            &["Quillwater Limited", "31250", "2021-03-03"],
            FactsShown
        ),
        Passed
    );
    for wrong in ["Stillwell Ltd", "1250", "2020-03-03"] {
        assert_eq!(
            check("Ann Lee", &["31250", wrong], FactsShown),
            Failed,
            "{wrong}"
        );
    }
}

#[test]
fn a_photo_may_lie_on_its_side_or_its_head() {
    let paper = Paper::open(&MODELS, &pdf(BILL).finish()).unwrap();
    let page = &paper.pages()[0];
    for turned in [
        imageops::rotate90(page),
        imageops::rotate180(page),
        imageops::rotate270(page),
    ] {
        let photo = picture::jpeg(&turned, 80).unwrap();
        assert_eq!(finding(&photo, &statement(), AddressShown).status, Passed);
    }
}

#[test]
fn a_file_that_cannot_be_used_is_refused_with_the_cause() {
    let open = |file: &[u8]| Paper::open(&MODELS, file).err();
    assert!(open(&pdf(&"page\n".repeat(9)).finish()).is_none());
    assert!(matches!(
        open(&pdf(&"page\n".repeat(10)).finish()),
        Some(Unusable::TooManyPages(11))
    ));
    assert!(matches!(
        open(b"%PDF-1.7 and no more"),
        Some(Unusable::File(Fault::DamagedPdf))
    ));
    assert!(matches!(
        open(b"A bill"),
        Some(Unusable::File(Fault::Unknown))
    ));
}
