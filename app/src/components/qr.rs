//! A link as a QR code.

use leptos::prelude::*;
use qrcode::{QrCode, render::svg};

use super::card;
use crate::islands::CopyLink;
use countersign::say;

pub fn qr_code(url: &str) -> AnyView {
    // The SVG holds only shapes and none of the URL's text, so it is safe as inner HTML.
    let code = QrCode::new(url)
        .ok()
        .map(|code| code.render::<svg::Color>().build());
    let code = code
        .and_then(|svg| Some(svg[svg.find("<svg")?..].to_owned()))
        .unwrap_or_default();
    view! { <div class="qr" role="img" aria-label=say!("qr-code") inner_html=code></div> }
        .into_any()
}

pub fn link_card(url: String, label: &'static str, advice: &'static str) -> AnyView {
    let code = qr_code(&url);
    let body = view! {
        <div class="handover">
            {code}
            <div class="stack">
                <p class="muted">{advice}</p>
                <CopyLink link=url label=label.to_owned() />
            </div>
        </div>
    };
    card("Customer's link", body)
}
