//! Splits lines into cells.
//!
//! The csv crate would take an unclosed quotation mark as a cell that runs to the end of the file.
//! Here it is a fault of one row, so a truncated file is noticed and a typo spoils no other row.

use std::{collections::VecDeque, io::Read};

use super::{
    Fault,
    lines::{LONGEST_ROW, Line, Lines},
};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
const ESCAPE: char = '\x1B';
/// How many lines are searched for a header or a known shape.
const OPENING_LINES: usize = 50;
const MOST_LINES_IN_A_ROW: usize = 200;
/// As many as a spreadsheet has columns.
const MOST_CELLS: usize = 16_384;

/// A row that is not empty. Its cells are trimmed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// Where the row begins, counted from 1 as an editor does.
    pub line: u64,
    pub cells: Vec<String>,
    /// False of a last row that no line end follows.
    pub is_ended: bool,
}

/// The rows of a file, with no notion of a header. Rows go on after a faulty one.
pub struct Records<R> {
    lines: Lines<R>,
    ahead: VecDeque<Line>,
    /// What a `sep=` line says.
    declared: Option<char>,
    delimiter: char,
}

impl<R: Read> Records<R> {
    pub fn open(source: R) -> Result<Self, Fault> {
        let mut records = Self {
            lines: Lines::open(source)?,
            ahead: VecDeque::new(),
            declared: None,
            delimiter: ',',
        };
        while records.ahead.len() < OPENING_LINES
            && let Some(line) = records.lines.next_line()?
        {
            if records.ahead.is_empty() && line.text.trim().is_empty() {
                continue;
            }
            match declared_delimiter(&line.text) {
                Some(delimiter) if records.ahead.is_empty() => records.declared = Some(delimiter),
                _ => records.ahead.push_back(line),
            }
        }
        if records.ahead.is_empty() {
            return Err(Fault::of_file("The file is empty."));
        }
        records.delimiter = records.declared.unwrap_or(',');
        Ok(records)
    }

    /// Tries each delimiter on each opening line, and moves to the line that `rank` puts highest:
    /// the first of equals. Whatever stands above it is a title. `None` changes nothing.
    pub fn start_at<K: Ord>(&mut self, mut rank: impl FnMut(&[String]) -> Option<K>) -> Option<K> {
        let declared = self.declared.as_slice();
        let delimiters = if declared.is_empty() {
            &DELIMITERS
        } else {
            declared
        };
        let mut best: Option<(K, usize, char)> = None;
        for (position, line) in self.ahead.iter().enumerate() {
            for &delimiter in delimiters {
                let mut splitter = Splitter::new(delimiter);
                splitter.feed(&line.text);
                if let Some(rank) = rank(&splitter.finish())
                    && best.as_ref().is_none_or(|(highest, ..)| rank > *highest)
                {
                    best = Some((rank, position, delimiter));
                }
            }
        }
        let (rank, position, delimiter) = best?;
        self.ahead.drain(..position);
        self.delimiter = delimiter;
        Some(rank)
    }

    /// The number and text of the line that would be read next.
    pub(super) fn upcoming(&self) -> Option<(u64, &str)> {
        self.ahead.front().map(|line| (line.number, &*line.text))
    }

    fn next_line(&mut self) -> Result<Option<Line>, Fault> {
        match self.ahead.pop_front() {
            Some(line) => Ok(Some(line)),
            None => self.lines.next_line(),
        }
    }

    fn read(&mut self) -> Result<Option<Record>, Fault> {
        let Some(first) = self.next_line()? else {
            return Ok(None);
        };
        let mut splitter = Splitter::new(self.delimiter);
        splitter.feed(&first.text);
        let mut more: Vec<Line> = Vec::new();
        let mut is_sound = true;
        while is_sound && splitter.state == State::Quoted {
            let Some(line) = self.next_line()? else {
                is_sound = false;
                break;
            };
            splitter.cell.push('\n');
            is_sound = splitter.feed(&line.text)
                && splitter.bytes < LONGEST_ROW
                && more.len() < MOST_LINES_IN_A_ROW;
            more.push(line);
        }
        if !is_sound {
            for line in more.into_iter().rev() {
                self.ahead.push_front(line);
            }
            let cause = "A quotation mark opens here and never closes. Close it, or check that the file was not cut short.";
            return Err(Fault::at(first.number, cause));
        }
        if !first.is_legible || more.iter().any(|line| !line.is_legible) {
            let cause = "This text is damaged, or in neither Unicode nor Windows-1252. Save the original as “CSV UTF-8”.";
            return Err(Fault::at(first.number, cause));
        }
        let cells = splitter.finish();
        // The letter that ends a colour code would join the name, which then matches no list.
        if cells.iter().any(|cell| cell.contains(ESCAPE)) {
            let cause = "This row holds a terminal's colour codes. Export it again without colour.";
            return Err(Fault::at(first.number, cause));
        }
        if cells.len() > MOST_CELLS {
            let cause = format!("This row has more than {MOST_CELLS} cells.");
            return Err(Fault::at(first.number, cause));
        }
        Ok(Some(Record {
            line: first.number,
            cells,
            is_ended: more.last().unwrap_or(&first).is_ended,
        }))
    }
}

impl<R: Read> Iterator for Records<R> {
    type Item = Result<Record, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read() {
                Ok(Some(record)) if record.cells.iter().all(String::is_empty) => {}
                other => return other.transpose(),
            }
        }
    }
}

/// Excel's first line `sep=;`.
fn declared_delimiter(line: &str) -> Option<char> {
    let (word, rest) = line.trim_start_matches('"').split_at_checked(4)?;
    let delimiter = rest.chars().next()?;
    (word.eq_ignore_ascii_case("sep=") && !rest.contains(char::is_alphanumeric))
        .then_some(delimiter)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Nothing but spaces has been seen of this cell.
    Opening,
    Bare,
    Quoted,
    /// After a quotation mark that either closes the cell or is the first of a pair.
    Closing,
    Closed,
}

struct Splitter {
    delimiter: char,
    state: State,
    cell: String,
    cells: Vec<String>,
    bytes: usize,
}

impl Splitter {
    fn new(delimiter: char) -> Self {
        Self {
            delimiter,
            state: State::Opening,
            cell: String::new(),
            cells: Vec::new(),
            bytes: 0,
        }
    }

    /// False if text follows a closing quotation mark, as in `"Bugsy" Siegel`. The text is kept.
    fn feed(&mut self, line: &str) -> bool {
        use State::*;
        self.bytes += line.len();
        let mut is_regular = true;
        for letter in line.chars() {
            let (next, is_text) = match (self.state, letter) {
                (Quoted, '"') => (Closing, false),
                (Quoted, _) | (Closing, '"') => (Quoted, true),
                (_, letter) if letter == self.delimiter => {
                    self.end_cell();
                    (Opening, false)
                }
                (Opening, '"') => (Quoted, false),
                (Opening, letter) if is_padding(letter) => (Opening, false),
                (Closing | Closed, letter) if is_padding(letter) => (Closed, true),
                (Closing | Closed, _) => {
                    is_regular = false;
                    (Bare, true)
                }
                (Opening | Bare, _) => (Bare, true),
            };
            self.state = next;
            if is_text {
                self.cell.push(letter);
            }
        }
        is_regular
    }

    fn end_cell(&mut self) {
        let text = self.cell.trim_matches(is_padding);
        // `="007"` is how exports keep Excel from taking text for a number.
        let shielded = text
            .strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'));
        // One cell too many is enough to refuse the row by.
        if self.cells.len() <= MOST_CELLS {
            self.cells.push(shielded.unwrap_or(text).to_owned());
        }
        self.cell.clear();
    }

    fn finish(mut self) -> Vec<String> {
        self.end_cell();
        self.cells
    }
}

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}')
}
