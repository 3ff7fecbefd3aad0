//! Importing customers from a CSV file or a workbook, with what another vendor verified of them.
//!
//! Start with `manage.rs`, which has the operations in their order. An import has two passes. `check.rs` reads the
//! file once, and stores its sound rows in parts and its bad rows by line. `carry_out.rs` then takes one part for each
//! transaction, so an import uses bounded memory and goes on where a crash stopped it.

mod carry_out;
mod check;
mod columns;
mod command;
mod lapse;
mod manage;
mod person;
mod stored;
mod view;

pub(crate) use carry_out::ImportCustomers;
pub(crate) use check::CheckImport;
pub use columns::{IMPORT_TEMPLATE, ImportField};
pub use command::{FileImport, import_file};
pub(crate) use lapse::AnnounceLapsedImports;
pub use lapse::{ImportLapsed, announce_lapsed_imports};
pub use manage::{
    discard_customer_import, list_customer_imports, map_customer_import, start_customer_import,
    upload_customers, view_customer_import,
};
pub(crate) use stored::{BadRows, sweep_imports};
pub use view::*;
