//! The name field, which no check digit of the standard protects.

/// The surname and the given names, with spaces between their words, and any cause for doubt.
pub(super) type Name = (String, String, Option<&'static str>);

/// One field, with two fillers after the surname.
pub(super) fn split(field: &str) -> Name {
    let written = field.trim_end_matches('<');
    let (surname, rest) = written.split_once("<<").unwrap_or((written, ""));
    // After the given names come fillers only, so a letter among them is a filler misread, and
    // then a letter that touches the name may be one too.
    let (given, stray) = match rest.strip_prefix('<') {
        Some(stray) => ("", stray),
        None => rest.split_once("<<").unwrap_or((rest, "")),
    };
    (words(surname), words(given), doubt(field, stray))
}

/// A field for each, in which two fillers may stand between names.
pub(super) fn from_two_fields(surname: &str, given_names: &str) -> Name {
    let [(surname, first_doubt), (given_names, second_doubt)] =
        [surname, given_names].map(|field| {
            let written = field.trim_end_matches('<');
            let (names, stray) = written.split_once("<<<").unwrap_or((written, ""));
            (words(names), doubt(field, stray))
        });
    (surname, given_names, first_doubt.or(second_doubt))
}

fn doubt(field: &str, stray: &str) -> Option<&'static str> {
    if !stray.is_empty() {
        Some("Letters stand among the fillers after the name, so the name may be misread.")
    } else if field.contains(|sign: char| sign.is_ascii_digit()) {
        Some("The name was read with a digit in it.")
    } else if !field.ends_with('<') {
        Some("The name fills its field, so the zone may have cut it short.")
    } else {
        None
    }
}

/// With one space wherever there are fillers.
pub(super) fn words(part: &str) -> String {
    let words: Vec<&str> = part.split('<').filter(|word| !word.is_empty()).collect();
    words.join(" ")
}
