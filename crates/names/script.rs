//! Puts a word of any script into lower-case Latin letters.
//!
//! `deunicode` does most of it. The tables here replace it where it gives a scholar's spelling and
//! not the one that a passport would.

use deunicode::deunicode_char;
use unicode_normalization::UnicodeNormalization;

/// What a word's own script tells about its Latin spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Script {
    Latin,
    /// Cyrillic, Greek, Armenian, kana and others that write every sound.
    Alphabet,
    /// Arabic, Hebrew and the scripts of South and South-East Asia leave vowels unwritten.
    Unvowelled,
    /// Chinese characters and Hangul, where each character is a syllable.
    Syllable,
}

impl Script {
    fn of(c: char) -> Self {
        match c {
            '\u{590}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => Self::Unvowelled,
            '\0'..='\u{36f}' | '\u{1e00}'..='\u{1eff}' => Self::Latin,
            _ if is_syllable(c) => Self::Syllable,
            _ => Self::Alphabet,
        }
    }
}

pub fn is_syllable(c: char) -> bool {
    matches!(c, '\u{3400}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}' | '\u{20000}'..='\u{323af}')
}

/// Arabic joins "abd" and the article to a word, where Latin spellings often set them apart.
pub fn parts(word: &str) -> Vec<&str> {
    const ARTICLE: &str = "ال";
    let (servant, rest) = match word.strip_prefix("عبد") {
        Some(rest) if rest.starts_with(ARTICLE) => (Some("عبد"), rest),
        _ => (None, word),
    };
    match rest.strip_prefix(ARTICLE) {
        Some(noun) if noun.chars().count() >= 3 => {
            servant.into_iter().chain([ARTICLE, noun]).collect()
        }
        _ => vec![word],
    }
}

/// The word as another language would read it: Persian and Egyptian for Arabic letters, German and
/// Slavic for Latin ones. `latin` is its usual reading.
pub fn second_reading(word: &str, latin: &str) -> Option<String> {
    let mut second = if word.is_ascii() {
        latin.to_owned()
    } else {
        let mut respelt = String::new();
        for c in word.to_lowercase().chars() {
            match second_letter(c) {
                Some(letters) => respelt.push_str(letters),
                None => respelt.push_str(letter(c).or_else(|| deunicode_char(c)).unwrap_or("")),
            }
        }
        respelt.retain(|c| c.is_ascii_alphanumeric());
        respelt.to_ascii_lowercase()
    };
    if second == latin && latin.len() >= 5 {
        second = respelt_abroad(latin);
    }
    (second != latin).then_some(second)
}

fn respelt_abroad(latin: &str) -> String {
    let mut respelt = String::with_capacity(latin.len() + 2);
    // Latvian ends a man's names in s: Sergejs Lavrovs.
    let latvian = latin
        .strip_suffix('s')
        .filter(|stem| stem.ends_with(['j', 'v']));
    let mut rest = latvian.unwrap_or(latin).as_bytes();
    let slavic = rest.ends_with(b"ic");
    while let [first, after @ ..] = rest {
        match (first, after) {
            (b'j', _) => respelt.push('y'),
            (b'c', [b'h', _, ..]) if !respelt.ends_with(['s', 't']) => respelt.push('k'),
            (b'c', _) if slavic => respelt.push_str("ch"),
            // The article is silent in Salahaldin.
            (b'l', [b'd', b'i' | b'y', b'n', ..] | [b'd', b'e', b'e', b'n', ..]) => {}
            _ => respelt.push(char::from(*first)),
        }
        rest = after;
    }
    respelt
}

fn second_letter(c: char) -> Option<&'static str> {
    Some(match c {
        'č' | 'ć' | 'ç' => "ch",
        'ظ' => "d",
        'đ' => "dj",
        'ج' => "g",
        'כ' => "kh",
        'ث' | 'ש' => "s",
        'š' | 'ş' | 'ș' => "sh",
        'ב' => "v",
        'ض' | 'ذ' => "z",
        'ž' => "zh",
        _ => return None,
    })
}

pub fn romanise(word: &str) -> (String, Script) {
    if word.is_ascii() {
        return (word.to_ascii_lowercase(), Script::Latin);
    }
    let mut word: String = if word.chars().any(|c| c.is_ascii_alphabetic()) {
        word.chars().map(latin_twin).collect()
    } else {
        word.to_owned()
    };
    word = word.to_lowercase();
    let script = word.chars().map(Script::of).max().unwrap_or(Script::Latin);
    match script {
        Script::Alphabet => word = with_digraphs_read(&word),
        Script::Unvowelled => word = word.replace("الله", "allah"),
        Script::Latin | Script::Syllable => {}
    }
    let mut latin = String::new();
    for c in word.chars() {
        let letters = letter(c).or_else(|| deunicode_char(c)).unwrap_or("");
        latin.extend(letters.chars().filter(char::is_ascii_alphanumeric));
    }
    latin.make_ascii_lowercase();
    // Hangul's g is a k at the end of a syllable. No Chinese syllable ends so.
    if script == Script::Syllable && latin.ends_with('g') && !latin.ends_with("ng") {
        latin.pop();
        latin.push('k');
    }
    (latin, script)
}

/// Inside a Latin word, a Cyrillic or Greek letter stands for the one that it looks like.
fn latin_twin(c: char) -> char {
    const FOREIGN: &str = "аеорсухіјѕАВЕКМНОРСТХУІοανΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    const LATIN: &str = "aeopcyxijsABEKMHOPCTXYIoavABEZHIKMNOPTYX";
    let mut twins = FOREIGN.chars().zip(LATIN.chars());
    twins.find(|twin| twin.0 == c).map_or(c, |twin| twin.1)
}

fn with_digraphs_read(word: &str) -> String {
    let is_greek = word.chars().any(|c| matches!(c, 'α'..='ω'));
    if !is_greek {
        return word.replace("ու", "u");
    }
    let bare: String = word.nfd().filter(|c| c.is_alphanumeric()).collect();
    let start = [("μπ", "b"), ("ντ", "d"), ("γκ", "g")]
        .iter()
        .find_map(|(from, to)| Some(format!("{to}{}", bare.strip_prefix(from)?)));
    start
        .unwrap_or(bare)
        .replace("ου", "ou")
        .replace("αυ", "av")
        .replace("ευ", "ev")
        .replace("γγ", "ng")
}

fn letter(c: char) -> Option<&'static str> {
    Some(match c {
        'ا' | 'أ' | 'آ' | 'ٱ' | 'ع' | 'ة' | 'ى' | 'א' | 'ע' | 'ə' => "a",
        'ب' | 'ב' => "b",
        'چ' | 'χ' | 'ћ' => "ch",
        'د' | 'ض' | 'ڈ' => "d",
        'ذ' => "dh",
        'е' | 'ё' | 'э' | 'ے' => "e",
        'ف' | 'ף' | 'φ' => "f",
        'گ' => "g",
        'غ' => "gh",
        'ح' | 'ه' | 'ہ' | 'ھ' | 'ח' => "h",
        'إ' | 'η' => "i",
        'ج' => "j",
        'ك' | 'ک' | 'כ' | 'ק' => "k",
        'خ' | 'ך' | 'ხ' => "kh",
        'ں' | '\u{902}' => "n",
        'پ' | 'פ' => "p",
        'ق' => "q",
        'س' | 'ص' => "s",
        'ش' | 'ש' => "sh",
        'ت' | 'ط' | 'ٹ' | 'ט' | 'ת' => "t",
        'ث' => "th",
        'צ' | 'ץ' => "ts",
        'β' => "v",
        'و' | 'ؤ' | 'ו' => "w",
        'ξ' => "x",
        'ي' | 'ی' | 'ئ' | 'י' | 'й' | 'υ' => "y",
        'я' => "ya",
        'ю' => "yu",
        'ز' | 'ظ' | 'ځ' => "z",
        'ژ' => "zh",
        // Vowel points are optional, so a word must read the same with and without them.
        'ء' | 'ー' | '\u{591}'..='\u{5c7}' | '\u{64b}'..='\u{65f}' => "",
        _ => return None,
    })
}
