//! The archive of evidence on a customer: what it says, to whom, and that a change to it shows.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use countersign::console::evidence::{self, VerifiedArchive};
use countersign::console::privacy;
use countersign::people::screening::HitVerdict;
use countersign::verification::records::{Corrections, ReportStatus};
use countersign::vision::paper;
use countersign::{Caller, Role};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::{
    journey::Journey,
    market::{Market, typed},
};

type Files = BTreeMap<String, Vec<u8>>;

async fn download(journey: &Journey<'_>, caller: &Caller) -> Files {
    let archive = evidence::export_evidence(journey.app, caller, journey.request.uuid().into())
        .await
        .unwrap();
    let mut archive = ZipArchive::new(Cursor::new(archive.bytes)).unwrap();
    let count = archive.len();
    let file = |at| {
        let (mut file, mut bytes) = (archive.by_index(at).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (String::from_utf8_lossy(file.name_raw()).into_owned(), bytes)
    };
    (0..count).map(file).collect()
}

fn verify(files: &Files) -> Result<VerifiedArchive, Vec<String>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(name, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    evidence::verify_archive(archive.finish().unwrap())
}

fn data(files: &Files) -> Value {
    serde_json::from_slice(&files["evidence.json"]).unwrap()
}

/// The PDF's own text, as the reader of bills extracts it, without its spaces.
fn text(files: &Files) -> String {
    fn gather(value: &Value, text: &mut String) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| gather(item, text)),
            Value::Object(fields) if fields.contains_key("text") => {
                *text += fields["text"].as_str().unwrap()
            }
            Value::Object(fields) => fields.values().for_each(|field| gather(field, text)),
            _ => {}
        }
    }
    let mut text = String::new();
    gather(
        &json!(paper::draw(&files["evidence.pdf"]).ok().unwrap().1),
        &mut text,
    );
    text.replace(' ', "")
}

#[track_caller]
fn says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(
            text.contains(&phrase.replace(' ', "")),
            "“{phrase}” is not in: {text}"
        );
    }
}

#[tokio::test]
async fn the_evidence_on_a_sanctioned_customer_tells_the_hit_and_the_retraction() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&[]).await;
    let ann = market.verified(&market.bank, "Ann Lee").await;
    market.shared(&market.shop, "Ann Lee").await;
    app.list(&["1,Ann Lee,,"]).await;
    market
        .settle(
            &market.hits(ann.customer_id().await).await[0],
            HitVerdict::Confirmed,
        )
        .await;

    let files = download(&ann, &app.staff(Role::Auditor)).await;
    let names = Vec::from_iter(files.keys().map(String::as_str));
    assert_eq!(
        names,
        [
            "evidence.json",
            "evidence.pdf",
            "manifest.json",
            "pictures/01-front.jpg",
            "pictures/02-selfie.jpg"
        ]
    );
    let (data, text) = (data(&files), text(&files));
    assert!(
        data["requests"][1]["consent"]["text"]
            .as_str()
            .unwrap()
            .contains("Bank")
    );
    says(
        &text,
        &[
            "Standing: Denied",
            "Hit on internal: confirmed",
            "Compared.",
            "internal (version 2",
            "Request by Bank: retracted",
            "Request by Shop: retracted",
            "Word for word",
            "Passport: no longer counts",
            "Entered or corrected by staff",
            "Liveness",
            &data["auditCheckpoint"].as_str().unwrap()[..20],
        ],
    );

    let files = download(&ann, &market.bank).await;
    assert_eq!(
        files.len(),
        3,
        "the retraction ended its access to the pictures"
    );
    let told = String::from_utf8_lossy(&files["evidence.json"]).into_owned() + &self::text(&files);
    says(&told, &["Standing: Retracted", "only what Bank may see"]);
    assert!(
        ["Shop", "internal", "Compared", "ANN LEE"]
            .iter()
            .all(|secret| !told.contains(secret)),
        "{told}"
    );
}

#[tokio::test]
async fn a_merchants_copy_has_the_document_and_its_own_consent_and_no_findings() {
    let market = Market::open().await;
    let ann = market.submitted(&market.bank, "Ann Lee").await;
    download(&ann, &market.staff).await;
    assert_eq!(
        ann.audited().await.summary.status,
        ReportStatus::Submitted,
        "a download starts no review"
    );
    let name = Corrections {
        first_name: Some("Ελένη Ngọc".into()),
        last_name: Some("王伟".into()),
        ..typed("Ann Lee")
    };
    ann.clear_as(name).await.unwrap();

    let files = download(&ann, &market.bank).await;
    let (data, reviewer) = (data(&files), &market.staff.member().unwrap().name);
    assert_eq!(
        (files.len(), &data["customer"]["name"]),
        (5, &json!("Ελένη Ngọc 王伟"))
    );
    assert_eq!(
        json!(["checks", "corrections", "editions"].map(|part| &data["documents"][0][part])),
        json!([[], [], []])
    );
    assert!(
        data["requests"][0]["consent"].is_object() && !data.to_string().contains(reviewer.as_str())
    );
    says(
        &text(&files),
        &[
            "Ελένη Ngọc [U+738B U+4F1F: Wang Wei]",
            "stand in square brackets",
        ],
    );
    let refused =
        evidence::export_evidence(&market.app, &market.shop, ann.request.uuid().into()).await;
    assert_eq!(refused.err().unwrap().status(), 404);
}

#[tokio::test]
async fn a_lost_picture_is_named_and_holds_nothing_else_back() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, &market.app.staff(Role::Admin));
    let ann = market.verified(&market.bank, "Ann Lee").await;
    std::fs::remove_dir_all(app.settings.data_dir.join("media")).unwrap();

    let files = download(&ann, admin).await;
    assert_eq!(verify(&files).unwrap().files, 2);
    let document = &data(&files)["documents"][0];
    assert_eq!(document["pictures"], json!([]));
    assert_eq!(document["lostPictures"].as_array().unwrap().len(), 2);
    says(
        &text(&files),
        &["“Selfie” is on record, but its file is missing"],
    );
    let export = privacy::export_person(app, admin, ann.customer_id().await)
        .await
        .unwrap();
    assert_eq!(export["pictures"][1].get("jpeg"), Some(&Value::Null));
}

#[tokio::test]
async fn any_change_to_an_archive_shows() {
    let market = Market::open().await;
    let app = &market.app;
    let files = download(
        &market.verified(&market.bank, "Ann Lee").await,
        &market.staff,
    )
    .await;
    let whole = verify(&files).unwrap();
    assert_eq!(evidence::confirm_issue(app, &whole).await.unwrap(), [""; 0]);

    let mut changed = files.clone();
    changed.get_mut("evidence.pdf").unwrap()[100] ^= 1;
    changed.get_mut("evidence.json").unwrap().push(b' ');
    changed.remove("pictures/02-selfie.jpg");
    changed.insert("note.txt".into(), Vec::new());
    assert_eq!(
        verify(&changed).unwrap_err(),
        [
            "“evidence.pdf” was changed.",
            "“evidence.json” was changed.",
            "“pictures/02-selfie.jpg” is missing.",
            "“note.txt” was added."
        ]
    );
    assert!(
        evidence::verify_archive(Cursor::new(&files["evidence.pdf"])).unwrap_err()[0]
            .contains("not a whole ZIP")
    );

    let (mut forged, digest) = (files.clone(), |bytes: &[u8]| {
        hex::encode(Sha256::digest(bytes))
    });
    forged.get_mut("evidence.pdf").unwrap()[100] ^= 1;
    let manifest = String::from_utf8_lossy(&files["manifest.json"]).replace(
        &digest(&files["evidence.pdf"]),
        &digest(&forged["evidence.pdf"]),
    );
    forged.insert("manifest.json".into(), manifest.into());
    let faults = evidence::confirm_issue(app, &verify(&forged).unwrap())
        .await
        .unwrap();
    assert!(
        faults[0].contains("does not record the manifest"),
        "{faults:?}"
    );
}
