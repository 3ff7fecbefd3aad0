//! TODO

pub(crate) mod contacts;
mod decision;
mod document;
mod person;
pub(crate) mod pictures;
pub(crate) mod recovery_claim;
pub(crate) mod report;
pub(crate) mod request;
pub(crate) mod trn_report;

pub(crate) use decision::{DUPLICATE, LONGEST_REASON, lapse, staff};
pub use decision::{DecisionField, RejectionCode, Sequel, Verdict};
pub use document::{DocumentType, TrnDocument, is_from_trn_country};
pub use person::{Address, ContactInfo, DeviceInfo, DocumentInfo, PersonalInfo};
pub use report::{Corrections, ReportStatus};
pub use request::{Mode, RequestOutcome, RequestStatus, RetractionCause};
