//! What is known of a word before any list is seen: its part in a name, how common it is, and which
//! other spellings are the same name. The words are in `lexicon.txt`.

use std::{collections::HashMap, sync::LazyLock};

use super::script::romanise;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Name,
    /// Mr or Dr, which is never a name.
    Honorific,
    /// Sheikh or Major, which may be one.
    Title,
    Particle,
    /// The particle "son of".
    Lineage,
    /// Abu or Abdul, which makes one name with the next word.
    Prefix,
    Generation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Frequency {
    VeryCommon,
    Common,
    #[default]
    Rare,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Known {
    pub role: Role,
    pub frequency: Frequency,
    /// Shared by the spellings of one name.
    pub family: Option<u16>,
    /// A pet form of the family's name.
    pub familiar: bool,
}

pub fn look_up(letters: &str) -> Known {
    static WORDS: LazyLock<HashMap<String, Known>> = LazyLock::new(|| entries().collect());
    WORDS.get(letters).copied().unwrap_or_default()
}

/// Every spelling of the name whose [`Known::family`] this is.
pub fn spellings_of(family: u16) -> &'static [String] {
    static FAMILIES: LazyLock<HashMap<Option<u16>, Vec<String>>> = LazyLock::new(|| {
        let mut families = HashMap::<_, Vec<_>>::new();
        for (word, known) in entries() {
            families.entry(known.family).or_default().push(word);
        }
        families
    });
    FAMILIES.get(&Some(family)).map_or(&[], Vec::as_slice)
}

pub fn entries() -> impl Iterator<Item = (String, Known)> {
    let lines = include_str!("lexicon.txt").lines();
    let mut section = Known::default();
    let mut entries = Vec::new();
    let mut family = 0;
    for item in lines
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
    {
        if let Some(heading) = heading(item) {
            (section.role, section.frequency) = heading;
            continue;
        }
        family += 1;
        for word in item.split('/') {
            let known = Known {
                family: Some(family),
                familiar: word.starts_with('~'),
                ..section
            };
            entries.push((romanise(word.trim_start_matches('~')).0, known));
        }
    }
    entries.into_iter()
}

fn heading(item: &str) -> Option<(Role, Frequency)> {
    let role = match item {
        "[common]" => return Some((Role::Name, Frequency::Common)),
        "[very-common]" => Role::Name,
        "[honorific]" => Role::Honorific,
        "[title]" => Role::Title,
        "[particle]" => Role::Particle,
        "[lineage]" => Role::Lineage,
        "[prefix]" => Role::Prefix,
        "[generation]" => Role::Generation,
        _ => return None,
    };
    Some((role, Frequency::VeryCommon))
}
