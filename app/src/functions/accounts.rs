//! Signing in, teams, tenants, API keys and the audit log.

use countersign::Role;
use countersign::console::closing::{self, Closing};
use countersign::kernel::ids::{ApiKeyId, TenantId, UserId};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::tenancy::accounts::{
    self, ApiKey, AuditRecord, CreatedApiKey, Invitation, InvitationPreview, NewApiKey,
    NewInvitation, NewTenant, PasswordChange, Secret, Session, Setup, SignIn, Tenant, User,
};

use super::server_functions;

server_functions! {
    read "check_setup_link" fn check_setup_link(token: String) -> () = accounts::check_setup_link(&token);
    write "complete_setup" fn complete_setup(token: String, organisation: Option<String>, input: Setup) -> Session
        = accounts::complete_setup_for(&token, organisation, input);

    write "sign_in" fn sign_in(input: SignIn) -> Session = accounts::sign_in(input);
    write "sign_out" fn sign_out() -> () = accounts::sign_out();

    write "change_password" fn change_password(input: PasswordChange) -> () = accounts::change_password(input);
    write "request_password_reset" fn request_password_reset(email: String) -> ()
        = accounts::request_password_reset(&email);
    read "check_reset_link" fn check_reset_link(token: String) -> () = accounts::check_reset_link(&token);
    write "reset_password" fn reset_password(token: String, password: Secret) -> ()
        = accounts::reset_password(&token, password);

    write "create_tenant" fn create_tenant(input: NewTenant) -> Tenant = accounts::create_tenant(input);
    read "list_tenants" fn list_tenants() -> Vec<Tenant> = accounts::list_tenants();
    write "rename_tenant" fn rename_tenant(id: TenantId, name: String) -> () = accounts::rename_tenant(id, name);
    read "preview_closing" fn preview_closing(id: TenantId) -> Closing = closing::preview_closing(id);
    write "close_merchant" fn close_merchant(id: TenantId) -> Closing = closing::close_merchant(id);

    write "invite_user" fn invite_user(input: NewInvitation) -> Invitation = accounts::invite_user(input);
    read "view_invitation" fn view_invitation(token: String) -> InvitationPreview
        = accounts::view_invitation(&token);
    write "accept_invitation" fn accept_invitation(token: String, password: Secret) -> Session
        = accounts::accept_invitation(&token, password);

    read "list_users" fn list_users(tenant: Option<TenantId>) -> Vec<User> = accounts::list_users(tenant);
    write "change_roles" fn change_roles(id: UserId, roles: Vec<Role>) -> () = accounts::change_roles(id, roles);
    write "disable_user" fn disable_user(id: UserId) -> () = accounts::disable_user(id);
    write "enable_user" fn enable_user(id: UserId) -> () = accounts::enable_user(id);

    write "create_api_key" fn create_api_key(input: NewApiKey) -> CreatedApiKey = accounts::create_api_key(input);
    read "list_api_keys" fn list_api_keys() -> Vec<ApiKey> = accounts::list_api_keys();
    write "revoke_api_key" fn revoke_api_key(id: ApiKeyId) -> () = accounts::revoke_api_key(id);

    read "list_audit" fn list_audit(query: ListQuery) -> Paged<AuditRecord> = accounts::list_audit(query);
}
