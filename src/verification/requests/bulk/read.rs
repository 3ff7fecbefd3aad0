//! From a file to rows, each checked as a single request is.

use std::collections::HashMap;

use super::BatchRow;
use crate::kernel::tabular::{
    Column, Fault, Layout, Row, Source,
    people::{self, EMAIL, FIRST_NAME, FULL_NAME, LAST_NAME, MIDDLE_NAME, PHONE, REFERENCE},
};
use crate::verification::requests::{NewRequest, RequestedType, check};
use crate::{Error, Platform, Result};

pub const MOST_IN_BATCH: usize = 1000;
pub const BULK_TEMPLATE: &str = "name,email,phone,reference,originator\r\nSam Sample,sam@example.com,,APP-1001,Online application\r\n";

const ORIGINATOR: Column = Column(&["originator", "branch", "department"]);
const LAYOUT: Layout = Layout {
    columns: &[
        FULL_NAME,
        FIRST_NAME,
        MIDDLE_NAME,
        LAST_NAME,
        EMAIL,
        PHONE,
        REFERENCE,
        ORIGINATOR,
    ],
    needs: &[
        &[FULL_NAME, EMAIL],
        &[FULL_NAME, PHONE],
        &[FIRST_NAME, LAST_NAME, EMAIL],
        &[FIRST_NAME, LAST_NAME, PHONE],
    ],
};

impl BatchRow {
    /// Whether it gets no request.
    pub fn is_skipped(&self) -> bool {
        self.fault.is_some() || self.open_request_id.is_some()
    }

    pub(super) fn request(&self) -> NewRequest {
        NewRequest {
            name: self.name.clone(),
            email_address: self.email_address.clone(),
            phone_number: self.phone_number.clone(),
            reference_number: self.reference_number.clone(),
            originator: self.originator.clone(),
            verification_requests: vec![RequestedType::IDENTITY],
            ..NewRequest::default()
        }
    }
}

/// A fault in one row stays with that row. One in the file as a whole refuses it. Gives the rows, and
/// the columns that were not used.
pub(super) fn rows(platform: &Platform, file: Vec<u8>) -> Result<(Vec<BatchRow>, Vec<String>)> {
    let refuse = |fault: Fault| Error::invalid("file", fault.to_string());
    let (mut rows, mut lines_by_contact) = (Vec::new(), HashMap::new());
    let source = Source::InMemory(file.into());
    let table = source.table(&LAYOUT).map_err(refuse)?;
    let unused_columns = table.unused_columns();
    for row in table {
        if rows.len() == MOST_IN_BATCH {
            return Err(refuse(Fault::of_file(format!(
                "The file has more than {MOST_IN_BATCH} rows. Split it."
            ))));
        }
        let mut row = match row {
            Ok(row) => read(&row),
            Err(Fault {
                line: Some(line),
                cause,
            }) => BatchRow {
                line,
                name: String::new(),
                email_address: None,
                phone_number: None,
                reference_number: None,
                originator: None,
                fault: Some(cause),
                open_request_id: None,
            },
            Err(fault) => return Err(refuse(fault)),
        };
        if row.fault.is_none() {
            row.fault = match check::checked(platform, &row.request(), None, platform.now()) {
                Err(error) => Some(error.to_string()),
                Ok((details, _)) => {
                    let contact = details.contact.primary();
                    let contact = contact.map(|contact| contact.as_str().to_owned());
                    let first = *lines_by_contact.entry(contact).or_insert(row.line);
                    (row.email_address, row.phone_number) =
                        (details.contact.email_address, details.contact.phone_number);
                    (first != row.line).then(|| format!("Line {first} has the same contact."))
                }
            };
        }
        rows.push(row);
    }
    if rows.is_empty() {
        return Err(refuse(Fault::of_file("The file has a header but no rows.")));
    }
    Ok((rows, unused_columns))
}

fn read(row: &Row) -> BatchRow {
    let cell = |column| row.get(column).map(unescaped);
    let (name, fault) = match people::name_in(row) {
        Ok(name) => (
            unescaped(&name),
            row.is_cut_short()
                .then(|| "The file ends in the middle of this row.".into()),
        ),
        Err(fault) => (String::new(), Some(fault.cause)),
    };
    BatchRow {
        line: row.line(),
        name,
        email_address: cell(EMAIL),
        // A spreadsheet keeps a leading plus as text only behind an apostrophe.
        phone_number: cell(PHONE).map(|number| number.trim_start_matches('\'').into()),
        reference_number: cell(REFERENCE),
        originator: cell(ORIGINATOR),
        fault,
        open_request_id: None,
    }
}

/// An export puts an apostrophe before text that could start a formula.
fn unescaped(cell: &str) -> String {
    let rest = cell.strip_prefix('\'');
    let formula = rest.filter(|rest| rest.starts_with(['=', '+', '-', '@']));
    formula.unwrap_or(cell).into()
}
