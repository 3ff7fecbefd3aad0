//! Two-factor authentication, single sign-on, a user's sessions, and issuing and rotating API keys.

use countersign::kernel::ids::{ApiKeyId, SessionId, TenantId, UserId};
use countersign::tenancy::accounts::{
    self, ApiKeyRequest, CreatedApiKey, Enrolment, Session, SignOnRedirect, SignedIn, TotpState,
};

use super::server_functions;

server_functions! {
    read "view_totp" fn view_totp() -> TotpState = accounts::view_totp();
    read "begin_totp" fn begin_totp() -> Enrolment = accounts::begin_totp();
    write "enter_totp" fn enter_totp(code: String) -> Vec<String> = accounts::enter_totp(code);
    write "renew_recovery_codes" fn renew_recovery_codes(code: String) -> Vec<String> = accounts::renew_recovery_codes(code);
    write "disable_totp" fn disable_totp(code: String) -> () = accounts::disable_totp(code);
    write "reset_totp" fn reset_totp(id: UserId) -> () = accounts::reset_totp(id);
    read "is_totp_required" fn is_totp_required(tenant: Option<TenantId>) -> bool = accounts::is_totp_required(tenant);
    write "require_totp" fn require_totp(tenant: Option<TenantId>, is_required: bool) -> () = accounts::require_totp(tenant, is_required);
    read "list_sign_ins" fn list_sign_ins() -> Vec<SignedIn> = accounts::list_sign_ins();
    write "end_sign_in" fn end_sign_in(id: Option<SessionId>) -> () = accounts::end_sign_in(id);
    read "begin_sign_on" fn begin_sign_on() -> SignOnRedirect = accounts::begin_sign_on();
    write "finish_sign_on" fn finish_sign_on(token: String, state: String, code: String) -> Session
        = accounts::finish_sign_on(token, state, code);
    write "issue_api_key" fn issue_api_key(order: ApiKeyRequest) -> CreatedApiKey = accounts::issue_api_key(order);
    write "rotate_api_key" fn rotate_api_key(id: ApiKeyId, overlap_hours: Option<i32>) -> CreatedApiKey
        = accounts::rotate_api_key(id, overlap_hours);
}
