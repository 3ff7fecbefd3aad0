//! Tenants, the users and API keys that act for them, and reading their audit log.
//!
//! Start with `sign_in.rs` and `sessions.rs`, which turn a password into a [`Member`](crate::Member). `totp/` is
//! two-factor authentication, and `sign_on/` is single sign-on.

mod api_keys;
mod audit_log;
mod devices;
mod input;
mod invitations;
mod links;
mod password;
mod password_change;
mod profile;
mod rights;
mod sessions;
mod setup;
mod sign_in;
mod sign_ins;
mod sign_on;
mod team;
mod tenants;
mod throttle;
mod totp;
mod view;

pub use api_keys::{
    authenticate_key, create_api_key, issue_api_key, list_api_keys, revoke_api_key, rotate_api_key,
};
pub use audit_log::list_audit;
pub use input::{
    ApiKeyRequest, NewApiKey, NewInvitation, NewTenant, PasswordChange, Secret, Setup, SignIn,
};
pub use invitations::{accept_invitation, invite_user, view_invitation};
pub use password::SHORTEST_PASSWORD;
pub use password_change::{
    change_password, check_reset_link, request_password_reset, reset_password,
};
pub(crate) use profile::{Profile, email_digest};
pub(crate) use rights::present_privileges;
pub use sessions::{SESSION_LIFETIME, authenticate_session, peek_session, sign_out};
pub use setup::{check_setup_link, complete_setup, complete_setup_for, setup_link};
pub use sign_in::sign_in;
pub use sign_ins::{SignedIn, end_sign_in, list_sign_ins};
pub use sign_on::{CALLBACK_PATH, SignOnRedirect, authenticate_jwt, begin_sign_on, finish_sign_on};
pub use team::{change_roles, disable_user, enable_user, list_users};
pub use tenants::{create_tenant, list_tenants, rename_tenant};
pub(crate) use tenants::{is_closed, require_open, shut_out};
pub(crate) use throttle::Throttle;
pub use totp::{
    Enrolment, TotpState, begin_totp, disable_totp, enter_totp, is_totp_required,
    renew_recovery_codes, require_totp, reset_totp, view_totp,
};
pub use view::{
    ApiKey, AuditRecord, CreatedApiKey, Invitation, InvitationPreview, Session, Tenant, User,
    UserStatus,
};
