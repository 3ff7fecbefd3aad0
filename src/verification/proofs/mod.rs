//! Proofs: the reports that answer a request for an address, an income, a qualification, a reference or a company.
//!
//! Follow one through `send.rs`, `analyse.rs` and `decide.rs`. `company/` has what only a company needs.

mod analyse;
pub(crate) mod company;
pub(crate) mod decide;
mod in_person;
pub(crate) mod list;
mod notice;
pub(crate) mod overturn;
mod read;
pub(crate) mod send;
pub(crate) mod share;
mod view;

pub(crate) use analyse::AnalyseProof;
pub use analyse::analyse_proof;
pub use company::{CompanyChange, CompanyDraft};
pub use in_person::{change_company_in_person, submit_proof_in_person, view_company_draft};
pub(crate) use list::figures;
pub use list::{ProofSort, list_proofs};
pub use notice::ProofEvent;
pub use overturn::{delete_proof, overturn_proof};
pub use read::view_proof;
pub use send::ProofSubmission;
pub use view::*;
