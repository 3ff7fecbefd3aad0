//! The named values of a query string or a posted form.

use countersign::{Error, Result};

/// Names and values in the order sent. A name may repeat, as checkboxes do.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Fields(Vec<(String, String)>);

impl Fields {
    /// Reads URL-encoded text, such as a query string without its `?`.
    pub fn parse(encoded: &str) -> Self {
        // Any text decodes to pairs of strings: invalid bytes are replaced, not refused.
        Self(serde_html_form::from_str(encoded).unwrap_or_default())
    }

    /// The values that a form starts on. An absent one leaves its control empty.
    pub fn of(values: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Self {
        let present = values
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)));
        present.collect()
    }

    /// The first value of `name` exactly as sent, or the empty string.
    pub fn get(&self, name: &str) -> &str {
        self.iter()
            .find(|(key, _)| *key == name)
            .map_or("", |(_, value)| value)
    }

    /// The first value of `name`, trimmed, unless it is missing or blank.
    pub fn opt(&self, name: &str) -> Option<String> {
        let value = self.get(name).trim();
        (!value.is_empty()).then(|| value.to_owned())
    }

    /// The first value of `name`, even if blank, for an input in which a blank empties a field.
    pub fn sent(&self, name: &str) -> Option<String> {
        self.has(name).then(|| self.get(name).to_owned())
    }

    /// Every value of `name`.
    pub fn all(&self, name: &str) -> Vec<String> {
        self.iter()
            .filter(|(key, _)| *key == name)
            .map(|(_, value)| value.to_owned())
            .collect()
    }

    /// Every value of `name` that is not blank, each read by the `parse` of an id or a set of words.
    pub fn choices<T>(&self, name: &str, parse: fn(&str, &str) -> Result<T>) -> Result<Vec<T>> {
        self.all(name)
            .iter()
            .filter(|value| !value.is_empty())
            .map(|value| parse(name, value))
            .collect()
    }

    /// The first value of `name` unless it is missing or blank, read as in [`Self::choices`].
    pub fn choice<T>(&self, name: &str, parse: fn(&str, &str) -> Result<T>) -> Result<Option<T>> {
        self.opt(name).map(|value| parse(name, &value)).transpose()
    }

    pub fn number(&self, name: &str) -> Result<Option<i32>> {
        self.opt(name)
            .map(|text| {
                text.parse()
                    .map_err(|_| Error::invalid(name, "Give a whole number."))
            })
            .transpose()
    }

    /// Whether `name` was sent at all, as a ticked checkbox is.
    pub fn has(&self, name: &str) -> bool {
        self.iter().any(|(key, _)| key == name)
    }

    /// A copy in which `name` has this one value.
    pub fn with(&self, name: &str, value: impl ToString) -> Self {
        let mut fields = self.without(name);
        fields.0.push((name.to_owned(), value.to_string()));
        fields
    }

    /// A copy with the fields whose name and value pass `keep`.
    pub fn filter(&self, keep: impl Fn(&str, &str) -> bool) -> Self {
        self.iter()
            .filter(|(key, value)| keep(key, value))
            .collect()
    }

    /// A copy without `name`.
    pub fn without(&self, name: &str) -> Self {
        self.filter(|key, _| key != name)
    }

    /// The fields URL-encoded, without a leading `?`.
    pub fn to_query(&self) -> String {
        serde_html_form::to_string(&self.0).unwrap_or_default()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (&**key, &**value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K: Into<String>, V: Into<String>> FromIterator<(K, V)> for Fields {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let owned = pairs
            .into_iter()
            .map(|(key, value)| (key.into(), value.into()));
        Self(owned.collect())
    }
}

/// Shows names only, since values are passwords and personal data.
impl std::fmt::Debug for Fields {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_list()
            .entries(self.iter().map(|(key, _)| key))
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::Fields;

    #[test]
    fn awkward_values_survive_a_query_string() {
        let fields = Fields::default().with("search", "O'Brien & Søn = 100%+");
        assert_eq!(Fields::parse(&fields.to_query()), fields);
    }

    #[test]
    fn a_name_may_repeat_until_it_is_replaced() {
        let fields = Fields::parse("scope=read&note=+&scope=write");
        assert_eq!(fields.all("scope"), ["read", "write"]);
        assert_eq!(fields.with("scope", "none").all("scope"), ["none"]);
        assert!(fields.has("note"));
        assert_eq!(fields.opt("note"), None);
    }
}
