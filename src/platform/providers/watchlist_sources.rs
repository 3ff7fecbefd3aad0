//! The URLs from which the operator's watchlists are downloaded, and how often.

use std::{str::FromStr, time::Duration};

use url::Url;

use crate::kernel::validate::web_url;

#[derive(Clone)]
pub struct Schedule {
    /// Empty by default: nothing is fetched that the operator did not name.
    pub sources: Vec<Source>,
    pub every_hours: u16,
    /// For one file, redirects included.
    pub time_limit: Duration,
    pub largest_file: usize,
    pub user_agent: String,
    /// Serves the files of the built-in lists in place of their publishers.
    pub mirror: Option<Url>,
}

impl Default for Schedule {
    fn default() -> Self {
        Self {
            sources: Vec::new(),
            every_hours: 24,
            time_limit: Duration::from_mins(30),
            largest_file: 2 << 30,
            // OFAC has at times refused any agent that begins otherwise.
            user_agent: concat!(
                "Mozilla/5.0 (compatible; Countersign/",
                env!("CARGO_PKG_VERSION"),
                ")"
            )
            .into(),
            mirror: None,
        }
    }
}

/// Files that are imported together or not at all. A URL may hold a token, so there is no `Debug`.
#[derive(Clone)]
pub struct Source {
    /// Shown on the page. It also names the list, unless its format does.
    pub name: String,
    pub urls: Vec<Url>,
}

/// Reads `[NAME=]URL [URL…]`.
impl FromStr for Source {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str =
            "expected http or https URLs separated by spaces, optionally after NAME=";
        let named = text
            .split_once('=')
            .filter(|(name, _)| !name.contains("://"));
        let (name, urls) = named.unwrap_or(("", text));
        let urls: Option<Vec<_>> = urls.split_whitespace().map(web_url).collect();
        let urls = urls.ok_or(EXPECTED)?;
        let file = file_name(urls.first().ok_or(EXPECTED)?);
        let name = match name.trim() {
            "" => file.rsplit_once('.').map_or(file, |(stem, _)| stem),
            name => name,
        };
        Ok(Self {
            name: name.to_owned(),
            urls,
        })
    }
}

/// The only part of a URL that a message may show, since the rest may hold a token.
pub(crate) fn file_name(url: &Url) -> &str {
    let last = url.path().rsplit('/').find(|segment| !segment.is_empty());
    last.or(url.host_str()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_is_a_name_and_urls() {
        let source: Source = "OFAC = https://a.example/sdn.csv?k=1 https://a.example/alt.csv"
            .parse()
            .unwrap();
        assert_eq!((&*source.name, source.urls.len()), ("OFAC", 2));
        let unnamed: Source = "https://a.example/peps.csv?k=1".parse().unwrap();
        assert_eq!(unnamed.name, "peps");
        for text in ["", "OFAC=", "sdn.csv", "ftp://a.example/x"] {
            assert!(text.parse::<Source>().is_err(), "{text}");
        }
    }
}
