//! The languages in which customers are addressed. All that they read is in the Fluent catalogues of `locales/`.
//!
//! [`say!`](crate::say) gives a message in the current language. That is English, unless the server is answering a
//! customer's page ([`Language::scope`]) or a message to a customer is being written ([`Language::during`]). So one
//! check, such as that of an email address, answers the API in English and a customer in their own language.

mod catalogues;
mod phrases;
mod wording;

pub use catalogues::Languages;
pub use fluent_bundle::FluentValue as Argument;
pub use phrases::{all_of, any_of, country_name, day_and_time, long_date, short_date};
pub use wording::Wording;
pub(crate) use wording::well_formed;

use std::{collections::BTreeMap, sync::Arc};

use catalogues::Catalogue;

tokio::task_local! {
    static CURRENT: Language;
}

/// The message with this id, in the current language: `say!("code-wrong", tries = 2)`.
#[macro_export]
macro_rules! say {
    ($id:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::kernel::language::Language::current()
            .message($id, &[$((stringify!($name), $value.into())),*])
    };
}

#[derive(Clone)]
pub struct Language(Arc<Catalogue>);

impl Language {
    /// Built-in English, unless a scope says otherwise.
    pub fn current() -> Self {
        Self::of_visitor().unwrap_or_else(|| Languages::built_in().english())
    }

    /// The language in which a customer's page is being answered, if one is.
    pub fn of_visitor() -> Option<Self> {
        CURRENT.try_with(Self::clone).ok()
    }

    /// Makes it the current language while `work` runs.
    pub fn scope<F: Future>(&self, work: F) -> impl Future<Output = F::Output> + use<F> {
        CURRENT.scope(self.clone(), work)
    }

    /// Like [`Self::scope`], for work that awaits nothing.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        CURRENT.sync_scope(self.clone(), work)
    }

    /// Such as `es` or `pt-BR`.
    pub fn tag(&self) -> &str {
        &self.0.tag
    }

    /// Its name for itself.
    pub fn name(&self) -> String {
        self.during(|| say!("language-name"))
    }

    /// The address of a customer's page that no request gives a language, so that it opens in this one.
    pub fn in_address(&self, address: &str) -> String {
        match (self.tag(), address.contains('?')) {
            ("en", _) => address.into(),
            (tag, true) => format!("{address}&lang={tag}"),
            (tag, false) => format!("{address}?lang={tag}"),
        }
    }

    /// `ltr` or `rtl`, as HTML says it.
    pub fn direction(&self) -> &'static str {
        match self.0.is_right_to_left() {
            true => "rtl",
            false => "ltr",
        }
    }

    /// A message that this language lacks, or gets wrong, is given in English.
    pub fn message(&self, id: &str, arguments: &[(&str, Argument<'_>)]) -> String {
        let in_english = || Languages::built_in().english().0.format(id, arguments);
        let message = self.0.format(id, arguments).or_else(in_english);
        message.unwrap_or_else(|| id.to_owned())
    }

    /// For a script: the messages whose ids start with `prefix`, by the rest of the id. A variable stays in the text,
    /// as `{name}`.
    pub fn messages_for_script(&self, prefix: &str) -> BTreeMap<String, String> {
        let variables = ["done", "all"].map(|name| (name, format!("{{{name}}}").into()));
        let message = |id: &'static str| {
            let name = id.strip_prefix(prefix)?;
            Some((name.to_owned(), self.message(id, &variables)))
        };
        catalogues::ids().filter_map(message).collect()
    }
}

/// The value of a variable by which a message chooses between `[yes]` and `[no]`.
pub fn yes_or_no(is_so: bool) -> &'static str {
    if is_so { "yes" } else { "no" }
}

#[cfg(test)]
mod tests;
