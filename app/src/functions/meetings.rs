//! Video meetings. `name` is a meeting's `MTG-` code or its id, and `token` that of the customer's link.

use countersign::journeys::meetings::{
    self, AskedQuestion, Exchange, MeetingRow, MeetingView, NewMeeting, Presence, Room, Seat,
};
use countersign::kernel::ids::ReportId;
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    read "list_meetings" fn list_meetings(query: ListQuery) -> Paged<MeetingRow> = meetings::list_meetings(query);
    read "meetings_of_report" fn meetings_of_report(report: ReportId) -> Vec<MeetingRow>
        = meetings::meetings_of_report(report);
    write "request_meeting" fn request_meeting(report: ReportId, input: NewMeeting) -> MeetingRow
        = meetings::request_meeting(report, input);
    read "view_meeting" fn view_meeting(name: String) -> MeetingView = meetings::view_meeting(name);
    write "join_meeting" fn join_meeting(name: String) -> Option<String> = meetings::join_meeting(name);
    write "close_meeting" fn close_meeting(name: String) -> () = meetings::close_meeting(name);
    write "save_notes" fn save_notes(name: String, notes: String) -> () = meetings::save_notes(name, notes);
    write "save_still" fn save_still(name: String, picture: Vec<u8>) -> () = meetings::save_still(name, picture);
    write "ask_question" fn ask_question(name: String) -> AskedQuestion = meetings::ask_question(name);
    write "answer_question" fn answer_question(name: String, answer: String) -> AskedQuestion
        = meetings::answer_question(name, answer);
    read "view_room" fn view_room(token: String) -> Room = meetings::view_room(token);
    write "enter_room" fn enter_room(token: String) -> Option<String> = meetings::enter_room(token);
    read "exchange_signal" fn exchange_signal(seat: Seat, presence: Presence) -> Exchange
        = meetings::exchange_signal(seat, presence);
}
