//! `backup`, `restore`, `doctor`, `audit verify` and `keys rotate`, as an operator runs them.

use std::fs;

use serde_json::Value;

use crate::{
    app::TestApp,
    client::text,
    scene::{identity, model_folder},
};
use countersign::platform::crypto;

/// All that the operator's key can read of the demo's people, with the pictures. Reading it changes none of it.
fn contents(app: &TestApp) -> Vec<Value> {
    let staff = app.operator();
    let query = serde_json::json!({ "pageSize": 100 });
    let mut all: Vec<Value> = ["requests", "trn/results", "recovery-sessions"]
        .map(|list| staff.list(&identity(list), &query).json(200))
        .into();
    all.extend(
        [
            "/api/v1/users",
            "/api/v1/tenants",
            "/api/v1/registers",
            "/api/v1/review/rules",
        ]
        .map(|path| staff.get(path).json(200)),
    );
    for request in all[0]["records"].as_array().unwrap().clone() {
        let mut export = staff
            .get(&format!(
                "/api/cis/v1/identities/{}/export",
                text(&request["userId"])
            ))
            .json(200);
        for changing in ["exported_at", "audit_entries"] {
            export[changing].take();
        }
        all.push(export);
    }
    assert!(
        all.len() > 30
            && all
                .iter()
                .any(|export| export["pictures"][0]["jpeg"].is_string())
    );
    all.iter_mut().for_each(without_links);
    all
}

/// A link names the server's port, and the time at which it was signed.
fn without_links(value: &mut Value) {
    match value {
        Value::String(link) if link.contains("http://127.0.0.1") => link.clear(),
        Value::Array(items) => items.iter_mut().for_each(without_links),
        Value::Object(fields) => fields.values_mut().for_each(without_links),
        _ => {}
    }
}

#[test]
fn a_backup_taken_while_serving_restores_to_the_same_demo() {
    // Without a worker, neither side changes by itself.
    let mut original = TestApp::demo();
    original.stop();
    original.add_flags(&["--no-worker"]);
    original.start();
    let file = original.data().with_file_name("demo.backup");
    let (name, key) = (
        file.to_str().unwrap(),
        fs::read(original.data().join("master.key")).unwrap(),
    );
    assert!(
        original
            .command(&["backup", name])
            .unwrap()
            .contains("The master key is not in it")
    );
    assert!(
        original
            .command(&["backup", name])
            .unwrap_err()
            .contains("exists, and was left as it is")
    );
    assert!(
        original
            .command(&["restore", name])
            .unwrap_err()
            .contains("is not empty")
    );
    let whole = fs::read(&file).unwrap();
    assert!(!whole.windows(20).any(|part| *part == key[..20]));

    let mut copy = TestApp::stopped(&["--demo", "--no-worker"]);
    let mut flipped = whole.clone();
    flipped[whole.len() / 2] ^= 1;
    for damaged in [
        &whole[..whole.len() / 2],
        &whole[..whole.len() - 1600],
        &flipped,
        b"",
        b"not a backup",
    ] {
        let path = file.with_extension("damaged");
        fs::write(&path, damaged).unwrap();
        let said = copy
            .command(&["restore", path.to_str().unwrap()])
            .unwrap_err();
        assert!(
            said.contains("nothing was changed") && !copy.data().exists(),
            "{said}"
        );
    }
    let wrong_key = crypto::generate_key();
    assert!(
        copy.command(&["restore", name, "--master-key", &wrong_key])
            .unwrap_err()
            .contains("not the one that sealed")
    );

    let said = copy.cramped_command(&["restore", name]).unwrap_err();
    assert!(said.contains("File too large"), "{said}");
    assert_eq!(fs::read_dir(copy.data()).unwrap().count(), 0);

    // As a server does that has just started there.
    let in_use = fs::File::open(copy.data()).unwrap();
    in_use.lock_shared().unwrap();
    let said = copy.command(&["restore", name]).unwrap_err();
    assert!(said.contains("server or command is using"), "{said}");
    in_use.unlock().unwrap();

    assert!(
        copy.command(&["restore", name])
            .unwrap()
            .contains("put the master key")
    );
    fs::write(copy.data().join("master.key"), key).unwrap();
    copy.start();
    for (restored, kept) in contents(&copy).iter().zip(contents(&original)) {
        assert!(
            *restored == kept,
            "{:.3000}\n{:.3000}",
            restored.to_string(),
            kept.to_string()
        );
    }

    let checkpoint = copy.command(&["audit", "verify"]).unwrap();
    assert!(
        copy.command(&["keys", "rotate"])
            .unwrap()
            .contains("The new master key is in force")
    );
    copy.command(&[
        "audit",
        "verify",
        "--checkpoint",
        checkpoint.lines().last().unwrap(),
    ])
    .unwrap();
    copy.operator().get(&identity("results")).expect(200);
}

#[test]
fn a_full_disk_leaves_no_backup_that_looks_whole() {
    let app = TestApp::demo();
    let folder = app.data().with_file_name("backups");
    fs::create_dir(&folder).unwrap();
    let file = folder.join("demo.backup");
    let said = app
        .cramped_command(&["backup", file.to_str().unwrap()])
        .unwrap_err();
    assert!(said.contains("File too large"), "{said}");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    app.operator().get(&identity("results")).expect(200);
}

#[test]
fn the_doctor_names_what_is_wrong_and_how_to_mend_it() {
    let app = TestApp::demo();
    let healthy = app
        .command(&["doctor", "--models", &model_folder()])
        .unwrap();
    for subject in ["Database", "Storage", "Master key", "Models"] {
        assert!(
            healthy.contains(&format!("ok       {subject}:")),
            "{healthy}"
        );
    }

    fs::write(app.data().join("master.key"), crypto::generate_key()).unwrap();
    fs::rename(app.data().join("media"), app.data().join("elsewhere")).unwrap();
    let ill = app
        .command(&["doctor", "--models", app.data().to_str().unwrap()])
        .unwrap_err();
    for words in [
        "FAILED   Storage: It lacks pictures",
        "Put the right master.key",
        "countersign setup",
    ] {
        assert!(ill.contains(words), "{ill}");
    }
    assert!(
        TestApp::stopped(&[])
            .command(&["doctor"])
            .unwrap_err()
            .contains("holds no installation")
    );
}
