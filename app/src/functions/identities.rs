//! Identities, their status, contacts and factors.

use countersign::console::identity_page::{self, IdentityView};
use countersign::kernel::ids::{AddressId, FactorId, IdentityId, PhoneId};
use countersign::people::identities::{
    self, AddressInput, AddressView, Correction, FactorCode, FactorVerified, FactorView,
    IdentityPage, IdentityReceipt, IdentitySearch, NewFactor, NewIdentity, NewMetadata, PhoneInput,
    PhoneView, Profile, StatusChange, StatusChanged, StatusHistoryEntry,
};
use countersign::people::onboarding;

use super::server_functions;

server_functions! {
    write "create_identity" fn create_identity(input: NewIdentity) -> IdentityReceipt = onboarding::create_identity(input);
    read "view_identity" fn view_identity(id: IdentityId) -> IdentityView = identity_page::view_identity(id);
    read "search_identities" fn search_identities(search: IdentitySearch) -> IdentityPage = identities::search_identities(search);
    write "correct_identity" fn correct_identity(id: IdentityId, input: Correction) -> IdentityReceipt
        = onboarding::correct_identity(id, input);
    write "replace_metadata" fn replace_metadata(id: IdentityId, input: NewMetadata) -> IdentityReceipt
        = identities::replace_metadata(id, input);
    write "replace_profile" fn replace_profile(id: IdentityId, input: Profile) -> IdentityReceipt
        = identities::replace_profile(id, input);
    write "delete_identity" fn delete_identity(id: IdentityId) -> () = identities::delete_identity(id);
    write "change_status" fn change_status(id: IdentityId, input: StatusChange) -> StatusChanged
        = identities::change_status(id, input);
    read "list_status_history" fn list_status_history(id: IdentityId, limit: Option<u32>) -> Vec<StatusHistoryEntry>
        = identities::list_status_history(id, limit);

    read "list_addresses" fn list_addresses(id: IdentityId, with_deleted: bool) -> Vec<AddressView>
        = identities::list_addresses(id, with_deleted);
    write "add_address" fn add_address(id: IdentityId, input: AddressInput) -> AddressView = identities::add_address(id, input);
    write "update_address" fn update_address(id: IdentityId, address: AddressId, input: AddressInput) -> AddressView
        = identities::update_address(id, address, input);
    write "remove_address" fn remove_address(id: IdentityId, address: AddressId) -> () = identities::remove_address(id, address);

    read "list_phones" fn list_phones(id: IdentityId, with_deleted: bool) -> Vec<PhoneView>
        = identities::list_phones(id, with_deleted);
    write "add_phone" fn add_phone(id: IdentityId, input: PhoneInput) -> PhoneView = identities::add_phone(id, input);
    write "update_phone" fn update_phone(id: IdentityId, phone: PhoneId, input: PhoneInput) -> PhoneView
        = identities::update_phone(id, phone, input);
    write "remove_phone" fn remove_phone(id: IdentityId, phone: PhoneId) -> () = identities::remove_phone(id, phone);

    read "list_factors" fn list_factors(id: IdentityId) -> Vec<FactorView> = identities::list_factors(id);
    write "create_factor" fn create_factor(id: IdentityId, input: NewFactor) -> FactorView = identities::create_factor(id, input);
    write "verify_factor" fn verify_factor(id: FactorId, input: FactorCode) -> FactorVerified = identities::verify_factor(id, input);
    write "revoke_factor" fn revoke_factor(id: FactorId) -> () = identities::revoke_factor(id);
}
