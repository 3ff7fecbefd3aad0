//! Commands that need no database, as a user runs them.

use std::{path::Path, process::Command};

use countersign::journeys::specimens::pictures::selfie;
use countersign::vision::{RgbImage, picture};
use serde_json::Value;

use crate::{
    client::text,
    proofs::bill,
    scene::{SPECIMEN, as_pdf, model_folder},
};

/// Whether it succeeded, its lines, and what it said beside them.
fn run(folder: &Path, models: &str, arguments: &[&str]) -> (bool, Vec<Value>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_countersign"));
    let output = command
        .args(arguments)
        .current_dir(folder)
        .env_clear()
        .env("HOME", folder)
        .env("COUNTERSIGN_MODELS", models)
        .output()
        .unwrap();
    let lines = String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    (
        output.status.success(),
        lines,
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

fn blank() -> Vec<u8> {
    picture::png(&RgbImage::new(300, 200)).unwrap()
}

#[test]
fn inspect_takes_an_operators_labels_and_names_a_row_that_it_cannot_use() {
    let folder = folder_with(&[
        ("id.png", &SPECIMEN),
        (
            "good.csv",
            "\u{feff}Meaning;Text\r\nignore;date of issue\r\nfirstIssueDate;Date of issue\r\n"
                .as_bytes(),
        ),
        (
            "bad.csv",
            b"meaning,text\nlastName,Jina\nsurname,Jina la ukoo\n",
        ),
    ]);
    let inspect = |labels| {
        run(
            folder.path(),
            &model_folder(),
            &["inspect", "--labels", labels, "id.png"],
        )
    };
    let (succeeded, lines, said) = inspect("good.csv");
    assert!(succeeded, "{said}");
    assert!(lines[0]["firstIssueDate"].is_string(), "{}", lines[0]);
    let (succeeded, lines, said) = inspect("bad.csv");
    assert!(!succeeded && lines.is_empty());
    assert!(
        said.contains("line 3") && said.contains("“surname” is not a meaning"),
        "{said}"
    );
}

#[test]
fn check_paper_prints_each_check_and_names_a_file_that_it_cannot_use() {
    let folder = folder_with(&[("bill.pdf", &bill(1, "")), ("long.pdf", &bill(11, ""))]);
    let check = |file, street| {
        let arguments = [
            "check-paper",
            file,
            "--name",
            "Sam Sample",
            "--street",
            street,
            "--town",
            "Mona",
        ];
        run(folder.path(), &model_folder(), &arguments)
    };
    for (street, failed) in [
        ("7 Quarry Street", &[][..]),
        ("9 Quarry Street", &["addressShown"]),
    ] {
        let (succeeded, lines, said) = check("bill.pdf", street);
        assert!(succeeded && lines.len() == 4, "{said}");
        let failures = lines.iter().filter(|line| line["status"] != "passed");
        assert_eq!(
            Vec::from_iter(failures.map(|line| text(&line["name"]))),
            failed
        );
    }
    let (succeeded, _, said) = check("long.pdf", "7 Quarry Street");
    assert!(
        !succeeded && said.contains("long.pdf") && said.contains("11 pages"),
        "{said}"
    );
}

#[test]
fn inspect_answers_each_file_in_order_whatever_is_wrong_with_another() {
    let scan = as_pdf(&picture::jpeg(&picture::decode(&SPECIMEN).unwrap(), 85).unwrap());
    let folder = folder_with(&[
        ("cut.png", &SPECIMEN[..900]),
        ("blank.png", &blank()),
        ("empty.jpg", b""),
        ("png.jpg", &SPECIMEN),
        ("pdf.jpg", &scan),
    ]);
    let names = [
        "cut.png",
        "blank.png",
        "empty.jpg",
        "absent.jpg",
        "png.jpg",
        "pdf.jpg",
    ];
    let (succeeded, lines, said) = run(
        folder.path(),
        &model_folder(),
        &[&["inspect"], &names[..]].concat(),
    );

    assert!(!succeeded && said.contains("4 of 6 files"), "{said}");
    assert_eq!(
        Vec::from_iter(lines.iter().map(|line| text(&line["file"]))),
        names
    );
    for (line, cause) in lines
        .iter()
        .zip(["damaged", "No text", "empty", "cannot be read"])
    {
        assert!(text(&line["error"]).contains(cause), "{line}");
    }
    for line in &lines[4..] {
        assert_eq!(
            ["documentType", "firstName", "lastName", "idNumber"].map(|name| text(&line[name])),
            ["passport", "SAM", "SAMPLE", "X0000001"]
        );
        assert_eq!(
            (line.get("middleName"), &line["checks"][0]["status"]),
            (Some(&Value::Null), &"passed".into())
        );
    }
    assert_eq!(
        folder.path().read_dir().unwrap().count(),
        5,
        "the runtime made no identifier for telemetry"
    );

    let (succeeded, lines, said) = run(folder.path(), ".", &["inspect", "png.jpg"]);
    assert!(
        !succeeded && lines.is_empty() && said.contains("countersign setup"),
        "{said}"
    );
}

#[test]
fn compare_faces_answers_each_row() {
    let pairs = b"\xEF\xBB\xBFFile1;File2\r\ncard.png;sam.png\r\nsam.png;blank.png\r\nsam.png;absent.png\r\nsam.png;sam.png\r\n";
    let folder = folder_with(&[
        ("pairs.csv", pairs),
        ("card.png", &SPECIMEN),
        ("sam.png", &selfie("Sam Sample").unwrap()),
        ("blank.png", &blank()),
    ]);
    let (_, lines, _) = run(
        Path::new("/"),
        &model_folder(),
        &[
            "compare-faces",
            folder.path().join("pairs.csv").to_str().unwrap(),
        ],
    );
    assert_eq!(
        [
            &lines[0]["status"],
            &lines[1]["status"],
            &lines[3]["status"]
        ],
        ["match", "no_face", "match"]
    );
    assert_eq!(
        [&lines[1]["similarity"], &lines[3]["similarity"]],
        [&Value::Null, &1.0.into()]
    );
    assert!(
        text(&lines[2]["error"]).starts_with("Line 4: “absent.png”"),
        "{}",
        lines[2]
    );
}

#[test]
fn off_is_no_folder_and_the_demo_has_its_own() {
    let folder = folder_with(&[]);
    for (arguments, words) in [
        (&["setup"][..], "switched off"),
        (&["doctor", "--demo"][..], "data-demo holds no installation"),
    ] {
        let (succeeded, _, said) = run(folder.path(), "off", arguments);
        assert!(!succeeded && said.contains(words), "{said}");
    }
}
