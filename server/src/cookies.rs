//! The cookies that the server sets. Scripts can read none of them.

use axum::http::{HeaderMap, HeaderValue, header};
use cookie::{Cookie, SameSite, time::Duration};
use countersign_app::page::{Cookie as Change, Notice};

pub const SESSION: &str = "countersign_session";
pub const CUSTOMER: &str = "countersign_customer";
pub const DEVICE: &str = "countersign_device";
pub const SIGN_ON: &str = "countersign_sign_on";
pub(crate) const SECRET: &str = "countersign_secret";
pub(crate) const LANGUAGE: &str = "countersign_language";
const NOTICE: &str = "countersign_notice";

pub(crate) fn read(headers: &HeaderMap, name: &str) -> Option<String> {
    headers
        .get_all(header::COOKIE)
        .iter()
        .flat_map(|line| Cookie::split_parse(String::from_utf8_lossy(line.as_bytes())))
        .flatten()
        .find(|cookie| cookie.name() == name && !cookie.value().is_empty())
        .map(|cookie| cookie.value().to_owned())
}

pub(crate) fn read_notice(headers: &HeaderMap) -> Option<Notice> {
    serde_html_form::from_str(&read(headers, NOTICE)?).ok()
}

/// The cookies of one response.
pub(crate) struct Jar {
    cookies: Vec<Cookie<'static>>,
    is_https: bool,
    is_framed: bool,
}

impl Jar {
    pub fn new(is_https: bool) -> Self {
        Self {
            cookies: Vec::new(),
            is_https,
            is_framed: false,
        }
    }

    /// For a page in another site's frame. Its cookies are then kept apart for that site (CHIPS), which browsers allow
    /// even where they block third-party cookies.
    pub fn framed(self, is_framed: bool) -> Self {
        Self { is_framed, ..self }
    }

    pub fn set_language(&mut self, tag: &str) {
        self.set(LANGUAGE, tag.into(), "/", Some(Duration::days(400)));
    }

    /// Session cookies get no lifetime here, because the database decides when a session expires.
    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Session(token) => self.set(SESSION, token, "/", None),
            Change::SignOn(kept) => {
                let lifetime = Duration::minutes(if kept.is_empty() { 0 } else { 10 });
                self.set(SIGN_ON, kept, "/sign-in", Some(lifetime));
            }
            Change::SignOut => self.remove(SESSION),
            Change::Customer { path, token } => self.set(CUSTOMER, token, &path, None),
            Change::Secret { path, token } => {
                let lifetime = Duration::minutes(if token.is_empty() { 0 } else { 10 });
                self.set(SECRET, token, &path, Some(lifetime));
            }
        }
    }

    /// Browsers keep a cookie for 400 days at most, so each visit renews it.
    pub fn set_device(&mut self, token: String) {
        self.set(DEVICE, token, "/", Some(Duration::days(400)));
    }

    pub fn set_notice(&mut self, notice: &Notice) {
        let encoded = serde_html_form::to_string(notice).unwrap_or_default();
        self.set(NOTICE, encoded, "/", Some(Duration::minutes(1)));
    }

    pub fn clear_notice(&mut self) {
        self.remove(NOTICE);
    }

    pub fn write_to(self, headers: &mut HeaderMap) {
        for cookie in self.cookies {
            if let Ok(value) = HeaderValue::try_from(cookie.to_string()) {
                headers.append(header::SET_COOKIE, value);
            }
        }
    }

    fn remove(&mut self, name: &'static str) {
        self.set(name, String::new(), "/", Some(Duration::ZERO));
    }

    fn set(&mut self, name: &'static str, value: String, path: &str, lifetime: Option<Duration>) {
        // Lax rather than Strict, so that a link in an email opens signed in.
        let mut cookie = Cookie::build((name, value))
            .path(path.to_owned())
            .http_only(true)
            .secure(self.is_https)
            .same_site(SameSite::Lax)
            .build();
        cookie.set_max_age(lifetime);
        if self.is_framed {
            // Browsers take a secure cookie from loopback too.
            cookie.set_secure(true);
            cookie.set_same_site(SameSite::None);
            cookie.set_partitioned(true);
        }
        self.cookies.push(cookie);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notice_comes_back_as_written() {
        let notice = Notice::warning("Not saved; “Søn & Co” = 100%");
        let mut jar = Jar::new(true);
        jar.set_notice(&notice);
        let mut sent = HeaderMap::new();
        jar.write_to(&mut sent);
        let line = sent[header::SET_COOKIE].to_str().unwrap();
        assert!(line.contains("HttpOnly") && line.contains("Secure"));

        let pair = line.split(';').next().unwrap().parse().unwrap();
        let returned = HeaderMap::from_iter([(header::COOKIE, pair)]);
        assert_eq!(read_notice(&returned), Some(notice));
    }
}
