//! From any colour to shades of it that meet WCAG's contrast of 4.5 wherever they are used.

type Rgb = [u8; 3];

const WHITE: Rgb = [255; 3];
const BLACK: Rgb = [0; 3];
/// The dark theme's lightest background, `--color-hover`.
const NIGHT: Rgb = [0x23, 0x25, 0x2e];

/// Each is `#rrggbb`.
pub struct Palette {
    /// Behind white text, and as text on a light page.
    pub solid: String,
    pub hover: String,
    pub soft: String,
    /// As text on a dark page.
    pub night_ink: String,
    pub night_soft: String,
}

impl Palette {
    pub(super) fn of(text: &str) -> Option<Self> {
        let colour = read(text)?;
        // A margin over 4.5, for the tinted backgrounds that text also stands on.
        let solid = towards(colour, BLACK, |shade| contrast(shade, WHITE) >= 5.6);
        Some(Self {
            solid: to_hex(solid),
            hover: to_hex(mix(solid, BLACK, 0.15)),
            soft: to_hex(mix(solid, WHITE, 0.92)),
            night_ink: to_hex(towards(colour, WHITE, |shade| {
                contrast(shade, NIGHT) >= 6.0
            })),
            night_soft: to_hex(mix(solid, NIGHT, 0.85)),
        })
    }
}

pub(super) fn read(text: &str) -> Option<Rgb> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    let doubled: String = digits.chars().flat_map(|digit| [digit, digit]).collect();
    hex::decode(if digits.len() == 3 { &doubled } else { digits })
        .ok()?
        .try_into()
        .ok()
}

pub(super) fn to_hex(colour: Rgb) -> String {
    format!("#{}", hex::encode(colour))
}

fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    std::array::from_fn(|at| {
        (f64::from(from[at]) * (1.0 - share) + f64::from(to[at]) * share).round() as u8
    })
}

/// The first shade on the way to `end` that will do.
fn towards(colour: Rgb, end: Rgb, is_enough: impl Fn(Rgb) -> bool) -> Rgb {
    (0..50)
        .map(|step| mix(colour, end, f64::from(step) / 50.0))
        .find(|&shade| is_enough(shade))
        .unwrap_or(end)
}

fn contrast(one: Rgb, other: Rgb) -> f64 {
    let luminance = |colour: Rgb| {
        let [red, green, blue] = colour.map(|channel| match f64::from(channel) / 255.0 {
            low @ ..=0.04045 => low / 12.92,
            high => ((high + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
    };
    let (one, other) = (luminance(one), luminance(other));
    one.max(other) / one.min(other)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn every_colour_gives_readable_text_in_both_themes() {
        let mut rng = StdRng::seed_from_u64(5);
        for colour in [WHITE, BLACK, [255, 255, 0]]
            .into_iter()
            .chain((0..500).map(|_| rng.random()))
        {
            let Palette {
                solid,
                hover,
                soft,
                night_ink,
                night_soft,
            } = Palette::of(&to_hex(colour)).unwrap();
            let white = to_hex(WHITE);
            for (text, ground) in [
                (&white, &solid),
                (&white, &hover),
                (&solid, &soft),
                (&night_ink, &night_soft),
            ] {
                assert!(
                    contrast(read(text).unwrap(), read(ground).unwrap()) >= 4.5,
                    "{text} on {ground}"
                );
            }
        }
    }

    #[test]
    fn only_hex_digits_are_a_colour() {
        assert_eq!(read("#0B6"), Some([0, 0xbb, 0x66]));
        for text in ["", "red", "#12345", "#000;}", "#ééé"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
