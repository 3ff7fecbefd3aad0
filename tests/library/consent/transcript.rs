//! A merchant's calls and their answers, with what is bound to differ between two merchants made the same.

use chrono::{DateTime, Utc};
use countersign::Result;
use countersign::kernel::ids::SubjectId;
use serde::Serialize;
use serde_json::{Value, json};

pub struct Transcript {
    /// When the merchant came. An id or a time from before then stays recognisable.
    since: DateTime<Utc>,
    /// The part of the address that the merchant gave which is this customer's own.
    mailbox: String,
    /// The customer's id counts as one from before, even if this merchant was the first to ask.
    pub customer: Option<SubjectId>,
    ids: Vec<SubjectId>,
    answers: Vec<(String, Value)>,
}

impl Transcript {
    pub fn new(since: DateTime<Utc>, mailbox: &str) -> Self {
        Self {
            since,
            mailbox: mailbox.into(),
            customer: None,
            ids: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub fn note(&mut self, call: &str, answer: Result<impl Serialize>) {
        let mut answer = match answer {
            Ok(reply) => json!(reply),
            Err(error) => json!({ "refused": error.status(), "because": error.to_string() }),
        };
        self.level(&mut answer);
        self.answers.push((call.into(), answer));
    }

    /// Each call that was answered differently, with both answers.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        assert_eq!(self.answers.len(), other.answers.len());
        let pairs = self.answers.iter().zip(&other.answers);
        let different = pairs.filter(|(one, other)| one != other);
        different
            .map(|((call, one), (_, other))| format!("{call}: {one} against {other}"))
            .collect()
    }

    /// The calls whose answers have this text.
    pub fn mentions(&self, text: &str) -> Vec<&str> {
        let found = self
            .answers
            .iter()
            .filter(|(_, answer)| answer.to_string().contains(text));
        found.map(|(call, _)| call.as_str()).collect()
    }

    fn level(&mut self, value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| self.level(item)),
            Value::Object(fields) => fields.values_mut().for_each(|field| self.level(field)),
            Value::String(text) => {
                *text = match text.parse::<DateTime<Utc>>() {
                    Ok(time) if time < self.since => "earlier time".into(),
                    Ok(_) => "time".into(),
                    Err(_) => {
                        let words = text.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c));
                        Vec::from_iter(words.map(|word| self.word(word))).join(" ")
                    }
                }
            }
            _ => {}
        }
    }

    /// An id becomes its place among the ids, so that it still shows which are the same.
    fn word(&mut self, word: &str) -> String {
        match word.parse::<SubjectId>() {
            Ok(id)
                if Some(id) == self.customer
                    || i64::from(id.uuid().as_fields().0) < self.since.timestamp() =>
            {
                "earlier id".into()
            }
            Ok(id) => {
                if !self.ids.contains(&id) {
                    self.ids.push(id);
                }
                format!(
                    "id{}",
                    self.ids.iter().position(|&known| known == id).unwrap()
                )
            }
            Err(_) if word == self.mailbox => "mailbox".into(),
            Err(_) if word.len() >= 32 => "token".into(),
            Err(_) if word.len() == 10 && word.parse::<i64>().is_ok() => "seconds".into(),
            Err(_) => word.into(),
        }
    }
}
