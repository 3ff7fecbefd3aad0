//! Finds a file's header, and hands out each row's cells by column.

use std::{collections::HashSet, io::Read, sync::Arc};

use super::{Fault, Record, Records, quoted};

/// The headings that a column goes by, the documented one first. Case, accents, spaces and
/// punctuation do not count, so `date_of_birth` is also "Date of Birth" and `dateOfBirth`.
///
/// If one of them starts with "customer", the column is about the row's person. Then each may also
/// follow a word for that person, as in "Client DOB" or "Applicant's surname".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub &'static [&'static str]);

/// As [`plain`] spells them.
const WORDS_FOR_A_PERSON: [&str; 5] =
    ["customer", "client", "applicant", "member", "accountholder"];

/// What one kind of file holds. [`Table::unused_columns`] lists those that it does not name.
pub struct Layout {
    pub columns: &'static [Column],
    /// A header has every column of at least one of these sets.
    pub needs: &'static [&'static [Column]],
}

/// For [`Layout::needs`], where a person can say afterwards which column is which. The header is then the first of the
/// fullest lines, unless a line has headings that are known.
pub const ANY_HEADER: &[&[Column]] = &[&[]];

/// The rows below a header. Rows go on after a faulty one.
pub struct Table<R> {
    records: Records<R>,
    header: Arc<Header>,
}

#[derive(Clone)]
struct Header {
    cells: Vec<String>,
    places: Vec<(Column, usize)>,
}

impl Header {
    /// Without the empty cells with which a spreadsheet pads it.
    fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }

    fn place_of(&self, column: Column) -> Option<usize> {
        let mut places = self.places.iter();
        places.find_map(|(known, place)| (*known == column).then_some(*place))
    }
}

pub struct Row {
    record: Record,
    header: Arc<Header>,
}

impl Column {
    pub fn name(self) -> &'static str {
        self.0.first().copied().unwrap_or_default()
    }

    /// Where the column stands under its best heading: twice, if the header repeats that.
    fn places(self, headings: &[String]) -> Vec<usize> {
        let synonyms: Vec<String> = self.0.iter().map(|synonym| plain(synonym)).collect();
        let best = |is_heading: &dyn Fn(&str, &str) -> bool| {
            let places_of = |synonym: &String| -> Vec<usize> {
                let places = 0..headings.len();
                places
                    .filter(|at| is_heading(&headings[*at], synonym))
                    .collect()
            };
            synonyms
                .iter()
                .map(places_of)
                .find(|places| !places.is_empty())
        };
        let is_personal = synonyms
            .iter()
            .any(|synonym| synonym.starts_with("customer"));
        let after = |word: &&str| {
            best(&|heading, synonym| {
                let rest = heading
                    .strip_prefix(word)
                    .and_then(|rest| rest.strip_suffix(synonym));
                is_personal && matches!(rest, Some("" | "s"))
            })
        };
        best(&|heading, synonym| heading == synonym)
            .or_else(|| WORDS_FOR_A_PERSON.iter().find_map(after))
            .unwrap_or_default()
    }
}

impl Layout {
    /// How many columns a line names and how full it is, if it can be the header.
    fn rank(&self, cells: &[String]) -> Option<(usize, usize)> {
        let headings: Vec<_> = cells.iter().map(|cell| plain(cell)).collect();
        let has = |column: &&Column| !column.places(&headings).is_empty();
        let is_header = self.needs.iter().any(|set| set.iter().all(|one| has(&one)));
        let fullness = match self.needs == ANY_HEADER {
            true => cells
                .iter()
                .filter(|cell| cell.contains(char::is_alphabetic))
                .count(),
            false => usize::from(cells.len() > 1),
        };
        is_header.then(|| (self.columns.iter().filter(has).count(), fullness))
    }

    fn missing_header(&self, first: Option<(u64, &str)>, advice: &str) -> Fault {
        let names = |set: &&[Column]| -> String {
            let names: Vec<_> = set.iter().map(|column| column.name()).collect();
            names.join(" and ")
        };
        let wanted: Vec<_> = self.needs.iter().map(names).collect();
        let (line, text) = first.unwrap_or((1, ""));
        let (found, wanted) = (quoted(text), wanted.join(", or "));
        let cause = format!(
            "No header row was found: the file begins {found}. Add a first row that names the columns, with {wanted}.{advice}"
        );
        Fault::at(line, cause)
    }
}

/// The widths of the lines so far that could be a header of unknown columns: those with every cell filled.
#[derive(Default)]
struct LinesAbove(HashSet<usize>);

impl LinesAbove {
    /// Whether `cells` are a row under such a line, although one of them reads like a heading: they
    /// are as many, and hold a date, a number or several blanks.
    fn make_data_of(&mut self, cells: &[String]) -> bool {
        let blanks = cells.iter().filter(|cell| cell.is_empty()).count();
        let is_figure = |cell: &String| !cell.is_empty() && !cell.contains(char::is_alphabetic);
        let has_figure = cells.iter().any(is_figure);
        let is_data = self.0.contains(&cells.len()) && (blanks > 1 || has_figure);
        if blanks == 0 && !has_figure && cells.len() > 2 {
            self.0.insert(cells.len());
        }
        is_data
    }
}

impl<R: Read> Table<R> {
    pub fn open(source: R, layout: &Layout) -> Result<Self, Fault> {
        Self::open_advising(source, layout, "")
    }

    /// `advice` ends the refusal of a file without a header.
    pub(super) fn open_advising(source: R, layout: &Layout, advice: &str) -> Result<Self, Fault> {
        let mut records = Records::open(source)?;
        let mut above = LinesAbove::default();
        let rank = |cells: &[String]| {
            let is_data = above.make_data_of(cells);
            layout.rank(cells).filter(|_| !is_data)
        };
        if records.start_at(rank).is_none() {
            return Err(layout.missing_header(records.upcoming(), advice));
        }
        let Record { line, cells, .. } = records
            .next()
            .unwrap_or_else(|| Err(layout.missing_header(None, advice)))?;
        let headings: Vec<_> = cells.iter().map(|cell| plain(cell)).collect();
        let mut places = Vec::new();
        for &column in layout.columns {
            match column.places(&headings)[..] {
                [] => {}
                [place] => places.push((column, place)),
                [place, ..] => {
                    let heading = quoted(&cells[place]);
                    let cause = format!("Two columns are headed {heading}. Rename or remove one.");
                    return Err(Fault::at(line, cause));
                }
            }
        }
        let header = Arc::new(Header { cells, places });
        Ok(Self { records, header })
    }

    /// A distinct name for each column: its heading, with its number if that is blank or repeated.
    pub fn headings(&self) -> Vec<String> {
        let mut seen = HashSet::new();
        let name = |(heading, number): (&String, usize)| match heading.as_str() {
            "" => format!("Column {number}"),
            _ if !seen.insert(heading.clone()) => format!("{heading} (column {number})"),
            _ => heading.clone(),
        };
        self.header.cells[..self.header.width()]
            .iter()
            .zip(1..)
            .map(name)
            .collect()
    }

    /// Among the [`Self::headings`].
    pub fn place_of(&self, column: Column) -> Option<usize> {
        self.header.place_of(column)
    }

    /// Reads `column` from another place than its heading suggests, or not at all.
    pub fn assign(&mut self, column: Column, place: Option<usize>) {
        let places = &mut Arc::make_mut(&mut self.header).places;
        places.retain(|&(known, _)| known != column);
        places.extend(place.map(|place| (column, place)));
    }

    /// The columns that nothing reads, each as a message names it: by its heading, or else by its number.
    pub fn unused_columns(&self) -> Vec<String> {
        let (Header { cells, places }, width) = (&*self.header, self.header.width());
        let unused = (0..width).filter(|at| places.iter().all(|(_, place)| place != at));
        let name = |at: usize| match cells[at].as_str() {
            "" => format!("number {} (no heading)", at + 1),
            heading => quoted(heading),
        };
        unused.map(name).collect()
    }

    fn row(&self, mut record: Record) -> Result<Row, Fault> {
        let width = self.header.cells.len();
        while record.cells.len() > width && record.cells.last().is_some_and(String::is_empty) {
            record.cells.pop();
        }
        let found = record.cells.len();
        if found > width && width > 1 {
            let cause = format!(
                "This row has {found} cells and the header has {width}. Put quotation marks around a value that holds the separator."
            );
            return Err(Fault::at(record.line, cause));
        }
        // With a single column a comma separates nothing.
        if found > width {
            record.cells = vec![record.cells.join(", ")];
        }
        let header = self.header.clone();
        Ok(Row { record, header })
    }
}

impl<R: Read> Iterator for Table<R> {
    type Item = Result<Row, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.records.next()? {
                // Joined files and printed reports repeat their header.
                Ok(record) if record.cells == self.header.cells => {}
                record => return Some(record.and_then(|record| self.row(record))),
            }
        }
    }
}

impl Row {
    pub fn line(&self) -> u64 {
        self.record.line
    }

    /// As the file has them.
    pub fn cells(&self) -> &[String] {
        &self.record.cells
    }

    /// Whether the file has this column at all.
    pub fn has(&self, column: Column) -> bool {
        self.header.place_of(column).is_some()
    }

    /// The cell, unless it is absent, empty or a database's word for empty.
    pub fn get(&self, column: Column) -> Option<&str> {
        let cell = self
            .record
            .cells
            .get(self.header.place_of(column)?)?
            .as_str();
        let is_empty = matches!(cell, "" | "-" | "NULL" | "\\N" | "N/A" | "n/a" | "#N/A");
        (!is_empty).then_some(cell)
    }

    /// Whether the file stops in this row, before its last column.
    pub fn is_cut_short(&self) -> bool {
        !self.record.is_ended && self.record.cells.len() < self.header.cells.len()
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::at(self.line(), cause)
    }
}

/// Letters and digits alone, less a closing remark such as "(optional)".
fn plain(heading: &str) -> String {
    let remark = heading
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once('('));
    let heading = remark.map_or(heading, |(before, _)| before);
    let letters = deunicode::deunicode(heading).to_ascii_lowercase();
    letters.replace(|letter: char| !letter.is_ascii_alphanumeric(), "")
}
