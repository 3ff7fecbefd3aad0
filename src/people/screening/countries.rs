//! The country that a list or a document means, however it writes the name.

use std::{collections::HashMap, sync::LazyLock};

use isocountry::CountryCode;

/// The names that the ISO's differ from in more than the order of the words.
#[rustfmt::skip]
const OTHER_NAMES: [(&str, &str); 27] = [
    ("BN", "Brunei"), ("CD", "DRC"), ("CD", "Congo (Democratic Republic)"), ("CI", "Ivory Coast"), ("CV", "Cape Verde"),
    ("CZ", "Czech Republic"), ("DE", "D"), ("GB", "UK"), ("GB", "United Kingdom"), ("KP", "North Korea"), ("KP", "DPRK"),
    ("KR", "South Korea"), ("LA", "Laos"), ("MK", "North Macedonia"), ("MM", "Burma"), ("PS", "Palestinian"),
    ("PS", "Palestine"), ("RU", "Russia"), ("SY", "Syria"), ("SZ", "Eswatini"), ("TR", "Türkiye"), ("TR", "Turkey"),
    ("TW", "Taiwan"), ("TZ", "Tanzania"), ("US", "United States"), ("VN", "Vietnam"), ("XK", "Kosovo"),
];

/// The two-letter code of a country's name or code.
pub fn code(text: &str) -> Option<&'static str> {
    static CODES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
        let mut codes = HashMap::new();
        for country in CountryCode::iter() {
            let (code, name) = (country.alpha2(), country.name());
            let short = name.split(['(', ',']).next().unwrap_or(name);
            // Both Koreas have one short name, and so have both Congos.
            let short = Some(short).filter(|_| !["KP", "KR", "CD"].contains(&code));
            let names = [code, country.alpha3(), name].into_iter().chain(short);
            codes.extend(names.map(|name| (sorted_words(name), code)));
        }
        codes.extend(OTHER_NAMES.map(|(code, name)| (sorted_words(name), code)));
        codes
    });
    CODES.get(&sorted_words(text)).copied()
}

/// Every country's two letters.
pub fn country_codes() -> impl Iterator<Item = &'static str> {
    CountryCode::iter().map(CountryCode::alpha2)
}

/// For a page: the name of a code, and any other text as it is.
pub fn country_name(text: &str) -> &str {
    CountryCode::for_alpha2(text).map_or(text, |country| country.name())
}

fn sorted_words(name: &str) -> String {
    let name = deunicode::deunicode(name).to_ascii_lowercase();
    let words = name.split(|letter: char| !letter.is_ascii_alphabetic());
    let mut words = Vec::from_iter(words.filter(|word| !["", "the", "of"].contains(word)));
    words.sort_unstable();
    words.join(" ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_country_is_known_as_each_publisher_writes_it() {
        for (code, names) in [
            (
                Some("KP"),
                "kp|PRK|Korea, North|Democratic People's Republic of Korea",
            ),
            (
                Some("CD"),
                "Congo, Democratic Republic of the|Democratic Republic of the Congo",
            ),
            (Some("IR"), "Iran|IRAN (ISLAMIC REPUBLIC OF)"),
            (Some("DE"), "D|DEU|Germany"),
            (None, "Korea|UTO|00|"),
        ] {
            for name in names.split('|') {
                assert_eq!(super::code(name), code, "{name}");
            }
        }
    }
}
