//! The street and house number of a stated address, and where a page shows them.

use std::ops::Range;

use super::letters::{Letters, UNPARTED, is_among, is_number};
use super::vocabulary::{FILLERS, NUMBER_SUFFIXES, ORDINAL_ENDINGS, SIDES, UNITS};

#[derive(Debug, Default, PartialEq)]
pub struct Street {
    /// With its suffix, as in "12 bis". Empty for a house that has only a name.
    number: Vec<String>,
    words: Vec<String>,
    /// The numbers and letters of the flat, the floor or the block.
    pub unit: Vec<String>,
}

fn is_unit_mark(word: &str) -> bool {
    is_number(word) || word.len() == 1 || is_among(word, SIDES)
}

impl Street {
    /// `lines` may hold a flat, a building and a district too, in any order.
    pub fn parse(lines: &str) -> Self {
        let (parts, mut unit) = parts(lines);
        let has_word = |part: &Vec<String>| !part.iter().all(|word| is_unit_mark(word));
        let is_whole =
            |part: &Vec<String>| has_word(part) && part.iter().any(|word| is_number(word));
        let chosen = parts
            .iter()
            .position(is_whole)
            .or(parts.iter().position(has_word));
        let mut street = Self::default();
        for (at, part) in parts.into_iter().enumerate() {
            match Some(at) == chosen {
                true => street = Self::of_part(part),
                false => unit.extend(part.into_iter().filter(|word| is_unit_mark(word))),
            }
        }
        street.unit.extend(unit);
        street.words.retain(|word| !is_among(word, FILLERS));
        street
    }

    fn of_part(mut words: Vec<String>) -> Self {
        let leading = words.iter().take_while(|word| is_number(word)).count();
        // In "Calle 5 de Mayo 12, 3º B" it is the first number after the last word.
        let last_word = words
            .iter()
            .rposition(|word| !is_unit_mark(word) && !is_among(word, NUMBER_SUFFIXES));
        let trailing =
            (last_word.unwrap_or_default()..words.len()).find(|&at| is_number(&words[at]));
        let Some(at) = (leading > 0).then_some(0).or(trailing) else {
            return Self {
                words,
                ..Self::default()
            };
        };
        let is_suffix =
            |word: &String| is_among(word, NUMBER_SUFFIXES) || (at == 0 && is_among(word, "A B"));
        let end = at + 1 + usize::from(words.get(at + 1).is_some_and(is_suffix));
        let number = words.drain(at..end).collect();
        let unit = words.split_off(if at == 0 { words.len() } else { at });
        Self {
            number,
            words,
            unit,
        }
    }

    /// With the number before or after the street's name.
    pub fn find_in(&self, letters: &Letters) -> Vec<Range<usize>> {
        if self.words.is_empty() {
            return Vec::new();
        }
        let find = |words: &[String]| {
            [[&self.number, words], [words, &self.number]]
                .map(|order| letters.find(&order.concat()))
                .concat()
        };
        let mut found = find(&self.words);
        // Spanish leaves out "Calle", but not any other kind of street.
        if let [kind, name @ ..] = &self.words[..]
            && kind == "CALLE"
            && !name.is_empty()
        {
            let is_first =
                |place: &Range<usize>| matches!(letters.parting_at(place.start), Some('\n' | ':'));
            found.extend(find(name).into_iter().filter(is_first));
        }
        found.retain(|place| !self.is_another_house(letters, place));
        found
    }

    /// Whether what stands beside the match shows that its number is a flat's, or is only a part of the house's.
    fn is_another_house(&self, letters: &Letters, place: &Range<usize>) -> bool {
        let on_its_line = |at: usize| letters.parting_at(at) != Some('\n');
        let ranges = Vec::from_iter(letters.word_ranges());
        let before = ranges
            .iter()
            .position(|word| word.end == place.start)
            .filter(|_| on_its_line(place.start));
        let after = ranges
            .iter()
            .find(|word| word.start == place.end)
            .filter(|_| on_its_line(place.end));
        let word = |at: usize| letters.get(&ranges[at]);
        let follows_a_unit = |at: usize| at > 0 && is_among(word(at - 1), UNITS);
        if is_number(letters.get(place)) {
            return before.is_some_and(|at| is_among(word(at), UNITS));
        }
        let after = after.map_or("", |range| letters.get(range));
        let is_glued = after.len() == 1 && letters.parting_at(place.end) == Some(UNPARTED);
        let has_suffix = is_among(after, NUMBER_SUFFIXES)
            || (is_glued && !self.unit.iter().any(|own| own == after));
        let has_other_number = before.is_some_and(|at| is_number(word(at)) && !follows_a_unit(at));
        has_other_number
            || if self.number.is_empty() {
                is_number(after)
            } else {
                has_suffix
            }
    }
}

/// The words between the commas, and apart from them those that a word such as "flat" introduces.
fn parts(lines: &str) -> (Vec<Vec<String>>, Vec<String>) {
    let letters = Letters::of(lines);
    let (mut parts, mut unit, mut in_unit) = (Vec::<Vec<String>>::new(), Vec::new(), false);
    for range in letters.word_ranges() {
        let (word, parting) = (letters.get(&range), letters.parting_at(range.start));
        let last = parts.last().map_or(&[][..], Vec::as_slice);
        let has_number = last.iter().any(|word| is_number(word));
        // The ending of "2nd" or "1er".
        if parting == Some(UNPARTED) && is_among(word, ORDINAL_ENDINGS) && has_number {
            continue;
        }
        let next = letters.word_ranges().find(|next| next.start == range.end);
        let precedes_number = next.is_some_and(|next| is_number(letters.get(&next)));
        if precedes_number && is_among(word, "N NO NUM NUMERO LOT LOTE LT") {
            continue;
        }
        // In Canada and Australia, "6-1245 rue Haute" is flat 6.
        let begins_a_part = last.is_empty() || parting == Some(',');
        in_unit |= begins_a_part
            && is_number(word)
            && precedes_number
            && matches!(letters.parting_at(range.end), Some('-' | '/'));
        if is_among(word, UNITS) {
            in_unit = true;
            continue;
        }
        let continues_unit =
            !unit.is_empty() && parting == Some(UNPARTED) && word.len() == 1 && last.is_empty();
        let is_after_hash = parting == Some('#') && has_number;
        if (in_unit || continues_unit || is_after_hash) && is_unit_mark(word) {
            unit.push(word.to_owned());
            parts.push(Vec::new());
        } else {
            // A comma does not part a street from its number, as in "Rua Augusta, 12" or "12, rue Haute".
            let is_street_only = !has_number && is_number(word);
            let is_number_only = has_number
                && last[1..]
                    .iter()
                    .all(|word| word.len() == 1 || is_among(word, NUMBER_SUFFIXES));
            let begins_a_street = is_street_only && follows_with_word(&letters, &range);
            if parts.is_empty()
                || (parting == Some(',') && (begins_a_street || !is_street_only && !is_number_only))
            {
                parts.push(Vec::new());
            }
            parts
                .last_mut()
                .into_iter()
                .for_each(|part| part.push(word.into()));
        }
        in_unit = false;
    }
    (parts, unit)
}

/// Whether a word of a street's name follows this number, as in "Rose Court, 12 Fern Row".
fn follows_with_word(letters: &Letters, number: &Range<usize>) -> bool {
    let next = letters.word_ranges().find(|word| word.start == number.end);
    let next = next.map_or("", |word| letters.get(&word));
    letters.parting_at(number.end) == Some(' ')
        && next.len() > 2
        && ![UNITS, SIDES, NUMBER_SUFFIXES]
            .iter()
            .any(|list| is_among(next, list))
}

#[cfg(test)]
mod tests {
    use super::{Letters, Street};

    #[test]
    fn the_house_is_told_from_the_flat() {
        for (stated, number, words, unit) in [
            ("12 Fern Row", "12", "FERN ROW", ""),
            ("Flat 4B, 12A Fern Row", "12 A", "FERN ROW", "4 B"),
            ("Rose Court, 12 Fern Row", "12", "FERN ROW", ""),
            ("12 W 34th St #5", "12", "W 34 ST", "5"),
            ("Calle 5 de Mayo 12, 3º B", "12", "CALLE 5 MAYO", "3 B"),
            ("Rua Augusta, 120, Apto 7", "120", "RUA AUGUSTA", "7"),
            ("12 bis, rue de l'Église", "12 BIS", "RUE EGLISE", ""),
            ("6-1245 rue Haute", "1245", "RUE HAUTE", "6"),
            ("Travessa do Engenho, nº 47", "47", "TRAVESSA ENGENHO", ""),
            ("Rose Cottage", "", "ROSE COTTAGE", ""),
        ] {
            let street = Street::parse(stated);
            let parsed = [street.number, street.words, street.unit].map(|words| words.join(" "));
            assert_eq!(parsed, [number, words, unit], "{stated}");
        }
    }

    #[test]
    fn another_house_is_no_match() {
        for (stated, printed, is_found) in [
            ("12 Calle Mayor", "C/ Mayor, nº 12", true),
            ("12 Fern Row", "Flat 4, 12 Fern Row", true),
            ("4 Fern Row", "Flat 4, 12 Fern Row", false),
            ("12 Fern Row", "12A Fern Row", false),
            ("Fern Row", "12 Fern Row", false),
            ("Calle Mayor 12", "Mayor 12", true),
            ("Calle Mayor 12", "Plaza Mayor 12", false),
            ("Calle Mayor 12", "Calle Mayor 12B", false),
            ("Calle Mayor 3", "Piso 3, Calle Mayor 12", false),
            ("Calle Mayor 3", "12 Calle Mayor, 3º", false),
        ] {
            let found = Street::parse(stated).find_in(&Letters::of(printed));
            assert_eq!(!found.is_empty(), is_found, "{stated} in {printed}");
        }
    }
}
