//! A badge: a short label with a colour.

use leptos::prelude::*;

use crate::page::Notice;

/// What a colour means, the same on every page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Neutral,
    Info,
    Success,
    Warning,
    Danger,
}

impl Tone {
    pub fn of(notice: &Notice) -> Self {
        match notice.is_warning {
            true => Self::Warning,
            false => Self::Success,
        }
    }

    /// The class that sets `--tone` and `--tone-soft` for an element.
    pub fn class(self) -> &'static str {
        match self {
            Self::Neutral => "tone-neutral",
            Self::Info => "tone-info",
            Self::Success => "tone-success",
            Self::Warning => "tone-warning",
            Self::Danger => "tone-danger",
        }
    }
}

pub fn badge(tone: Tone, word: impl Into<String>) -> AnyView {
    view! { <span class=format!("badge {}", tone.class())>{word.into()}</span> }.into_any()
}
