//! Identities: a merchant's own records of people, and the customers who verify through the
//! platform, who are identities of the operator's tenant.
//!
//! Start with `stored.rs` for the record and `status.rs` for its lifecycle. Creating and correcting
//! an identity also screens it, so those operations are in [`super::onboarding`].

mod addresses;
mod change;
mod contacts;
mod customers;
mod details;
mod factors;
mod fields;
mod history;
mod imported;
mod input;
mod locking;
mod phones;
mod search;
mod status;
pub(crate) mod stored;
pub(crate) mod transition;
mod view;

pub use addresses::*;
pub use change::{delete_identity, replace_metadata, replace_profile};
pub(crate) use contacts::{DETAILS as CONTACT_DETAILS, addresses_and_phones};
pub(crate) use customers::{
    Customer, as_requested, bar_of, create_pending, create_temporary, exists, find_or_create,
    has_confirmed_hit, is_gone, is_temporary, retire, same_person, status_of,
};
pub use details::{IdentityDocument, Subject};
pub(crate) use details::{REFERENCE_KEY, open_details, phone_terms, search_query};
pub use factors::*;
pub(crate) use fields::{check_metadata, corrected, profile};
pub use history::list_status_history;
pub(crate) use history::status_history;
pub(crate) use imported::VendorRefusal;
pub use imported::{ImportedFilter, ImportedVerification};
pub use input::*;
pub(crate) use locking::{find, holder_of, lock, lock_owner, lock_person, peek};
pub use phones::*;
pub use search::search_identities;
pub(crate) use search::{list_identities, selection};
pub use status::{ChangedBy, IdentityStatus};
pub use transition::change_status;
pub use view::*;

words! {
    /// What a person is to the tenant.
    IdentityType {
        Individual = "INDIVIDUAL", "Individual";
        Developer = "DEVELOPER", "Developer";
        MerchantAdmin = "MERCHANT_ADMIN", "Merchant admin";
        Staff = "STAFF", "Staff";
        /// Made for a company that is verified, or that owns one, so that it is screened. No call creates one.
        Company = "SCREENED_COMPANY", "Company";
    }
}

impl IdentityType {
    /// Those that a caller may create.
    pub const OF_PEOPLE: &'static [Self] = &[
        Self::Individual,
        Self::Developer,
        Self::MerchantAdmin,
        Self::Staff,
    ];
}
