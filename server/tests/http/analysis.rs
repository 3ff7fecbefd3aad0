//! Endpoints 7, 11–13 and 25–28, with the models.

use countersign::vision::{RgbImage, document::Kind, picture, specimen};
use serde_json::{Value, json};

use crate::{
    app::{TestApp, eventually},
    client::{Client, text},
    scene::{as_pdf, ask, identity, model_folder, new_merchant, report_path, request_path},
};

pub fn fetch(app: &TestApp, url: &Value) -> Vec<u8> {
    let url = url::Url::parse(text(url)).unwrap();
    app.anonymous()
        .get(&url[url::Position::BeforePath..])
        .expect(200)
        .body
}

pub fn generate(merchant: &Client, kind: &str, name: &str) -> Value {
    merchant
        .post(
            &identity("id-generator/generate-text"),
            json!({ "idType": kind, "name": name, "worn": true }),
        )
        .json(200)
}

pub fn visa() -> Vec<u8> {
    let holder = specimen::Holder::invent(Kind::Visa, 1, chrono::Utc::now().date_naive());
    let page = specimen::document(Kind::Visa, specimen::Side::Front, &holder);
    picture::jpeg(&page, 80).unwrap()
}

fn field<'a>(fields: &'a Value, id: &str) -> &'a Value {
    fields
        .as_array()
        .unwrap()
        .iter()
        .find(|field| field["id"] == id)
        .unwrap()
}

#[test]
fn specimens_are_generated_from_templates_behind_signed_links() {
    let app = TestApp::demo_with(&["--models", &model_folder()]);
    let merchant = app.merchant(0);
    let templates = merchant.get(&identity("id-generator/templates")).json(200)["templates"].take();
    let ids = Vec::from_iter(
        templates
            .as_array()
            .unwrap()
            .iter()
            .map(|template| text(&template["id"])),
    );
    assert_eq!(
        ids,
        [
            "driverLicence",
            "passport",
            "voterId",
            "nationalIdentificationCard",
            "trn",
            "residencePermit"
        ]
    );
    assert_eq!(
        templates[4]["fileKeys"],
        json!({ "front": "specimen-ids/trnFront.png", "back": null })
    );

    let template = merchant
        .get(&identity("id-generator/template/driverLicence"))
        .json(200);
    assert!(
        fetch(&app, &template["backImageUrl"]).starts_with(b"\x89PNG")
            && template["photoPlacement"]["width"].is_u64()
    );
    let (_, path) = text(&template["frontImageUrl"])
        .split_once("/specimen-ids")
        .unwrap();
    app.anonymous()
        .get(&format!("/specimen-ids{path}00"))
        .expect(403);
    assert_eq!(
        merchant
            .get(&identity("id-generator/template/visa"))
            .json(400)["errors"][0]["field"],
        "idType"
    );

    let licence = generate(&merchant, "driverLicence", "John Michael Smith");
    let (front, back) = (&licence["frontTextFields"], &licence["backTextFields"]);
    assert_eq!(field(front, "firstAndMiddleNames")["text"], "JOHN MICHAEL");
    let digits = format!(
        "{}{}",
        text(&field(front, "trn")["text"]).replace('-', ""),
        text(&field(back, "controlNumber")["text"])
    );
    assert_eq!(
        [
            &field(back, "barcode")["type"],
            &field(back, "barcode")["text"]
        ],
        ["barcode", &digits]
    );
    let again = merchant
        .post(
            &identity("id-generator/refresh-text"),
            json!({ "idType": "driverLicence" }),
        )
        .json(200);
    assert_ne!(
        field(&again["frontTextFields"], "trn")["text"],
        field(front, "trn")["text"]
    );
}

#[test]
fn duplicates_are_found_and_merged() {
    let app = TestApp::demo_with(&["--models", &model_folder()]);
    let (staff, merchant) = (app.operator(), app.merchant(0));
    let passport = generate(&merchant, "passport", "Zephaniah Quill");
    let (front, selfie) = (
        fetch(&app, &passport["frontImageUrl"]),
        fetch(&app, &passport["selfieImageUrl"]),
    );
    let [(first, _), (second, report)] = [
        ("Zephaniah Quill", front.clone()),
        ("Barnaby Stroud", as_pdf(&front)),
    ]
    .map(|(name, front)| {
        let asked = ask(&merchant, json!({ "name": name, "mode": "in-person" }));
        merchant
            .upload(
                &request_path(&asked, "documents"),
                &[("documentType", "passport")],
                &[("front", &front), ("selfie", &selfie)],
            )
            .expect(201);
        let report = eventually("it is analysed", || {
            Some(staff.get(&report_path(&asked)).json(200))
                .filter(|report| report["analysis"]["pending"] == false)
        });
        (asked, report)
    });
    assert_eq!(
        report["documentNumber"],
        field(&passport["frontTextFields"], "idNumber")["text"]
    );
    let statuses = ["faceMatch", "liveness", "documentAuthenticity"]
        .map(|check| text(&report["analysis"][check]["status"]));
    assert_eq!(statuses, ["match", "not_checked", "suspicious"]);
    assert_eq!(
        [
            &report["matches"][0]["reportId"],
            &report["duplicateIDs"][0]["reports"][0]["_id"]
        ],
        [&first["resultId"]; 2]
    );
    assert!(fetch(&app, &report["matches"][0]["selfieUrl"]).starts_with(b"\xFF\xD8"));
    let head = &report["pictureDetails"][1]["head"]["url"];
    assert!(fetch(&app, head).starts_with(b"\xFF\xD8"));

    let merged = staff
        .post(
            &identity("merge-reports"),
            json!({ "reportId": first["resultId"], "faceMatches": [second["resultId"]] }),
        )
        .json(200);
    assert_eq!(
        merged,
        json!({ "success": true, "message": "Successfully processed 1 faces (1 merged, 0 deleted)" })
    );
    assert_eq!(
        staff.get(&report_path(&second)).json(200)["status"],
        "duplicated"
    );
    assert_eq!(
        staff.get(&report_path(&first)).json(200)["matches"],
        json!([])
    );
    assert!(!app.log().to_lowercase().contains("zephaniah"));
}

#[test]
fn an_id_for_authentication_is_read_or_refused() {
    let app = TestApp::demo_with(&["--models", &model_folder()]);
    let merchant = new_merchant(&app, &app.operator(), "Larkspur").admin;
    let asked = ask(
        &merchant,
        json!({ "name": "Zephaniah Quill", "referenceNumber": "ACC-1" }),
    );
    let send = |file: &[u8]| {
        let ids = [
            ("requestId", text(&asked["requestId"])),
            ("resultId", text(&asked["resultId"])),
        ];
        merchant.upload(&identity("authentication/request"), &ids, &[("file", file)])
    };
    assert_eq!(
        send(&visa()).json(400)["error"],
        "Sorry, we cannot accept that document. Please use another ID."
    );
    assert_eq!(
        send(&picture::jpeg(&RgbImage::new(400, 300), 80).unwrap()).json(500)["error"],
        "Failed to extract text from ID image."
    );
    assert!(text(&send(b"%PDF-1.7 cut off").json(400)["error"]).contains("PDF is damaged"));

    let card = generate(&merchant, "voterId", "Zephaniah Obed Quill");
    let reply = send(&fetch(&app, &card["frontImageUrl"])).json(201);
    assert_eq!(
        reply["message"],
        "Face authentication request created successfully."
    );
    assert!(fetch(&app, &reply["fileUrl"]).starts_with(b"\xFF\xD8"));
    let list = merchant.get(&identity("authentication/results")).json(200);
    assert_eq!(
        list["filters"][0]["options"],
        json!([
            "cleared",
            "rejected",
            "in_progress",
            "waiting",
            "failed",
            "expired"
        ])
    );
    assert_eq!(
        list["paging"]["recordCount"], 1,
        "the refused ones started nothing"
    );
    let row = &list["records"][0];
    assert_eq!(
        [
            &row["name"],
            &row["status"],
            &row["documentType"],
            &row["meta"]["accountNumber"]
        ],
        ["ZEPHANIAH OBED QUILL", "waiting", "voterId", "ACC-1"]
    );
    assert!(!app.log().to_lowercase().contains("zephaniah"));
}
