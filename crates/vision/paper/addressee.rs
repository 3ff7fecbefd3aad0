//! `nameShown`: whether the paper is addressed to the customer, or for a letter about them, names them.

use std::ops::Range;

use super::Found;
use super::letters::{Letters, is_among, is_number};
use super::sheet::{Sheet, Spot};
use super::street::Street;
use super::vocabulary::{
    BESIDE_A_NAME, HOLDER_LABELS, JOINT_WORDS, OTHER_PEOPLE, SENDER_WORDS, SHORT_NAMES, TITLES,
    UNITS, is_kind_of_street,
};
use crate::Verdict;

/// The most words that a printed name has beyond the stated one's.
const SPARE_WORDS: usize = 3;
/// Whoever is named after these only takes in another's post.
const CARE_OF: [&str; 2] = ["c/o", "aux soins de"];
/// The small words inside a surname.
const PARTICLES: &str = "DE DA DO DOS DAS DEL LA VAN VON";

pub(super) fn check(sheets: &[Sheet], name: &str, street: &Street) -> Found {
    let mentions = Stated::new(name).mentions(sheets, holders_on);
    let is_addressee = |spot: &&Spot| is_addressee(&sheets[spot.page], spot, street);
    let addressed = Vec::from_iter(mentions.iter().filter(is_addressee).cloned());
    match (addressed.first(), mentions.first()) {
        (Some(spot), _) => Found::new(
            Verdict::Passed,
            format!("It is addressed to “{}”.", spot.text(sheets)),
        )
        .at(addressed),
        (None, Some(spot)) => {
            let evidence = format!(
                "It shows “{}”, but not as the one to whom it is addressed.",
                spot.text(sheets)
            );
            Found::new(Verdict::Failed, evidence).at(mentions)
        }
        (None, None) => not_found(),
    }
}

pub(super) fn check_mention(sheets: &[Sheet], name: &str) -> Found {
    let mut mentions = Stated::new(name).mentions(sheets, capitalised_runs);
    mentions.truncate(1);
    match mentions.first() {
        Some(spot) => Found::new(
            Verdict::Passed,
            format!("It names “{}”.", spot.text(sheets)),
        )
        .at(mentions),
        None => not_found(),
    }
}

fn not_found() -> Found {
    Found::new(Verdict::Failed, "The name was not found.")
}

/// A label says so, or an address follows. A payee in a table and the one who signs have neither.
fn is_addressee(sheet: &Sheet, name: &Spot, street: &Street) -> bool {
    let text = &sheet.lines[name.line].text;
    let before = Letters::of(&String::from_iter(text.chars().take(name.signs.start)));
    let after = Letters::of(&String::from_iter(text.chars().skip(name.signs.end)));
    let up_to_name = String::from_iter(text.chars().take(name.signs.end)).to_lowercase();
    if CARE_OF.iter().any(|words| up_to_name.contains(words)) {
        return false;
    }
    // A label is short, and a sentence that has the word "name" is none.
    let labels = sheet.labels_of(name.line).map(|line| sheet.letters([line]));
    let labels = [before]
        .into_iter()
        .chain(labels)
        .filter(|label| label.words().count() <= 6);
    for label in labels {
        if label.has_any(OTHER_PEOPLE) && !label.has_any("ADDRESS") {
            return false;
        }
        if label.has_any(HOLDER_LABELS) && !label.words().any(is_number) {
            return true;
        }
    }
    let following = sheet
        .below(name.line)
        .take(3)
        .map(|line| sheet.letters([line]));
    let following = [after].into_iter().chain(following);
    let mut own = following.take_while(|line| !line.has_any(SENDER_WORDS));
    own.any(|line| is_a_street(&line) || !street.find_in(&line).is_empty())
}

fn is_a_street(line: &Letters) -> bool {
    let words = Vec::from_iter(line.words());
    let is_house_number = |word: &&str| is_number(word) && word.len() <= 5;
    let has_kind = words
        .iter()
        .any(|word| is_kind_of_street(word) || is_among(word, UNITS));
    let begins_with_number = words.first().is_some_and(is_house_number)
        && words.get(1).is_some_and(|word| !is_number(word));
    let is_dated = !crate::document::dates::find(&words.join(" ")).is_empty();
    match words.iter().any(is_house_number) {
        true => has_kind || (begins_with_number && !is_dated),
        false => has_kind && words.len() <= 4,
    }
}

/// Words that may be one person's name.
type Candidate = Vec<Range<usize>>;

/// The names on a line that has little else. Of "John and Ann Lee", both get the surname.
fn holders_on(letters: &Letters, _text: &str) -> Vec<Candidate> {
    let word = |range: &Range<usize>| letters.get(range);
    let is_no_name = |range: &Range<usize>| {
        is_number(word(range))
            || [HOLDER_LABELS, TITLES, BESIDE_A_NAME]
                .iter()
                .any(|list| is_among(word(range), list))
    };
    let all = Vec::from_iter(letters.word_ranges());
    let mut candidates = Vec::new();
    // A comma may part two people, or a surname from a given name. "E" and "Y" may join two people, or two surnames.
    for (marks, joints) in [
        (":&/|(·–", ""),
        (":&/|(·–", JOINT_WORDS),
        (":&/|(·–,;", JOINT_WORDS),
    ] {
        let joints = if joints.is_empty() {
            "AND OR ET OU"
        } else {
            joints
        };
        let is_parted = |range: &Range<usize>| {
            letters
                .parting_at(range.start)
                .is_some_and(|mark| marks.contains(mark))
        };
        let runs = all.split(|range| is_no_name(range) || is_among(word(range), joints));
        let runs = Vec::from_iter(runs.flat_map(|run| run.chunk_by(|_, next| !is_parted(next))));
        for pair in runs.windows(2) {
            let lacks_surname = pair[0].len() == 1
                || pair[0].iter().all(|range| range.len() == 1)
                || pair[0][1..].iter().all(|range| range.len() == 1);
            let surnames = pair[1].iter().skip(1).filter(|range| range.len() > 1);
            candidates
                .extend(lacks_surname.then(|| pair[0].iter().chain(surnames).cloned().collect()));
        }
        // In "Lee, John & Ann", the surname comes first.
        if let [[surname], _, second, ..] = runs[..]
            && letters.parting_at(surname.end) == Some(',')
        {
            candidates.push([surname].into_iter().chain(second).cloned().collect());
        }
        candidates.extend(runs.into_iter().map(<[_]>::to_vec));
    }
    // A street may be named after somebody.
    candidates.retain(|name: &Candidate| {
        name.first()
            .is_none_or(|first| first.len() < 3 || !is_kind_of_street(word(first)))
    });
    candidates
}

/// The names in a sentence, as well as those on a line of their own.
fn capitalised_runs(letters: &Letters, text: &str) -> Vec<Candidate> {
    let signs = Vec::from_iter(text.chars());
    let is_small = |range: &Range<usize>| {
        let first = letters.spots(0, range)[0].signs.start;
        !signs[first].is_uppercase() && !is_among(letters.get(range), PARTICLES)
    };
    let all = Vec::from_iter(letters.word_ranges());
    let runs = all.split(|range| is_small(range) || is_among(letters.get(range), TITLES));
    let runs =
        runs.flat_map(|run| run.chunk_by(|_, next| letters.parting_at(next.start) != Some(',')));
    runs.map(<[_]>::to_vec)
        .chain(holders_on(letters, text))
        .collect()
}

struct Stated {
    words: Vec<String>,
}

impl Stated {
    fn new(name: &str) -> Self {
        let words = Letters::of(name);
        Self {
            words: words
                .words()
                .filter(|word| !is_among(word, TITLES))
                .map(Into::into)
                .collect(),
        }
    }

    fn mentions(
        &self,
        sheets: &[Sheet],
        candidates: fn(&Letters, &str) -> Vec<Candidate>,
    ) -> Vec<Spot> {
        let mut spots = Vec::new();
        for (page, sheet) in sheets.iter().enumerate() {
            for (line, read) in sheet.lines.iter().enumerate() {
                let letters = sheet.letters([line]).parted_at(&self.words);
                let is_theirs = |name: &Candidate| {
                    let follows_comma = name
                        .first()
                        .is_some_and(|first| letters.parting_at(first.start) == Some(','));
                    self.is(
                        name.iter().map(|range| letters.get(range)).collect(),
                        follows_comma,
                    )
                };
                let name = candidates(&letters, &read.text).into_iter().find(is_theirs);
                let range = name.and_then(|name| Some(name.first()?.start..name.last()?.end));
                spots.extend(
                    range
                        .into_iter()
                        .flat_map(|range| letters.spots(page, &range)),
                );
            }
        }
        spots
    }

    /// The name matcher decides, once the first given name and the surname are seen to agree: it would take a relative too.
    /// What follows a comma may be given names alone, as in "Ferraro, Martín Ezequiel", so it needs the last surname.
    fn is<'a>(&self, printed: Vec<&'a str>, follows_comma: bool) -> bool {
        let Some(given) = self.words.first() else {
            return false;
        };
        let shares_a_word = printed.iter().any(|word| {
            word.len() > 1
                && self
                    .words
                    .iter()
                    .any(|own| strsim::levenshtein(own, word) <= 1)
        });
        if !shares_a_word || printed.len() > self.words.len() + SPARE_WORDS {
            return false;
        }
        let in_full = |word: &'a str| {
            let short = SHORT_NAMES
                .iter()
                .find(|(short, full)| *short == word && self.words.iter().any(|own| own == full));
            short.map_or(word, |&(_, full)| full)
        };
        let printed = Vec::from_iter(printed.into_iter().map(in_full));
        // A leading "M" may be Monsieur, and "D" Don.
        let without_title = printed
            .split_first()
            .filter(|(first, _)| is_among(first, "M D"))
            .map(|(_, rest)| rest);
        [&printed[..]]
            .into_iter()
            .chain(without_title)
            .any(|printed| {
                let has = |own: &String| printed.iter().any(|word| is_like(word, own));
                let is_spelt_out = has(given);
                // A second surname may be left out, but not replaced.
                let is_known = |word: &&str| {
                    word.len() <= 3 || self.words.iter().any(|own| is_like(word, own))
                };
                let has_surname = self.words.last().is_some_and(has)
                    || (matches!(&self.words[..], [_, .., first, _] if has(first))
                        && !follows_comma
                        && printed.iter().all(is_known));
                // In "Ann M Cole" the initial is a middle name's.
                let is_another_name = |word: &&str| {
                    word.len() > 1
                        && !is_among(word, PARTICLES)
                        && !self.words.iter().any(|own| is_like(word, own))
                };
                let first_initial = printed
                    .iter()
                    .find(|word| word.len() == 1)
                    .filter(|_| !printed.iter().any(is_another_name));
                has_surname
                    && (is_spelt_out
                        || first_initial.is_some_and(|initial| given.starts_with(initial)))
                    && countersign_names::compare(
                        &self.words.join(" "),
                        &self.with_initials_spelt(printed),
                    )
                    .is_match
            })
    }

    /// The matcher is wary of initials, since it searches long lists. Here there is one name to compare.
    fn with_initials_spelt(&self, printed: &[&str]) -> String {
        let mut unused = Vec::from_iter(
            self.words
                .iter()
                .filter(|own| !printed.contains(&own.as_str())),
        );
        let spelt = printed.iter().map(|&word| {
            let own = unused
                .iter()
                .position(|own| word.len() == 1 && own.starts_with(word));
            own.map_or(word, |at| unused.remove(at))
        });
        Vec::from_iter(spelt).join(" ")
    }
}

/// Near enough to be the same word, misread or spelt another way.
fn is_like(printed: &str, stated: &str) -> bool {
    printed.len() > 1 && strsim::jaro(printed, stated) > 0.8
}
