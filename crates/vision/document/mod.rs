//! Identity documents. [`examine`] looks at one picture, which is the slow part; [`interpret`] turns
//! the pages of one document into fields and checks.

mod barcode;
mod checks;
mod compare;
pub mod dates;
mod edges;
mod from_barcode;
mod from_print;
mod from_zone;
mod glare;
mod heading;
mod labels;
mod locate;
mod outline;
mod page;
mod print;
mod quality;
mod reading;
mod retake;
mod vocabulary;
mod zone;

pub use checks::{check_age, check_expiry};
pub(crate) use locate::upright_angle;
pub use page::{Page, examine};
pub use reading::{Field, FieldName, Kind, Reading, Source, interpret, interpret_with};
pub use retake::{Flaw, flaw_in};
pub use vocabulary::{UnusableWords, Vocabulary};

#[cfg(test)]
mod tests;
