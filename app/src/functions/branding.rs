//! A tenant's logo, colour and reminders.

use countersign::tenancy::branding::{self, Brand, BrandChange};

use super::server_functions;

server_functions! {
    "view_brand" fn view_brand() -> Brand = branding::view_brand();
    "change_brand" fn change_brand(change: BrandChange) -> () = branding::change_brand(change);
    "set_logo" fn set_logo(picture: Option<Vec<u8>>) -> () = branding::set_logo(picture);
}
