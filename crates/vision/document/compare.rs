//! Compares the machine-readable zone (MRZ) with the printed text. A forger who changes one may
//! forget the other.

use super::FieldName::{self, *};
use super::dates;
use super::heading::{slips, squeezed};
use super::reading::{Field, Fields, Sheet};
use crate::{Check, CheckName};

const COMPARED: [(FieldName, &str); 5] = [
    (LastName, "surname"),
    (FirstName, "first name"),
    (IdNumber, "number"),
    (DateOfBirth, "date of birth"),
    (ExpirationDate, "expiry date"),
];

/// A value agrees when it is printed anywhere. It differs only when something else was read clearly
/// under its label, and is then marked.
pub fn zone_against_print(zone: &mut Fields, printed: &Fields, sheets: &[Sheet]) -> Check {
    let lines: Vec<&str> = sheets
        .iter()
        .flat_map(|sheet| &sheet.page.lines)
        .map(|line| line.text.as_str())
        .collect();
    // A label such as "Surname, name" can lead to the other part of the name.
    let names: Vec<String> = [LastName, FirstName]
        .iter()
        .filter_map(|name| zone.get(name)?.value.clone())
        .collect();
    let (mut agreeing, mut differences) = (Vec::new(), Vec::new());
    for (name, label) in COMPARED {
        let Some(field) = zone.get_mut(&name) else {
            continue;
        };
        let Some(value) = field.value.clone() else {
            continue;
        };
        if lines.iter().any(|line| shows(name, &value, line)) {
            agreeing.push(label);
        } else if let Some(other) = printed.get(&name).and_then(Field::undoubted)
            && !is_a_spelling(name, &value, other)
            && !names.iter().any(|name| name == other)
        {
            differences.push(format!(
                "The {label} is {value} in the zone and {other} in print."
            ));
            field.dispute(other);
        }
    }
    match (differences.is_empty(), agreeing.len()) {
        (false, _) => Check::judged(CheckName::ZoneAgainstPrint, false, differences.join(" ")),
        (true, 0) => Check::skipped(
            CheckName::ZoneAgainstPrint,
            "No value of the zone could be read in print.",
        ),
        (true, _) => Check::judged(
            CheckName::ZoneAgainstPrint,
            true,
            format!("Zone and print agree on: {}.", agreeing.join(", ")),
        ),
    }
}

fn shows(name: FieldName, value: &str, line: &str) -> bool {
    match name {
        DateOfBirth | ExpirationDate => value
            .parse()
            .is_ok_and(|date| dates::find(line).iter().any(|printed| printed.may_be(date))),
        _ => skeleton(line).contains(&skeleton(value)),
    }
}

/// An MRZ spells Ü as UE and cuts long names short, and one misread character proves nothing.
fn is_a_spelling(name: FieldName, value: &str, printed: &str) -> bool {
    let (value, printed) = (skeleton(value), skeleton(printed));
    match name {
        DateOfBirth | ExpirationDate => false,
        IdNumber => value.contains(&printed),
        _ => {
            slips(&value, &printed).min(slips(&printed, &value))
                <= value.len().min(printed.len()).div_ceil(5)
        }
    }
}

/// Without the differences that print does not show.
pub fn skeleton(text: &str) -> String {
    squeezed(text).replace('O', "0").replace('I', "1")
}
