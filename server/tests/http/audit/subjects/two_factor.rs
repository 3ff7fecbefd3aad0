//! A user's own two-factor authentication.

use countersign::Role;
use serde_json::json;
use totp_rs::{Algorithm, Secret, TOTP};

use crate::{audit::run::Run, client::text};

pub fn steps(run: &mut Run) {
    let browser = run.app.signed_in(Role::MerchantViewer);
    let enrolment = browser.post("/rpc/begin_totp", json!({})).json(200);
    let secret = Secret::Encoded(text(&enrolment["secret"]).into());
    let authenticator = TOTP::new_unchecked(Algorithm::SHA1, 6, 0, 30, secret.to_bytes().unwrap());
    let code = authenticator.generate_current().unwrap();
    let recovery_codes = run.write(&browser, "enter_totp:first", json!({ "code": code }));

    run.write(
        &browser,
        "enter_totp:later",
        json!({ "code": recovery_codes[0] }),
    );
    let renewed = run.write(
        &browser,
        "renew_recovery_codes",
        json!({ "code": recovery_codes[1] }),
    );
    run.write(&browser, "disable_totp", json!({ "code": renewed[0] }));
}
