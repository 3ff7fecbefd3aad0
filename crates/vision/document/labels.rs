//! Finds the labels in a line of print, even where characters were misread.

use std::ops::Range;

use super::FieldName;
use super::heading::slips;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caption {
    Field(FieldName),
    GivenNames,
    FullName,
    Address,
    /// Something that is not kept, but that is no value either.
    Other,
}

use Caption::{Field, Other};
use FieldName::*;

/// English, French and Spanish, since a travel document has at least one of them. In small
/// print "rn" reads as "m".
const LABELS: &[(Caption, &str)] = &[
    (
        Field(LastName),
        "surname|sumame|surnames|last name|family name|apellidos|primary identifier|identifiant primaire|nom|ln",
    ),
    (
        Caption::GivenNames,
        "given names|given name|first names|first name|forenames|other names|christian names|first and middle names|prenoms|prenom|nombres|secondary identifier|identifiant secondaire|fn",
    ),
    (Field(MiddleName), "middle names|middle name"),
    (
        Caption::FullName,
        "name|full name|name of holder|name of taxpayer",
    ),
    (
        Field(DateOfBirth),
        "date of birth|birth date|dob|date de naissance|fecha de nacimiento",
    ),
    (
        Field(ExpirationDate),
        "date of expiry|date of expiration|expiry date|expiration date|expires|expiry|exp|valid until|valid to|date d'expiration|valide jusqu'au|fecha de caducidad",
    ),
    (
        Field(FirstIssueDate),
        "first issue date|date of first issue|date first issued|first issued|original date of issue|original issue date",
    ),
    (
        Field(IssueDate),
        "date of issue|issue date|date issued|issued|issued on|iss|date de delivrance|fecha de expedicion",
    ),
    (
        Field(IdNumber),
        "passport no|passport number|document no|document number|licence no|licence number|license no|license number|dl no|dln|dl|id no|id number|card no|card number|elector no|elector number|elector registration no|elector registration number|voter no|voter number|voter id no|nin|national identification number",
    ),
    (
        Field(Trn),
        "trn|taxpayer registration number|taxpayer registration no",
    ),
    (Field(ControlNumber), "control no|control number"),
    (
        Field(Issuer),
        "authority|issuing authority|issued by|autorite|autoridad|collectorate",
    ),
    (Caption::Address, "address|residence|adresse|domicilio"),
    (
        Other,
        "nationality|nationalite|sex|sexe|gender|class|signature|place of birth|lieu de naissance|place of issue|height|eyes|occupation|constituency|polling division|restrictions|endorsements|type|country code|code of issuing state|personal no|personal number|parents name|father's name|mother's name|maiden name|licence to drive",
    ),
];

/// The numbers that stand for labels on licences of the European pattern.
const NUMBERED: [(&str, Caption); 7] = [
    ("1.", Field(LastName)),
    ("2.", Caption::GivenNames),
    ("3.", Field(DateOfBirth)),
    ("4a", Field(IssueDate)),
    ("4b", Field(ExpirationDate)),
    ("4c", Field(Issuer)),
    ("5.", Field(IdNumber)),
];

#[derive(Clone, Debug)]
pub struct Label {
    pub caption: Caption,
    /// Characters of the line.
    pub span: Range<usize>,
}

/// From the left.
pub fn find(text: &str) -> Vec<Label> {
    let signs: Vec<char> = text.chars().collect();
    let plain = |(at, &sign): (usize, &char)| {
        let letter = deunicode::deunicode_char(sign)?.bytes().next()?;
        sign.is_alphabetic()
            .then_some((letter.to_ascii_lowercase(), at))
    };
    let (letters, places): (Vec<u8>, Vec<usize>) =
        signs.iter().enumerate().filter_map(plain).unzip();
    let breaks_before =
        |at: usize| at == 0 || at == letters.len() || places[at] - places[at - 1] > 1;

    let (mut candidates, mut begun) = (Vec::new(), Vec::new());
    for (caption, phrase) in LABELS
        .iter()
        .flat_map(|&(caption, phrases)| phrases.split('|').map(move |phrase| (caption, phrase)))
    {
        let phrase: Vec<u8> = phrase.bytes().filter(u8::is_ascii_lowercase).collect();
        let allowed = phrase.len() / 7;
        // A stamp or a hologram may hide a label's end.
        if letters.len() >= 7
            && phrase.starts_with(&letters)
            && !text.contains(|sign: char| sign.is_ascii_digit())
        {
            begun.push(caption);
        }
        if slips(&phrase, &letters) > allowed {
            continue;
        }
        for start in (0..letters.len()).filter(|&at| allowed > 0 || breaks_before(at)) {
            for end in (start + phrase.len() - allowed..=start + phrase.len() + allowed)
                .filter(|&end| end <= letters.len())
            {
                let is_word = breaks_before(start) && breaks_before(end);
                if (allowed == 0 && !is_word)
                    || (letters[start] != phrase[0] && letters[end - 1] != phrase[phrase.len() - 1])
                {
                    continue;
                }
                let distance = strsim::generic_levenshtein(&letters[start..end].to_vec(), &phrase);
                if distance <= allowed && (is_word || phrase.len() - distance >= 7) {
                    candidates.push((
                        phrase.len() - 2 * distance,
                        Label {
                            caption,
                            span: places[start]..places[end - 1] + 1,
                        },
                    ));
                }
            }
        }
    }
    begun.dedup();
    if let ([caption], true) = (begun.as_slice(), candidates.is_empty()) {
        return vec![Label {
            caption: *caption,
            span: 0..signs.len(),
        }];
    }
    candidates.sort_by_key(|(strength, _)| std::cmp::Reverse(*strength));
    let mut labels: Vec<Label> = Vec::new();
    for (_, label) in candidates {
        if labels
            .iter()
            .all(|kept| kept.span.end <= label.span.start || label.span.end <= kept.span.start)
        {
            labels.push(label);
        }
    }
    labels.sort_by_key(|label| label.span.start);
    labels
}

/// Only at the start of the line or after a space, and not as the first part of a date.
pub fn numbered(text: &str) -> Vec<Label> {
    let signs: Vec<char> = text.chars().collect();
    let label_at = |at: usize| {
        let mark: String = signs.get(at..at + 2)?.iter().collect();
        let caption = NUMBERED.iter().find(|(number, _)| *number == mark)?.1;
        (at == 0 || signs[at - 1] == ' ').then_some(Label {
            caption,
            span: at..at + 2,
        })
    };
    (0..signs.len()).filter_map(label_at).collect()
}
