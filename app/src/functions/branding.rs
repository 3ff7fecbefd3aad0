//! A tenant's logo, colour and reminders.

use countersign::tenancy::branding::{self, Brand, BrandChange, LogoChange};

use super::server_functions;

server_functions! {
    read "view_brand" fn view_brand() -> Brand = branding::view_brand();
    write "change_brand" fn change_brand(change: BrandChange) -> () = branding::change_brand(change);
    write "set_logo" fn set_logo(picture: Option<Vec<u8>>) -> () = branding::set_logo(picture);
    write "save_brand" fn save_brand(change: Option<BrandChange>, logo: LogoChange) -> () = branding::save_brand(change, logo);
}
