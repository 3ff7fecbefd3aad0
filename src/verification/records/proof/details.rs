//! The encrypted part of a proof.

use serde::{Deserialize, Serialize};

use super::{Proof, Statement};
use crate::kernel::language::Wording;
use crate::verification::records::{CompanyDetails, Details, RejectionCode, Table};
use crate::vision::paper::{Contents, Finding};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ProofDetails {
    /// The customer's, as the request gives it. It is the name that the document must show.
    pub requested_name: String,
    pub statement: Statement,
    /// Of each page, in pixels.
    pub sizes: Vec<[u32; 2]>,
    /// The files' own text and metadata, which are kept until the pages have been checked.
    pub contents: Option<Contents>,
    pub findings: Vec<Finding>,
    /// Why there are no findings, if the analysis broke off.
    pub gap: Option<String>,
    pub company: Option<CompanyDetails>,
    /// Of the last rejection. They stay while the customer prepares a new try.
    pub rejection: Option<Wording>,
    pub rejection_code: Option<RejectionCode>,
}

impl Details for ProofDetails {
    const TABLE: &'static Table = &Table {
        name: "proofs",
        noun: "Report",
        details_label: "proofs.details",
        search_label: "proofs.search",
        sort_fields: &[Proof::BY_NAME],
        columns: "r.request_id, r.type, r.is_required, r.attempt, r.is_final, r.is_analysing, r.pages, r.shared_from,
                  r.created_at, r.submitted_at, r.queued_at, r.cleared_at",
        merchant_access: Some("exists (select from access_grants g where g.request_id = r.request_id and g.tenant_id = $1)"),
    };

    fn name(&self) -> String {
        let company = self.company.as_ref().and(self.statement.0.get("name"));
        company.unwrap_or(&self.requested_name).clone()
    }

    fn searchable(&self) -> Vec<Option<String>> {
        self.statement
            .0
            .values()
            .chain([&self.requested_name])
            .cloned()
            .map(Some)
            .collect()
    }

    fn sortable(&self) -> Vec<Option<String>> {
        vec![Some(self.name())]
    }
}
