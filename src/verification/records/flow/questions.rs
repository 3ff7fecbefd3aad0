//! A merchant's questions, and the customer's answers.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::FlowDefinition;
use crate::kernel::language::Wording;
use crate::kernel::validate::{self, Faults};
use crate::{Error, Result, say};

const MOST_QUESTIONS: usize = 20;
const MOST_CHOICES: usize = 30;
const LONGEST_ANSWER: usize = 1000;

words! {
    /// What kind of answer a question takes.
    QuestionKind {
        Text = "text", "Text";
        Choice = "choice", "One of several choices";
        Date = "date", "Date";
        #[serde(alias = "boolean")]
        YesNo = "yesNo", "Yes or no";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Question {
    /// The name of its answer, such as `sourceOfFunds`. `q1`, `q2` and so on, unless given.
    #[serde(default)]
    pub id: String,
    #[serde(rename = "type")]
    pub kind: QuestionKind,
    pub label: Wording,
    #[serde(default = "is_required_unless_given")]
    pub required: bool,
    /// For the type `choice`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<QuestionChoice>,
}

fn is_required_unless_given() -> bool {
    true
}

/// A text that is both the answer and what the customer reads, or the two apart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(
    untagged,
    expecting = "expected a text, or an object with `value` and `label`"
)]
pub enum QuestionChoice {
    Plain(String),
    Labelled { value: String, label: Wording },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct QuestionAnswer {
    pub id: String,
    #[serde(rename = "type")]
    pub kind: QuestionKind,
    /// In English, if it was given in English.
    pub question: String,
    /// A text, a choice's value, a date as YYYY-MM-DD, or true or false. Null if it was left out.
    pub answer: Value,
}

impl QuestionChoice {
    pub fn value(&self) -> &str {
        let (Self::Plain(value) | Self::Labelled { value, .. }) = self;
        value
    }

    /// In the current language.
    pub fn label(&self) -> &str {
        match self {
            Self::Plain(value) => value,
            Self::Labelled { label, .. } => label.text(),
        }
    }

    fn checked(&self, field: &str) -> Result<Self> {
        let value = validate::line(field, self.value(), 200)?;
        Ok(match self {
            Self::Plain(_) => Self::Plain(value),
            Self::Labelled { label, .. } => Self::Labelled {
                value,
                label: required_label(&format!("{field}.label"), label)?,
            },
        })
    }
}

fn required_label(field: &str, label: &Wording) -> Result<Wording> {
    let label = label.checked(field, |field, text| {
        validate::optional_line(field, Some(text), 300)
    })?;
    label.ok_or_else(|| Error::invalid(field, "Write what the customer is to read."))
}

/// The questions that pass, with the faults of the others noted.
pub(super) fn checked(faults: &mut Faults, field: &str, given: Vec<Question>) -> Vec<Question> {
    if given.len() > MOST_QUESTIONS {
        faults.add(field, format!("Ask at most {MOST_QUESTIONS} questions."));
    }
    let (mut questions, mut ids) = (Vec::new(), BTreeSet::new());
    for (index, mut question) in given.into_iter().take(MOST_QUESTIONS).enumerate() {
        let at = |name| format!("{field}[{index}].{name}");
        question.id = match question.id.trim() {
            "" => format!("q{}", index + 1),
            id => id.into(),
        };
        let is_plain = |sign: char| sign.is_ascii_alphanumeric() || "-_".contains(sign);
        if question.id.len() > 40 || !question.id.chars().all(is_plain) {
            faults.add(
                &at("id"),
                "Use at most 40 letters, digits, hyphens and underscores.",
            );
        } else if !ids.insert(question.id.clone()) {
            faults.add(&at("id"), "Another question has this name.");
        }
        let label = faults.check(required_label(&at("label"), &question.label));
        let choices = faults.check(question.checked_choices(&at("choices")));
        let both = label.zip(choices);
        questions.extend(both.map(|(label, choices)| Question {
            label,
            choices,
            ..question
        }));
    }
    questions
}

impl Question {
    fn checked_choices(&self, field: &str) -> Result<Vec<QuestionChoice>> {
        let refuse = |message: String| Err(Error::invalid(field, message));
        match (self.kind, self.choices.len()) {
            (QuestionKind::Choice, 1..=MOST_CHOICES) => {}
            (QuestionKind::Choice, _) => {
                return refuse(format!("Give from 1 to {MOST_CHOICES} choices."));
            }
            (_, 0) => {}
            _ => return refuse("Only a question of the type “choice” has choices.".into()),
        }
        let choices = self.choices.iter().enumerate();
        let choices = choices.map(|(index, choice)| choice.checked(&format!("{field}[{index}]")));
        let choices = choices.collect::<Result<Vec<_>>>()?;
        match BTreeSet::from_iter(choices.iter().map(QuestionChoice::value)).len() == choices.len()
        {
            true => Ok(choices),
            false => refuse("Two choices are the same.".into()),
        }
    }

    /// Its name in a form, and in a refusal.
    pub fn field(&self) -> String {
        format!("answers.{}", self.id)
    }

    fn read(&self, given: Option<&Value>) -> Result<Value> {
        let field = self.field();
        let text = match given {
            None | Some(Value::Null) => None,
            Some(Value::String(text)) => Some(text.clone()),
            Some(other) => Some(other.to_string()),
        };
        let Some(text) = validate::optional_text(&field, text.as_deref(), LONGEST_ANSWER)? else {
            return match self.required {
                true => Err(Error::invalid(field, say!("field-required"))),
                false => Ok(Value::Null),
            };
        };
        let answer = match self.kind {
            QuestionKind::Text => Some(text.into()),
            QuestionKind::Date => Some(validate::date(&field, &text)?.to_string().into()),
            QuestionKind::YesNo => text.parse::<bool>().ok().map(Into::into),
            QuestionKind::Choice => {
                let is_offered = self.choices.iter().any(|choice| choice.value() == text);
                is_offered.then(|| text.into())
            }
        };
        answer.ok_or_else(|| Error::invalid(field, say!("question-choose")))
    }
}

impl FlowDefinition {
    /// An answer for each question, by its id. A refusal names every question at fault.
    pub(crate) fn read_answers(
        &self,
        given: &BTreeMap<String, Value>,
    ) -> Result<BTreeMap<String, Value>> {
        let (mut faults, mut answers) = (Faults::default(), BTreeMap::new());
        for question in &self.questions {
            let answer = faults.check(question.read(given.get(&question.id)));
            answers.insert(question.id.clone(), answer.unwrap_or_default());
        }
        if given.keys().any(|id| !answers.contains_key(id)) {
            faults.add(
                "answers",
                "An answer names a question that the flow does not have.",
            );
        }
        faults.finish().map(|()| answers)
    }

    /// In the order of the questions.
    pub(crate) fn with_questions(&self, answers: &BTreeMap<String, Value>) -> Vec<QuestionAnswer> {
        let answer = |question: &Question| QuestionAnswer {
            id: question.id.clone(),
            kind: question.kind,
            question: question.label.text_in("en").into(),
            answer: answers.get(&question.id).cloned().unwrap_or_default(),
        };
        self.questions.iter().map(answer).collect()
    }
}
