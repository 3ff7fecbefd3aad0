//! Erasure, holds, exports of a person, and retention.

use countersign::console::privacy::{self, DataKind, Privacy, RetentionPeriod};
use countersign::kernel::ids::IdentityId;
use countersign::platform::audit::{self, Verification};

use super::server_functions;

server_functions! {
    read "view_privacy" fn view_privacy(id: IdentityId) -> Privacy = privacy::view_privacy(id);
    write "erase_identity" fn erase_identity(id: IdentityId) -> () = privacy::erase_identity(id);
    write "export_person" fn export_person(id: IdentityId) -> serde_json::Value = privacy::export_person(id);
    write "place_hold" fn place_hold(id: IdentityId, reason: String) -> () = privacy::place_hold(id, reason);
    write "release_hold" fn release_hold(id: IdentityId) -> () = privacy::release_hold(id);
    read "list_retention" fn list_retention() -> Vec<RetentionPeriod> = privacy::list_retention();
    read "preview_retention" fn preview_retention(kind: DataKind, days: Option<i32>) -> RetentionPeriod
        = privacy::preview_retention(kind, days);
    write "set_retention_period" fn set_retention_period(kind: DataKind, days: Option<i32>) -> ()
        = privacy::set_retention_period(kind, days);
    read "verify_audit" fn verify_audit(checkpoint: Option<String>) -> Verification = audit::verify_audit(checkpoint);
}
