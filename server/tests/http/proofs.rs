//! Proofs through the JSON API, with PDFs that a subprocess draws.

use chrono::Utc;
use serde_json::{Value, json};

use crate::{
    app::{TestApp, eventually},
    client::text,
    scene::{
        SPECIMEN, ask, decide, identity, model_folder, pdf_of, pdf_stream, report_path,
        request_path, send_address, types,
    },
};

/// A bill of today, made out to Sam Sample, on each of so many pages. `trailer` ends the file's trailer.
pub fn bill(pages: usize, trailer: &str) -> Vec<u8> {
    let issued = Utc::now().format("%-d %B %Y");
    let words = format!(
        "BT /F 12 Tf 16 TL 70 700 Td (Bill date: {issued}) ' () ' () ' (Mr S. Sample) ' (7 Quarry St) ' (Mona UT4 7QX) ' ET"
    );
    let kids = String::from_iter((0..pages).map(|page| format!("{} 0 R ", page + 4)));
    let page = b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 3 0 R /Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >> >>";
    let mut objects = vec![
        b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
        format!("<< /Type /Pages /Kids [{kids}] /Count {pages} >>").into_bytes(),
        pdf_stream("", words.as_bytes()),
    ];
    objects.extend(vec![page.to_vec(); pages]);
    pdf_of(&objects, trailer)
}

#[test]
fn a_pdf_is_checked_page_by_page_and_a_bad_one_is_refused_with_the_cause() {
    let mut app = TestApp::demo();
    app.finish_jobs();
    app.restart_with(&["--models", &model_folder()]);
    let (merchant, staff) = (app.merchant(0), app.operator());
    let asked = ask(
        &merchant,
        json!({ "mode": "in-person", "verificationRequests": types(&["address"]) }),
    );
    let key = "00".repeat(32);
    let locked = format!(
        "/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >> /ID [<00> <00>]"
    );
    for (file, cause) in [
        (bill(11, ""), "more than 10 pages"),
        (bill(1, &locked), "password"),
    ] {
        let refusal = send_address(&merchant, &asked, &file).json(400).to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }

    send_address(
        &merchant,
        &asked,
        &bill(2, "/Info << /Producer (Adobe Photoshop 25.0) >>"),
    )
    .expect(201);
    let report = eventually("the checks have run", || {
        Some(staff.get(&report_path(&asked)).json(200))
            .filter(|report| report["analysis"]["pending"] == false)
    });
    let checks = report["analysis"]["checks"].as_array().unwrap();
    let verdicts = Value::from_iter(
        checks
            .iter()
            .map(|check| (text(&check["name"]), check["status"].clone())),
    );
    assert_eq!(
        verdicts,
        json!({ "nameShown": "passed", "addressShown": "passed", "recent": "passed", "fileEdited": "failed" })
    );
    assert!(text(&checks[0]["evidence"]).contains("Photoshop"));
    assert_eq!(report["media"].as_array().unwrap().len(), 2);

    decide(&staff, &asked, "cleared", json!({})).expect(200);
    let details = merchant.get(&request_path(&asked, "details")).json(200);
    let part = &details["requirements"][0];
    assert_eq!(
        json!([
            part["type"],
            part["required"],
            part["outcome"],
            part["resultId"]
        ]),
        json!(["address", true, "verified", asked["resultId"]])
    );
    assert_eq!(
        merchant.get(&report_path(&asked)).json(200).get("analysis"),
        None
    );
}

#[test]
fn a_company_is_sent_in_one_call_and_a_refusal_names_the_entry() {
    let app = TestApp::demo();
    let merchant = app.merchant(0);
    let company = json!({ "name": "Acme Boats", "registrationNumber": "1", "country": "GB" });
    let asked = ask(
        &merchant,
        json!({ "mode": "in-person", "verificationRequests": types(&["company"]), "company": company }),
    );
    let send = |percent: Value| {
        let entries =
            json!([{ "name": "Bo Ferris", "emailAddress": "bo@example.com", "percent": percent }])
                .to_string();
        merchant.upload(
            &request_path(&asked, "documents"),
            &[("type", "company"), ("entries", &entries)],
            &[("front", &SPECIMEN)],
        )
    };
    for bad in [json!(101), json!("all")] {
        let refusal = send(bad).json(400).to_string();
        assert!(refusal.contains("entries[0].percent"), "{refusal}");
    }
    let sent = send(json!(100)).json(201);
    assert_eq!(
        merchant.get(&report_path(&sent)).json(200)["people"][0]["outcome"],
        "waiting"
    );
    let listed = merchant
        .list(&identity("proofs"), json!({ "keywords": "acme" }))
        .json(200);
    assert_eq!(listed["records"][0]["_id"], sent["resultId"]);
}
