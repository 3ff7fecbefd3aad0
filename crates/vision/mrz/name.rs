//! The name field, which no check digit protects.

/// The surname and the given names, with spaces between their words, and any cause for doubt.
pub(super) fn split(field: &str) -> (String, String, Option<&'static str>) {
    let written = field.trim_end_matches('<');
    let (surname, rest) = written.split_once("<<").unwrap_or((written, ""));
    // After the given names come fillers only, so a letter among them is a filler misread, and
    // then a letter that touches the name may be one too.
    let (given, stray) = match rest.strip_prefix('<') {
        Some(stray) => ("", stray),
        None => rest.split_once("<<").unwrap_or((rest, "")),
    };
    let doubt = if !stray.is_empty() {
        Some("Letters stand among the fillers after the name, so the name may be misread.")
    } else if written.contains(|sign: char| sign.is_ascii_digit()) {
        Some("The name was read with a digit in it.")
    } else if written.len() == field.len() {
        Some("The name fills its field, so the zone may have cut it short.")
    } else {
        None
    };
    let words = |part: &str| part.replace('<', " ").trim().to_owned();
    (words(surname), words(given), doubt)
}
