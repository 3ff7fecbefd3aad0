//! The typeface: which characters it has, how wide they are, and where lines break.

use std::sync::LazyLock;

use skrifa::{
    FontRef, MetadataProvider,
    instance::{Location, Size},
};
use unicode_normalization::UnicodeNormalization;

pub(crate) static TYPEFACE: &[u8] = include_bytes!("../../public/fonts/inter.ttf");

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    Regular,
    Bold,
}

impl Weight {
    pub const ALL: [Self; 2] = [Self::Regular, Self::Bold];

    /// On the typeface's `wght` axis.
    pub fn value(self) -> f32 {
        match self {
            Self::Regular => 400.0,
            Self::Bold => 600.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// In points.
    pub size: f32,
    pub weight: Weight,
    pub is_muted: bool,
}

impl Style {
    pub fn line_height(self) -> f32 {
        self.size * 1.4
    }

    pub fn width_of(self, text: &str) -> f32 {
        let glyphs = text.chars().filter_map(|letter| glyph(letter, self.weight));
        glyphs.map(|glyph| glyph.advance * self.size).sum()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Glyph {
    pub id: u32,
    /// As a share of the font's size.
    pub advance: f32,
}

/// Each character of the typeface with its glyph in each weight, in the order of the characters.
static GLYPHS: LazyLock<Vec<(u32, [Glyph; 2])>> = LazyLock::new(|| {
    let Ok(font) = FontRef::new(TYPEFACE) else {
        return Vec::new();
    };
    let locations: [Location; 2] =
        Weight::ALL.map(|weight| font.axes().location([("wght", weight.value())]));
    let metrics = locations
        .each_ref()
        .map(|location| font.glyph_metrics(Size::unscaled(), location));
    let em = f32::from(font.metrics(Size::unscaled(), &locations[0]).units_per_em);
    let measured = |(letter, id): (u32, skrifa::GlyphId)| {
        let glyphs = metrics.each_ref().map(|metrics| Glyph {
            id: id.to_u32(),
            advance: metrics.advance_width(id).unwrap_or_default() / em,
        });
        (letter, glyphs)
    };
    let mut all = Vec::from_iter(font.charmap().mappings().map(measured));
    all.sort_by_key(|&(letter, _)| letter);
    all
});

pub(crate) fn glyph(letter: char, weight: Weight) -> Option<Glyph> {
    let at = GLYPHS.binary_search_by_key(&u32::from(letter), |&(known, _)| known);
    Some(GLYPHS[at.ok()?].1[weight as usize])
}

/// The typeface draws some private characters and some invisible ones, and a reader could not tell what they are.
fn is_drawn(letter: char) -> bool {
    let is_private = ('\u{E000}'..='\u{F8FF}').contains(&letter);
    let is_invisible = matches!(letter, '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}');
    letter.is_whitespace()
        || !(is_private
            || is_invisible
            || letter.is_control()
            || glyph(letter, Weight::Regular).is_none())
}

/// Whether the typeface has every character, so that none would be marked.
pub fn is_printable(text: &str) -> bool {
    text.nfc().all(is_drawn)
}

/// Replaces each run of characters that cannot be drawn with their code points, and then their sound in Latin letters.
pub(crate) fn marked(text: &str) -> String {
    let letters = Vec::from_iter(text.nfc());
    let mut printable = String::new();
    for run in letters.chunk_by(|&one, &next| is_drawn(one) == is_drawn(next)) {
        if is_drawn(run[0]) {
            printable.extend(run);
            continue;
        }
        let codes = Vec::from_iter(
            run.iter()
                .map(|&letter| format!("U+{:04X}", u32::from(letter))),
        )
        .join(" ");
        let sound = deunicode::deunicode_with_tofu(&String::from_iter(run), "")
            .replace(char::is_control, "");
        printable += &match sound.trim() {
            "" => format!("[{codes}]"),
            sound => format!("[{codes}: {sound}]"),
        };
    }
    printable
}

/// The text as lines no wider than `width`. It breaks at spaces, and inside a word only if that fills a line alone.
pub(crate) fn lines(text: &str, style: Style, width: f32) -> Vec<String> {
    let mut lines = Vec::new();
    let space = style.width_of(" ");
    for paragraph in marked(text).lines() {
        let (mut line, mut used) = (String::new(), 0.0);
        for word in paragraph.split_whitespace() {
            if !line.is_empty() && used + space + style.width_of(word) > width {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            } else if !line.is_empty() {
                line.push(' ');
                used += space;
            }
            for letter in word.chars() {
                let advance = style.width_of(letter.encode_utf8(&mut [0; 4]));
                if used + advance > width && !line.is_empty() {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                line.push(letter);
                used += advance;
            }
        }
        lines.push(line);
    }
    lines
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

    use super::*;

    #[test]
    fn what_the_typeface_lacks_is_marked_and_the_rest_stays() {
        for name in [
            "Nguyễn Thị Ánh",
            "Ελένη Παπά",
            "Олексій Їжак",
            "Łukasz Żółć",
        ] {
            assert_eq!(marked(name), name);
        }
        assert_eq!(marked("Jose\u{301}"), "José");
        assert_eq!(marked("Mr 王伟"), "Mr [U+738B U+4F1F: Wang Wei]");
        assert_eq!(marked("a\u{202E}b\u{0}"), "a[U+202E]b[U+0000]");
    }

    #[test]
    fn no_line_is_too_wide_and_no_character_is_lost() {
        let mut rng = StdRng::seed_from_u64(3);
        let letters = Vec::from_iter("WWWiié Ж  \n\t王\u{200B}-".chars());
        let style = Style {
            size: 9.0,
            weight: Weight::Bold,
            is_muted: false,
        };
        let ink = |text: &str| text.replace(char::is_whitespace, "");
        for _ in 0..300 {
            let length = rng.random_range(0..120);
            let text = String::from_iter((0..length).map(|_| letters.choose(&mut rng).unwrap()));
            let width = rng.random_range(20.0..200.0);
            let lines = lines(&text, style, width);
            assert!(
                lines
                    .iter()
                    .all(|line| style.width_of(line) <= width + 0.01),
                "{lines:?}"
            );
            assert_eq!(ink(&lines.concat()), ink(&marked(&text)));
        }
    }
}
