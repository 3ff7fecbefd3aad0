//! An organisation's name as the matcher sees it: its terms, without its legal form and filler words.

use super::lexicon::{self, Class, Form, Meaning};
use crate::{
    name::{Word, WordSet},
    script::{Script, romanise},
    split::{MOST_CHARACTERS, words_of},
};

/// "Societatea cu Răspundere Limitată" has four words, and 股份有限公司 six syllables.
const LONGEST_PHRASE: usize = 7;
/// The forms of two letters that may open a name. Any other pair of letters there is part of the name.
const OPENING_FORMS: [&str; 6] = ["ao", "ab", "oy", "pt", "as", "cv"];
/// What export control lists add to a name.
const SUCCESSORS: &str = "and any successor";

/// A word, or a phrase that the lexicon knows.
pub struct Term {
    pub word: Word,
    pub class: Class,
    /// How the lexicon spells it.
    pub usual: Option<&'static str>,
}

pub struct OrganisationName {
    pub terms: Vec<Term>,
    pub form: Option<Form>,
    /// All its letters, with those of the legal form and the filler words.
    pub letters: String,
    /// The first letter of every word, without and with the legal form, and then with the filler words.
    pub acronyms: [Vec<u8>; 3],
}

impl Term {
    fn new(written: &str, meaning: Option<Meaning>) -> Self {
        let mut word = Word::new(&written.replace(' ', ""));
        word.written = written.into();
        // What is known of people's names does not hold here.
        word.known = Default::default();
        let has_digit = word.spelling.letters.iter().any(u8::is_ascii_digit);
        let is_number = has_digit && word.spelling.letters[0].is_ascii_digit();
        let unknown = match is_number {
            true => Class::Number,
            false => Class::Distinctive,
        };
        Self {
            word,
            class: meaning.map_or(unknown, |meaning| meaning.class),
            usual: meaning.map(|meaning| meaning.usual),
        }
    }

    /// One spelling for all the ways to write the term.
    pub fn usual_spelling(&self) -> String {
        self.usual
            .unwrap_or(&self.word.written)
            .replace([' ', '_'], "")
    }

    pub fn identifies(&self) -> bool {
        matches!(self.class, Class::Distinctive | Class::Place)
    }

    pub fn initials(&self) -> impl Iterator<Item = u8> {
        let words = self.word.written.split(' ');
        words.filter_map(|word| romanise(word).0.bytes().next())
    }
}

impl OrganisationName {
    /// The whole text, and each further name that it holds in brackets or after a slash or semicolon.
    pub fn readings(text: &str) -> Vec<Self> {
        let text = with_letters_joined(text.split(SUCCESSORS).next().unwrap_or(text));
        let mut readings = vec![Self::new(&text)];
        if !text.contains(['(', '/', ';']) {
            return readings;
        }
        let parts = text.split(['(', ')', '/', ';']).take(8).map(Self::new);
        let parts: Vec<Self> = parts.filter(|part| !part.terms.is_empty()).collect();
        // A place or a number in brackets tells a subsidiary from its parent.
        let qualifies = |part: &Self| {
            let is_detail = |term: &Term| matches!(term.class, Class::Place | Class::Number);
            part.terms.iter().all(is_detail)
        };
        if parts.len() > 1 && !parts.iter().any(qualifies) {
            let is_a_name = |part: &Self| {
                part.terms
                    .iter()
                    .any(|term| term.identifies() && term.word.spelling.letters.len() > 2)
            };
            readings.extend(parts.into_iter().filter(is_a_name));
        }
        readings
    }

    fn new(text: &str) -> Self {
        let mut terms = terms_of(&words(text));
        let is_form = |term: &Term| matches!(term.class, Class::Form(_));
        let is_filler = |term: &Term| term.class == Class::Filler;
        // "The Company" has nothing else to go by.
        if terms.iter().all(|term| is_form(term) || is_filler(term)) {
            terms.iter_mut().for_each(|term| term.class = Class::Common);
        }
        let acronym = |skips: &dyn Fn(&Term) -> bool| {
            let kept = terms.iter().filter(|term| !skips(term));
            kept.flat_map(Term::initials).collect()
        };
        let acronyms = [
            acronym(&|term| is_form(term) || is_filler(term)),
            acronym(&is_filler),
            acronym(&is_form),
        ];
        let letters = terms.iter().flat_map(|term| &term.word.spelling.letters);
        let letters = letters.map(|&letter| char::from(letter)).collect();
        let form = terms.iter().find_map(|term| match term.class {
            Class::Form(form) if form != Form::Unspecific => Some(form),
            _ => None,
        });
        terms.retain(|term| !is_form(term) && !is_filler(term));
        Self {
            terms,
            form,
            letters,
            acronyms,
        }
    }

    /// The terms that another name must have to be this one.
    pub fn main(&self) -> WordSet {
        let bits = |keep: fn(&Term) -> bool| {
            let terms = self.terms.iter().enumerate();
            terms
                .filter(|(_, term)| keep(term))
                .map(|(at, _)| 1 << at)
                .sum()
        };
        match bits(Term::identifies) {
            0 => bits(|_| true),
            main => main,
        }
    }
}

/// Whether no person could have this name. Short words such as "West" and "Sa" are people's too.
pub fn is_organisation(text: &str) -> bool {
    terms_of(&words(text)).iter().any(
        |term| match (term.class, term.word.spelling.letters.len()) {
            (Class::Form(_), letters) => {
                letters >= 5
                    || ["limited", "llc", "gmbh", "jsc", "ooo", "incorporated"]
                        .contains(&term.usual.unwrap_or_default())
            }
            (Class::Generic, letters) => letters >= 5,
            (Class::Common, letters) => letters >= 7 && term.usual != Some("general"),
            _ => false,
        },
    )
}

/// The words, with "A.B.C." and "A/S" as one, and "SiemensAG" as two.
fn words(text: &str) -> Vec<String> {
    let spelt_out = text.replace(['&', '+'], " and ").replace('%', " percent");
    let words = words_of(&with_letters_joined(&spelt_out));
    let mut words: Vec<String> = words.into_iter().flat_map(without_glued_form).collect();
    words.truncate(WordSet::BITS as usize - 1);
    words
}

/// Drops each dot or slash that stands between two single letters.
fn with_letters_joined(text: &str) -> String {
    let signs: Vec<char> = text.chars().take(MOST_CHARACTERS).collect();
    let is_letter = |at: usize| signs.get(at).is_some_and(|sign| sign.is_alphabetic());
    let is_alone =
        |at: usize| is_letter(at) && !is_letter(at.wrapping_sub(1)) && !is_letter(at + 1);
    let joins = |at: usize| {
        matches!(signs[at], '.' | '/') && is_alone(at.wrapping_sub(1)) && is_alone(at + 1)
    };
    (0..signs.len())
        .filter(|&at| !joins(at))
        .map(|at| signs[at])
        .collect()
}

fn without_glued_form(word: String) -> Vec<String> {
    let mut places = word.char_indices().zip(word.chars().skip(1));
    let seam =
        places.find(|((at, one), next)| *at >= 2 && one.is_lowercase() && next.is_uppercase());
    if let Some(((at, last), _)) = seam
        && let (name, form) = word.split_at(at + last.len_utf8())
        && lexicon::look_up(&romanise(form).0).is_some_and(|it| matches!(it.class, Class::Form(_)))
    {
        return vec![name.into(), form.into()];
    }
    vec![word]
}

/// Takes the longest known phrase at each place.
fn terms_of(words: &[String]) -> Vec<Term> {
    let spelt: Vec<(String, Script)> = words.iter().map(|word| romanise(word)).collect();
    let (mut terms, mut at) = (Vec::<Term>::new(), 0);
    while at < words.len() {
        let (mut letters, mut found) = (String::new(), (1, None));
        for (count, (more, script)) in (1..=LONGEST_PHRASE).zip(&spelt[at..]) {
            letters.push_str(more);
            let fits = |meaning: &Meaning| match meaning.class {
                // One syllable only sounds like "de" or "san".
                _ if count == 1 && *script == Script::Syllable => false,
                Class::Form(_) if at == 0 && letters.len() <= 2 => {
                    OPENING_FORMS.contains(&&*letters)
                }
                _ => true,
            };
            if let Some(meaning) = lexicon::look_up(&letters).filter(fits) {
                found = (count, Some(meaning));
            }
        }
        let term = Term::new(&words[at..at + found.0].join(" "), found.1);
        at += found.0;
        match terms.last().and_then(|tens| sum(tens, &term)) {
            Some(number) => {
                terms.pop();
                terms.push(Term::new(&number.to_string(), None));
            }
            None => terms.push(term),
        }
    }
    terms
}

/// "Forty four".
fn sum(tens: &Term, units: &Term) -> Option<u8> {
    let in_words = !tens.word.spelling.letters.first()?.is_ascii_digit();
    let (tens, units): (u8, u8) = (tens.usual?.parse().ok()?, units.usual?.parse().ok()?);
    (in_words && tens >= 20 && units < 10).then_some(tens + units)
}
