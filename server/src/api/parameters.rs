//! Plain query parameters, as in `?status=ACTIVE,BLOCKED&limit=25`.

use std::num::IntErrorKind;

use axum::extract::Request;
use countersign::{Error, Result};

use super::input::Input;

/// A blank parameter counts as absent, and one that the handler does not ask for is ignored.
/// `Endpoint::parameter` describes each.
pub struct Parameters(Vec<(String, String)>);

impl Input for Parameters {
    async fn read(request: &mut Request) -> Result<Self> {
        Ok(Self::parse(request.uri().query().unwrap_or_default()))
    }
}

impl Parameters {
    fn parse(query: &str) -> Self {
        let pairs = url::form_urlencoded::parse(query.as_bytes()).map(|(name, value)| {
            // Many HTTP clients write a list as `status[]=A&status[]=B`.
            let name = name.strip_suffix("[]").unwrap_or(&name).to_owned();
            (name, value.trim().to_owned())
        });
        Self(pairs.filter(|(_, value)| !value.is_empty()).collect())
    }

    fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.0.iter().filter(move |(known, _)| known == name);
        named.map(|(_, value)| value.as_str())
    }

    /// Two different values are refused, since taking either would be a guess.
    pub fn text(&self, name: &str) -> Result<Option<String>> {
        let mut values = self.values(name);
        let first = values.next();
        if values.any(|other| Some(other) != first) {
            return Err(Error::invalid(name, format!("Give `{name}` only once.")));
        }
        Ok(first.map(str::to_owned))
    }

    /// `parse` takes the name and the text, as the `parse` of ids and closed sets does.
    pub fn one<T>(&self, name: &str, parse: impl Fn(&str, &str) -> Result<T>) -> Result<Option<T>> {
        self.text(name)?.map(|text| parse(name, &text)).transpose()
    }

    /// Takes commas, repeats, or both.
    pub fn list<T>(&self, name: &str, parse: impl Fn(&str, &str) -> Result<T>) -> Result<Vec<T>> {
        let items = self.values(name).flat_map(|value| value.split(','));
        items
            .map(str::trim)
            .filter(|item| !item.is_empty())
            .map(|item| parse(name, item))
            .collect()
    }

    /// A whole number from `least` up. One too large to hold counts as the largest.
    pub fn number(&self, name: &str, least: u32) -> Result<Option<u32>> {
        self.one(name, |name, text| match text.parse::<u32>() {
            Ok(number) if number >= least => Ok(number),
            Err(error) if *error.kind() == IntErrorKind::PosOverflow && is_digits(text) => {
                Ok(u32::MAX)
            }
            _ => Err(Error::invalid(
                name,
                format!("`{name}` must be a whole number, {least} or more."),
            )),
        })
    }

    /// False when absent.
    pub fn flag(&self, name: &str) -> Result<bool> {
        let flag = self.one(name, |name, text| match text.to_lowercase().as_str() {
            "true" | "1" => Ok(true),
            "false" | "0" => Ok(false),
            _ => Err(Error::invalid(
                name,
                format!("`{name}` must be true or false."),
            )),
        });
        Ok(flag?.unwrap_or_default())
    }
}

/// Parsing gives up at the overflow, before it has seen what follows.
fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::Parameters;

    #[test]
    fn a_list_reads_the_same_however_it_is_spelled() {
        let joints = [
            ",",
            "%2C",
            ",+",
            ",,",
            "&s=",
            "&s[]=",
            "&s%5B%5D=",
            "&other=1&s=",
        ];
        for (first, second) in joints.iter().flat_map(|a| joints.map(|b| (a, b))) {
            let query = format!("s=x{first}y{second}z{first}");
            let read = Parameters::parse(&query).list("s", |_, item| Ok(item.to_owned()));
            assert_eq!(read.unwrap(), ["x", "y", "z"], "{query}");
        }
    }

    #[test]
    fn a_number_is_whole_and_in_range() {
        let read = |query: &str| Parameters::parse(query).number("n", 1);
        assert_eq!(read("n="), Ok(None));
        assert_eq!(read("n=7&n=7"), Ok(Some(7)));
        assert_eq!(read("n=99999999999999999999"), Ok(Some(u32::MAX)));
        for query in ["n=0", "n=-1", "n=1.5", "n=ten", "n=1&n=2", "n=99999999999x"] {
            assert_eq!(read(query).unwrap_err().fields()[0].field, "n", "{query}");
        }
    }
}
