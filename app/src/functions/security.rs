//! Two-factor authentication, single sign-on, a user's sessions, and issuing and rotating API keys.

use countersign::kernel::ids::{ApiKeyId, SessionId, TenantId, UserId};
use countersign::tenancy::accounts::{
    self, ApiKeyRequest, CreatedApiKey, Enrolment, Session, SignOnRedirect, SignedIn, TotpState,
};

use super::server_functions;

server_functions! {
    "view_totp" fn view_totp() -> TotpState = accounts::view_totp();
    "begin_totp" fn begin_totp() -> Enrolment = accounts::begin_totp();
    "enter_totp" fn enter_totp(code: String) -> Vec<String> = accounts::enter_totp(code);
    "renew_recovery_codes" fn renew_recovery_codes(code: String) -> Vec<String> = accounts::renew_recovery_codes(code);
    "disable_totp" fn disable_totp(code: String) -> () = accounts::disable_totp(code);
    "reset_totp" fn reset_totp(id: UserId) -> () = accounts::reset_totp(id);
    "is_totp_required" fn is_totp_required(tenant: Option<TenantId>) -> bool = accounts::is_totp_required(tenant);
    "require_totp" fn require_totp(tenant: Option<TenantId>, is_required: bool) -> () = accounts::require_totp(tenant, is_required);
    "list_sign_ins" fn list_sign_ins() -> Vec<SignedIn> = accounts::list_sign_ins();
    "end_sign_in" fn end_sign_in(id: Option<SessionId>) -> () = accounts::end_sign_in(id);
    "begin_sign_on" fn begin_sign_on() -> SignOnRedirect = accounts::begin_sign_on();
    "finish_sign_on" fn finish_sign_on(token: String, state: String, code: String) -> Session
        = accounts::finish_sign_on(token, state, code);
    "issue_api_key" fn issue_api_key(order: ApiKeyRequest) -> CreatedApiKey = accounts::issue_api_key(order);
    "rotate_api_key" fn rotate_api_key(id: ApiKeyId, overlap_hours: Option<i32>) -> CreatedApiKey
        = accounts::rotate_api_key(id, overlap_hours);
}
