//! A name that is read once, and then compared with many.

use crate::{
    Kind, Verdict,
    name::{Name, Shape, Word},
    organisation::{self, OrganisationName},
    score::Assessment,
    split::split,
};

/// Shorter acronyms fit too many names to be looked for.
const SHORTEST_ACRONYM: usize = 4;

pub enum Readings {
    Person(Vec<Wording>),
    Organisation(Vec<OrganisationName>),
}

/// One way to split a name into words.
pub struct Wording {
    pub words: Vec<Word>,
    pub shape: Shape,
}

impl Wording {
    pub fn name(&self) -> Name<'_> {
        Name::new(self.words.iter().collect(), self.shape)
    }

    fn of_organisation(words: impl Iterator<Item = String>, main: u32) -> Self {
        Self {
            words: words
                .map(|word| word_of(Kind::Organisation, &word))
                .collect(),
            shape: Shape {
                main,
                initials: 0,
                surname: 0,
            },
        }
    }
}

pub fn word_of(kind: Kind, written: &str) -> Word {
    let mut word = Word::new(written);
    if kind == Kind::Organisation {
        word.known = Default::default();
    }
    word
}

impl Readings {
    pub fn new(kind: Kind, text: &str) -> Self {
        match kind {
            Kind::Person => Self::Person(vec![split(text).read()]),
            Kind::Organisation => Self::Organisation(OrganisationName::readings(text)),
        }
    }

    /// Lists put a person's further names in brackets or after semicolons. Each is read on its own as well.
    pub fn of_listed(kind: Kind, text: &str) -> Self {
        let mut readings = Self::new(kind, text);
        if let Self::Person(wordings) = &mut readings
            && text.contains(['(', ';'])
        {
            let parts = text.split(['(', ')', ';']).take(16).map(split);
            wordings.extend(
                parts
                    .filter(|part| part.words.len() >= 2)
                    .map(|part| part.read()),
            );
        }
        readings
    }

    /// The verdict on the two readings that come closest. It is explained if it scores `least`.
    pub fn compare(&self, other: &Self, least: f64) -> Verdict {
        let mut verdicts = Vec::new();
        match (self, other) {
            (Self::Person(ours), Self::Person(theirs)) => {
                for a in ours.iter().map(Wording::name) {
                    let assess = |b: Name| Assessment::of(&a, &b).verdict(&a, &b, least);
                    verdicts.extend(theirs.iter().map(Wording::name).map(assess));
                }
            }
            (Self::Organisation(ours), Self::Organisation(theirs)) => {
                // Two names may well have the same remark in brackets, so one of them is always read whole.
                verdicts.extend(theirs.iter().map(|b| organisation::assess(&ours[0], b)));
                verdicts.extend(
                    ours[1..]
                        .iter()
                        .map(|a| organisation::assess(a, &theirs[0])),
                );
            }
            _ => {}
        }
        let best = verdicts
            .into_iter()
            .rev()
            .max_by(|p, q| p.score.total_cmp(&q.score));
        best.unwrap_or_else(|| Verdict::none("A person is never an organisation."))
    }

    /// The words by which a catalogue files the name, or looks for it.
    pub fn into_wordings(self) -> Vec<Wording> {
        let names = match self {
            Self::Person(wordings) => return wordings,
            Self::Organisation(names) => names,
        };
        let mut wordings = Vec::new();
        for name in names.into_iter().filter(|name| !name.terms.is_empty()) {
            let words = name.terms.iter().map(|term| term.usual_spelling());
            wordings.push(Wording::of_organisation(words, name.main()));
            // As one word, it is found whatever a typo has done to its terms.
            wordings.push(Wording::of_organisation([name.letters].into_iter(), 1));
            let mut acronyms = name.acronyms.to_vec();
            acronyms.dedup();
            for acronym in acronyms
                .iter()
                .filter(|acronym| acronym.len() >= SHORTEST_ACRONYM)
            {
                let word = String::from_utf8_lossy(acronym).into_owned();
                wordings.push(Wording::of_organisation([word].into_iter(), 1));
            }
        }
        wordings
    }
}
