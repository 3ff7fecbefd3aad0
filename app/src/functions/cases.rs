//! The review queue, and every action on a case except deciding it.

use countersign::console::casework::{self, CaseFile};
use countersign::console::exports::ListName;
use countersign::console::saved_views::{self, NewView, SavedView};
use countersign::console::search::{self, FoundCustomer};
use countersign::journeys::rules::{self, SampleVerdict};
use countersign::kernel::ids::{ApprovalId, SubjectId, ViewId};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::approvals;
use countersign::verification::cases::{
    self, Assignment, NamedSubject, NextCase, OpenCase, QueueCounts,
};

use super::server_functions;

server_functions! {
    read "list_queue" fn list_queue(query: ListQuery) -> Paged<OpenCase> = cases::list_queue(query);
    read "count_queue" fn count_queue(query: Option<ListQuery>) -> QueueCounts = cases::count_lanes(query.unwrap_or_default());
    write "next_case" fn next_case(wish: NextCase) -> Option<OpenCase> = cases::next_case(wish);
    read "view_case_file" fn view_case_file(id: SubjectId) -> CaseFile = casework::view_case_file(id);
    write "claim_case" fn claim_case(id: SubjectId, take_over: bool) -> () = cases::claim_case(id, take_over);
    write "release_case" fn release_case(id: SubjectId) -> () = cases::release_case(id);
    write "assign_case" fn assign_case(id: SubjectId, assignment: Assignment) -> () = cases::assign_case(id, assignment);
    write "escalate_case" fn escalate_case(id: SubjectId, note: String) -> () = cases::escalate_case(id, note);
    write "comment_on_case" fn comment_on_case(id: SubjectId, comment: String) -> () = cases::comment_on_case(id, comment);
    write "judge_sample" fn judge_sample(id: SubjectId, verdict: SampleVerdict) -> () = rules::judge_sample(id, verdict);
    write "approve_proposal" fn approve_proposal(id: ApprovalId) -> () = casework::approve_proposal(id);
    write "decline_proposal" fn decline_proposal(id: ApprovalId, note: Option<String>) -> ()
        = approvals::decline_proposal(id, note);
    read "search" fn search(keywords: String) -> Vec<NamedSubject> = search::search(keywords);
    read "search_customers" fn search_customers(keywords: String) -> Vec<FoundCustomer> = search::search_customers(keywords);
    read "list_views" fn list_views(list: ListName) -> Vec<SavedView> = saved_views::list_views(list);
    write "save_view" fn save_view(view: NewView) -> SavedView = saved_views::save_view(view);
    write "delete_view" fn delete_view(id: ViewId) -> () = saved_views::delete_view(id);
}
