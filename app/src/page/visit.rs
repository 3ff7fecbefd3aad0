//! The request for a page.

use std::{collections::HashMap, str::FromStr};

use chrono::{DateTime, Utc};
use chrono_tz::Tz;
use countersign::operate::demo::Login;
use countersign::people::screening::lists::ListFile;
use countersign::platform::features::Features;
use countersign::say;
use countersign::{Caller, Error, Result};

use super::{Fields, Notice, Secret};

/// The hidden field that holds a form's random key.
pub const FORM_KEY: &str = "formKey";
/// The hidden fields that hold the times at which a form's page was begun and finished.
pub const SEEN_AT: &str = "seenAt";
pub const DRAWN_AT: &str = "drawnAt";
/// The hidden field that holds the version of the findings that the reviewer saw.
pub const FINDINGS_VERSION: &str = "findingsVersion";

/// One request for a page, already authenticated and read in full.
#[derive(Clone)]
pub struct Visit {
    /// The path as requested, without the query.
    pub path: String,
    pub query: Fields,
    /// What was posted; `None` on a GET.
    pub form: Option<Fields>,
    pub caller: Caller,
    pub now: DateTime<Utc>,
    /// The installation's time zone, in which pages show every time.
    pub time_zone: Tz,
    /// The installation's country, on which every list of countries starts.
    pub country: String,
    /// A one-time (flash) message from the previous page.
    pub notice: Option<Notice>,
    /// What the form that led here made. This visit is the only one to get it.
    pub secret: Option<Secret>,
    pub is_sandbox: bool,
    pub features: Features,
    /// Whether this server analyses pictures.
    pub has_models: bool,
    pub has_sign_on: bool,
    /// What [`Cookie::SignOn`](super::Cookie) kept.
    pub sign_on: Fields,
    /// Empty unless this is the demo.
    pub demo_logins: Vec<Login>,
    /// The values of the route's `{parameters}`.
    pub params: Fields,
    /// Uploaded files by field name, or why they could not be read.
    pub files: Result<HashMap<String, Vec<u8>>>,
    /// What was uploaded as `files`, the one field that takes several.
    pub batch: Vec<ListFile>,
}

impl Visit {
    pub fn param(&self, name: &str) -> &str {
        self.params.get(name)
    }

    /// A path parameter as a typed id. An address with a malformed id names no page.
    pub fn id<T: FromStr>(&self, name: &str) -> Result<T> {
        self.param(name)
            .parse()
            .map_err(|_| Error::NotFound(say!("error-no-page")))
    }

    /// The file posted as `name`. A missing or oversized one is an error on that field.
    pub fn take_file(&mut self, name: &str) -> Result<Vec<u8>> {
        self.take_optional_file(name)?
            .ok_or_else(|| Error::invalid(name, say!("picture-none-chosen")))
    }

    pub fn take_optional_file(&mut self, name: &str) -> Result<Option<Vec<u8>>> {
        let files = self
            .files
            .as_mut()
            .map_err(|error| Error::invalid(name, error.to_string()))?;
        Ok(files.remove(name))
    }

    /// When the posted form's page was begun and finished, if it has a [`SEEN_AT`] field.
    pub fn page_times(&self) -> Option<(DateTime<Utc>, DateTime<Utc>)> {
        let form = self.form.as_ref()?;
        let begun = form.get(SEEN_AT).parse().ok()?;
        Some((begun, form.get(DRAWN_AT).parse().unwrap_or(begun)))
    }

    pub fn findings_version(&self) -> Option<String> {
        self.form.as_ref()?.opt(FINDINGS_VERSION)
    }

    /// The path with its query, for coming back to this very page.
    pub fn url(&self) -> String {
        if self.query.is_empty() {
            return self.path.clone();
        }
        format!("{}?{}", self.path, self.query.to_query())
    }
}
