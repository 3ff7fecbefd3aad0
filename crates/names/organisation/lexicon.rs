//! The legal forms, abbreviations and common words of organisations' names. They are in `lexicon.txt`.

use std::{collections::HashMap, sync::LazyLock};

use crate::{script::romanise, spelling::one_edit_apart, split::words_of};

/// A phrase of this many letters is still recognised with a typo in it.
const LONG_PHRASE: usize = 16;
/// And so are these words, which no name resembles.
const OFTEN_MISTYPED: [&str; 4] = ["company", "corporation", "incorporated", "limited"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// "Company" or "Ltd", which goes with any other form.
    Unspecific,
    Private,
    Shares,
    Partnership,
    Nonprofit,
    State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Form(Form),
    /// "Of" and "the".
    Filler,
    /// "Group" and "Holdings", which people add and drop freely.
    Generic,
    /// A line of business, or another word of many names.
    Common,
    Place,
    Number,
    /// Any word that the lexicon lacks.
    Distinctive,
}

#[derive(Clone, Copy)]
pub struct Meaning {
    pub class: Class,
    /// The first of the term's spellings.
    pub usual: &'static str,
}

struct Lexicon {
    terms: HashMap<String, Meaning>,
    long_forms: Vec<(String, Meaning)>,
}

static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
    let is_long_form = |(letters, meaning): &(String, Meaning)| {
        OFTEN_MISTYPED.contains(&&**letters)
            || letters.len() >= LONG_PHRASE && matches!(meaning.class, Class::Form(_))
    };
    Lexicon {
        terms: entries().collect(),
        long_forms: entries().filter(is_long_form).collect(),
    }
});

/// `letters` are those of one word, or of several with nothing between them.
pub fn look_up(letters: &str) -> Option<Meaning> {
    let mistyped = || {
        let mut forms = LEXICON.long_forms.iter();
        let found = forms.find(|(form, _)| one_edit_apart(form.as_bytes(), letters.as_bytes()));
        found.map(|(_, meaning)| *meaning)
    };
    match LEXICON.terms.get(letters) {
        None if letters.len() >= 6 => mistyped(),
        found => found.copied(),
    }
}

pub fn entries() -> impl Iterator<Item = (String, Meaning)> {
    let lines = include_str!("lexicon.txt").lines();
    let items = lines
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace);
    let (mut class, mut entries) = (Class::Common, Vec::new());
    for item in items {
        if let Some(section) = heading(item) {
            class = section;
            continue;
        }
        let usual = item.split('/').next().unwrap_or(item);
        for spelling in item.split('/') {
            let words = words_of(spelling);
            let letters = words.iter().map(|word| romanise(word).0).collect();
            entries.push((letters, Meaning { class, usual }));
        }
    }
    entries.into_iter()
}

fn heading(item: &str) -> Option<Class> {
    Some(match item {
        "[company]" => Class::Form(Form::Unspecific),
        "[private]" => Class::Form(Form::Private),
        "[shares]" => Class::Form(Form::Shares),
        "[partnership]" => Class::Form(Form::Partnership),
        "[nonprofit]" => Class::Form(Form::Nonprofit),
        "[state]" => Class::Form(Form::State),
        "[filler]" => Class::Filler,
        "[generic]" => Class::Generic,
        "[common]" => Class::Common,
        "[place]" => Class::Place,
        "[number]" => Class::Number,
        _ => return None,
    })
}
