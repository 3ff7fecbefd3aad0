//! What a knowledge question can be about, and which answers are right.

use chrono::NaiveDate;

use super::AskedQuestion;
use crate::kernel::tabular;
use crate::verification::records::Report;
use crate::{Error, Result};

words! {
    /// What a question is about.
    Topic {
        BirthDate = "date_of_birth", "What is your date of birth?";
        MiddleName = "middle_name", "What is your middle name?";
        Number = "document_number", "What is the number of the ID that you verified with?";
        Expiry = "document_expiry", "On what date does that ID expire?";
        Trn = "trn", "What is your TRN?";
        Street = "street", "What is the first line of your address?";
        Town = "town", "In which town do you live?";
        Parish = "parish", "In which region do you live?";
    }
}

pub enum Fact {
    Date(NaiveDate),
    Words(String),
}

impl Topic {
    pub fn asked(self, passed: Option<bool>) -> AskedQuestion {
        let question = self.label().into();
        AskedQuestion { question, passed }
    }

    pub fn fact(self, record: &Report) -> Option<Fact> {
        let (person, document) = (&record.details.person, &record.details.document);
        let words = match self {
            Self::BirthDate => return person.biography.date_of_birth.map(Fact::Date),
            Self::Expiry => return document.expiration_date.map(Fact::Date),
            Self::MiddleName => &person.biography.middle_name,
            Self::Number => &document.id_number,
            Self::Trn => &record.details.trn,
            Self::Street => &person.address.line1,
            Self::Town => &person.address.town,
            Self::Parish => &person.address.parish,
        };
        words
            .as_deref()
            .map(plain)
            .filter(|words| !words.is_empty())
            .map(Fact::Words)
    }
}

/// Case, accents, spaces, punctuation and the usual abbreviations of an address do not count.
fn plain(text: &str) -> String {
    let text = deunicode::deunicode(text).to_lowercase();
    let short = |word| match word {
        "saint" | "street" => "st",
        "road" => "rd",
        "avenue" => "ave",
        "drive" => "dr",
        other => other,
    };
    text.split(|sign: char| !sign.is_ascii_alphanumeric())
        .map(short)
        .collect()
}

/// A missing answer counts as wrong. A date that cannot be read is the agent's slip, and costs no try.
pub fn is_right(fact: &Fact, answer: Option<&str>) -> Result<bool> {
    let Some(answer) = answer else {
        return Ok(false);
    };
    match fact {
        Fact::Words(words) => Ok(*words == plain(answer)),
        Fact::Date(date) => match tabular::read_date(answer, None)
            .ok()
            .flatten()
            .and_then(|period| period.day())
        {
            Some(said) => Ok(said == *date),
            None => Err(Error::invalid(
                "answer",
                "Enter the date as 1990-05-15 or 15 May 1990.",
            )),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_may_be_spelt_otherwise_but_not_guessed_at() {
        let (street, born) = (
            Fact::Words(plain("4 St. René's Road")),
            Fact::Date("1990-02-01".parse().unwrap()),
        );
        let judged = ["4 saint renes rd", "5 St. René's Road", "4", "."]
            .map(|answer| is_right(&street, Some(answer)).unwrap());
        assert_eq!(judged, [true, false, false, false]);
        assert_eq!(
            [Some("1 Feb 1990"), Some("1990-01-02"), None]
                .map(|answer| is_right(&born, answer).unwrap()),
            [true, false, false]
        );
        assert!(
            ["01/02/1990", "1990"]
                .iter()
                .all(|answer| is_right(&born, Some(answer)).is_err())
        );
    }
}
