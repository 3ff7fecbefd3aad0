//! TODO

pub(crate) mod report;
pub(crate) mod request;
pub(crate) mod trn_report;

pub use report::ReportStatus;
pub use request::{RequestOutcome, RequestStatus};
