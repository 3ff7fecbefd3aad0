//! What a customer does through a request's link and on their own page.

use countersign::journeys::specimens::pictures as specimen;
use countersign::vision::picture;
use countersign_server::cookies;
use serde_json::{Value, json};

use crate::{
    audit::run::Run,
    client::{Client, text},
    scene::{SPECIMEN, ask, code_sent_to, decide, model_folder, token_of, types},
};

pub fn steps(run: &mut Run) {
    Visit::open(run, "ann@example.com")
        .write("answer_request:refuse", json!({ "answer": "refuse" }));

    let flow = json!({ "questions": [{ "type": "yesNo", "label": "Are you employed?" }] });
    let visit = Visit::asked(run, "dee@example.com", json!({ "flow": flow }));
    visit.write("answer_questions", json!({ "answers": { "q1": true } }));
    visit.write(
        "answer_with",
        json!({ "answer": "consent", "agreement": {} }),
    );

    let visit = Visit::open(run, "bea@example.com");
    visit.move_to_a_phone();
    visit.send_pictures();
    visit.write("submit_trn", trn_card("900000001"));
    decide(&run.app.operator(), &visit.asked, "rejected", json!({})).expect(200);
    visit.write("try_again", json!({}));

    let visit = Visit::open(run, "sam@example.com");
    visit.send_pictures();
    let fields = json!({ "firstName": "Sam", "lastName": "Sample" });
    decide(&run.app.operator(), &visit.asked, "cleared", fields).expect(200);
    own_page(run, "sam@example.com");

    send_proofs(run);

    let wish = json!({ "name": "Sam Sample", "contact": "sam.new@example.com" });
    run.write(
        &run.app.anonymous(),
        "begin_recovery",
        json!({ "wish": wish }),
    );

    // Head turns are asked for only where the models can judge them.
    run.app.finish_jobs();
    run.app.restart_with(&["--models", &model_folder()]);
    Visit::open(run, "cal@example.com").send_live_selfie();
}

fn send_proofs(run: &Run) {
    let consented = |kinds: Value| {
        let visit = Visit::asked(
            run,
            "eve@example.com",
            json!({ "verificationRequests": kinds }),
        );
        visit.write("answer_request:consent", json!({ "answer": "consent" }));
        visit
    };
    let visit =
        consented(json!([{ "type": "reference" }, { "type": "income", "required": false }]));
    visit.write("submit_proof", json!({ "submission": { "type": "reference", "stated": { "referee": "Ann Roe" }, "front": *SPECIMEN } }));
    visit.write("skip_proof", json!({ "kind": "income" }));
    decide(&run.app.operator(), &visit.asked, "cleared", json!({})).expect(200);

    let visit = consented(types(&["reference", "company"]));
    visit.write("share_proof", json!({ "kind": "reference" }));
    let company = json!({ "name": "Acme Boats", "registrationNumber": "1", "country": "GB" });
    visit.write(
        "change_company",
        json!({ "change": { "change": "state", "company": company } }),
    );
}

fn trn_card(trn: &str) -> Value {
    json!({ "submission": { "documentType": "trnCard", "trn": trn, "picture": *SPECIMEN } })
}

fn own_page(run: &Run, email: &str) {
    let visitor = run.app.anonymous();
    run.write(&visitor, "send_sign_in_code", json!({ "contact": email }));
    let proof = json!({ "contact": email, "code": code_sent_to(&run.app, email) });
    let entrance = run.write(&visitor, "check_sign_in_code", proof);
    let browser = visitor.with_cookie(cookies::CUSTOMER, &entrance["session"]);

    run.write(&browser, "submit_own_trn", trn_card("900000002"));
    let settings = json!({ "name": "initials", "address": "none", "email": "none", "phone": "none", "showsDocument": false });
    run.write(
        &browser,
        "set_badge:publish",
        json!({ "settings": settings }),
    );
    run.write(&browser, "set_badge:withdraw", json!({ "settings": null }));
    let merchant = &run.app.credentials()["merchants"][0]["tenantId"];
    run.write(&browser, "revoke_access", json!({ "merchant": merchant }));
    run.write(&browser, "sign_out_customer", json!({}));
}

/// A customer on the page of a request.
struct Visit<'a> {
    run: &'a Run,
    asked: Value,
    browser: Client,
}

impl<'a> Visit<'a> {
    /// Has a merchant ask for an ID and a TRN, and enters the code.
    fn open(run: &'a Run, email: &str) -> Self {
        Self::asked(run, email, json!({ "trn": true }))
    }

    fn asked(run: &'a Run, email: &str, mut fields: Value) -> Self {
        fields["emailAddress"] = json!(email);
        let asked = ask(&run.app.merchant(0), fields);
        let mut visit = Self {
            run,
            asked,
            browser: run.app.anonymous(),
        };
        visit.write("send_code", json!({}));
        let session = visit.write(
            "check_code",
            json!({ "code": code_sent_to(&run.app, email) }),
        );
        visit.browser = visit.browser.with_cookie(cookies::CUSTOMER, &session);
        visit
    }

    fn token(&self) -> &str {
        token_of(&self.asked["verificationUrl"])
    }

    #[track_caller]
    fn write(&self, name: &str, mut arguments: Value) -> Value {
        arguments["token"] = json!(self.token());
        self.run.write(&self.browser, name, arguments)
    }

    fn move_to_a_phone(&self) {
        let link = self.write("start_handoff", json!({}));
        let (_, pass) = text(&link).split_once("?pass=").unwrap();
        self.write("accept_handoff", json!({ "pass": pass }));
    }

    fn choose_passport(&self) {
        self.write("answer_request:consent", json!({ "answer": "consent" }));
        self.write("choose_document", json!({ "document_type": "passport" }));
    }

    fn send_live_selfie(&self) {
        self.choose_passport();
        let flow = self
            .browser
            .post("/rpc/view_step", json!({ "token": self.token() }))
            .json(200);
        // Small enough that the selfie and its frames fit in one JSON body.
        let face = picture::decode(&specimen::selfie("Sam").unwrap()).unwrap();
        let selfie = picture::jpeg(&picture::reduced(&face, 400).unwrap(), 70).unwrap();
        let frames = vec![&selfie; flow["challenge"]["turns"].as_array().unwrap().len()];
        let performance = json!({ "token": flow["challenge"]["token"], "frames": frames });
        self.write(
            "upload_live_selfie",
            json!({ "picture": selfie, "performance": performance }),
        );
    }

    fn send_pictures(&self) {
        self.choose_passport();
        self.write(
            "upload_picture",
            json!({ "side": "front", "picture": *SPECIMEN }),
        );
        self.write("keep_picture", json!({ "side": "front" }));
        self.write(
            "store_picture",
            json!({ "side": "selfie", "picture": specimen::selfie("Sam").unwrap() }),
        );
        self.write("submit_documents", json!({}));
    }
}
