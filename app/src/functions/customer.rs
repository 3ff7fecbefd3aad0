//! The customer's side of a request. `token` is the one in their link.

use std::collections::BTreeMap;

use countersign::journeys::customer::{self, Agreement, Answer, CustomerScreen};
use countersign::platform::media::Side;
use countersign::verification::analysis::ChallengeResponse;
use countersign::verification::proofs::{CompanyChange, ProofSubmission};
use countersign::verification::records::{DocumentType, RequestType};
use countersign::verification::trn::TrnSubmission;
use serde_json::Value;

use super::server_functions;

server_functions! {
    read "view_step" fn view_step(token: String) -> CustomerScreen = customer::view_step(token);
    write "send_code" fn send_code(token: String) -> () = customer::send_code(token);
    write "check_code" fn check_code(token: String, code: String) -> String = customer::check_code(token, code);
    write "answer_request" fn answer_request(token: String, answer: Answer) -> ()
        = customer::answer_request(token, answer);
    write "answer_with" fn answer_with(token: String, answer: Answer, agreement: Agreement) -> ()
        = customer::answer_with(token, answer, agreement);
    write "answer_questions" fn answer_questions(token: String, answers: BTreeMap<String, Value>) -> ()
        = customer::answer_questions(token, answers);
    write "choose_document" fn choose_document(token: String, document_type: DocumentType) -> ()
        = customer::choose_document(token, document_type);
    write "store_picture" fn store_picture(token: String, side: Side, picture: Vec<u8>, performance: Option<ChallengeResponse>) -> ()
        = customer::store_picture(token, side, picture, performance);
    write "upload_picture" fn upload_picture(token: String, side: Side, picture: Vec<u8>) -> ()
        = customer::upload_picture(token, side, picture);
    write "upload_live_selfie" fn upload_live_selfie(token: String, picture: Vec<u8>, performance: ChallengeResponse) -> ()
        = customer::upload_live_selfie(token, picture, performance);
    write "keep_picture" fn keep_picture(token: String, side: Side) -> () = customer::keep_picture(token, side);
    write "submit_documents" fn submit_documents(token: String) -> () = customer::submit_documents(token);
    write "submit_trn" fn submit_trn(token: String, submission: TrnSubmission) -> () = customer::submit_trn(token, submission);
    write "submit_proof" fn submit_proof(token: String, submission: ProofSubmission) -> () = customer::submit_proof(token, submission);
    write "share_proof" fn share_proof(token: String, kind: RequestType) -> () = customer::share_proof(token, kind);
    write "skip_proof" fn skip_proof(token: String, kind: RequestType) -> () = customer::skip_proof(token, kind);
    write "change_company" fn change_company(token: String, change: CompanyChange) -> () = customer::change_company(token, change);
    write "try_again" fn try_again(token: String) -> () = customer::try_again(token);
    write "start_handoff" fn start_handoff(token: String) -> String = customer::start_handoff(token);
    write "accept_handoff" fn accept_handoff(token: String, pass: String) -> String = customer::accept_handoff(token, pass);
}
