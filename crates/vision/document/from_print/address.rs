//! The holder's address.

use super::{Reader, fill};
use crate::document::Field;
use crate::document::FieldName::*;
use crate::document::heading::squeezed;
use crate::document::reading::Fields;
use crate::document::vocabulary::Caption;

const PARISHES: [&str; 14] = [
    "Kingston",
    "St. Andrew",
    "St. Catherine",
    "Clarendon",
    "Manchester",
    "St. Elizabeth",
    "Westmoreland",
    "Hanover",
    "St. James",
    "Trelawny",
    "St. Ann",
    "St. Mary",
    "Portland",
    "St. Thomas",
];

impl Reader<'_> {
    pub fn address(&self, fields: &mut Fields) {
        let first = self.form.values_of(Caption::Address).into_iter().next();
        let first = first.filter(|_| !fields.contains_key(&Line1));
        let lines = std::iter::successors(first, |line| self.form.following(line)).take(4);
        let mut parts: Vec<Field> = lines
            .flat_map(|line| {
                line.text
                    .split(',')
                    .map(|part| self.field(line, part.trim()))
            })
            .collect();
        parts.retain(|part| part.value.as_deref() != Some(""));
        let parish_of = |part: &Field| {
            let text = squeezed(part.value.as_deref()?).replace("SAINT", "ST");
            PARISHES.into_iter().find(|parish| squeezed(parish) == text)
        };
        if let Some(parish) = parts.last().and_then(parish_of).filter(|_| parts.len() > 1) {
            fill(
                fields,
                Parish,
                parts.pop().map(|part| Field {
                    value: Some(parish.into()),
                    ..part
                }),
            );
        } else if parts.len() > 1 {
            parts.iter_mut().for_each(|part| {
                part.doubt = Some("The document does not say which line is the town.".into())
            });
        }
        if parts.len() > 1 {
            fill(fields, Town, parts.pop());
        }
        fields.extend([Line1, Line2].into_iter().zip(parts));
    }
}
