//! Watchlists through the page, the API and the command line.

use std::{
    fs,
    path::Path,
    process::{Command, Output, Stdio},
};

use countersign::Role;
use serde_json::{Value, json};

use crate::{app::TestApp, client::text};

const API: &str = "/api/cis/v1/watchlists";
const PAGE: &str = "/settings/watchlists";
const LIST: &str = "id;Name;Born\n7;Thaddeus Quillfeather;1971-02-03\n";

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_countersign"));
    command.args(arguments).current_dir(folder).env_clear();
    command.envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
    command
}

/// The JSON lines of a command that ends with `code`, and what it said on standard error.
fn run(folder: &Path, arguments: &[&str], code: i32) -> (Vec<Value>, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = command(folder, arguments).output().unwrap();
    let said = String::from_utf8(stderr).unwrap();
    assert_eq!(status.code(), Some(code), "{said}");
    let printed = String::from_utf8(stdout).unwrap();
    let lines = printed
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    (lines.collect(), said)
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        fs::write(folder.path().join(name), content).unwrap();
    }
    folder
}

#[test]
fn the_api_imports_lists_and_deletes() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    let import =
        |list: &str| merchant.upload(API, &[("name", "Barred")], &[("files", list.as_bytes())]);
    let imported = import(LIST).json(200)["records"][0].take();
    assert_eq!(
        (&imported["name"], &imported["added"]),
        (&json!("Barred"), &json!(1))
    );
    let refusal = import("name\n\"Cut").json(400);
    assert_eq!(refusal["error"], "invalid_payload");
    assert!(text(&refusal["errors"][0]["message"]).contains("line 2"));

    let id = text(&imported["id"]);
    assert!(merchant.get(API).text().contains(id));
    assert!(!app.merchant(1).get(API).text().contains(id));
    merchant.delete(&format!("{API}/{id}")).expect(204);
    assert!(!merchant.get(API).text().contains(id));
}

#[test]
fn the_page_imports_and_explains_a_refusal() {
    let app = TestApp::demo();
    let admin = app.signed_in(Role::MerchantAdmin);
    let file: [(&str, &[u8]); 1] = [("files", b"name,dob\nAnn Roe,01/02/1980\n")];
    let page = admin
        .upload(PAGE, &[("name", "<b>Mine")], &file)
        .expect(400)
        .text();
    assert!(page.contains("could be 1 February or 2 January"));
    admin
        .upload(
            PAGE,
            &[("name", "<b>Mine"), ("dateOrder", "day-first")],
            &file,
        )
        .expect(303);
    assert!(admin.get(PAGE).text().contains("&lt;b&gt;Mine"));
    let viewer = app.signed_in(Role::MerchantViewer);
    assert!(
        !viewer
            .get(PAGE)
            .expect(200)
            .text()
            .contains("Import a list")
    );
    viewer.upload(PAGE, &[], &file).expect(403);
}

#[test]
fn commands_work_beside_the_server() {
    let app = TestApp::demo();
    let folder = folder_with(&[("Wanted.csv", LIST)]);
    let data = app.data();
    let data = data.to_str().unwrap();
    let (imported, _) = run(folder.path(), &["lists", "import", ".", "--data", data], 0);
    assert!(
        app.operator()
            .get(API)
            .text()
            .contains(text(&imported[0]["id"]))
    );
    let (lines, _) = run(folder.path(), &["screen", "Wanted.csv", "--data", data], 0);
    assert_eq!(lines[0]["matchedRuleIds"], json!(["list-wanted:7"]));
    app.anonymous().get("/readyz").expect(200);
}

#[test]
fn commands_run_the_database_of_a_fresh_directory() {
    let people = "full_name,date_of_birth\nThaddeus Quillfeather,03/02/1971\nMia Stone,soon\nMia Stone,13/02/1990\n";
    let folder = folder_with(&[
        ("wanted.csv", LIST),
        ("cut.csv", "name\n\"Th"),
        ("people.csv", people),
    ]);
    let here = folder.path();
    run(here, &["lists", "import", "wanted.csv"], 0);
    let (lines, said) = run(here, &["lists", "import", "cut.csv", "--name", "wanted"], 1);
    assert!(
        lines.is_empty() && said.contains("cut.csv, line 2"),
        "{said}"
    );

    let (lines, said) = run(here, &["screen", "people.csv"], 1);
    assert!(said.contains("1 of 3 rows"), "{said}");
    assert_eq!(lines[0]["matchedRuleIds"], json!(["list-wanted:7"]));
    assert!(text(&lines[1]["error"]).starts_with("Line 3: The date “soon”"));
    assert_eq!(lines[2]["matchedRuleIds"], json!([]));
    assert!(!here.join("data/postgres/data/postmaster.pid").exists());
}

#[test]
fn a_type_column_tells_organisations_from_people() {
    let targets = "id,schema,name,identifiers\na,Company,Odile Brannoch Ltd,HRB 90011\nb,Vessel,MIRELA QUILL,\n";
    let parties = "name,type,registration_number\nOdile Brannoch,,\nMirela Quill,person,\nOdile Brannoch GmbH,organisation,\n\
        Tide AG,company,HRB90011\nTide,firm,\n";
    let pairs = "name1,name2,type\nVarnholt AG,Varnholt Aktiengesellschaft,organisation\nVarnholt AG,Varnholt Aktiengesellschaft,\n";
    let folder = folder_with(&[
        ("targets.csv", targets),
        ("parties.csv", parties),
        ("pairs.csv", pairs),
    ]);
    let here = folder.path();
    let (imported, said) = run(
        here,
        &["lists", "import", "targets.csv", "--category", "other"],
        0,
    );
    assert!(
        said.contains("targets (other): 0 people, 1 organisation, 1 vessel"),
        "{said}"
    );
    assert_eq!(imported[0]["samples"][0]["name"], "Odile Brannoch Ltd");

    let (lines, _) = run(here, &["screen", "parties.csv"], 1);
    let outcomes = Vec::from_iter(
        lines
            .iter()
            .map(|line| line["outcome"].as_str().unwrap_or("refused")),
    );
    assert_eq!(outcomes, ["ALLOW", "ALLOW", "REVIEW", "REVIEW", "refused"]);
    let (lines, _) = run(here, &["compare-names", "pairs.csv"], 0);
    assert_eq!(
        (&lines[0]["match"], &lines[1]["match"]),
        (&json!(true), &json!(false))
    );
}

#[test]
fn a_list_whose_download_fails_stays_switched_on_and_shows_in_the_metrics() {
    let app = TestApp::demo();
    let said = app.command(&["lists", "add", "un"]).unwrap_err();
    assert!(
        said.contains("consolidated.xml") && said.contains("stays switched on"),
        "{said}"
    );
    let metrics = || app.operator().get("/metrics").expect(200).text();
    assert!(
        metrics().contains("countersign_stale_watchlists{} 1"),
        "{}",
        metrics()
    );
    app.command(&["lists", "remove", "un"]).unwrap();
    assert!(metrics().contains("countersign_stale_watchlists{} 0"));
    assert_eq!(app.command(&["lists", "show"]).unwrap().lines().count(), 3);
}

#[test]
fn names_are_compared_without_a_database_and_quietly_into_a_closed_pipe() {
    let long = format!("name1,name2\n{}", "Ann Roe,Bo Li\n".repeat(20_000));
    let pairs = "Name 1;Name 2\nAnn Roe;ROE, Ann\nAnn Roe;\nAnn Roe;Bo Li\n";
    let folder = folder_with(&[("pairs.csv", pairs), ("long.csv", &long)]);
    let (lines, _) = run(folder.path(), &["compare-names", "pairs.csv"], 1);
    let verdicts: Vec<_> = lines.iter().map(|line| line["match"].as_bool()).collect();
    assert_eq!(verdicts, [Some(true), None, Some(false)]);
    assert!(!folder.path().join("data").exists());

    let mut command = command(folder.path(), &["compare-names", "long.csv"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
