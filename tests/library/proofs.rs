//! Requests for an address, an income, a qualification, a reference or a company.

mod company;
mod register;
mod review;
mod sharing;

use countersign::console::casework;
use countersign::journeys::customer::{self, Answer, ProofStep, Step};
use countersign::kernel::ids::ReportId;
use countersign::operate::worker;
use countersign::platform::webhooks::WebhookTopic;
use countersign::verification::proofs::{self, ProofSubmission, ProofView};
use countersign::verification::records::{
    Corrections, Mode, RejectionCode,
    RequestOutcome::*,
    RequestType::{self, *},
    Verdict,
};
use countersign::verification::reports::{self, Decided, Decision};
use countersign::verification::requests::{self, BatchOptions, NewRequest, RequirementView};
use countersign::vision::{self, CheckName};
use countersign::{Caller, Result, Role};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    flows::input,
    journey::{Journey, faulty_fields, picture, query},
    market::{Market, decision, email_of, typed},
    outcomes::agreed,
};

const ANN: &str = "Ann Lee";

/// A type that ends in `?` is optional.
pub fn asking(name: &str, types: &[&str]) -> NewRequest {
    let asked = |kind: &&str| json!({ "type": kind.trim_end_matches('?'), "required": !kind.ends_with('?') });
    input(
        json!({ "name": name, "emailAddress": email_of(name), "verificationRequests": Vec::from_iter(types.iter().map(asked)) }),
    )
}

/// A picture, with what a customer might state for this type.
pub fn submission(kind: RequestType) -> ProofSubmission {
    static PICTURE: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(picture);
    let stated = match kind {
        Address => json!({ "line1": "7 Quarry Street", "town": "Mona" }),
        Income => json!({ "employer": "Her Boatyard", "amount": "2450.00" }),
        Qualification => json!({ "institution": "Her College", "title": "Diploma" }),
        Reference => json!({ "referee": "Her Landlord" }),
        Identity | Company => json!({}),
    };
    ProofSubmission {
        kind,
        stated: input(stated),
        entries: Vec::new(),
        front: PICTURE.clone(),
        back: None,
    }
}

impl Market {
    /// Its merchants hear of proofs too.
    async fn with_proofs() -> Self {
        let topics = vec![WebhookTopic::Decisions, WebhookTopic::Proofs];
        Self::hearing(TestPlatform::calling_loopback().await, Some(topics)).await
    }

    pub async fn consented(&self, merchant: &Caller, request: NewRequest) -> Journey<'_> {
        let journey = Journey::proven(&self.app, merchant, request).await;
        journey.answer(Answer::Consent).await.unwrap();
        journey
    }

    /// A request for an address alone, which is verified.
    async fn with_address(&self, merchant: &Caller, name: &str) -> Journey<'_> {
        let journey = self.consented(merchant, asking(name, &["address"])).await;
        journey.send_proof(submission(Address)).await.unwrap();
        journey.clear_proof(Address).await.unwrap();
        assert_eq!(journey.outcome().await, Verified);
        journey
    }
}

impl Journey<'_> {
    pub async fn send_proof(&self, submission: ProofSubmission) -> Result<()> {
        customer::submit_proof(self.app, &self.customer, self.token.clone(), submission).await
    }

    async fn skip(&self, kind: RequestType) -> Result<()> {
        customer::skip_proof(self.app, &self.customer, self.token.clone(), kind).await
    }

    /// The proof that the customer's page asks for.
    async fn due(&self) -> Option<ProofStep> {
        match self.step().await {
            Step::Proof(step) => Some(*step),
            _ => None,
        }
    }

    async fn part(&self, kind: RequestType) -> RequirementView {
        let view =
            requests::view_request(self.app, &self.app.staff(Role::Auditor), self.request).await;
        view.unwrap()
            .requirements
            .into_iter()
            .find(|part| part.asked.kind == kind)
            .unwrap()
    }

    async fn proof_id(&self, kind: RequestType) -> ReportId {
        self.part(kind).await.result_id
    }

    async fn proof(&self, kind: RequestType) -> ProofView {
        proofs::view_proof(
            self.app,
            &self.app.staff(Role::Auditor),
            self.proof_id(kind).await,
        )
        .await
        .unwrap()
    }

    /// The verdict and the evidence of one check, once the jobs have run.
    async fn proof_check(&self, kind: RequestType, name: CheckName) -> (vision::Verdict, String) {
        worker::drain(self.app).await.unwrap();
        let checks = self.proof(kind).await.internal.unwrap().analysis.checks;
        let check = checks.into_iter().find(|check| check.name == name).unwrap();
        (check.status, check.evidence)
    }

    async fn clear_proof(&self, kind: RequestType) -> Result<Decided> {
        let clearance = decision(
            self.proof_id(kind).await,
            Verdict::Cleared,
            Corrections::default(),
        );
        casework::decide_any_report(self.app, &self.app.staff(Role::Operations), clearance).await
    }

    async fn reject_proof(&self, kind: RequestType, code: RejectionCode) -> Result<Decided> {
        let rejection = decision(
            self.proof_id(kind).await,
            Verdict::Rejected,
            Corrections::default(),
        );
        let rejection = Decision {
            rejection_code: Some(code),
            ..rejection
        };
        casework::decide_any_report(self.app, &self.app.staff(Role::Operations), rejection).await
    }
}

#[tokio::test]
async fn a_request_is_verified_by_the_last_of_its_clearances_and_a_proof_is_never_a_decision() {
    let market = Market::with_proofs().await;
    let (app, bank) = (&market.app, &market.bank);
    let ann = market
        .consented(bank, asking(ANN, &["identity", "address", "income"]))
        .await;
    ann.send_passport().await;
    for kind in [Address, Income] {
        assert_eq!(
            (ann.due().await.unwrap().kind, ann.outcome().await),
            (kind, Waiting)
        );
        ann.send_proof(submission(kind)).await.unwrap();
    }
    assert_eq!(
        ann.send_proof(submission(Income))
            .await
            .unwrap_err()
            .status(),
        409
    );

    ann.clear_proof(Address).await.unwrap();
    ann.clear_as(typed(ANN)).await.unwrap();
    assert_eq!(
        [
            ann.part(Address).await.outcome,
            ann.part(Income).await.outcome,
            ann.outcome().await
        ],
        [Verified, Review, Review]
    );
    ann.clear_proof(Income).await.unwrap();
    assert_eq!(ann.clear_proof(Income).await.unwrap_err().status(), 409);
    assert_eq!(
        market.news(bank).await,
        [
            "proof.cleared review",
            "cleared review",
            "proof.cleared verified"
        ]
    );
    assert_eq!(agreed(app, bank).await[&ann.request.to_string()], Verified);
    crate::lists::assert_kept(app).await;
}

#[tokio::test]
async fn a_receiver_that_names_no_topic_hears_of_no_proof() {
    let market = Market::open().await;
    market.with_address(&market.bank, ANN).await;
    assert_eq!(market.news(&market.bank).await, [""; 0]);
}

#[tokio::test]
async fn only_what_was_rejected_is_sent_again() {
    let market = Market::with_proofs().await;
    let ann = market
        .consented(&market.bank, asking(ANN, &["qualification", "reference"]))
        .await;
    for kind in [Qualification, Reference] {
        ann.send_proof(submission(kind)).await.unwrap();
    }
    let unfit = ann
        .reject_proof(Reference, RejectionCode::FaceMismatch)
        .await;
    assert_eq!(faulty_fields(unfit.unwrap_err()), ["rejectionCode"]);
    ann.reject_proof(Reference, RejectionCode::NameNotShown)
        .await
        .unwrap();
    assert!(
        ann.last_message()
            .await
            .contains("could not find your name")
    );

    let again = ann.due().await.unwrap();
    assert_eq!(
        (again.kind, again.stated.get("referee"), ann.outcome().await),
        (Reference, "Her Landlord", Retry)
    );
    assert!(
        again
            .rejection
            .unwrap()
            .contains("could not find your name")
    );
    assert_eq!(
        ann.send_proof(submission(Qualification))
            .await
            .unwrap_err()
            .status(),
        409
    );
    ann.send_proof(submission(Reference)).await.unwrap();
    assert_eq!(ann.outcome().await, Review);

    ann.reject_proof(Reference, RejectionCode::Ineligible)
        .await
        .unwrap();
    ann.clear_proof(Qualification).await.unwrap();
    assert_eq!(ann.outcome().await, Rejected);
    assert!(matches!(ann.step().await, Step::Rejected { .. }));
    assert_eq!(
        ann.send_proof(submission(Reference))
            .await
            .unwrap_err()
            .status(),
        409
    );
}

#[tokio::test]
async fn a_request_does_not_wait_for_an_optional_proof() {
    let market = Market::open().await;
    let ann = market
        .consented(
            &market.bank,
            asking(ANN, &["address?", "income", "reference?"]),
        )
        .await;
    assert_eq!(ann.due().await.unwrap().kind, Income);
    assert_eq!(ann.skip(Income).await.unwrap_err().status(), 409);
    ann.send_proof(submission(Income)).await.unwrap();
    ann.skip(Address).await.unwrap();
    ann.send_proof(submission(Reference)).await.unwrap();

    ann.clear_proof(Income).await.unwrap();
    ann.reject_proof(Reference, RejectionCode::Ineligible)
        .await
        .unwrap();
    assert_eq!(
        [
            ann.part(Address).await.outcome,
            ann.part(Reference).await.outcome,
            ann.outcome().await
        ],
        [Refused, Rejected, Verified]
    );
    assert!(matches!(ann.step().await, Step::Cleared));
}

#[tokio::test]
async fn a_bad_submission_is_refused_by_the_name_of_its_field() {
    let market = Market::open().await;
    let ann = Journey::proven(
        &market.app,
        &market.bank,
        asking(ANN, &["address", "income"]),
    )
    .await;
    assert_eq!(
        ann.send_proof(submission(Address))
            .await
            .unwrap_err()
            .status(),
        409,
        "she has not agreed"
    );
    ann.answer(Answer::Consent).await.unwrap();
    let stating = |kind, stated: Value| ProofSubmission {
        stated: input(stated),
        ..submission(kind)
    };
    for (bad, fields) in [
        (
            stating(Address, json!({ "country": "Narnia" })),
            &["line1", "town", "country"][..],
        ),
        (
            stating(Income, json!({ "employer": "E", "amount": "plenty" })),
            &["amount"],
        ),
        (
            ProofSubmission {
                back: Some(b"words".into()),
                ..submission(Address)
            },
            &["back"],
        ),
        (submission(Reference), &["type"]),
    ] {
        assert_eq!(
            faulty_fields(ann.send_proof(bad).await.unwrap_err()),
            fields
        );
    }
    assert_eq!(ann.due().await.unwrap().kind, Address);
}

#[tokio::test]
async fn a_merchant_sends_each_proof_of_a_customer_in_person() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let at_counter = NewRequest {
        mode: Some(Mode::InPerson),
        ..asking(ANN, &["address"])
    };
    let ann = Journey::start(app, bank, at_counter).await;
    let send = |merchant, request| {
        proofs::submit_proof_in_person(app, merchant, request, submission(Address))
    };
    assert_eq!(
        send(&market.shop, ann.request).await.unwrap_err().status(),
        404
    );
    let by_link = Journey::start(app, bank, asking(ANN, &["address"])).await;
    assert_eq!(
        faulty_fields(send(bank, by_link.request).await.unwrap_err()),
        ["requestId"]
    );

    assert!(ann.part(Address).await.accepts_documents);
    assert_eq!(
        send(bank, ann.request).await.unwrap().result_id,
        ann.report,
        "`initiate` names the only report"
    );
    ann.reject_proof(Address, RejectionCode::TooOld)
        .await
        .unwrap();
    send(bank, ann.request).await.unwrap();
    ann.clear_proof(Address).await.unwrap();
    assert_eq!(ann.outcome().await, Verified);
    assert!(
        reports::list_reports(app, &market.staff, query(json!({})))
            .await
            .unwrap()
            .records
            .is_empty(),
        "no ID was asked for"
    );
}

#[tokio::test]
async fn a_flow_and_a_bulk_file_choose_the_types() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let asked_by = async |id| {
        let parts = requests::view_request(app, bank, id)
            .await
            .unwrap()
            .requirements;
        Vec::from_iter(
            parts
                .iter()
                .map(|part| (part.asked.kind, part.asked.required)),
        )
    };
    let file = requests::preview_batch(app, bank, "name,email\nBo,bo@example.com\n".into())
        .await
        .unwrap();
    let options = BatchOptions {
        verification_requests: asking("Bo", &["company", "income?"]).verification_requests,
        ..BatchOptions::default()
    };
    requests::send_batch(app, bank, file.id, options)
        .await
        .unwrap();
    worker::drain(app).await.unwrap();
    let made = requests::list_requests(app, bank, query(json!({})))
        .await
        .unwrap()
        .records;
    let mut asked = asked_by(made[0].id).await;
    asked.sort();
    let mut expected = [(Identity, true), (Company, true), (Income, false)];
    expected.sort();
    assert_eq!(asked, expected);

    let flow =
        input(json!({ "types": ["address"], "optionalTypes": ["reference"], "recentDays": 30 }));
    let ann = market
        .consented(
            bank,
            NewRequest {
                flow: Some(flow),
                ..asking(ANN, &[])
            },
        )
        .await;
    assert_eq!(
        asked_by(ann.request).await,
        [(Address, true), (Reference, false)]
    );
    assert_eq!(ann.due().await.unwrap().most_days, Some(30));
}

#[tokio::test]
async fn the_results_list_finds_the_id_that_goes_with_an_address() {
    let market = Market::open().await;
    let ann = market
        .consented(&market.bank, asking(ANN, &["identity", "address"]))
        .await;
    ann.send_passport().await;
    market.submitted(&market.bank, "Bo Ferris").await;
    market.submitted(&market.shop, ANN).await;
    let filter = json!({ "addressResultId": ann.proof_id(Address).await });
    let found = async |merchant| {
        let page = reports::list_reports(&market.app, merchant, query(filter.clone())).await;
        Vec::from_iter(page.unwrap().records.iter().map(|row| row.id))
    };
    assert_eq!(found(&market.bank).await, [ann.report]);
    assert_eq!(found(&market.shop).await, []);
}
