//! The built-in catalogues, those that an operator adds, and the choice between them.

use std::{
    collections::BTreeMap,
    fs,
    path::Path,
    sync::{Arc, LazyLock},
};

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use fluent_langneg::{NegotiationStrategy, negotiate_languages};
use fluent_syntax::ast::Entry;
use unic_langid::{CharacterDirection, LanguageIdentifier};

use super::{Argument, Language};

/// Each language's messages, and its names of countries.
macro_rules! built_in {
    ($($tag:literal),+) => {[$((
        $tag,
        include_str!(concat!("../../../locales/", $tag, ".ftl")),
        include_str!(concat!("../../../locales/countries/", $tag, ".ftl")),
    )),+]};
}

/// English comes first.
pub(super) const BUILT_IN: [(&str, &str, &str); 4] = built_in!("en", "es", "fr", "pt");

pub(super) struct Catalogue {
    pub tag: String,
    id: LanguageIdentifier,
    bundle: FluentBundle<FluentResource>,
}

impl Catalogue {
    /// A message of a later source takes the place of an earlier one's.
    fn new(id: LanguageIdentifier, sources: Vec<String>) -> Self {
        let mut catalogue = Self {
            tag: id.to_string(),
            bundle: FluentBundle::new_concurrent(vec![id.clone()]),
            id,
        };
        // The marks keep a Latin name in order within Arabic. Elsewhere they would only make an SMS dearer.
        let needs_marks = catalogue.is_right_to_left();
        catalogue.bundle.set_use_isolating(needs_marks);
        for source in sources {
            catalogue.bundle.add_resource_overriding(parsed(source));
        }
        catalogue
    }

    pub fn is_right_to_left(&self) -> bool {
        self.id.character_direction() == CharacterDirection::RTL
    }

    /// `None` if there is no such message, or it names a variable or a message that there is not.
    pub fn format(&self, id: &str, arguments: &[(&str, Argument<'_>)]) -> Option<String> {
        let pattern = self.bundle.get_message(id)?.value()?;
        let (arguments, mut faults) =
            (FluentArgs::from_iter(arguments.iter().cloned()), Vec::new());
        let text = self
            .bundle
            .format_pattern(pattern, Some(&arguments), &mut faults);
        faults.is_empty().then(|| text.into_owned())
    }
}

/// What cannot be parsed is left out. An operator's file has been checked before, and ours are by a test.
fn parsed(source: String) -> FluentResource {
    FluentResource::try_new(source).unwrap_or_else(|(rest, _)| rest)
}

/// The id of every message but the names of countries.
pub(super) fn ids() -> impl Iterator<Item = &'static str> {
    static ENGLISH: LazyLock<FluentResource> = LazyLock::new(|| parsed(BUILT_IN[0].1.into()));
    ENGLISH.entries().filter_map(|entry| match entry {
        Entry::Message(message) => Some(message.id.name),
        _ => None,
    })
}

/// The languages of an installation, English first. The default is those that are built in.
#[derive(Clone)]
pub struct Languages(Arc<[Language]>);

impl Default for Languages {
    fn default() -> Self {
        Self::built_in().clone()
    }
}

impl Languages {
    pub fn built_in() -> &'static Self {
        static LANGUAGES: LazyLock<Languages> = LazyLock::new(|| Languages::with(BTreeMap::new()));
        &LANGUAGES
    }

    /// The built-in languages, and one for each `.ftl` file in `folder`, whose name is its tag. A file rests on the
    /// built-in catalogue of its language, or else on English, so it may have as few messages as it likes.
    pub fn with_folder(folder: &Path) -> Result<Self, String> {
        let unreadable = |error| refusal(folder, &format!("cannot be read: {error}"));
        let mut added = BTreeMap::new();
        for entry in fs::read_dir(folder).map_err(unreadable)? {
            let path = entry.map_err(unreadable)?.path();
            let is_hidden = path
                .file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            if !is_hidden
                && path
                    .extension()
                    .is_some_and(|ending| ending.eq_ignore_ascii_case("ftl"))
            {
                let (id, source) = read(&path)?;
                added.insert(id, source);
            }
        }
        Ok(Self::with(added))
    }

    fn with(mut added: BTreeMap<LanguageIdentifier, String>) -> Self {
        let language = |id: LanguageIdentifier, own: Option<String>| {
            let base = BUILT_IN.iter().find(|(tag, ..)| id.language == *tag);
            let (_, messages, countries) = *base.unwrap_or(&BUILT_IN[0]);
            let mut sources = vec![messages.to_owned(), countries.to_owned()];
            let tag = id.to_string();
            if base.is_none_or(|(built_in, ..)| *built_in != tag) {
                // Or the switch would offer it under the name of the language that it rests on.
                sources.push(format!("language-name = {id}"));
            }
            sources.extend(own);
            Language(Arc::new(Catalogue::new(id, sources)))
        };
        let mut languages = Vec::new();
        for id in BUILT_IN.iter().filter_map(|(tag, ..)| tag.parse().ok()) {
            let own = added.remove(&id);
            languages.push(language(id, own));
        }
        languages.extend(added.into_iter().map(|(id, own)| language(id, Some(own))));
        Self(languages.into())
    }

    pub fn all(&self) -> &[Language] {
        &self.0
    }

    pub fn english(&self) -> Language {
        self.0[0].clone()
    }

    /// The best for one tag, or for the tags of an `Accept-Language` header. `es-MX` finds `es`.
    pub fn find(&self, wanted: &str) -> Option<Language> {
        let wanted = fluent_langneg::parse_accepted_languages(wanted);
        let ids = Vec::from_iter(self.0.iter().map(|language| &language.0.id));
        let found = negotiate_languages(&wanted, &ids, None, NegotiationStrategy::Filtering);
        let best = **found.first()?;
        self.0
            .iter()
            .find(|language| language.0.id == *best)
            .cloned()
    }

    /// Like [`Self::find`], with English for a language that is absent or unknown.
    pub fn or_english(&self, wanted: Option<&str>) -> Language {
        let found = wanted.and_then(|tag| self.find(tag));
        found.unwrap_or_else(|| self.english())
    }
}

fn read(path: &Path) -> Result<(LanguageIdentifier, String), String> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let id = name
        .parse()
        .ok()
        .filter(|id: &LanguageIdentifier| id.language.as_str().len() <= 3);
    let id = id.ok_or_else(|| {
        refusal(
            path,
            "must be named by its language's tag, as in de.ftl or pt-BR.ftl",
        )
    })?;
    let bytes =
        fs::read(path).map_err(|error| refusal(path, &format!("cannot be read: {error}")))?;
    let source = String::from_utf8(bytes).map_err(|_| refusal(path, "must be saved as UTF-8"))?;
    // Fluent takes a byte order mark for a fault, and Windows editors write one.
    let source = source.trim_start_matches('\u{feff}').to_owned();
    if let Err((_, faults)) = fluent_syntax::parser::parse_runtime(source.as_str())
        && let Some(fault) = faults.first()
    {
        let before = source.bytes().take(fault.pos.start);
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        return Err(refusal(
            path,
            &format!("has a fault in line {line}: {fault}"),
        ));
    }
    Ok((id, source))
}

fn refusal(path: &Path, cause: &str) -> String {
    format!("{} {cause}", path.display())
}
