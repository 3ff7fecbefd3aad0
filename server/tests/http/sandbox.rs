//! A sandbox says that it is one, and does not become live by a forgotten flag.

use countersign::Role;

use crate::app::TestApp;

const MARK: &str = "Sandbox: for testing only";

#[test]
fn every_page_of_a_sandbox_says_so() {
    let app = TestApp::demo();
    let pages = countersign_app::pages::routes()
        .into_iter()
        .map(|page| page.path);
    let paths: Vec<_> = pages.chain(["/no-such-page", "/docs/api"]).collect();
    let mut statuses = std::collections::BTreeSet::new();
    for client in [app.anonymous(), app.signed_in(Role::Admin)] {
        for path in &paths {
            let reply = client.get(&path.replace(['{', '}'], ""));
            if reply.header("content-type").starts_with("text/html") {
                assert!(reply.text().contains(MARK), "{path}");
                statuses.insert(reply.status);
            }
        }
    }
    assert!(statuses.contains(&200) && statuses.contains(&404));
}

#[test]
fn a_sandbox_starts_without_its_flag_only_to_be_converted() {
    let mut sandbox = TestApp::new(&["--sandbox"]);
    assert!(sandbox.anonymous().get("/me").text().contains(MARK));
    assert!(sandbox.stop());
    let refusal = sandbox
        .command(&["serve", "--listen", "127.0.0.1:0"])
        .unwrap_err();
    assert!(
        refusal.contains("is a sandbox") && refusal.contains("--convert-to live"),
        "{refusal}"
    );

    sandbox.replace_flags(&["--convert-to", "live"]);
    sandbox.start();
    assert!(
        !sandbox
            .anonymous()
            .get("/me")
            .expect(200)
            .text()
            .contains(MARK)
    );
}
