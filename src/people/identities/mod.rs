//! People: a merchant's own records, and the customers who verify through the platform, who are
//! identities of the operator tenant.

mod addresses;
mod change;
mod contacts;
mod correct;
mod create;
mod customers;
mod details;
mod factors;
mod fields;
mod history;
mod input;
mod locking;
mod phones;
mod read;
mod search;
mod status;
pub(crate) mod stored;
pub(crate) mod transition;
mod upgrade;
mod view;

pub use addresses::*;
pub use change::{delete_identity, replace_metadata, replace_profile};
pub use correct::correct_identity;
pub use create::create_identity;
pub(crate) use customers::{
    Customer, bar_of, create_pending, create_temporary, exists, find_or_create, is_temporary,
    record_clearance, retire, same_person, status_of,
};
pub(crate) use details::{open_details, search_query};
pub use factors::*;
pub use history::list_status_history;
pub use input::*;
pub(crate) use locking::{Owned, find, holder_of, lock, lock_owner, lock_person, peek};
pub use phones::*;
pub use read::view_identity;
pub use search::search_identities;
pub(crate) use search::{list_identities, selection};
pub use status::{IdentityStatus, Mover};
pub use transition::change_status;
pub(crate) use upgrade::describe_earlier_customers;
pub use view::*;

words! {
    /// What a person is to the tenant.
    IdentityType {
        Individual = "INDIVIDUAL", "Individual";
        Developer = "DEVELOPER", "Developer";
        MerchantAdmin = "MERCHANT_ADMIN", "Merchant admin";
        Staff = "STAFF", "Staff";
    }
}
