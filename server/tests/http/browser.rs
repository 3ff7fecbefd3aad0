//! A browser without JavaScript: it keeps cookies, follows redirects, and posts forms as they are drawn.

use std::collections::BTreeMap;

use scraper::{ElementRef, Html, Selector};

use crate::client::{Client, Reply};

#[derive(Clone)]
pub struct Browser {
    client: Client,
    /// Values by path and name.
    cookies: BTreeMap<(String, String), String>,
}

pub struct Page {
    pub url: String,
    pub status: u16,
    html: Html,
}

/// A form that posts, with one of its buttons pressed.
#[derive(Clone, Debug)]
pub struct Form {
    pub target: String,
    /// The words on the button.
    pub button: String,
    pub controls: Vec<Control>,
}

#[derive(Clone, Debug)]
pub struct Control {
    pub name: String,
    /// An input's type, `textarea`, `select` or `submit`.
    pub kind: String,
    /// What is posted: nothing for a box that is not ticked or a file that is not chosen.
    pub value: Option<Vec<u8>>,
    /// A list's options, or the value of a box.
    pub choices: Vec<String>,
}

impl Browser {
    pub fn new(client: &Client) -> Self {
        let cookie = client
            .header("cookie")
            .and_then(|pair| pair.split_once('='));
        let cookie = cookie.map(|(name, value)| (("/".into(), name.into()), value.into()));
        Self {
            client: client.on_our_pages(),
            cookies: cookie.into_iter().collect(),
        }
    }

    fn client_for(&self, url: &str) -> Client {
        let sent = self
            .cookies
            .iter()
            .filter(|((path, _), _)| url.starts_with(path));
        let pairs: Vec<_> = sent
            .map(|((_, name), value)| format!("{name}={value}"))
            .collect();
        self.client.with("cookie", &pairs.join("; "))
    }

    pub fn open(&mut self, url: &str) -> Page {
        let url = self.client.path_of(url).to_owned();
        let reply = self.client_for(&url).get(&url);
        self.receive(&url, reply)
    }

    /// Sends the form, and leaves the reply to [`Self::receive`].
    pub fn post(&self, form: &Form) -> Reply {
        let (client, texts) = (self.client_for(&form.target), form.texts());
        let files = Vec::from_iter(form.sent(true));
        match files.is_empty() {
            true => client.submit(&form.target, &texts),
            false => client.upload(&form.target, &texts, &files),
        }
    }

    pub fn send(&mut self, form: &Form) -> Page {
        let reply = self.post(form);
        self.receive(&form.target, reply)
    }

    /// Takes the cookies of a reply from `url`, and follows it if it redirects.
    pub fn receive(&mut self, url: &str, reply: Reply) -> Page {
        for line in reply.headers("set-cookie") {
            let cookie = cookie::Cookie::parse(line).unwrap();
            let key = (cookie.path().unwrap().into(), cookie.name().into());
            match cookie.value() {
                "" => self.cookies.remove(&key),
                value => self.cookies.insert(key, value.into()),
            };
        }
        match reply.header("location") {
            "" => Page {
                url: url.into(),
                status: reply.status,
                html: Html::parse_document(&reply.text()),
            },
            onward => self.open(onward),
        }
    }
}

fn words(element: ElementRef) -> String {
    let text: Vec<_> = element.text().flat_map(str::split_whitespace).collect();
    text.join(" ")
}

impl Page {
    fn all(&self, selector: &str) -> Vec<ElementRef<'_>> {
        self.html
            .select(&Selector::parse(selector).unwrap())
            .collect()
    }

    /// The words in each element that `selector` finds.
    pub fn texts(&self, selector: &str) -> Vec<String> {
        self.all(selector).into_iter().map(words).collect()
    }

    pub fn text(&self) -> String {
        self.texts("main").join(" ")
    }

    #[track_caller]
    pub fn expect(&self, sentence: &str) -> &Self {
        let text = self.text();
        assert!(
            text.contains(sentence),
            "{} lacks “{sentence}”: {text}",
            self.url
        );
        self
    }

    pub fn links(&self) -> Vec<String> {
        let links = self.all("main a[href^='/']").into_iter();
        links
            .map(|link| link.attr("href").unwrap().into())
            .collect()
    }

    /// One for each button that can be pressed.
    pub fn forms(&self) -> Vec<Form> {
        let mut forms = Vec::new();
        for form in self.all("form[method=post]") {
            let is_own = |control: &ElementRef| match control.attr("form") {
                Some(owner) => form.attr("id") == Some(owner),
                None => control.ancestors().any(|above| above.id() == form.id()),
            };
            let own = |selector| self.all(selector).into_iter().filter(is_own);
            let controls: Vec<_> = own("input[name], textarea[name], select[name]")
                .map(control)
                .collect();
            for button in own("button[type=submit]:not([disabled])") {
                let pressed = button.attr("name").map(|_| control(button));
                let target = button.attr("formaction").or(form.attr("action"));
                forms.push(Form {
                    target: target.unwrap_or(&self.url).into(),
                    button: button
                        .attr("aria-label")
                        .map_or_else(|| words(button), Into::into),
                    controls: controls.iter().cloned().chain(pressed).collect(),
                });
            }
        }
        forms
    }

    /// The first form that has this button.
    #[track_caller]
    pub fn form(&self, button: &str) -> Form {
        let found = self.forms().into_iter().find(|form| form.button == button);
        found.unwrap_or_else(|| panic!("{} has no button “{button}”: {}", self.url, self.text()))
    }
}

fn control(element: ElementRef) -> Control {
    let (tag, own_value) = (element.value().name(), element.attr("value"));
    let kind = element
        .attr("type")
        .unwrap_or(if tag == "input" { "text" } else { tag });
    let options: Vec<_> = element.child_elements().collect();
    let value = match kind {
        "file" => None,
        "textarea" => Some(element.text().collect()),
        "checkbox" | "radio" => element.attr("checked").and(own_value).map(Into::into),
        "select" => {
            let chosen = options
                .iter()
                .find(|option| option.attr("selected").is_some());
            chosen
                .or(options.first())
                .and_then(|option| option.attr("value"))
                .map(Into::into)
        }
        _ => Some(own_value.unwrap_or_default().to_owned()),
    };
    let options = options.iter().filter_map(|option| option.attr("value"));
    Control {
        name: element.attr("name").unwrap().into(),
        kind: kind.into(),
        value: value.map(String::into_bytes),
        choices: options.chain(own_value).map(Into::into).collect(),
    }
}

impl Form {
    fn sent(&self, are_files: bool) -> impl Iterator<Item = (&str, &[u8])> {
        let controls = self
            .controls
            .iter()
            .filter(move |control| (control.kind == "file") == are_files);
        controls.filter_map(|control| Some((control.name.as_str(), control.value.as_deref()?)))
    }

    /// All that is posted but the files.
    pub fn texts(&self) -> Vec<(&str, &str)> {
        self.sent(false)
            .map(|(name, value)| (name, str::from_utf8(value).unwrap()))
            .collect()
    }

    /// The first value that would be posted as `name`.
    pub fn value(&self, name: &str) -> Option<&str> {
        let mut named = self.controls.iter().filter(|control| control.name == name);
        str::from_utf8(named.find_map(|control| control.value.as_deref())?).ok()
    }

    /// Types into the first control of this name, ticks it, or gives it a file.
    #[track_caller]
    pub fn with(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        let control = self
            .controls
            .iter_mut()
            .find(|control| control.name == name);
        control
            .unwrap_or_else(|| panic!("the form has no {name}"))
            .value = Some(value.as_ref().into());
        self
    }
}
