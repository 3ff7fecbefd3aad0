//! Cards whose machine-readable zone (MRZ) or barcode is out of the ordinary.

use ab_glyph::{Font, FontRef, point};
use countersign_vision::document::{self, FieldName, FieldName::*, Kind, Reading};
use countersign_vision::{CheckName, RgbImage, Verdict};
use rxing::{BarcodeFormat, MultiFormatWriter, Writer};

use crate::{MODELS, TODAY};

fn write(card: &mut RgbImage, font: &[u8], size: f32, baseline: f32, text: &str) {
    let font = FontRef::try_from_slice(font).unwrap();
    let mut pen = 50.0;
    for id in text.chars().map(|sign| font.glyph_id(sign)) {
        let glyph = id.with_scale_and_position(size, point(pen, baseline));
        pen += font.h_advance_unscaled(id) * size / font.height_unscaled();
        if let Some(outline) = font.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, cover| {
                let level = (230.0 - 210.0 * cover) as u8;
                card.put_pixel(corner.x as u32 + x, corner.y as u32 + y, [level; 3].into());
            });
        }
    }
}

/// Each of `print` is a label and the value under it.
fn card(title: &str, print: &[(&str, &str)]) -> RgbImage {
    let mut card = RgbImage::from_pixel(1300, 860, [230; 3].into());
    write(&mut card, dejavu::sans::bold(), 46.0, 80.0, title);
    for (row, (label, value)) in print.iter().enumerate() {
        let top = 160.0 + 105.0 * row as f32;
        write(&mut card, dejavu::sans::regular(), 27.0, top, label);
        write(&mut card, dejavu::sans::bold(), 42.0, top + 44.0, value);
    }
    card
}

fn read(card: &RgbImage) -> Reading {
    document::interpret(&[&document::examine(&MODELS, card).unwrap()], TODAY)
}

fn with_zone(mut card: RgbImage, rows: &[&str]) -> Reading {
    for (above_foot, row) in rows.iter().rev().enumerate() {
        let size = 2300.0 / row.len() as f32;
        let baseline = 810.0 - 1.05 * size * above_foot as f32;
        // This font's zero has a dot in it, which no MRZ has.
        let row = row.replace('0', "O");
        write(
            &mut card,
            dejavu::sans_mono::regular(),
            size,
            baseline,
            &row,
        );
    }
    read(&card)
}

fn values<const N: usize>(reading: &Reading, names: [FieldName; N]) -> [&str; N] {
    names.map(|name| reading.text(name).unwrap_or("-"))
}

fn verdict(reading: &Reading, name: CheckName) -> Verdict {
    let mut checks = reading.checks.iter();
    checks.find(|check| check.name == name).unwrap().status
}

#[test]
fn the_older_french_card_is_read() {
    let reading = with_zone(
        card("CARTE NATIONALE D'IDENTITÉ", &[("Nom", "DELACROIX")]),
        &[
            "IDFRADELACROIX<<<<<<<<<<<<<<<<751023",
            "1706751234583INES<<ODILE<<<8407236F5",
        ],
    );
    assert_eq!(
        values(
            &reading,
            [
                FirstName,
                MiddleName,
                LastName,
                IdNumber,
                DateOfBirth,
                ExpirationDate
            ]
        ),
        [
            "INES",
            "ODILE",
            "DELACROIX",
            "170675123458",
            "1984-07-23",
            "-"
        ]
    );
    assert_eq!(verdict(&reading, CheckName::CheckDigits), Verdict::Passed);
    assert_eq!(reading.kind, Some(Kind::NationalIdCard));
}

#[test]
fn an_unknown_birthday_keeps_its_year() {
    for row in [
        "X481516279UTO75<<<<4F3306219<<<<<<<<<<<<<<06",
        "X481516279UTO75XXXX0F3306219<<<<<<<<<<<<<<08",
        "X481516279UTO7500004F3306219<<<<<<<<<<<<<<06",
    ] {
        let reading = with_zone(
            card("PASSPORT", &[("Surname", "DELACROIX")]),
            &["P<UTODELACROIX<<INES<<<<<<<<<<<<<<<<<<<<<<<<", row],
        );
        let born = &reading.fields[&DateOfBirth];
        assert_eq!(
            (&born.value, born.offers.join(" ")),
            (&None, "1975".into()),
            "{row}"
        );
        assert!(born.doubt.as_ref().unwrap().contains("year of birth: 1975"));
        assert_eq!(verdict(&reading, CheckName::CheckDigits), Verdict::Passed);
    }
}

#[test]
fn a_permit_with_a_letter_o_in_its_number_is_valid_until_2099() {
    let reading = with_zone(
        card("UTOPIA", &[("Date of expiry", "31 DEC 2099")]),
        &[
            "IRUTOB47O215866<<<<<<<<<<<<<<<",
            "8407236F9912315UTO<<<<<<<<<<<4",
            "DELACROIX<<INES<<<<<<<<<<<<<<<",
        ],
    );
    assert_eq!(reading.kind, Some(Kind::ResidencePermit));
    assert_eq!(
        values(&reading, [IdNumber, ExpirationDate]),
        ["B47O21586", "2099-12-31"]
    );
    assert_eq!(verdict(&reading, CheckName::CheckDigits), Verdict::Passed);
    let correction = reading.fields[&IdNumber].correction.as_ref().unwrap();
    assert!(correction.starts_with("B47021586 was corrected to B47O21586"));
    assert_eq!(reading.fields[&ExpirationDate].doubt, None);
}

#[test]
fn the_print_completes_a_name_that_the_barcode_truncates() {
    let print = [("Surname", "DELACROIX-WHITFIELD"), ("Given names", "INES")];
    let mut card = card("DRIVER LICENSE", &print);
    let record = "@\n\u{1e}\rANSI 999999080001DL00310070DLDAQX4815162\nDCSDELACROIX-WHIT\nDDET\nDACINES\nDADunavl\nDBB07231984\r";
    let code = MultiFormatWriter
        .encode(record, &BarcodeFormat::PDF_417, 1100, 300)
        .unwrap();
    for (x, y) in (0..code.width()).flat_map(|x| (0..code.height()).map(move |y| (x, y))) {
        card.put_pixel(
            50 + x,
            420 + y,
            [if code.get(x, y) { 0 } else { 255 }; 3].into(),
        );
    }
    let reading = read(&card);
    assert_eq!(reading.full_name().unwrap(), "INES DELACROIX-WHITFIELD");
    assert_eq!(
        values(&reading, [IdNumber, DateOfBirth]),
        ["X4815162", "1984-07-23"]
    );
    assert_eq!(verdict(&reading, CheckName::Barcode), Verdict::Passed);
}
