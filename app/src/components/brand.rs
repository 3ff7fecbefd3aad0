//! A merchant's logo and colour.

use countersign::tenancy::branding::{Brand, Palette};
use leptos::{nonce::use_nonce, prelude::*};

/// Applies the merchant's colours to everything inside a `.branded` element.
pub fn brand_style(brand: &Brand) -> AnyView {
    let style = |Palette {
                     solid,
                     hover,
                     soft,
                     night_ink,
                     night_soft,
                 }| {
        let rules = format!(
            ".branded{{--color-accent:{solid};--color-accent-hover:{hover};--color-accent-ink:{solid};--color-accent-soft:{soft}}}\
             @media (prefers-color-scheme:dark){{.branded{{--color-accent-ink:{night_ink};--color-accent-soft:{night_soft}}}}}"
        );
        view! { <style nonce=use_nonce().map(|nonce| nonce.to_string()) inner_html=rules></style> }
    };
    brand.palette().map(style).into_any()
}

/// It has no alt text, because the merchant's name is shown beside it.
pub fn brand_logo(brand: &Brand) -> AnyView {
    brand
        .logo
        .clone()
        .map(|logo| view! { <img class="brand-logo" src=logo alt="" /> })
        .into_any()
}
