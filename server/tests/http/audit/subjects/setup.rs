//! The first administrator of an empty installation.

use serde_json::json;

use crate::{app::TestApp, audit::run::Run, scene::token_after};

pub fn steps(run: &mut Run) {
    run.app = TestApp::empty();
    let token = token_after(&run.app.log(), "/setup/");
    let input = json!({ "name": "Ada", "email": "ada@example.com", "password": "lantern pebble ninety owls" });
    run.write(
        &run.app.anonymous(),
        "complete_setup",
        json!({ "token": token, "input": input }),
    );
}
