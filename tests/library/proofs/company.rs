//! A company, and the people on whom its verification rests.

use chrono::TimeDelta;
use countersign::Result;
use countersign::console::{casework, privacy};
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::portal;
use countersign::kernel::error::ConcernKind;
use countersign::operate::worker;
use countersign::people::screening::{self, HitVerdict};
use countersign::verification::cases;
use countersign::verification::proofs::{self, ProofSubmission};
use countersign::verification::records::{
    Corrections, Mode, RejectionCode, RequestOutcome::*, RequestType::Company, RetractionCause,
};
use countersign::verification::reports::Overturning;
use countersign::verification::requests::{self, NewRequest};
use countersign::vision::{CheckName, Verdict};
use countersign::{Caller, Role};
use serde_json::{Value, json};

use super::{ANN, asking, submission};
use crate::{
    flows::input,
    journey::{Journey, faulty_fields, query},
    market::{Market, blocks, email_of, typed},
    remains::Remains,
};

const OWNERS: [&str; 2] = ["Bo Ferris", "Cy Quarrie"];

pub fn acme() -> Value {
    json!({ "name": "Acme Boats Ltd", "registrationNumber": "00123", "country": "GB" })
}

fn owner(name: &str, percent: f64, of: Option<&str>) -> Value {
    json!({ "name": name, "emailAddress": email_of(name), "percent": percent, "of": of })
}

/// Bo has 40%, Cy has 48% through a holding company, and Di has the remaining 12%.
fn entries() -> Vec<Value> {
    vec![
        json!({ "role": "director", "isRepresentative": true }),
        owner(OWNERS[0], 40.0, None),
        json!({ "type": "company", "name": "Zephyrine Holdings", "registrationNumber": "H-9", "country": "JM", "percent": 60 }),
        owner(OWNERS[1], 80.0, Some("h9")),
        json!({ "name": "Dilys Holloway", "percent": 20, "of": "H-9" }),
    ]
}

/// Ann's request for her company, and those of its owners.
struct Firm<'a> {
    ann: Journey<'a>,
    owners: Vec<Journey<'a>>,
}

impl Journey<'_> {
    async fn change(&self, change: Value) -> Result<()> {
        customer::change_company(self.app, &self.customer, self.token.clone(), input(change)).await
    }

    async fn add(&self, entry: Value) -> Result<()> {
        self.change(json!({ "change": "add", "entry": entry }))
            .await
    }

    async fn verify_as(&self, name: &str) {
        self.answer(Answer::Consent).await.unwrap();
        self.send_passport().await;
        self.clear_as(typed(name)).await.unwrap();
    }
}

impl Market {
    /// Ann's ID is cleared, and she has stated the company's details.
    async fn representative(&self) -> Journey<'_> {
        let ann = Journey::proven(&self.app, &self.bank, asking(ANN, &["company"])).await;
        ann.verify_as(ANN).await;
        ann.change(json!({ "change": "state", "company": acme() }))
            .await
            .unwrap();
        ann
    }

    /// Each owner has opened their link and entered their code.
    async fn owners_of(&self, ann: &Journey<'_>) -> Vec<Journey<'_>> {
        let mut owners = Vec::new();
        for person in ann.proof(Company).await.people {
            let request = requests::view_request(&self.app, &self.bank, person.request_id.unwrap())
                .await
                .unwrap();
            let mut owner = Journey {
                app: &self.app,
                request: request.summary.id,
                report: request.result_id,
                token: request.verification_url.rsplit('/').next().unwrap().into(),
                customer: Caller::default(),
            };
            let code = owner.send_code().await.unwrap();
            owner.customer.customer_token = Some(owner.check_code(&code).await.unwrap());
            owners.push(owner);
        }
        owners
    }

    async fn sent_company(&self) -> Firm<'_> {
        let ann = self.representative().await;
        for entry in entries() {
            ann.add(entry).await.unwrap();
        }
        ann.send_proof(submission(Company)).await.unwrap();
        worker::drain(&self.app).await.unwrap();
        Firm {
            owners: self.owners_of(&ann).await,
            ann,
        }
    }

    async fn verified_company(&self) -> Firm<'_> {
        let firm = self.sent_company().await;
        for (owner, name) in firm.owners.iter().zip(OWNERS) {
            owner.verify_as(name).await;
        }
        firm.ann.clear_proof(Company).await.unwrap();
        assert_eq!(firm.ann.outcome().await, Verified);
        firm
    }

    /// Puts a row on the operator's list, and confirms the one hit that it makes.
    async fn list_and_confirm(&self, row: &str) {
        let file = format!("name,type\n{row}\n").into();
        self.app
            .import(
                &self.app.staff(Role::Admin),
                vec![screening::lists::ListFile {
                    name: "list.csv".into(),
                    bytes: file,
                }],
            )
            .await;
        let hits = screening::list_hits(&self.app, &self.staff, query(json!({})))
            .await
            .unwrap()
            .records;
        assert_eq!(hits.len(), 1, "{row}");
        self.settle(&hits[0], HitVerdict::Confirmed).await;
    }
}

#[tokio::test]
async fn a_company_waits_for_each_owner_of_a_quarter_and_its_representative_learns_only_who_has_finished()
 {
    let market = Market::open().await;
    let Firm { ann, owners } = market.sent_company().await;
    let progress = async || match ann.step().await {
        Step::Owners { people } => Vec::from_iter(
            people
                .into_iter()
                .map(|person| (person.name, person.has_finished)),
        ),
        other => panic!("{other:?}"),
    };
    let is_queued = async || {
        let queue = cases::list_queue(&market.app, &market.staff, query(json!({})))
            .await
            .unwrap();
        let id = ann.proof_id(Company).await.uuid();
        queue.records.iter().any(|case| case.id.uuid() == id)
    };
    assert_eq!(
        progress().await,
        [(OWNERS[0].into(), false), (OWNERS[1].into(), false)]
    );
    assert_eq!(
        ann.proof_check(Company, CheckName::Ownership).await.0,
        Verdict::Passed
    );
    assert_eq!((ann.outcome().await, is_queued().await), (Waiting, false));
    assert_eq!(
        blocks(ann.clear_proof(Company).await),
        [ConcernKind::CompanyParty; 2]
    );

    owners[0].verify_as(OWNERS[0]).await;
    owners[1].answer(Answer::Refuse).await.unwrap();
    assert_eq!(
        progress().await,
        [(OWNERS[0].into(), true), (OWNERS[1].into(), true)]
    );
    assert_eq!((ann.outcome().await, is_queued().await), (Review, true));
    assert_eq!(
        blocks(ann.clear_proof(Company).await),
        [ConcernKind::CompanyParty]
    );

    ann.reject_proof(Company, RejectionCode::PeopleUnverified)
        .await
        .unwrap();
    assert_eq!(
        ann.due().await.unwrap().company.unwrap().entries.len(),
        entries().len()
    );
    ann.send_proof(submission(Company)).await.unwrap();
    let again = market.owners_of(&ann).await;
    assert!(again[0].request == owners[0].request && again[1].request != owners[1].request);
    again[1].verify_as(OWNERS[1]).await;
    ann.clear_proof(Company).await.unwrap();
    assert_eq!(ann.outcome().await, Verified);
    crate::lists::assert_kept(&market.app).await;
}

#[tokio::test]
async fn listing_any_party_retracts_the_company() {
    for row in [
        "Cy Quarrie,person",
        "Dilys Holloway,person",
        "Zephyrine Holdings Limited,organisation",
        "Acme Boats Limited,organisation",
    ] {
        let market = Market::open().await;
        let Firm { ann, owners } = market.verified_company().await;
        market.list_and_confirm(row).await;
        let request = ann.row().await;
        assert_eq!(
            (request.outcome, request.retraction_cause),
            (Retracted, Some(RetractionCause::Party)),
            "{row}"
        );
        assert_eq!(owners[0].outcome().await, Verified);
        let told = market.told(&market.bank).await;
        assert_eq!(
            told.iter()
                .filter(|body| body["requestId"] == ann.request.to_string()
                    && body["retracted"] == true)
                .count(),
            1
        );
    }
}

#[tokio::test]
async fn a_listed_holding_company_blocks_the_clearance_even_when_the_next_try_leaves_it_out() {
    let market = Market::open().await;
    let Firm { ann, owners } = market.sent_company().await;
    owners[0].verify_as(OWNERS[0]).await;
    market
        .list_and_confirm("Zephyrine Holdings,organisation")
        .await;
    ann.reject_proof(Company, RejectionCode::OwnershipUnclear)
        .await
        .unwrap();
    for (at, name) in [
        (4, "Dilys Holloway"),
        (3, OWNERS[1]),
        (2, "Zephyrine Holdings"),
    ] {
        ann.change(json!({ "change": "remove", "at": at, "name": name }))
            .await
            .unwrap();
    }
    ann.send_proof(submission(Company)).await.unwrap();
    assert_eq!(owners[1].outcome().await, Withdrawn);
    assert!(
        ann.proof_check(Company, CheckName::Ownership)
            .await
            .1
            .contains("add up to 40%")
    );
    assert_eq!(
        ann.proof_check(Company, CheckName::Screening).await.0,
        Verdict::Failed
    );
    assert!(!blocks(ann.clear_proof(Company).await).is_empty());
}

#[tokio::test]
async fn a_company_falls_when_an_owner_is_overturned_revokes_or_is_erased() {
    for event in ["overturned", "revokes", "erased"] {
        let market = Market::open().await;
        let (app, Firm { ann, owners }) = (&market.app, market.verified_company().await);
        let cy = owners[1].customer_id().await;
        match event {
            "overturned" => {
                casework::overturn_any_report(
                    app,
                    &market.staff,
                    owners[1].report,
                    Overturning {
                        reason: "Stolen.".into(),
                    },
                )
                .await
            }
            "revokes" => {
                portal::revoke_access(
                    app,
                    &market.signed_in(cy).await,
                    market.bank.member().unwrap().tenant,
                )
                .await
            }
            _ => privacy::erase_identity(app, &app.staff(Role::Admin), cy).await,
        }
        .unwrap();
        assert_eq!(ann.outcome().await, Retracted, "{event}");
        worker::drain(app).await.unwrap();
        assert_eq!(
            Remains::of(app).await.holding("quarrie").is_empty(),
            event == "erased"
        );
    }
}

#[tokio::test]
async fn erasing_the_representative_takes_the_company_and_its_screened_parties_along() {
    let market = Market::open().await;
    let (app, Firm { ann, owners }) = (&market.app, market.verified_company().await);
    let (admin, id) = (app.staff(Role::Admin), ann.customer_id().await);
    assert!(
        privacy::export_person(app, &admin, id).await.unwrap()["proofs"]
            .to_string()
            .contains("Zephyrine")
    );
    privacy::erase_identity(app, &admin, id).await.unwrap();
    worker::drain(app).await.unwrap();
    let remains = Remains::of(app).await;
    for detail in ["ann lee", "zephyrine", "holloway"] {
        assert_eq!(Vec::from_iter(remains.holding(detail)), [""; 0], "{detail}");
    }
    assert_eq!(owners[0].outcome().await, Verified);
}

#[tokio::test]
async fn a_company_lapses_with_an_owners_document() {
    let market = Market::open().await;
    let Firm { ann, owners } = market.sent_company().await;
    owners[0].verify_as(OWNERS[0]).await;
    owners[1].answer(Answer::Consent).await.unwrap();
    owners[1].send_passport().await;
    let ends_today = Corrections {
        expiration_date: Some(market.app.today().to_string()),
        ..typed(OWNERS[1])
    };
    owners[1].clear_as(ends_today).await.unwrap();
    ann.clear_proof(Company).await.unwrap();
    market.app.advance_clock(TimeDelta::days(2));
    assert_eq!(
        [ann.outcome().await, owners[1].outcome().await],
        [Lapsed; 2]
    );
    market.list_and_confirm("Bo Ferris,person").await;
    assert_eq!(ann.outcome().await, Retracted);
}

#[tokio::test]
async fn the_open_links_of_the_owners_end_with_the_companys_request() {
    for is_erasure in [false, true] {
        let market = Market::open().await;
        let (app, Firm { ann, owners }) = (&market.app, market.sent_company().await);
        owners[0].verify_as(OWNERS[0]).await;
        match is_erasure {
            true => privacy::erase_identity(app, &app.staff(Role::Admin), ann.customer_id().await)
                .await
                .unwrap(),
            false => drop(
                requests::withdraw_request(app, &market.bank, ann.request)
                    .await
                    .unwrap(),
            ),
        }
        assert_eq!(
            [owners[0].outcome().await, owners[1].outcome().await],
            [Verified, Withdrawn]
        );
    }
}

#[tokio::test]
async fn an_owners_export_has_their_own_entry_and_nobody_elses() {
    let market = Market::open().await;
    let cy = market.sent_company().await.owners[1].customer_id().await;
    let export = privacy::export_person(&market.app, &market.app.staff(Role::Admin), cy)
        .await
        .unwrap();
    let listed = &export["company_entries"][0];
    assert_eq!(
        (&listed["company"], &listed["entry"]["percent"]),
        (&acme(), &json!(80.0))
    );
    assert!(!export.to_string().contains("Ferris"));
}

#[tokio::test]
async fn a_bad_entry_is_refused_with_its_cause_and_the_list_is_kept() {
    let market = Market::open().await;
    let ann = market.representative().await;
    assert_eq!(
        faulty_fields(ann.send_proof(submission(Company)).await.unwrap_err()),
        ["entries"]
    );
    ann.add(owner(OWNERS[0], 40.0, None)).await.unwrap();
    for (entry, field, cause) in [
        (owner(OWNERS[1], 100.5, None), "percent", "more than 100%"),
        (
            json!({ "name": "FERRIS, Bo", "percent": 10 }),
            "name",
            "Bo Ferris is listed already",
        ),
        (
            owner(OWNERS[1], 10.0, Some("77")),
            "of",
            "List that company first",
        ),
        (
            json!({ "name": OWNERS[1], "percent": 30, "emailAddress": email_of(ANN) }),
            "emailAddress",
            "own contact",
        ),
    ] {
        let error = ann.add(entry).await.unwrap_err();
        assert!(error.fields()[0].message.contains(cause), "{error}");
        assert_eq!(faulty_fields(error), [field]);
    }
    let stale = ann
        .change(json!({ "change": "remove", "at": 0, "name": OWNERS[1] }))
        .await;
    assert_eq!(stale.unwrap_err().status(), 409);
    assert_eq!(ann.due().await.unwrap().company.unwrap().entries.len(), 1);
}

#[tokio::test]
async fn a_company_is_given_whole_in_person_and_the_threshold_is_a_setting() {
    let app = crate::TestPlatform::with(|settings| settings.ownership_threshold = 45).await;
    let bank = app.merchant("Bank").await;
    let request = NewRequest {
        mode: Some(Mode::InPerson),
        company: Some(input(acme())),
        ..asking(ANN, &["company"])
    };
    let ann = Journey::start(&app, &bank, request).await;
    let send = |stated: Value, entries: Vec<Value>| {
        let whole = ProofSubmission {
            stated: input(stated),
            entries: input(entries.into()),
            ..submission(Company)
        };
        proofs::submit_proof_in_person(&app, &bank, ann.request, whole)
    };
    let another = send(json!({ "registrationNumber": "456" }), entries()).await;
    assert_eq!(faulty_fields(another.unwrap_err()), ["registrationNumber"]);
    let twice = send(json!({}), [entries(), entries()].concat()).await;
    assert_eq!(faulty_fields(twice.unwrap_err()), ["entries[5].name"]);

    send(json!({}), entries()).await.unwrap();
    let people = ann.proof(Company).await.people;
    assert_eq!(
        Vec::from_iter(people.iter().map(|person| &person.name)),
        [OWNERS[1]]
    );
}
