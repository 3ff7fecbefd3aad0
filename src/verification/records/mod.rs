//! The stored requests, ID reports, proofs and Taxpayer Registration Number (TRN) reports, and their lifecycles.
//!
//! Start with `record.rs`, which loads and locks any of them. `kind.rs` describes each kind of report, and
//! `lifecycle.rs` has the steps that all kinds share. `flow/` is what a request may demand, and `company/` who is behind a company.

mod company;
pub(crate) mod contacts;
mod decision;
mod document;
pub(crate) mod fields;
mod flow;
pub(crate) mod holders;
mod kind;
mod lifecycle;
pub(crate) mod outcome;
mod person;
pub(crate) mod pictures;
mod proof;
mod record;
pub(crate) mod recovery_claim;
mod rejection;
mod report;
pub(crate) mod request;
mod status;
mod trn_report;

pub use company::{
    Company, CompanyEntry, CompanyRole, MOST_ENTRIES, MOST_LEVELS, Ownership, OwnershipParty,
    PartyKind, Stake,
};
pub(crate) use company::{CompanyDetails, PartyLink, PartySubject};
pub use decision::Verdict;
pub(crate) use decision::{DUPLICATE, require_reviewer};
pub use document::{DocumentType, TrnDocument, is_from_trn_country};
pub use fields::{Corrections, DecisionField};
pub(crate) use flow::country_code;
pub use flow::{
    ConsentTerms, FlowDefinition, Question, QuestionAnswer, QuestionChoice, QuestionKind,
    RequestFlow,
};
pub use kind::SubjectKind;
pub(crate) use kind::{REPORT_KINDS, ReportKind, name_in};
pub(crate) use lifecycle::Reviewed;
pub use outcome::RequestOutcome;
pub use person::{Address, ContactInfo, DeviceInfo, DocumentInfo, PersonalInfo};
pub(crate) use proof::{Proof, ProofStanding};
pub use proof::{StatedField, Statement};
pub(crate) use record::{Columns, Details, Index, Record, Table};
pub(crate) use rejection::LONGEST_REASON;
pub use rejection::{RejectionCode, RetryScope};
pub(crate) use report::{CorrectedField, HISTORY_NOTE, Report, ReportDetails, initials};
pub use request::{Asked, ConsentRecord, Mode, RequestStatus, RequestType, RetractionCause};
pub(crate) use request::{
    LONGEST_LIFE, REQUEST_LINK, Request, RequestDetails, Requirement, Requirements, audiences,
    reference_digest,
};
pub use status::ReportStatus;
pub(crate) use trn_report::{TrnDetails, TrnReport, trn_digest};
