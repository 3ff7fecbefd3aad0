//! The standard's layouts, and the one national format that has a standard size but its own fields.

use super::layout::{Class, Layout, Spans};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Standard(Layout),
    /// The French identity card issued from 1988 to 2021. It has the size of TD2, and no expiry date.
    FrenchCard,
}

impl Format {
    /// Each format of this size, the standard's first.
    pub fn all_of(layout: Layout) -> impl Iterator<Item = Self> {
        let national = (layout == Layout::Td2).then_some(Self::FrenchCard);
        [Self::Standard(layout)].into_iter().chain(national)
    }

    /// `text` is the lines joined end to end. The French card has digits where TD2 has the nationality.
    pub fn of(layout: Layout, text: &[u8]) -> Self {
        let nationality = &text[layout.spans().nationality];
        match layout == Layout::Td2 && nationality.iter().all(u8::is_ascii_digit) {
            true => Self::FrenchCard,
            false => Self::Standard(layout),
        }
    }

    pub fn layout(self) -> Layout {
        match self {
            Self::Standard(layout) => layout,
            Self::FrenchCard => Layout::Td2,
        }
    }

    pub fn spans(self) -> Spans {
        match self {
            Self::Standard(layout) => layout.spans(),
            Self::FrenchCard => Spans {
                name: 5..30,
                optional: 30..36,
                number: 36..48,
                given_names: 49..63,
                birth: 63..69,
                sex: 70,
                composite: Some((vec![0..36, 36..71], 71)),
                nationality: 0..0,
                expiry: 0..0,
            },
        }
    }

    pub fn classes(self) -> Vec<Class> {
        let (layout, spans) = (self.layout(), self.spans());
        let mut classes = vec![Class::Either; layout.lines() * layout.width()];
        for span in [
            0..1,
            2..5,
            spans.name,
            spans.given_names,
            spans.nationality,
            spans.sex..spans.sex + 1,
        ] {
            classes[span].fill(Class::Letter);
        }
        if self == Self::FrenchCard {
            // The year and month of issue, the department, which may be 2A or 2B, and a serial number.
            classes[spans.number.start..][..4].fill(Class::Digit);
            classes[spans.number.start + 7..spans.number.end].fill(Class::Digit);
        }
        classes[spans.birth.clone()].fill(Class::DigitOrX);
        classes[spans.expiry.clone()].fill(Class::Digit);
        let check_digits = [
            Some(spans.number.end),
            Some(spans.birth.end),
            (!spans.expiry.is_empty()).then_some(spans.expiry.end),
            (layout == Layout::Td3).then_some(spans.optional.end),
            spans.composite.map(|(_, at)| at),
        ];
        for at in check_digits.into_iter().flatten() {
            classes[at] = Class::Digit;
        }
        classes
    }
}
