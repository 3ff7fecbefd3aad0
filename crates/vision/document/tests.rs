//! Print, laid out as text, so that no model is needed.

mod fronts;

use chrono::NaiveDate;

use super::FieldName::*;
use super::barcode::Barcode;
use super::*;
use crate::geometry::{Point, Strip};
use crate::text::Line;
use crate::{CheckName, Verdict};

/// Each piece between runs of three spaces becomes a line of its own.
fn page(layout: &str) -> Page {
    let mut lines = Vec::new();
    for (row, text) in layout.lines().enumerate() {
        for piece in text
            .split("   ")
            .map(str::trim)
            .filter(|piece| !piece.is_empty())
        {
            let (column, count) = (
                piece.as_ptr() as usize - text.as_ptr() as usize,
                piece.chars().count(),
            );
            let length = 10.0 * count as f32;
            lines.push(Line {
                text: piece.into(),
                offsets: (0..count)
                    .map(|at| (at as f32 + 0.5) / count as f32)
                    .collect(),
                odds: vec![1.0; count],
                strip: Strip {
                    centre: Point::new(10.0 * column as f32 + length / 2.0, 24.0 * row as f32),
                    angle: 0.0,
                    length,
                    height: 20.0,
                },
            });
        }
    }
    Page {
        size: (800, 500),
        outline: None,
        has_edges: false,
        face: None,
        area: Strip::whole((800, 500)),
        zone: None,
        lines,
        barcodes: Vec::new(),
        quality: None,
    }
}

fn with_barcode(mut page: Page, text: &str) -> Page {
    page.barcodes.push(Barcode {
        text: text.into(),
        strip: page.area,
    });
    page
}

fn read(page: &Page) -> Reading {
    interpret(&[page], NaiveDate::from_ymd_opt(2026, 12, 1).unwrap())
}

fn values<const N: usize>(reading: &Reading, names: [FieldName; N]) -> [&str; N] {
    names.map(|name| reading.text(name).unwrap_or("-"))
}

fn verdict(reading: &Reading, name: CheckName) -> Verdict {
    reading
        .checks
        .iter()
        .find(|check| check.name == name)
        .unwrap()
        .status
}

const LICENCE: &str = "
GOVERNMENT OF JAMAICA
DRIVER'S LICENCE
CLASS        TRN
GENERAL      900418263
DATE ISSUED     COLLECTORATE
2024-03-11      011 KINGSTON
EXPIRY DATE     BIRTH DATE      SEX
2029-05-15      1990-05-15      F
NAME
ELLINGTON
MARCIA ANN
ADDRESS
4 CEDAR LANE
SAMPLETOWN, SAINT ANDREW";

#[test]
fn values_under_their_labels_are_read() {
    let reading = read(&page(LICENCE));
    assert_eq!(reading.kind, Some(Kind::DriverLicence));
    assert_eq!(
        values(&reading, [FirstName, MiddleName, LastName, IdNumber, Trn]),
        ["MARCIA", "ANN", "ELLINGTON", "900-418-263", "900-418-263"]
    );
    assert_eq!(
        values(&reading, [DateOfBirth, IssueDate, ExpirationDate]),
        ["1990-05-15", "2024-03-11", "2029-05-15"]
    );
    assert_eq!(
        values(&reading, [Line1, Town, Parish, Issuer, CountryOfIssue]),
        [
            "4 CEDAR LANE",
            "SAMPLETOWN",
            "St. Andrew",
            "011 KINGSTON",
            "Jamaica"
        ]
    );
    assert_eq!(
        verdict(&reading, CheckName::CheckDigits),
        Verdict::NotChecked
    );
}

#[test]
fn values_after_and_beside_their_labels_are_read_despite_slips() {
    let reading = read(&page(
        "
ELECTOR REGISTRATION IDENTIFICATION CARD
Sumame:          O'CONNELL
Given Names:     SHANICE
Elector No. 20488613
Date of Blrth: 25/02/2012     Expires: 03/04/2025",
    ));
    assert_eq!(reading.kind, Some(Kind::VoterId));
    assert_eq!(
        values(
            &reading,
            [LastName, FirstName, IdNumber, DateOfBirth, ExpirationDate]
        ),
        [
            "O'CONNELL",
            "SHANICE",
            "20488613",
            "2012-02-25",
            "2025-04-03"
        ]
    );
    assert_eq!(
        [CheckName::Age, CheckName::Expiry].map(|name| verdict(&reading, name)),
        [Verdict::Failed; 2]
    );
}

#[test]
fn numbered_labels_are_read_on_a_licence() {
    let reading = read(&page(
        "DRIVING LICENCE\n1. MORGAN\n2. SARAH MEREDYTH\n3. 11.03.1976 UTOPIA\n4a. 19.01.2023     4c. ROAD OFFICE\n4b. 18.01.2033\n5. MORGA753116",
    ));
    assert_eq!(
        values(
            &reading,
            [
                LastName,
                FirstName,
                DateOfBirth,
                ExpirationDate,
                Issuer,
                IdNumber
            ]
        ),
        [
            "MORGAN",
            "SARAH",
            "1976-03-11",
            "2033-01-18",
            "ROAD OFFICE",
            "MORGA753116"
        ]
    );
}

#[test]
fn what_the_document_leaves_open_is_not_guessed() {
    let reading = read(&page(
        "TAXPAYER REGISTRATION NUMBER\n900-735-194\nName: ALICIA FAIRWEATHER\nDate of birth: 01/02/1990",
    ));
    assert_eq!(
        (reading.kind, reading.text(IdNumber)),
        (Some(Kind::Trn), Some("900-735-194"))
    );
    let born = &reading.fields[&DateOfBirth];
    assert_eq!(
        (&born.value, born.offers.join(" ")),
        (&None, "1990-02-01 1990-01-02".into())
    );
    assert!(reading.fields[&LastName].doubt.is_some());
    assert!(read(&page("A shopping list\nMilk\nBread")).is_empty());
}

#[test]
fn a_barcode_is_held_against_the_print() {
    let same = read(&with_barcode(page(LICENCE), "9004182631410098515"));
    assert_eq!(
        (verdict(&same, CheckName::Barcode), same.text(ControlNumber)),
        (Verdict::Passed, Some("1410098515"))
    );
    let other = read(&with_barcode(page(LICENCE), "9004182641410098515"));
    assert_eq!(verdict(&other, CheckName::Barcode), Verdict::Failed);
    assert_eq!(other.fields[&IdNumber].offers, ["900-418-263"]);
}

#[test]
fn a_licence_record_in_a_barcode_gives_its_fields() {
    let record = "@\n\u{1e}\rANSI 636000090002DL00410278ZV03190008DLDAQT64235789\nDCSSAMPLE\nDACMICHAEL\nDADNONE\nDBB06061986\nDBA20301210\nDCGUSA\r";
    let reading = read(&with_barcode(page(""), record));
    assert_eq!(
        values(&reading, [CountryOfIssue]),
        ["United States of America"]
    );
    assert_eq!(
        values(
            &reading,
            [
                IdNumber,
                LastName,
                FirstName,
                MiddleName,
                DateOfBirth,
                ExpirationDate
            ]
        ),
        [
            "T64235789",
            "SAMPLE",
            "MICHAEL",
            "-",
            "1986-06-06",
            "2030-12-10"
        ]
    );
}
