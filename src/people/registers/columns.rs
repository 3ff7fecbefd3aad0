//! From a row of a file to a record.

use chrono::NaiveDate;

use super::{
    HomeAddress, Register, Taxpayer, Ticket, TicketStatus, companies, records::midnight, trn_number,
};
use crate::kernel::money::Money;
use crate::kernel::tabular::{
    Column, DateOrder, Layout, Row,
    people::{DATE_OF_BIRTH, FIRST_NAME, LAST_NAME, MIDDLE_NAME},
    quoted, read_date,
};

const TRN: Column = Column(&[
    "trn",
    "trn number",
    "trn no",
    "taxpayer registration number",
]);
const GENDER: Column = Column(&["gender", "sex"]);
const STATUS: Column = Column(&["status", "trn status", "ticket status"]);
const STREET_NO: Column = Column(&["street_no", "street number", "house number"]);
const STREET_NAME: Column = Column(&["street_name", "street", "address"]);
const PARISH: Column = Column(&["parish"]);
const PARISH_CODE: Column = Column(&["parish_code"]);
const LAST_UPDATE: Column = Column(&["last_update", "last updated", "updated"]);

#[rustfmt::skip]
const LICENCE: Column = Column(&[
    "licence_number", "driver licence number", "driver's licence number", "licence no", "licence", "license number",
    "driver license number", "license no", "license", "trn",
]);
const TICKET: Column = Column(&["ticket_number", "ticket no", "ticket"]);
const ISSUED: Column = Column(&[
    "issue_date",
    "date issued",
    "issued",
    "offence date",
    "date",
]);
const DUE: Column = Column(&["due_date", "date due", "due"]);
const FINE: Column = Column(&["fine_amount", "fine", "amount"]);
const POINTS: Column = Column(&["demerit_points", "points", "demerits"]);
const OFFENCE: Column = Column(&["description", "offence", "offense"]);
const COURT: Column = Column(&["assigned_court", "court"]);

const LONGEST_CELL: usize = 300;

/// A row that is fit to be stored.
pub(super) struct Record {
    /// What a look-up finds it by: the TRN, which is also the licence number, or a company's country and number.
    pub holder: String,
    /// The holder or the ticket number, which no other row may repeat.
    pub unique_key: String,
    /// Of a company.
    pub country: Option<String>,
    pub json: Vec<u8>,
    /// The cells that a preview shows under [`Register::headings`].
    pub shown: Vec<String>,
}

impl Register {
    pub(super) fn layout(self) -> Layout {
        match self {
            Self::Trn => Layout {
                columns: &[
                    TRN,
                    FIRST_NAME,
                    MIDDLE_NAME,
                    LAST_NAME,
                    DATE_OF_BIRTH,
                    GENDER,
                    STATUS,
                    STREET_NO,
                    STREET_NAME,
                    PARISH,
                    PARISH_CODE,
                    LAST_UPDATE,
                ],
                needs: &[&[TRN, LAST_NAME]],
            },
            Self::Tickets => Layout {
                columns: &[
                    LICENCE, TICKET, STATUS, ISSUED, DUE, FINE, POINTS, OFFENCE, COURT,
                ],
                needs: &[&[LICENCE, TICKET, STATUS, FINE]],
            },
            Self::Companies => companies::LAYOUT,
        }
    }

    pub(super) fn date_columns(self) -> &'static [Column] {
        match self {
            Self::Trn => &[DATE_OF_BIRTH, LAST_UPDATE],
            Self::Tickets => &[ISSUED, DUE],
            Self::Companies => &[companies::INCORPORATED],
        }
    }

    /// The headings of an import's preview.
    pub fn headings(self) -> [&'static str; 5] {
        match self {
            Self::Trn => ["TRN", "Name", "Date of birth", "Status", "Parish"],
            Self::Tickets => ["Licence", "Ticket", "Issued", "Status", "Fine"],
            Self::Companies => ["Number", "Name", "Country", "Status", "Incorporated"],
        }
    }

    /// `home` is the installation's country.
    pub(super) fn read(
        self,
        row: &Row,
        order: Option<DateOrder>,
        home: &str,
    ) -> Result<Record, String> {
        if row.is_cut_short() {
            return Err("The file ends in the middle of this row.".into());
        }
        let cells = Cells { row, order };
        match self {
            Self::Trn => taxpayer(&cells),
            Self::Tickets => ticket(&cells),
            Self::Companies => companies::read(cells, home),
        }
    }
}

/// A CSV file with every column and one fictional row.
pub fn template(register: Register) -> String {
    let columns = register.layout().columns;
    let headings: Vec<&str> = columns.iter().map(|column| column.name()).collect();
    let example = match register {
        Register::Companies => return companies::TEMPLATE.into(),
        Register::Trn => {
            "900-000-001,Sam,Lee,Sample,1990-05-15,F,Active,1,Example Road,St. Andrew,02,2026-01-31"
        }
        Register::Tickets => {
            "900-000-001,TKT-1,Outstanding,2026-01-15,2026-02-05,\"J$5,000.00\",2,Speeding,Sampletown Traffic Court"
        }
    };
    format!("{}\r\n{example}\r\n", headings.join(","))
}

pub(super) struct Cells<'a> {
    pub row: &'a Row,
    pub order: Option<DateOrder>,
}

impl Cells<'_> {
    pub fn read<T>(
        &self,
        column: Column,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<Option<T>, String> {
        let value = self.row.get(column).map(read).transpose();
        value.map_err(|cause| format!("Column {}: {cause}", column.name()))
    }

    pub fn required<T>(
        &self,
        column: Column,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, String> {
        self.read(column, read)?
            .ok_or_else(|| format!("Column {} is empty.", column.name()))
    }

    pub fn text(&self, column: Column) -> Result<Option<String>, String> {
        self.read(column, line)
    }

    pub fn date(&self, column: Column) -> Result<Option<NaiveDate>, String> {
        let day = |text: &str| match read_date(text, self.order)? {
            Some(period) => period
                .day()
                .map(Some)
                .ok_or_else(|| format!("The date {} names no day.", quoted(text))),
            None => Ok(None),
        };
        Ok(self.read(column, day)?.flatten())
    }
}

pub(super) fn line(text: &str) -> Result<String, String> {
    if text.chars().count() > LONGEST_CELL {
        return Err(format!(
            "The text is longer than {LONGEST_CELL} characters."
        ));
    }
    let words = text.split(|sign: char| sign.is_whitespace() || sign.is_control());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    Ok(words.join(" "))
}

pub(super) fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn taxpayer(cells: &Cells) -> Result<Record, String> {
    let taxpayer = Taxpayer {
        trn_number: cells.required(TRN, trn_number::from_spreadsheet)?,
        first_name: cells.text(FIRST_NAME)?,
        middle_name: cells.text(MIDDLE_NAME)?,
        surname: cells.text(LAST_NAME)?,
        date_of_birth: cells.date(DATE_OF_BIRTH)?,
        gender: cells.text(GENDER)?,
        status: cells.text(STATUS)?,
        home_address: HomeAddress {
            street_name: cells.text(STREET_NAME)?,
            street_no: cells.text(STREET_NO)?,
            parish: cells.text(PARISH)?,
            parish_code: cells.text(PARISH_CODE)?.map(|code| format!("{code:0>2}")),
        },
        last_update: cells.date(LAST_UPDATE)?,
    };
    if taxpayer.first_name.is_none() && taxpayer.surname.is_none() {
        return Err("The name is missing.".into());
    }
    let json = serde_json::to_vec(&taxpayer).map_err(|error| error.to_string())?;
    let name = [taxpayer.first_name, taxpayer.middle_name, taxpayer.surname];
    let name: Vec<String> = name.into_iter().flatten().collect();
    let trn = taxpayer.trn_number;
    let shown = vec![
        trn.clone(),
        name.join(" "),
        shown(taxpayer.date_of_birth),
        shown(taxpayer.status),
        shown(taxpayer.home_address.parish),
    ];
    Ok(Record {
        holder: trn.clone(),
        unique_key: trn,
        country: None,
        json,
        shown,
    })
}

fn ticket(cells: &Cells) -> Result<Record, String> {
    let status = |text: &str| {
        TicketStatus::of(text).ok_or_else(|| {
            let text = quoted(text);
            format!("{text} is none of Outstanding, Warrant, Paid and Disposed.")
        })
    };
    let points = |text: &str| {
        text.trim_end_matches(".0")
            .parse()
            .map_err(|_| format!("{} is not a whole number of points.", quoted(text)))
    };
    let holder = cells.required(LICENCE, trn_number::from_spreadsheet)?;
    let issued = cells.date(ISSUED)?;
    let ticket = Ticket {
        ticket_number: cells.required(TICKET, line)?,
        status: cells.required(STATUS, status)?,
        issue_date: issued.map(midnight),
        due_date: cells.date(DUE)?.map(midnight),
        fine_amount: cells.required(FINE, Money::parse)?,
        demerit_points: cells.read(POINTS, points)?,
        description: cells.text(OFFENCE)?,
        assigned_court: cells.text(COURT)?,
    };
    Ok(Record {
        json: serde_json::to_vec(&ticket).map_err(|error| error.to_string())?,
        unique_key: ticket.ticket_number.to_uppercase(),
        country: None,
        shown: vec![
            holder.clone(),
            ticket.ticket_number,
            shown(issued),
            ticket.status.to_string(),
            ticket.fine_amount.to_string(),
        ],
        holder,
    })
}
