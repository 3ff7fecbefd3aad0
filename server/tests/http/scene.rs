//! The steps that several tests take to reach the state they examine.

use std::sync::LazyLock;

use countersign::journeys::specimens::pictures as specimen;
use countersign::platform::media::Side;
use countersign::verification::records::DocumentType;
use countersign_server::cookies;
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    browser::Browser,
    client::{Client, Reply, text},
};

pub const WEBHOOKS: &str = "/api/v1/merchant/webhooks";

pub static SPECIMEN: LazyLock<Vec<u8>> = LazyLock::new(|| {
    specimen::document(
        DocumentType::Passport,
        Side::Front,
        "Sam Sample",
        "X0000001",
    )
    .unwrap()
});

/// A path of the verification API.
pub fn identity(rest: &str) -> String {
    format!("/api/v1/merchant/identity/{rest}")
}

pub fn request_path(asked: &Value, action: &str) -> String {
    identity(&format!("requests/{}/{action}", text(&asked["requestId"])))
}

pub fn report_path(asked: &Value) -> String {
    identity(&format!("report/{}", text(&asked["resultId"])))
}

pub fn token_of(link: &Value) -> &str {
    text(link).rsplit('/').next().unwrap()
}

/// The token of the link in `words` whose path starts with `prefix`.
pub fn token_after(words: &str, prefix: &str) -> String {
    let (_, rest) = words.split_once(prefix).expect(words);
    rest.split_whitespace().next().unwrap().to_owned()
}

/// The demo sends nothing, and keeps each message in its outbox.
fn last_message_to(app: &TestApp, contact: &str) -> String {
    let outbox = app
        .operator()
        .list("/api/v1/outbox", json!({ "keywords": contact }));
    text(&outbox.json(200)["records"][0]["body"]).to_owned()
}

pub fn code_sent_to(app: &TestApp, contact: &str) -> String {
    last_message_to(app, contact)[..6].to_owned()
}

pub fn token_sent_to(app: &TestApp, contact: &str, prefix: &str) -> String {
    token_after(&last_message_to(app, contact), prefix)
}

/// A valid body for `initiate`, with `changes` laid over it.
pub fn new_request(changes: Value) -> Value {
    let mut body = json!({
        "name": "Sam Sample",
        "emailAddress": "sam@example.com",
        "verificationRequests": [{ "type": "identity", "required": true }],
    });
    body.as_object_mut()
        .unwrap()
        .extend(changes.as_object().unwrap().clone());
    body
}

pub fn ask(merchant: &Client, changes: Value) -> Value {
    merchant
        .post(&identity("verification/initiate"), new_request(changes))
        .json(201)
}

/// A customer's browser, once it has entered the code that went to `email`.
pub fn enter_code(app: &TestApp, asked: &Value, email: &str) -> Browser {
    let mut customer = Browser::new(&app.anonymous());
    let form = customer
        .open(text(&asked["verificationUrl"]))
        .form("Send me a code");
    let form = customer.send(&form).form("Continue");
    customer.send(&form.with("code", code_sent_to(app, email)));
    customer
}

/// Agrees, and sends a passport and a selfie for review.
pub fn send_passport(customer: &mut Browser, asked: &Value) {
    let form = customer
        .open(text(&asked["verificationUrl"]))
        .form("Agree and continue");
    let mut choices = customer.send(&form).forms().into_iter();
    let mut page = customer.send(
        &choices
            .find(|form| form.value("documentType") == Some("passport"))
            .unwrap(),
    );
    for _ in ["photo page", "selfie"] {
        page = customer.send(&page.form("Use this photo").with("picture", &*SPECIMEN));
    }
    customer
        .send(&page.form("Send for review"))
        .expect("We have your photos");
}

/// Sam Sample's request by link, whose report awaits a decision, and their browser.
pub fn sent_by_link(app: &TestApp, merchant: &Client) -> (Value, Browser) {
    let asked = ask(merchant, json!({}));
    let mut customer = enter_code(app, &asked, "sam@example.com");
    send_passport(&mut customer, &asked);
    (asked, customer)
}

/// An in-person request whose report awaits a decision.
pub fn submitted(merchant: &Client, name: &str) -> Value {
    let asked = ask(
        merchant,
        json!({ "name": name, "mode": "in-person", "referenceNumber": "LARK-1" }),
    );
    let path = request_path(&asked, "documents");
    let reply = merchant.upload(
        &path,
        &[("documentType", "passport")],
        &[("front", &SPECIMEN)],
    );
    assert_eq!(reply.json(201), json!({ "resultId": asked["resultId"] }));
    asked
}

/// The `verificationRequests` for these types, each of them required.
pub fn types(kinds: &[&str]) -> Value {
    kinds.iter().map(|kind| json!({ "type": kind })).collect()
}

/// Sends this file as the proof of address of an in-person request.
pub fn send_address(merchant: &Client, asked: &Value, file: &[u8]) -> Reply {
    let fields = [
        ("type", "address"),
        ("line1", "7 Quarry Street"),
        ("town", "Mona"),
        ("postalCode", "UT47QX"),
    ];
    merchant.upload(
        &request_path(asked, "documents"),
        &fields,
        &[("front", file)],
    )
}

pub fn decide(reviewer: &Client, asked: &Value, status: &str, fields: Value) -> Reply {
    let decision = json!({ "requestId": asked["resultId"], "status": status, "decision": fields });
    reviewer.post(&identity("report/decision"), decision)
}

/// Gives the caller's tenant a watchlist of one person.
pub fn list_person(admin: &Client, name: &str, born: &str) {
    let csv = format!("full_name,date_of_birth\n{name},{born}\n");
    let files = json!([{ "name": "barred.csv", "bytes": csv.as_bytes() }]);
    admin
        .post(
            "/rpc/import_watchlists",
            json!({ "upload": { "files": files } }),
        )
        .expect(200);
}

/// A listed person with one of everything, by the names that `routes.txt` gives their ids.
pub fn furnished_identity(admin: &Client) -> [(&'static str, String); 5] {
    list_person(admin, "Marigold Hollyhock", "1960-05-17");
    let post = |path: &str, body, id: &str| text(&admin.post(path, body).json(201)[id]).to_owned();
    let person = json!({ "type": "INDIVIDUAL", "email": "hollyhock@example.com", "firstName": "Marigold", "lastName": "Hollyhock" });
    let identity = post("/api/cis/v1/identities", person, "identityId");
    let under = |rest: &str| format!("/api/cis/v1/identities/{identity}/{rest}");
    let address = json!({ "type": "PRIMARY", "street1": "1 Hollyhock Row", "city": "Kingston", "country": "JM" });
    let phone = json!({ "type": "MOBILE", "number": "+18765550123" });
    let factor = json!({ "kind": "EMAIL_OTP", "handle": "hollyhock@example.com" });
    let hits = admin.get(&under("hits")).json(200);
    [
        ("{address}", post(&under("addresses"), address, "addressId")),
        ("{phone}", post(&under("phones"), phone, "phoneId")),
        ("{factor}", post(&under("factors"), factor, "id")),
        ("{hit}", text(&hits[0]["hitId"]).to_owned()),
        ("{identity}", identity),
    ]
}

/// A merchant with no records yet.
pub struct Merchant {
    pub tenant: Value,
    pub user: Value,
    /// Its `merchant-admin`, signed in.
    pub admin: Client,
}

pub fn new_merchant(app: &TestApp, staff: &Client, name: &str) -> Merchant {
    let tenant = staff
        .post("/api/v1/tenants", json!({ "name": name }))
        .json(201)["id"]
        .take();
    let email = format!("{}@example.com", name.to_lowercase());
    let invitee =
        json!({ "name": name, "email": email, "roles": ["merchant-admin"], "tenantId": tenant });
    let mut invitation = staff.post("/api/v1/invitations", invitee).json(201);
    let acceptance =
        json!({ "token": token_of(&invitation["link"]), "password": "marble kettle orbit fern" });
    let session = app
        .anonymous()
        .post("/rpc/accept_invitation", acceptance)
        .json(200);
    let admin = app
        .anonymous()
        .with_cookie(cookies::SESSION, &session["token"]);
    Merchant {
        tenant,
        user: invitation["userId"].take(),
        admin,
    }
}

pub fn model_folder() -> String {
    std::env::var("TEST_MODELS").expect("set TEST_MODELS to the model folder, or run scripts/test")
}

/// An A4 page with the JPEG on it, as a scanner saves one.
pub fn as_pdf(jpeg: &[u8]) -> Vec<u8> {
    let (width, height) = countersign::vision::picture::decode(jpeg)
        .unwrap()
        .dimensions();
    let picture = format!(
        "/Type /XObject /Subtype /Image /Width {width} /Height {height} /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode"
    );
    let objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>".to_vec(),
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources << /XObject << /Scan 5 0 R >> >> >>".to_vec(),
        pdf_stream("", format!("400 0 0 {} 60 400 cm /Scan Do", 400 * height / width).as_bytes()),
        pdf_stream(&picture, jpeg),
    ];
    pdf_of(&objects, "")
}

pub fn pdf_stream(entries: &str, data: &[u8]) -> Vec<u8> {
    [
        format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(),
        data,
        b"\nendstream",
    ]
    .concat()
}

/// The first object is the catalogue. `trailer` has any further entries of the trailer.
pub fn pdf_of(objects: &[Vec<u8>], trailer: &str) -> Vec<u8> {
    let size = objects.len() + 1;
    let (mut pdf, mut table) = (
        b"%PDF-1.4\n".to_vec(),
        format!("xref\n0 {size}\n0000000000 65535 f \n"),
    );
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", pdf.len());
        pdf.extend(
            [
                format!("{number} 0 obj\n").as_bytes(),
                object,
                b"\nendobj\n",
            ]
            .concat(),
        );
    }
    pdf.extend(
        format!(
            "{table}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{}\n%%EOF\n",
            pdf.len()
        )
        .bytes(),
    );
    pdf
}
