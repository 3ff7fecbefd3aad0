//! A merchant's requests.

use std::collections::BTreeMap;

use countersign::journeys::simulation::{self, Simulation};
use countersign::kernel::ids::{BatchId, RequestId};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::requests::{
    self, Batch, BatchOptions, ContactCorrection, Corrected, Documents, Expiration, Initiated,
    NewRequest, ReferenceQuestion, ReferencedReport, RequestRow, RequestView, RequestWithContact,
    Submitted,
};
use serde_json::Value;

use super::server_functions;

server_functions! {
    read "verify_reference" fn verify_reference(question: ReferenceQuestion) -> ReferencedReport
        = requests::verify_reference(question);
    write "initiate_request" fn initiate_request(input: NewRequest) -> Initiated = requests::initiate_request(input);
    read "list_requests" fn list_requests(query: ListQuery) -> Paged<RequestRow> = requests::list_requests(query);
    read "get_request" fn get_request(id: RequestId) -> RequestWithContact = requests::get_request(id);
    read "view_request" fn view_request(id: RequestId) -> RequestView = requests::view_request(id);
    write "withdraw_request" fn withdraw_request(id: RequestId) -> RequestRow = requests::withdraw_request(id);
    write "extend_request" fn extend_request(id: RequestId, until: Expiration) -> RequestRow
        = requests::extend_request(id, until);
    write "resend_link" fn resend_link(id: RequestId) -> RequestRow = requests::resend_link(id);
    write "correct_contact" fn correct_contact(id: RequestId, correction: ContactCorrection) -> Corrected
        = requests::correct_contact(id, correction);
    write "submit_in_person" fn submit_in_person(id: RequestId, documents: Documents) -> Submitted
        = requests::submit_in_person(id, documents);
    write "answer_in_person" fn answer_in_person(id: RequestId, answers: BTreeMap<String, Value>) -> ()
        = requests::answer_in_person(id, answers);
    write "simulate_request" fn simulate_request(id: RequestId, input: Simulation) -> RequestRow
        = simulation::simulate_request(id, input);
    write "preview_batch" fn preview_batch(file: Vec<u8>) -> Batch = requests::preview_batch(file);
    read "view_batch" fn view_batch(id: BatchId) -> Batch = requests::view_batch(id);
    write "send_batch" fn send_batch(id: BatchId, order: BatchOptions) -> () = requests::send_batch(id, order);
}
