//! The document's number, the TRN and the control number.

use super::form::date_of;
use super::{BY_ITS_PLACE, Reader, doubted, fill};
use crate::document::FieldName::*;
use crate::document::heading::squeezed;
use crate::document::reading::Fields;
use crate::document::vocabulary::Caption;
use crate::document::{Field, dates};
use crate::text::Line;

impl Reader<'_> {
    pub fn numbers(&self, fields: &mut Fields) {
        fill(fields, Trn, self.labelled(Caption::Field(Trn), as_trn));
        fill(
            fields,
            ControlNumber,
            self.labelled(Caption::Field(ControlNumber), as_number)
                .map(with_noughts),
        );
        fill(
            fields,
            IdNumber,
            self.labelled(Caption::LicenceNumber, as_number)
                .map(with_noughts),
        );
        fill(fields, IdNumber, self.labelled_number().map(with_noughts));
        // A licence that prints a TRN has it for its number.
        if self.goes_by_place && !fields.contains_key(&Trn) {
            fill(fields, IdNumber, self.number_by_place().map(with_noughts));
            let own = self.labelled(Caption::OtherNumber, |text| {
                as_number(text).filter(|number| number.len() >= 8)
            });
            fill(
                fields,
                IdNumber,
                own.map(|number| {
                    doubted(
                        number,
                        "It may be the holder's own number, and not the document's.",
                    )
                }),
            );
        }
        let short = self
            .labelled(Caption::Field(IdNumber), as_number)
            .map(|number| {
                doubted(
                    number,
                    "It is short, and may be another number or a part of one.",
                )
            });
        fill(fields, IdNumber, short);
    }

    fn labelled_number(&self) -> Option<Field> {
        let caption = Caption::Field(IdNumber);
        let read = |text: &str| as_number(text).filter(|number| !may_be_an_access_number(number));
        let mut field = self.labelled(caption, read)?;
        let others = self
            .form
            .values()
            .filter(|line| self.form.captions_of(line).contains(&caption));
        field.offers = others
            .filter_map(|line| read(&line.text))
            .filter(|other| Some(other) != field.value.as_ref())
            .collect();
        Some(match field.offers.is_empty() {
            true => field,
            false => doubted(field, "The document has several numbers."),
        })
    }

    /// A document's number often stands alone at the top right. Ten digits or more are most often the holder's own.
    fn number_by_place(&self) -> Option<Field> {
        let (width, height) = self.sheet.page.size;
        let is_top_right = |line: &Line| {
            line.strip.centre.x > 0.6 * width as f32 && line.strip.centre.y < 0.3 * height as f32
        };
        let mut numbers: Vec<(&Line, String)> = Vec::new();
        for line in self.form.values().filter(|line| line.confidence() > 0.85) {
            let is_claimed = self
                .form
                .captions_of(line)
                .iter()
                .any(|&caption| caption != Caption::Field(IdNumber));
            let number = as_number(&line.text).filter(|number| {
                number.len() >= 7
                    && date_of(line).is_none()
                    && !is_claimed
                    && !line.text.contains(char::is_lowercase)
            });
            numbers.extend(number.map(|number| (line, number)));
        }
        let is_personal =
            |number: &str| number.len() >= 10 && !number.contains(char::is_alphabetic);
        numbers.sort_by_key(|(line, number)| (!is_top_right(line), is_personal(number)));
        let ((line, number), others) = numbers.split_first()?;
        let mut field = self.field(line, number);
        field.offers = others
            .iter()
            .map(|(_, other)| other.clone())
            .filter(|other| other != number)
            .collect();
        let stands_alone = is_top_right(line) && field.offers.is_empty() && !is_personal(number);
        Some(if stands_alone {
            field
        } else {
            doubted(field, BY_ITS_PLACE)
        })
    }
}

/// A card with a chip prints six digits that unlock it.
fn may_be_an_access_number(number: &str) -> bool {
    number.len() <= 6 && !number.contains(char::is_alphabetic)
}

/// Few issuers put an O beside digits, and no check digit is there to ask.
fn with_noughts(number: Field) -> Field {
    let read = number.value.clone().unwrap_or_default();
    let is_nought = |at: usize| {
        let is_digit = |sign: char| sign.is_ascii_digit();
        read[at..].trim_start_matches('O').starts_with(is_digit)
            || read[..at].trim_end_matches('O').ends_with(is_digit)
    };
    let value: String = read
        .char_indices()
        .map(|(at, sign)| {
            if sign == 'O' && is_nought(at) {
                '0'
            } else {
                sign
            }
        })
        .collect();
    if value == read {
        return number;
    }
    let field = Field {
        value: Some(value),
        offers: vec![read],
        ..number
    };
    doubted(field, "The letter O and the digit 0 look alike here.")
}

fn as_trn(text: &str) -> Option<String> {
    let digits = squeezed(text).replace('O', "0");
    let is_trn = digits.len() == 9 && digits.bytes().all(|sign| sign.is_ascii_digit());
    is_trn.then(|| format!("{}-{}-{}", &digits[..3], &digits[3..6], &digits[6..]))
}

/// A word of four letters or more makes it an address or the like.
fn as_number(text: &str) -> Option<String> {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let has_a_word = text
        .split(' ')
        .any(|word| word.len() >= 4 && !word.contains(|sign: char| sign.is_ascii_digit()));
    let is_number = (digits >= 4 || (digits >= 1 && text.len() >= 7 && !text.contains(' ')))
        && text.len() <= 24
        && text
            .chars()
            .all(|sign| sign.is_ascii_alphanumeric() || " -/.".contains(sign));
    let number = text
        .trim_end_matches('.')
        .replace(' ', "")
        .to_ascii_uppercase();
    (is_number && !has_a_word && dates::find(text).is_empty()).then_some(number)
}
