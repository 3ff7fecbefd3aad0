//! Proofs, and the operations that they share with ID reports.

use countersign::console::casework::{self, AnyReport};
use countersign::kernel::ids::{ReportId, RequestId};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::proofs::{
    self, CompanyChange, CompanyDraft, ProofRow, ProofSubmission, ProofView,
};
use countersign::verification::requests::Submitted;

use super::server_functions;

server_functions! {
    read "list_proofs" fn list_proofs(query: ListQuery) -> Paged<ProofRow> = proofs::list_proofs(query);
    read "view_proof" fn view_proof(id: ReportId) -> ProofView = proofs::view_proof(id);
    read "open_report" fn open_report(id: ReportId) -> AnyReport = casework::open_report(id);
    write "submit_proof_in_person" fn submit_proof_in_person(id: RequestId, submission: ProofSubmission) -> Submitted
        = proofs::submit_proof_in_person(id, submission);
    read "view_company_draft" fn view_company_draft(id: RequestId) -> CompanyDraft = proofs::view_company_draft(id);
    write "change_company_in_person" fn change_company_in_person(id: RequestId, change: CompanyChange) -> ()
        = proofs::change_company_in_person(id, change);
}
