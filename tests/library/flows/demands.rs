//! What a flow demands holds on every path to a clearance.

use chrono::{Months, TimeDelta};
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::rules;
use countersign::kernel::error::ConcernKind::FlowRequirement;
use countersign::platform::media::{Retake, Side};
use countersign::verification::records::{
    Corrections,
    DocumentType::{self, Passport},
    RequestOutcome::{Review, Verified, Waiting},
};
use countersign::verification::requests::{self, Documents};
use countersign::{Caller, Role};
use serde_json::{Value, json};

use super::{input, request_for, save, under};
use crate::{
    TestPlatform,
    journey::{Journey, picture},
    market::{Market, blocks, typed},
    receiver::run_all_jobs,
    specimens::Person,
};

fn read_as(name: &str, born: &str, country: &str) -> Corrections {
    Corrections {
        date_of_birth: Some(born.into()),
        country_of_issue: Some(country.into()),
        ..typed(name)
    }
}

fn other_than_a_passport() -> DocumentType {
    *DocumentType::ALL
        .iter()
        .find(|&&kind| kind != Passport)
        .unwrap()
}

async fn consenting<'a>(
    app: &'a TestPlatform,
    merchant: &Caller,
    fields: Value,
    name: &str,
) -> Journey<'a> {
    let journey = Journey::proven(app, merchant, request_for(name, fields)).await;
    journey.answer(Answer::Consent).await.unwrap();
    journey
}

impl Journey<'_> {
    async fn choose(&self, document: DocumentType) -> countersign::Result<()> {
        customer::choose_document(self.app, &self.customer, self.token.clone(), document).await
    }

    async fn may_share(&self) -> bool {
        matches!(self.step().await, Step::Consent { clearance: Some(_) })
    }
}

#[tokio::test]
async fn by_link_and_in_person_no_reviewer_can_clear_whom_the_flow_excludes() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let flow = json!({ "documentTypes": ["passport"], "countries": ["ES"], "minimumAge": 18 });

    let by_link = consenting(app, bank, json!({ "flow": flow }), "Ana Ruiz").await;
    assert_eq!(
        by_link
            .choose(other_than_a_passport())
            .await
            .unwrap_err()
            .status(),
        400
    );
    by_link.send_passport().await;

    let fields = json!({ "flow": flow, "mode": "in-person" });
    let in_person = Journey::start(app, bank, request_for("Eva Gil", fields)).await;
    let hand_in = |document_type| {
        let back = (document_type != Passport).then(picture);
        let documents = Documents {
            document_type,
            front: picture(),
            back,
            selfie: Some(picture()),
        };
        requests::submit_in_person(app, bank, in_person.request, documents)
    };
    assert_eq!(
        hand_in(other_than_a_passport()).await.unwrap_err().status(),
        400
    );
    hand_in(Passport).await.unwrap();

    let of_age_today = app.today() - Months::new(18 * 12);
    let (adult, minor) = (
        of_age_today.to_string(),
        (of_age_today + TimeDelta::days(1)).to_string(),
    );
    for (journey, name) in [(by_link, "Ana Ruiz"), (in_person, "Eva Gil")] {
        for (born, country) in [
            (&*minor, "Spain"),
            ("", "Spain"),
            (&adult, "France"),
            (&adult, ""),
        ] {
            let refused = journey.clear_as(read_as(name, born, country)).await;
            assert_eq!(blocks(refused), [FlowRequirement], "{born} {country}");
        }
        journey
            .clear_as(read_as(name, &adult, "Spain"))
            .await
            .unwrap();
        assert_eq!(journey.outcome().await, Verified);
    }
}

#[tokio::test]
async fn a_clearance_is_shared_only_under_a_flow_that_it_meets() {
    let market = Market::open().await;
    let first = market.submitted(&market.bank, "Ana Ruiz").await;
    let born = (market.app.today() - Months::new(19 * 12)).to_string();
    first
        .clear_as(read_as("Ana Ruiz", &born, "Spain"))
        .await
        .unwrap();
    market.app.advance_clock(TimeDelta::days(40));

    for (flow, is_met) in [
        (json!({ "minimumAge": 21 }), false),
        (json!({ "countries": ["JM"] }), false),
        (json!({ "documentTypes": [other_than_a_passport()] }), false),
        (json!({ "reuseDays": 0 }), false),
        (json!({ "reuseDays": 30 }), false),
        (json!({ "reverifyMonths": 1 }), false),
        (
            json!({ "minimumAge": 18, "countries": ["ES"], "reuseDays": 60 }),
            true,
        ),
    ] {
        market.app.advance_clock(TimeDelta::days(1));
        let journey =
            Journey::proven(&market.app, &market.shop, under(flow.clone(), "Ana Ruiz")).await;
        assert_eq!(journey.may_share().await, is_met, "{flow}");
        assert_eq!(
            journey.answer(Answer::Share).await.is_ok(),
            is_met,
            "{flow}"
        );
        assert_eq!(
            journey.outcome().await,
            if is_met { Verified } else { Waiting }
        );
    }
}

#[tokio::test]
async fn a_merge_does_not_verify_a_request_whose_flow_the_primary_report_fails() {
    let market = Market::open().await;
    let young = market.submitted(&market.bank, "Ana Ruiz").await;
    let born = (market.app.today() - Months::new(19 * 12)).to_string();
    young
        .clear_as(read_as("Ana Ruiz", &born, "Spain"))
        .await
        .unwrap();
    let strict = json!({ "flow": { "minimumAge": 21 } });
    let again = consenting(&market.app, &market.shop, strict, "Ana Maria").await;
    again.send_passport().await;

    assert!(blocks(market.merge(young.report, again.report).await).contains(&FlowRequirement));
    assert_eq!(again.outcome().await, Review);
}

#[tokio::test]
async fn without_a_code_the_link_opens_nothing_of_whoever_owns_the_contact() {
    let market = Market::open().await;
    let owner = market.verified(&market.bank, "Ana Ruiz").await;
    let request = under(json!({ "contactCode": false }), "Ana Ruiz");
    let visitor = Journey::start(&market.app, &market.shop, request).await;

    assert!(matches!(
        visitor.step().await,
        Step::Consent { clearance: None }
    ));
    assert_eq!(
        visitor.answer(Answer::Share).await.unwrap_err().status(),
        409
    );
    visitor.answer(Answer::Consent).await.unwrap();
    visitor.send_passport().await;
    assert_ne!(visitor.customer_id().await, owner.customer_id().await);
    let browser = market.signed_in(owner.customer_id().await).await;
    assert_eq!(market.with_access(&browser).await, ["Bank"]);
    // The gate still knows the number.
    assert!(visitor.clear_as(typed("Ana Ruiz")).await.unwrap().duplicate);
    assert_eq!(visitor.outcome().await, Review);
}

#[tokio::test]
async fn one_who_cannot_meet_the_flow_hears_so_at_the_first_picture() {
    let app = TestPlatform::seeing().await;
    let bank = app.merchant("Bank").await;
    for (flow, name, advice) in [
        (
            json!({ "minimumAge": 120 }),
            "Ana Ruiz",
            Some(Retake::UnderAge),
        ),
        (
            json!({ "countries": ["JM"] }),
            "Eva Gil",
            Some(Retake::OtherCountry),
        ),
        (
            json!({ "countries": ["UTO"], "minimumAge": 16 }),
            "Ida Paz",
            None,
        ),
    ] {
        let journey = consenting(&app, &bank, json!({ "flow": flow }), name).await;
        journey.choose(Passport).await.unwrap();
        let front = Person::new(Passport, 3, name).picture(Side::Front);
        journey.upload(Side::Front, front).await.unwrap();
        let given = match journey.step().await {
            Step::Retake { reason, .. } => Some(reason),
            _ => None,
        };
        assert_eq!(given, advice, "{flow}");
    }
}

#[tokio::test]
async fn a_live_selfie_needs_the_head_turns() {
    let app = TestPlatform::seeing().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let (ana, live) = (
        Person::new(Passport, 3, "Ana Ruiz"),
        json!({ "liveSelfie": true }),
    );
    let still = ana.submits(&app, &shop, "Ana Ruiz").await;
    still.clear_as(Corrections::default()).await.unwrap();

    let journey = Journey::proven(&app, &bank, under(live, "Ana Ruiz")).await;
    assert!(!journey.may_share().await);
    journey.answer(Answer::Consent).await.unwrap();
    journey.choose(Passport).await.unwrap();
    journey
        .upload(Side::Front, ana.picture(Side::Front))
        .await
        .unwrap();
    let from_a_file = journey.upload(Side::Selfie, ana.selfie(0.0)).await;
    assert_eq!(from_a_file.unwrap_err().status(), 400);

    let (browser, token) = (&journey.customer, || journey.token.clone());
    let perform = async |effort| {
        let screen = customer::view_step(&app, browser, token()).await.unwrap();
        let response = Some(ana.perform(screen.challenge.unwrap(), effort));
        let stored = customer::store_picture(
            &app,
            browser,
            token(),
            Side::Selfie,
            ana.selfie(0.0),
            response,
        );
        stored.await.unwrap();
        run_all_jobs(&app).await;
    };
    perform(0.0).await;
    assert!(matches!(
        journey.step().await,
        Step::Retake {
            reason: Retake::NotLive,
            ..
        }
    ));
    assert!(
        customer::submit_documents(&app, browser, token())
            .await
            .is_err()
    );
    perform(1.0).await;
    journey.send().await;
    assert!(!journey.concerns().await.contains(&FlowRequirement));
}

#[tokio::test]
async fn a_rule_that_names_a_flow_leaves_other_requests_alone() {
    let app = TestPlatform::seeing().await;
    let (bank, admin) = (app.merchant("Bank").await, app.staff(Role::Admin));
    let flow = save(&app, &bank, json!({ "name": "Small loans" }))
        .await
        .unwrap();
    let rule = json!({ "name": "Small", "effect": "clear", "flowId": flow.id });
    let rule = rules::create_rule(&app, &admin, input(rule)).await.unwrap();
    rules::switch_rule(&app, &admin, rule, true).await.unwrap();

    for (seed, name, fields, outcome) in [
        (1, "Marcia Ellington", json!({}), Review),
        (2, "Andre Whitlock", json!({ "flowId": flow.id }), Verified),
    ] {
        let journey = consenting(&app, &bank, fields, name).await;
        journey.choose(Passport).await.unwrap();
        for &side in Passport.sides() {
            let picture = Person::new(Passport, seed, name).picture(side);
            journey.upload(side, picture).await.unwrap();
        }
        journey.send().await;
        run_all_jobs(&app).await;
        assert_eq!(journey.outcome().await, outcome, "{name}");
    }
}
