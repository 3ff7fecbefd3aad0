//! The customer's own page, and their badge.

use countersign::journeys::badges::{self, BadgeSettings, OwnBadge, PublicReport};
use countersign::journeys::portal::{self, Overview};
use countersign::journeys::recovery::SignInOutcome;
use countersign::kernel::ids::{SubjectId, TenantId};
use countersign::verification::trn::TrnSubmission;

use super::server_functions;

server_functions! {
    read "operator_name" fn operator_name() -> String = portal::operator_name();
    write "send_sign_in_code" fn send_sign_in_code(contact: String) -> () = portal::send_sign_in_code(contact);
    write "check_sign_in_code" fn check_sign_in_code(contact: String, code: String) -> SignInOutcome
        = portal::check_sign_in_code(contact, code);
    write "sign_out_customer" fn sign_out_customer() -> () = portal::sign_out_customer();
    read "view_overview" fn view_overview() -> Overview = portal::view_overview();
    write "revoke_access" fn revoke_access(merchant: TenantId) -> () = portal::revoke_access(merchant);
    write "submit_own_trn" fn submit_own_trn(submission: TrnSubmission) -> () = portal::submit_own_trn(submission);
    read "view_own_badge" fn view_own_badge() -> OwnBadge = badges::view_own_badge();
    write "set_badge" fn set_badge(settings: Option<BadgeSettings>) -> () = badges::set_badge(settings);
    read "view_public_report" fn view_public_report(id: SubjectId) -> PublicReport = badges::view_public_report(id);
}
