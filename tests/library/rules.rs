//! Rules that clear or route, on analysed specimens.

use countersign::journeys::rules::{self, RuleDefinition, SampleVerdict};
use countersign::operate::worker;
use countersign::verification::cases::Stage;
use countersign::verification::records::{
    DocumentType::Passport, ReportStatus, RequestOutcome, RetractionCause, Verdict,
};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    desk::{Desk, user},
    journey::faulty_fields,
    specimens::Person,
};

fn definition(json: Value) -> RuleDefinition {
    serde_json::from_value(json).unwrap()
}

#[tokio::test]
async fn a_rule_is_tried_then_clears_only_clean_cases_and_stops_when_found_wrong() {
    let desk = Desk::on(TestPlatform::seeing().await).await;
    let (app, admin) = (&desk.app, &desk.admin);
    let submits = async |seed, name: &str| {
        let journey = Person::new(Passport, seed, name)
            .submits(app, &desk.bank, name)
            .await;
        worker::drain(app).await.unwrap();
        journey
    };
    let clean = rules::create_rule(
        app,
        admin,
        definition(json!({ "name": "Clean", "effect": "clear", "samplePercent": 100 })),
    )
    .await
    .unwrap();
    let past = submits(1, "Marcia Ellington").await;
    assert_eq!(
        past.audited().await.summary.status,
        ReportStatus::Submitted,
        "a new rule is off"
    );
    past.decide(past.decision(Verdict::Rejected, "A1"))
        .await
        .unwrap();
    let trial = rules::try_rule(app, admin, clean).await.unwrap();
    assert_eq!(
        (trial.examined, trial.rejected, trial.examples[0].id),
        (1, 1, past.case())
    );

    let routing = json!({ "name": "Seen", "effect": "assign", "conditions": ["seenBefore"], "userId": user(&desk.reviewer) });
    let seen = rules::create_rule(app, admin, definition(routing))
        .await
        .unwrap();
    for rule in [clean, seen] {
        rules::switch_rule(app, admin, rule, true).await.unwrap();
    }
    let (cleared, double) = (
        submits(2, "Andre Whitlock").await,
        submits(2, "Damian Rooke").await,
    );
    assert_eq!(
        cleared.audited().await.summary.status,
        ReportStatus::Cleared
    );
    assert!(
        cleared
            .audit_trail()
            .await
            .contains(&"report.cleared: By the rule “Clean”.".into())
    );
    assert_eq!(double.audited().await.summary.status, ReportStatus::Flagged);
    assert_eq!(
        desk.story(double.case()).await.pop().unwrap(),
        "Assigned by System: To Lennox Pryce. By the rule “Seen”."
    );

    let sample = desk.queue(json!({ "lane": "sample" })).await.remove(0);
    assert_eq!((sample.id, sample.stage), (cleared.case(), Stage::Sample));
    rules::judge_sample(
        app,
        &desk.reviewer,
        sample.id,
        SampleVerdict {
            is_right: false,
            note: Some("A screen.".into()),
        },
    )
    .await
    .unwrap();
    let listed = rules::list_rules(app, admin).await.unwrap().rules;
    assert_eq!(
        listed
            .iter()
            .map(|rule| (rule.id, rule.is_on, rule.applied, rule.wrong))
            .collect::<Vec<_>>(),
        [(seen, true, 1, 0), (clean, false, 1, 1)]
    );
    assert_eq!(desk.queue(json!({})).await.len(), 1);
    let request = cleared.row().await;
    assert_eq!(
        (request.outcome, request.retraction_cause),
        (RequestOutcome::Retracted, Some(RetractionCause::Overturned))
    );
}

#[tokio::test]
async fn no_rule_rejects_or_clears_a_fault_and_a_changed_one_is_off() {
    let desk = Desk::open().await;
    let create = |json| rules::create_rule(&desk.app, &desk.admin, definition(json));
    assert!(
        serde_json::from_value::<RuleDefinition>(json!({ "name": "No", "effect": "reject" }))
            .is_err()
    );
    let bad =
        json!({ "name": " ", "effect": "clear", "conditions": ["faceFails"], "samplePercent": 0 });
    assert_eq!(
        faulty_fields(create(bad).await.unwrap_err()),
        ["name", "conditions", "samplePercent"]
    );

    let rule = json!({ "name": "All", "effect": "escalate" });
    let id = create(rule.clone()).await.unwrap();
    rules::switch_rule(&desk.app, &desk.admin, id, true)
        .await
        .unwrap();
    rules::change_rule(&desk.app, &desk.admin, id, definition(rule))
        .await
        .unwrap();
    assert!(
        !rules::list_rules(&desk.app, &desk.admin)
            .await
            .unwrap()
            .rules[0]
            .is_on
    );
}
