//! What each kind of specimen prints, and where.

use chrono::NaiveDate;

use super::{Form, Frame, Holder, INK, Side, TextField};
use crate::document::Kind;
use crate::mrz::{self, Layout};

pub const PORTRAIT: Frame = Frame {
    x: 40,
    y: 124,
    width: 260,
    height: 312,
};
const VALUE_SIZE: u32 = 27;
const UNDER_LABEL: u32 = 26;
const ROW: u32 = 82;
const SECOND_COLUMN: u32 = 350;

#[derive(Clone, Copy)]
enum Item {
    Surname,
    GivenNames,
    Number(&'static str),
    Trn,
    Control,
    Born,
    Issued,
    FirstIssued,
    Expires,
    Issuer,
    /// Three lines high.
    Address,
}

use Item::*;

/// One or two items a row.
fn rows(kind: Kind, side: Side) -> &'static [&'static [Item]] {
    match (kind, side) {
        (Kind::Passport, Side::Front) => &[
            &[Surname],
            &[GivenNames],
            &[Number("Passport number"), Born],
            &[Issued, Expires],
            &[Issuer],
        ],
        (Kind::Visa, Side::Front) => &[
            &[Surname],
            &[GivenNames],
            &[Number("Document number"), Born],
            &[Issued, Expires],
        ],
        (Kind::DriverLicence, Side::Front) => &[
            &[Surname],
            &[GivenNames],
            &[Trn, Born],
            &[Issued, Expires],
            &[Address],
        ],
        (Kind::VoterId, Side::Front) => &[
            &[Surname],
            &[GivenNames],
            &[Number("Elector number"), Born],
            &[Issued, Expires],
            &[Address],
        ],
        (Kind::NationalIdCard | Kind::ResidencePermit, Side::Front) => &[
            &[Surname],
            &[GivenNames],
            &[Number("Card number"), Born],
            &[Issued, Expires],
            &[Issuer],
        ],
        (Kind::Trn, Side::Front) => &[
            &[Surname],
            &[GivenNames],
            &[Trn, Born],
            &[Issued],
            &[Issuer],
        ],
        (Kind::DriverLicence, Side::Back) => &[&[Control, FirstIssued], &[Issuer]],
        (Kind::NationalIdCard | Kind::ResidencePermit, Side::Back) => &[&[Address]],
        (_, Side::Back) => &[&[Control], &[Issuer]],
    }
}

pub fn has_back(kind: Kind) -> bool {
    !matches!(kind, Kind::Trn | Kind::Visa)
}

pub(super) fn colour(kind: Kind) -> u32 {
    match kind {
        Kind::Passport => 0x27406E,
        Kind::DriverLicence => 0x2F6F62,
        Kind::NationalIdCard => 0x5A4788,
        Kind::VoterId => 0x7A4B2A,
        Kind::Trn => 0x44505F,
        Kind::Visa => 0x7A2F4B,
        Kind::ResidencePermit => 0x245C7A,
    }
}

fn placed(kind: Kind, side: Side) -> impl Iterator<Item = (Item, u32, u32)> {
    let left = if side == Side::Front { 336 } else { 40 };
    let row = move |(items, row): (&&'static [Item], u32)| {
        items
            .iter()
            .zip(0..)
            .map(move |(&item, column)| (item, left + column * SECOND_COLUMN, 120 + row * ROW))
    };
    rows(kind, side).iter().zip(0..).flat_map(row)
}

pub(super) fn labels(kind: Kind, side: Side) -> impl Iterator<Item = (&'static str, u32, u32)> {
    let label = |item| match item {
        Surname => "Surname",
        GivenNames => "Given names",
        Number(label) => label,
        Trn => "TRN",
        Control => "Control number",
        Born => "Date of birth",
        Issued => "Date of issue",
        FirstIssued => "Date of first issue",
        Expires => "Date of expiry",
        Issuer => "Issued by",
        Address => "Address",
    };
    placed(kind, side).map(move |(item, x, y)| (label(item), x, y))
}

fn values(item: Item, holder: &Holder) -> Vec<(&'static str, String)> {
    let date = |date: NaiveDate| date.format("%d %b %Y").to_string();
    vec![match item {
        Surname => ("lastName", holder.surname.clone()),
        GivenNames => ("firstAndMiddleNames", holder.given_names.clone()),
        Number(_) => ("idNumber", holder.number.clone()),
        Trn => ("trn", holder.trn.clone()),
        Control => ("controlNumber", holder.control_number.clone()),
        Born => ("dateOfBirth", date(holder.born)),
        Issued => ("issueDate", date(holder.issued)),
        FirstIssued => ("firstIssueDate", date(holder.first_issued)),
        Expires => ("expirationDate", date(holder.expires)),
        Issuer => ("issuer", "Utopia Specimen Office".into()),
        Address => {
            return vec![
                ("addressLine1", holder.street.clone()),
                ("town", holder.town.clone()),
                ("parish", holder.parish.clone()),
            ];
        }
    }]
}

pub fn text_fields(kind: Kind, side: Side, holder: &Holder) -> Vec<TextField> {
    let text = |id: &str, text: String, x, y, size| TextField {
        id: id.into(),
        form: None,
        text,
        x,
        y,
        font_size: Some(size),
        color: Some(format!("#{INK:06X}")),
        width: None,
        height: None,
    };
    let mut fields = Vec::new();
    for (item, x, y) in placed(kind, side) {
        let lines = values(item, holder).into_iter().zip(0..);
        fields.extend(lines.map(|((id, value), line)| {
            text(
                id,
                value.to_uppercase(),
                x,
                y + UNDER_LABEL + line * 38,
                VALUE_SIZE,
            )
        }));
    }
    let mut zone = |layout: Layout, code| {
        let lines = mrz::compose(
            layout,
            &mrz::Holder {
                code,
                state: "UTO",
                surname: &holder.surname,
                given_names: &holder.given_names,
                number: &holder.number,
                birth: holder.born,
                expiry: holder.expires,
            },
        );
        // The face is three fifths as wide as it is high.
        let size = 970 * 5 / 3 / layout.width() as u32;
        let top = 676 - lines.len() as u32 * size * 3 / 2;
        for (line, at) in lines.into_iter().zip(0..) {
            fields.push(TextField {
                form: Some(Form::Mrz),
                ..text(
                    &format!("mrzLine{}", at + 1),
                    line,
                    44,
                    top + at * size * 3 / 2,
                    size,
                )
            });
        }
    };
    let code = |id,
                form,
                content,
                Frame {
                    x,
                    y,
                    width,
                    height,
                }| TextField {
        form: Some(form),
        font_size: None,
        color: None,
        width: Some(width),
        height: Some(height),
        ..text(id, content, x, y, 0)
    };
    match (kind, side) {
        (Kind::Passport, Side::Front) => zone(Layout::Td3, "P"),
        (Kind::Visa, Side::Front) => zone(Layout::MrvA, "V"),
        (Kind::NationalIdCard, Side::Back) => zone(Layout::Td1, "ID"),
        (Kind::ResidencePermit, Side::Back) => zone(Layout::Td1, "IR"),
        (Kind::DriverLicence, Side::Back) => {
            let digits = format!("{}{}", holder.trn.replace('-', ""), holder.control_number);
            fields.push(code(
                "barcode",
                Form::Barcode,
                digits,
                Frame {
                    x: 24,
                    y: 560,
                    width: 1000,
                    height: 110,
                },
            ));
        }
        (Kind::VoterId, Side::Back) => {
            let content = format!("SPECIMEN {}", holder.number);
            fields.push(code(
                "qrCode",
                Form::Qrcode,
                content,
                Frame {
                    x: 740,
                    y: 390,
                    width: 290,
                    height: 290,
                },
            ));
        }
        _ => {}
    }
    fields
}
