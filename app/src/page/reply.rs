//! The response of a page.

use leptos::prelude::{AnyView, IntoAny, IntoView};
use serde::{Deserialize, Serialize};

/// A document or a redirect, with what the browser should remember.
pub struct Reply {
    pub content: Content,
    pub status: u16,
    /// Shown once, on the next page that the browser loads.
    pub notice: Option<Notice>,
    /// Shown once, on the page that this reply redirects to.
    pub secret: Option<Secret>,
    pub cookies: Vec<Cookie>,
    /// The browser loads the page again after a second, with or without JavaScript.
    pub reloads: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub text: String,
    /// It says that something was not done.
    #[serde(default)]
    pub is_warning: bool,
}

/// A new API key, signing secret or the like, which cannot be retrieved later.
#[derive(Clone, Serialize, Deserialize)]
pub struct Secret {
    pub label: String,
    pub value: String,
}

impl Notice {
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            is_warning: true,
        }
    }
}

pub enum Content {
    /// The view is built late, under the reactive owner that renders it.
    Page {
        title: String,
        view: Box<dyn FnOnce() -> AnyView + Send>,
    },
    Redirect(String),
}

/// A cookie to set or clear.
#[derive(Clone, Serialize, Deserialize)]
pub enum Cookie {
    Session(String),
    SignOut,
    /// State to keep while the browser is at the single sign-on provider. Empty clears it.
    SignOn(String),
    /// The session of a customer who entered their one-time code. It is scoped to `path`.
    Customer {
        path: String,
        token: String,
    },
    /// The token under which a [`Secret`] waits for the page at `path`. Empty clears it.
    Secret {
        path: String,
        token: String,
    },
}

impl Reply {
    pub fn page<V: IntoView + 'static>(
        title: impl Into<String>,
        view: impl FnOnce() -> V + Send + 'static,
    ) -> Self {
        let title = title.into();
        let view = Box::new(move || view().into_any());
        Self::new(Content::Page { title, view }, 200)
    }

    /// Sends the browser to a path of this site. Anything else leads to the front page, so a
    /// `next` parameter can be passed here as it came.
    pub fn redirect(to: impl Into<String>) -> Self {
        let to = Some(to.into()).filter(|to| is_local(to));
        Self::new(Content::Redirect(to.unwrap_or_else(|| "/".into())), 303)
    }

    /// Sends the browser to another site, whose address must not come from the request.
    pub fn leave_for(url: String) -> Self {
        Self::new(Content::Redirect(url), 303)
    }

    fn new(content: Content, status: u16) -> Self {
        Self {
            content,
            status,
            notice: None,
            secret: None,
            cookies: Vec::new(),
            reloads: false,
        }
    }

    pub fn with_status(mut self, status: u16) -> Self {
        self.status = status;
        self
    }

    pub fn with_notice(mut self, text: impl Into<String>) -> Self {
        self.notice = Some(Notice {
            text: text.into(),
            is_warning: false,
        });
        self
    }

    pub fn with_warning(mut self, text: impl Into<String>) -> Self {
        self.notice = Some(Notice::warning(text));
        self
    }

    /// For a redirect, so that a reload neither makes another secret nor shows this one again.
    pub fn with_secret(mut self, label: impl Into<String>, value: String) -> Self {
        let label = label.into();
        self.secret = Some(Secret { label, value });
        self
    }

    pub fn with_cookie(mut self, cookie: Cookie) -> Self {
        self.cookies.push(cookie);
        self
    }
}

/// Browsers read a backslash as a slash and skip tabs, so both could spell `//another.host`.
pub(crate) fn is_local(target: &str) -> bool {
    target.starts_with('/')
        && !target.starts_with("//")
        && !target.contains(|letter: char| letter == '\\' || letter.is_control())
}

#[cfg(test)]
mod tests {
    use super::is_local;

    #[test]
    fn redirects_stay_on_this_site() {
        assert!(is_local("/identity/requests?page=2"));
        for target in [
            "",
            "https://a.example",
            "//a.example",
            "/\\a.example",
            "/\t/a.example",
        ] {
            assert!(!is_local(target), "{target}");
        }
    }
}
