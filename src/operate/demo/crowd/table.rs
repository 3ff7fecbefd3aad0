//! Rows in the text format of PostgreSQL's `copy`.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::Result;

pub(super) struct Table {
    pub name: &'static str,
    columns: &'static str,
    lines: String,
}

impl Table {
    pub fn new(name: &'static str, columns: &'static str) -> Self {
        Self {
            name,
            columns,
            lines: String::new(),
        }
    }

    pub fn add(&mut self, cells: &[&dyn Cell]) {
        let cells: Vec<_> = cells.iter().map(|cell| cell.text()).collect();
        self.lines += &cells.join("\t");
        self.lines.push('\n');
    }

    pub async fn copy(self, conn: &mut PgConnection) -> Result<()> {
        let statement = format!("copy {} ({}) from stdin", self.name, self.columns);
        let mut copying = conn.copy_in_raw(&statement).await?;
        copying.send(self.lines.as_bytes()).await?;
        copying.finish().await?;
        Ok(())
    }
}

/// No text of a crowd has a tab, a line break or a backslash, so none is escaped.
pub(super) trait Cell {
    fn text(&self) -> String;
}

macro_rules! displayed {
    ($($kind:ty),+) => {$(
        impl Cell for $kind {
            fn text(&self) -> String {
                self.to_string()
            }
        }
    )+};
}

displayed!(&str, bool, i32, Uuid, DateTime<Utc>);

impl Cell for Vec<u8> {
    fn text(&self) -> String {
        format!(r"\\x{}", hex::encode(self))
    }
}

/// The lexemes of a `tsvector`.
impl Cell for Vec<String> {
    fn text(&self) -> String {
        self.join(" ")
    }
}

impl<T: Cell> Cell for Option<T> {
    fn text(&self) -> String {
        self.as_ref().map_or_else(|| r"\N".into(), T::text)
    }
}
