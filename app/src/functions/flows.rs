//! A merchant's flows.

use countersign::journeys::customer::{self, CustomerScreen};
use countersign::kernel::ids::FlowId;
use countersign::verification::flows::{self, Flow, Flows};
use countersign::verification::records::FlowDefinition;

use super::server_functions;

server_functions! {
    read "list_flows" fn list_flows() -> Flows = flows::list_flows();
    read "view_flow" fn view_flow(id: FlowId) -> Flow = flows::view_flow(id);
    write "create_flow" fn create_flow(flow: FlowDefinition, is_default: Option<bool>) -> Flow
        = flows::create_flow(flow, is_default);
    write "change_flow" fn change_flow(id: FlowId, flow: FlowDefinition, is_default: Option<bool>) -> Flow
        = flows::change_flow(id, flow, is_default);
    write "delete_flow" fn delete_flow(id: FlowId) -> () = flows::delete_flow(id);
    read "preview_flow" fn preview_flow(flow: FlowDefinition, language: Option<String>) -> Vec<CustomerScreen>
        = customer::preview_flow(flow, language);
}
