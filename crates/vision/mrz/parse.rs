//! From an MRZ's lines to its fields and the verdict of each check digit.

use serde::{Deserialize, Serialize};

use super::layout::{FILLER, Layout, Spans, check_digit};
use super::{Format, name};

/// What a check digit protects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Number,
    Birth,
    Expiry,
    PersonalNumber,
    Whole,
}

impl Subject {
    pub const fn label(self) -> &'static str {
        match self {
            Self::Number => "document number",
            Self::Birth => "date of birth",
            Self::Expiry => "expiry date",
            Self::PersonalNumber => "personal number",
            Self::Whole => "whole zone",
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Digit {
    pub subject: Subject,
    pub passed: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Zone {
    pub layout: Layout,
    /// The lines joined end to end, with look-alikes put right.
    pub text: String,
    pub code: String,
    pub state: String,
    pub surname: String,
    /// Empty for a holder with one name.
    pub given_names: String,
    pub name_doubt: Option<String>,
    /// Such as "ERIKSS0N was read as ERIKSSON".
    pub name_correction: Option<String>,
    pub number: String,
    /// Numbers one look-alike away that would pass, when the number as read does not.
    pub number_offers: Vec<String>,
    /// `YYMMDD`, with fillers, X or zeros for what the issuer did not know.
    pub birth: String,
    /// `YYMMDD`. Fillers or empty where the MRZ gives none.
    pub expiry: String,
    pub digits: Vec<Digit>,
}

impl Zone {
    pub(crate) fn spans(&self) -> Spans {
        Format::of(self.layout, self.text.as_bytes()).spans()
    }

    pub fn passed(&self, subject: Subject) -> bool {
        self.digits
            .iter()
            .any(|digit| digit.subject == subject && digit.passed)
    }

    /// How many passing digits speak for the reading.
    pub fn support(&self) -> usize {
        telling(&self.digits)
    }

    pub fn is_valid(&self) -> bool {
        self.digits.iter().all(|digit| digit.passed)
    }
}

/// An empty personal number passes whatever else is wrong.
fn telling(digits: &[Digit]) -> usize {
    digits
        .iter()
        .filter(|digit| digit.passed && digit.subject != Subject::PersonalNumber)
        .count()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Unreadable, please retake")]
pub struct Unreadable;

/// The positions that one check digit covers, and its own.
pub(super) struct Guard {
    pub subject: Subject,
    pub covers: Vec<usize>,
    pub at: usize,
}

impl Guard {
    pub fn holds(&self, text: &[u8]) -> bool {
        let signs = || self.covers.iter().map(|&at| text[at]);
        let is_unused = self.subject == Subject::PersonalNumber
            && text[self.at] == FILLER
            && signs().all(|sign| sign == FILLER);
        is_unused || check_digit(signs()) == text[self.at]
    }
}

/// The number's guard comes first.
pub(super) fn guards(format: Format, text: &[u8]) -> Vec<Guard> {
    let spans = format.spans();
    let plain = |subject, span: std::ops::Range<usize>| Guard {
        subject,
        at: span.end,
        covers: span.collect(),
    };
    let mut number = plain(Subject::Number, spans.number);
    let overflow: Vec<usize> = spans
        .optional
        .clone()
        .take_while(|&at| text[at] != FILLER)
        .collect();
    if let (Format::Standard(Layout::Td1 | Layout::Td2), FILLER, [rest @ .., digit]) =
        (format, text[number.at], overflow.as_slice())
    {
        let marker = number.at;
        number.covers.extend(rest);
        number.at = *digit;
        // Some issuers count the filler that marks a long number, and some do not.
        if !number.holds(text) {
            number.covers.insert(9, marker);
        }
    }
    let mut guards = vec![number];
    for (subject, span) in [
        (Subject::Birth, spans.birth),
        (Subject::Expiry, spans.expiry),
    ] {
        // A date that is left out, as on a card that never expires, has nothing to check.
        let is_left_out = span.is_empty()
            || matches!(
                text[span.start..=span.end],
                [
                    FILLER,
                    FILLER,
                    FILLER,
                    FILLER,
                    FILLER,
                    FILLER,
                    FILLER | b'0'
                ]
            );
        guards.extend((!is_left_out).then(|| plain(subject, span)));
    }
    if format.layout() == Layout::Td3 {
        guards.push(plain(Subject::PersonalNumber, spans.optional));
    }
    if let Some((covered, at)) = spans.composite {
        guards.push(Guard {
            subject: Subject::Whole,
            covers: covered.into_iter().flatten().collect(),
            at,
        });
    }
    guards
}

pub fn parse(lines: &[impl AsRef<str>]) -> Result<Zone, Unreadable> {
    let lines: Vec<String> = lines
        .iter()
        .map(|line| deunicode::deunicode(line.as_ref().trim()).to_ascii_uppercase())
        .collect();
    let first = lines.first().ok_or(Unreadable)?;
    let layout = Layout::of(lines.len(), first.len(), first.starts_with('V'))
        .filter(|layout| lines.iter().all(|line| line.len() == layout.width()))
        .ok_or(Unreadable)?;
    let read = lines.concat();
    Format::all_of(layout)
        .filter_map(|format| parse_as(format, &read).ok())
        .reduce(|best, other| match other.support() > best.support() {
            true => other,
            false => best,
        })
        .ok_or(Unreadable)
}

/// `read` is the lines joined end to end, in ASCII.
pub(crate) fn parse_as(format: Format, read: &str) -> Result<Zone, Unreadable> {
    let layout = format.layout();
    let text: Vec<u8> = read
        .bytes()
        .zip(format.classes())
        .map(|(sign, class)| class.nearest(sign))
        .collect();

    let guards = guards(format, &text);
    let digits: Vec<Digit> = guards
        .iter()
        .map(|guard| Digit {
            subject: guard.subject,
            passed: guard.holds(&text),
        })
        .collect();
    if telling(&digits) == 0 || Format::of(layout, &text) != format {
        return Err(Unreadable);
    }

    let number_in = |text: &[u8]| {
        let signs = guards[0]
            .covers
            .iter()
            .map(|&at| text[at])
            .filter(|&sign| sign != FILLER);
        signs.map(char::from).collect::<String>()
    };
    let number_offers = match digits[0].passed {
        true => Vec::new(),
        false => look_alikes(&guards[0], &text)
            .map(|text| number_in(&text))
            .collect(),
    };
    let number = number_in(&text);
    let text: String = text.into_iter().map(char::from).collect();
    let spans = format.spans();
    let (surname, given_names, doubt) = match &text[spans.given_names.clone()] {
        "" => name::split(&text[spans.name.clone()]),
        given_names => name::from_two_fields(&text[spans.name.clone()], given_names),
    };
    let [as_read, name] = [read, &text].map(|text| {
        let fields = [&text[spans.name.clone()], &text[spans.given_names.clone()]];
        name::words(&fields.join("<"))
    });
    Ok(Zone {
        layout,
        code: text[..2].trim_end_matches('<').into(),
        state: text[2..5].trim_end_matches('<').into(),
        surname,
        given_names,
        name_doubt: doubt.map(Into::into),
        name_correction: (as_read != name)
            .then(|| format!("{as_read} was corrected to {name}: a name has no digits.")),
        number,
        number_offers,
        birth: text[spans.birth].into(),
        expiry: text[spans.expiry].into(),
        digits,
        text,
    })
}

/// Each MRZ that passes the guard once a single letter is swapped for its digit, or the reverse.
fn look_alikes(guard: &Guard, text: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    use super::layout::Class::{Digit, Letter};
    guard.covers.iter().filter_map(move |&at| {
        let other = if text[at].is_ascii_digit() {
            Letter
        } else {
            Digit
        };
        let mut changed = text.to_vec();
        changed[at] = other.nearest(text[at]);
        guard.holds(&changed).then_some(changed)
    })
}
