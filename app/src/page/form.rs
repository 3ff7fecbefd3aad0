//! The values and the error with which a form is rendered.

use countersign::{Error, Result};

use super::Fields;

/// A form's values and, once refused, the reason.
#[derive(Clone, Debug, Default)]
pub struct Form {
    fields: Fields,
    refusal: Option<Error>,
}

impl Form {
    pub fn blank() -> Self {
        Self::default()
    }

    pub fn prefilled(fields: Fields) -> Self {
        Self {
            fields,
            refusal: None,
        }
    }

    /// Keeps the submitted values with their error. An error that the user cannot fix by editing
    /// the form is returned instead, and becomes the error page.
    pub fn refused(fields: Fields, error: impl Into<Error>) -> Result<Self> {
        let error = error.into();
        if matches!(error.status(), 401 | 403 | 404 | 500) {
            return Err(error);
        }
        Ok(Self {
            fields,
            refusal: Some(error),
        })
    }

    /// Replaces the values and keeps the error.
    pub fn with_fields(self, fields: Fields) -> Self {
        Self { fields, ..self }
    }

    pub fn refusal(&self) -> Option<&Error> {
        self.refusal.as_ref()
    }

    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    pub fn value(&self, name: &str) -> &str {
        self.fields.get(name)
    }

    /// What is wrong with this field.
    pub fn error(&self, name: &str) -> Option<String> {
        let mut errors = self.refusal.as_ref()?.fields().iter();
        let found = errors.find(|error| error.field == name)?;
        Some(found.message.clone())
    }

    /// Why the form as a whole was refused, for a banner above it.
    pub fn message(&self) -> Option<String> {
        self.refusal.as_ref().map(Error::to_string)
    }

    /// The HTTP status of a page that shows this form.
    pub fn status(&self) -> u16 {
        self.refusal.as_ref().map_or(200, Error::status)
    }
}
