//! The review queue, and every action on a case except deciding it.

use countersign::console::casework::{self, CaseFile};
use countersign::console::exports::ListName;
use countersign::console::saved_views::{self, NewView, SavedView};
use countersign::console::search;
use countersign::journeys::rules::{self, SampleVerdict};
use countersign::kernel::ids::{ApprovalId, SubjectId, ViewId};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::approvals;
use countersign::verification::cases::{
    self, Assignment, NamedSubject, NextCase, OpenCase, QueueCounts,
};

use super::server_functions;

server_functions! {
    "list_queue" fn list_queue(query: ListQuery) -> Paged<OpenCase> = cases::list_queue(query);
    "count_queue" fn count_queue() -> QueueCounts = cases::count_queue();
    "next_case" fn next_case(wish: NextCase) -> Option<OpenCase> = cases::next_case(wish);
    "view_case_file" fn view_case_file(id: SubjectId) -> CaseFile = casework::view_case_file(id);
    "claim_case" fn claim_case(id: SubjectId, take_over: bool) -> () = cases::claim_case(id, take_over);
    "release_case" fn release_case(id: SubjectId) -> () = cases::release_case(id);
    "assign_case" fn assign_case(id: SubjectId, assignment: Assignment) -> () = cases::assign_case(id, assignment);
    "escalate_case" fn escalate_case(id: SubjectId, note: String) -> () = cases::escalate_case(id, note);
    "comment_on_case" fn comment_on_case(id: SubjectId, comment: String) -> () = cases::comment_on_case(id, comment);
    "judge_sample" fn judge_sample(id: SubjectId, verdict: SampleVerdict) -> () = rules::judge_sample(id, verdict);
    "approve_proposal" fn approve_proposal(id: ApprovalId) -> () = casework::approve_proposal(id);
    "decline_proposal" fn decline_proposal(id: ApprovalId, note: Option<String>) -> ()
        = approvals::decline_proposal(id, note);
    "search" fn search(keywords: String) -> Vec<NamedSubject> = search::search(keywords);
    "list_views" fn list_views(list: ListName) -> Vec<SavedView> = saved_views::list_views(list);
    "save_view" fn save_view(view: NewView) -> SavedView = saved_views::save_view(view);
    "delete_view" fn delete_view(id: ViewId) -> () = saved_views::delete_view(id);
}
