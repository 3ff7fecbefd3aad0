//! A link as a QR code.

use leptos::prelude::*;
use qrcode::{QrCode, render::svg};

pub fn qr_code(url: &str) -> AnyView {
    // Only shapes: nothing of the link's text enters the markup.
    let code = QrCode::new(url)
        .ok()
        .map(|code| code.render::<svg::Color>().build());
    let code = code
        .and_then(|svg| Some(svg[svg.find("<svg")?..].to_owned()))
        .unwrap_or_default();
    view! { <div class="qr" role="img" aria-label="QR code of the link" inner_html=code></div> }
        .into_any()
}
