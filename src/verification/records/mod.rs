//! TODO

pub(crate) mod contacts;
mod decision;
mod document;
pub(crate) mod fields;
mod kind;
mod lifecycle;
pub(crate) mod outcome;
mod person;
pub(crate) mod pictures;
mod record;
pub(crate) mod recovery_claim;
mod report;
pub(crate) mod request;
mod status;
mod trn_report;

pub(crate) use decision::{DUPLICATE, LONGEST_REASON, lapse_proposals, require_reviewer};
pub use decision::{DecisionField, RejectionCode, RetryScope, Verdict};
pub use document::{DocumentType, TrnDocument, is_from_trn_country};
pub use fields::Corrections;
pub use kind::SubjectKind;
pub(crate) use kind::{REPORT_KINDS, ReportKind, name_in};
pub(crate) use lifecycle::Reviewed;
pub use outcome::RequestOutcome;
pub use person::{Address, ContactInfo, DeviceInfo, DocumentInfo, PersonalInfo};
pub(crate) use record::{Columns, Details, Index, Record, Table};
pub(crate) use report::{CorrectedField, HISTORY_NOTE, Report, ReportDetails, initials};
pub use request::{Mode, RequestStatus, RetractionCause};
pub(crate) use request::{REQUEST_LINK, Request, RequestDetails, reference_digest};
pub use status::ReportStatus;
pub(crate) use trn_report::{TrnDetails, TrnReport, trn_digest};
