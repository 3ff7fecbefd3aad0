//! Input past the limits of `docs/reference/limits.md`, sent to a server that has little memory to spare.

use std::{fs, process::Command};

use crate::{
    app::TestApp,
    client::{FORM, JSON, Reply},
    scene::identity,
};

const MEGABYTE: usize = 1024 * 1024;

fn demo_with_little_memory() -> TestApp {
    let app = TestApp::demo();
    allow_growth(app.pid(), 256 * MEGABYTE);
    app
}

#[track_caller]
fn assert_still_serving(app: &TestApp) {
    app.anonymous().get("/readyz").expect(200);
}

/// An allocation past the cap ends the server.
fn allow_growth(pid: u32, bytes: usize) {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let mut words = status
        .split_whitespace()
        .skip_while(|word| *word != "VmData:");
    let kilobytes: usize = words.nth(1).unwrap().parse().unwrap();
    let cap = format!("--data={}", kilobytes * 1024 + bytes);
    let capped = Command::new("prlimit")
        .args([format!("--pid={pid}"), cap])
        .status();
    assert!(capped.unwrap().success());
}

#[track_caller]
fn assert_refused(reply: Reply, status: u16, words: &str) {
    let text = reply.expect(status).text();
    assert!(text.contains(words), "{text:.600}");
}

#[test]
fn a_long_url_or_header_is_refused() {
    let app = demo_with_little_memory();
    let anyone = app.anonymous();
    anyone
        .get(&format!("/sign-in?next={}", "a".repeat(70_000)))
        .expect(414);
    anyone
        .with("x-padding", &"a".repeat(MEGABYTE))
        .get("/sign-in")
        .expect(431);
    assert_still_serving(&app);
}

#[test]
fn an_endless_body_is_refused() {
    let app = demo_with_little_memory();
    let merchant = app.merchant(0);
    for (path, content_type, limit) in [
        (identity("verification/initiate").as_str(), JSON, "256 kB"),
        ("/api/cis/v1/identities", JSON, "2048 kB"),
        ("/rpc/list_requests", JSON, "1 MB"),
        ("/sign-in", FORM, "64 kB"),
    ] {
        assert_refused(merchant.post_without_end(path, content_type), 413, limit);
    }
    assert_still_serving(&app);
}

#[test]
fn deeply_nested_json_is_refused() {
    let app = demo_with_little_memory();
    let merchant = app.merchant(0);
    let deep = format!(
        "{{\"filters\":{{\"status\":{}{}}}}}",
        "[".repeat(5000),
        "]".repeat(5000)
    );
    let posted = |path: &str, body: &str| merchant.send("POST", path, JSON, body.as_bytes());
    assert_refused(
        merchant.list(&identity("requests"), &deep),
        400,
        "127 levels",
    );
    assert_refused(
        posted(&identity("verification/initiate"), &deep),
        400,
        "127 levels",
    );
    let call = format!("{{\"query\":{deep}}}");
    assert_refused(posted("/rpc/list_requests", &call), 400, "recursion limit");
    assert_still_serving(&app);
}

#[test]
fn a_form_with_too_many_fields_or_a_late_start_is_refused() {
    let app = demo_with_little_memory();
    let (merchant, path) = (app.merchant(0), identity("request-batches"));
    let many = merchant.upload(&path, &[("field", ""); 65], &[]);
    assert_refused(many, 400, "at most 64 fields");

    let late = " ".repeat(4 * MEGABYTE)
        + "\r\n--edge\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\n\
           name,email\nAnn,ann@example.com\n\r\n--edge--\r\n";
    let multipart = "multipart/form-data; boundary=edge";
    let reply = merchant.send("POST", &path, multipart, late.as_bytes());
    assert_refused(reply, 400, "malformed");
    assert_still_serving(&app);
}

#[test]
fn a_watchlist_that_would_fill_the_memory_is_refused() {
    let app = demo_with_little_memory();
    let merchant = app.merchant(0);
    let root = "<CONSOLIDATED_LIST>";
    let entities = "<!DOCTYPE a [<!ENTITY a \"aa\"><!ENTITY b \"&a;&a;\">]>";
    for (list, words) in [
        (
            format!("{root}{}", "<a>".repeat(10_000)),
            "nested too deeply",
        ),
        (format!("{entities}{root}&b;"), "unrecognized entity"),
        ("a".repeat(2 * MEGABYTE), "longer than 1 MB"),
    ] {
        let reply = merchant.upload("/api/cis/v1/watchlists", &[], &[("files", list.as_bytes())]);
        assert_refused(reply, 400, words);
    }
    assert_still_serving(&app);
}

/// Each file is a header alone, by which a decoder would reserve the memory.
#[test]
fn a_picture_that_would_fill_the_memory_is_refused() {
    let app = demo_with_little_memory();
    const START: &[u8] = b"\x89PNG\r\n\x1A\n\0\0\0\x0DIHDR";
    const END: &[u8] = b"\0\0\0\0IDAT\x35\xAF\x06\x1E\0\0\0\0IEND\xAE\x42\x60\x82";
    let merchant = app.merchant(0);
    for (header, status, words) in [
        // 50,000 by 50,000.
        (
            b"\0\0\xC3\x50\0\0\xC3\x50\x08\x06\0\0\0\x4B\xAF\x3D\xCA",
            413,
            "100 megapixels",
        ),
        // 10,000 by 10,000, at 16 bits a channel.
        (
            b"\0\0\x27\x10\0\0\x27\x10\x10\x06\0\0\0\xEA\xDE\xBE\x64",
            413,
            "100 megapixels",
        ),
        // One row of 100,000,000.
        (
            b"\x05\xF5\xE1\0\0\0\0\x01\x08\x06\0\0\0\xD7\x6D\xF9\xC7",
            400,
            "damaged",
        ),
    ] {
        let png = [START, header.as_slice(), END].concat();
        let reply = merchant.upload("/api/v1/branding/logo", &[], &[("file", png.as_slice())]);
        assert_refused(reply, status, words);
    }
    assert_still_serving(&app);
}
