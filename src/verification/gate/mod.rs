//! The one gate that every approval passes: a reviewer's, a rule's, a second approval, a customer's
//! share, a merge and a recovery.
//!
//! [`judge()`] examines a [`Case`] as it stands, and lists the concerns. Only the [`Judgement`] that it
//! returns can issue a [`Pass`], and without a pass no report is cleared and no request approved.
//! Start with `judge.rs`, then read `pass.rs`. `proof.rs` judges a proof in the same way.

mod answers;
mod checks;
mod company;
mod flow;
mod hits;
mod judge;
mod other_reports;
mod pass;
mod proof;
mod standing;
mod version;

pub(crate) use answers::ServiceAnswers;
pub(crate) use company::{PersonProgress, people_of};
pub(crate) use flow::unmet_demands;
pub(crate) use judge::{Case, Judgement, judge};
pub(crate) use pass::{Pass, Review};
pub(crate) use proof::judge_proof;
pub(crate) use version::ReportDigest;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::error::Concern;
use crate::people::registers::RegisterCheck;
use crate::people::screening::{Hit, lists::Edition};

/// What the gate makes of a report, as staff see it.
#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Assessment {
    /// Send it with a decision, which is then refused if something has changed that you have not seen.
    pub findings_version: String,
    /// Those that block come first.
    pub concerns: Vec<Concern>,
    /// The person's watchlist hits, for staff who may read every identity.
    pub hits: Vec<Hit>,
    /// The watchlists that the document was last screened against, as they stood then.
    pub editions: Vec<Edition>,
    /// What the TRN register said, beside the report's fields.
    pub register: Option<RegisterCheck>,
}
