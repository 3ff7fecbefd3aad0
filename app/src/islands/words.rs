//! What a script is to say. `public/scripts/words.js` reads it.

use countersign::kernel::language::Language;

/// The value of a `data-words` attribute: the messages whose ids start with `prefix`, in the current language.
pub(crate) fn script_words(prefix: &str) -> String {
    serde_json::to_string(&Language::current().messages_for_script(prefix)).unwrap_or_default()
}
