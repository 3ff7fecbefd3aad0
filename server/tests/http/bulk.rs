//! Files of people, on the bulk pages and for `screen`.

use std::process::Command;

use countersign::Role;
use serde_json::Value;

use crate::{
    app::{TestApp, eventually},
    scene::list_person,
};

#[test]
fn the_pages_say_what_is_unused_left_out_and_held() {
    let app = TestApp::demo();
    let merchant = app.signed_in(Role::MerchantAdmin);
    let file = "Customer Name,Cell Phone,Customer DOB\nAnn Roe,876 555 0177,1980-02-01\n";
    let upload = || {
        let reply = merchant.upload("/identity/requests/bulk", &[], &[("file", file.as_bytes())]);
        reply.expect(303).header("location").to_owned()
    };
    let page = |url: &str| merchant.get(url).expect(200).text();
    let first = upload();
    let preview = page(&first);
    assert!(preview.contains("Columns that are not used: “Customer DOB”."));
    assert!(preview.contains("so the links are held") && !preview.contains("askAgain"));
    merchant.submit(&first, &[("hours", "24")]).expect(303);
    let done = eventually("the batch is done", || {
        Some(page(&first)).filter(|page| page.contains("is made"))
    });
    assert!(done.contains("so the links are held"));

    let again = page(&upload());
    assert!(again.contains("Has an open request") && again.contains("askAgain"));
    let before = again.split_once("/skipped\"").unwrap().0;
    let link = format!("{}/skipped", before.rsplit_once('"').unwrap().1);
    assert!(page(&link).contains("Ann Roe,,'+18765550177,,,2,The request "));
}

#[test]
fn screen_reads_a_customers_birth_date_and_names_what_it_leaves() {
    let app = TestApp::demo();
    list_person(
        &app.signed_in(Role::Admin),
        "Barnaby Wolvercote",
        "1961-03-02",
    );
    let file = app.log_path().with_file_name("people.csv");
    let screen = |rows: &str| {
        std::fs::write(
            &file,
            format!("Customer ID,Customer Name,Customer DOB,Cell Phone\n{rows}"),
        )
        .unwrap();
        app.command(&["screen", file.to_str().unwrap()])
    };
    let line = screen("C-7,Barnaby Wolvercote,1961-03-02,876 555 0123\n").unwrap();
    assert_eq!(
        serde_json::from_str::<Value>(&line).unwrap()["outcome"],
        "DENIED"
    );
    // Only a failure gives what the command said beside its lines.
    let said = screen("C-8,,,\n").unwrap_err();
    assert!(
        said.contains("columns that are not used: “Customer ID”, “Cell Phone”."),
        "{said}"
    );
}

#[test]
fn screen_says_when_half_a_name_or_every_row_is_missing() {
    let app = TestApp::demo();
    let file = app.log_path().with_file_name("people.csv");
    let screen = |rows: &str| {
        std::fs::write(&file, format!("first_name,last_name\n{rows}")).unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_countersign"))
            .arg("screen")
            .arg(&file)
            .arg("--data")
            .arg(app.data())
            .env_clear()
            .envs(std::env::var_os("PATH").map(|path| ("PATH", path)))
            .output()
            .unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert!(screen(",Wolvercote\n").contains("The first or last name is empty"));
    assert!(!screen("Ann,Roe\n").contains("note"));
    assert!(screen("").contains("has a header but no rows"));
}
