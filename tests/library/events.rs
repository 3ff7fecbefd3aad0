//! Identity events: the contract of each type, sealing, timelines and retention.

mod emitted;
mod paging;

use chrono::TimeDelta;
use countersign::console::event_log;
use countersign::kernel::ids::{IdentityId, TenantId};
use countersign::people::events::{self, EventType, FeedQuery, IdentityEvent, NewRetention};
use countersign::people::onboarding;
use countersign::{Caller, ErrorCode, Platform, Result, Role};
use serde_json::{Value, json};

use crate::{TestPlatform, journey::faulty_fields};

fn workspace(caller: &Caller) -> TenantId {
    caller.member().unwrap().tenant
}

/// `query` is a query string without escapes.
async fn try_feed(app: &Platform, caller: &Caller, query: &str) -> Result<Vec<IdentityEvent>> {
    let query = FeedQuery::from_pairs(query.split('&').filter_map(|pair| pair.split_once('=')));
    Ok(events::list_events(app, caller, workspace(caller), query)
        .await?
        .events)
}

async fn feed(app: &Platform, caller: &Caller, query: &str) -> Vec<IdentityEvent> {
    try_feed(app, caller, query).await.unwrap()
}

async fn report(app: &Platform, caller: &Caller, event: Value) -> Result<IdentityEvent> {
    let event = serde_json::from_value(event).unwrap();
    events::report_event(app, caller, workspace(caller), event).await
}

async fn person(app: &Platform, caller: &Caller) -> IdentityId {
    let new = json!({ "type": "INDIVIDUAL", "email": "ann@example.com", "firstName": "Ann" });
    let new = serde_json::from_value(new).unwrap();
    onboarding::create_identity(app, caller, new)
        .await
        .unwrap()
        .identity_id
}

fn blocked() -> Value {
    json!({ "eventType": "ani_blocked", "scopeDimension": "caller_ani", "scopeValues": ["+15551234567"] })
}

fn with(mut event: Value, field: &str, value: impl Into<Value>) -> Value {
    event[field] = value.into();
    event
}

/// An event of this type with its required fields and no others.
fn minimal(kind: EventType, workspace: TenantId, principal: IdentityId) -> Value {
    use EventType::*;
    let (workspace, principal) = (workspace.uuid().to_string(), principal.uuid().to_string());
    let about =
        |evidence: &str| json!({ "factorBoundToPrincipal": principal, "evidenceRef": evidence });
    let scope = |name: &str, value: &str| json!({ "scopeDimension": name, "scopeValues": [value] });
    let knowledge = |evidence: &str| with(about(evidence), "factorCategory", "knowledge");
    let fields = match kind {
        FactorAdded | FactorFailed => with(knowledge("kbv:orders"), "factorType", "kba_dynamic"),
        QuestionAsked | QuestionPassed | QuestionFailed => knowledge("tool:orders"),
        LockedPerCall => about("lockout:per_call:cap=3"),
        LockedPer24h => about("per_24h:cap=5"),
        AniBlocked => blocked(),
        AssuranceLevelReached => {
            let level = scope("assurance_level", "high-assurance");
            with(level, "factorBoundToPrincipal", &*principal)
        }
        VerificationNotConfigured => scope("workspace_id", &workspace),
        AgentContextUsed => about("tool:orders"),
        ScopeSet => scope("account_id", "3f2b8c1e-7a4d-4e9b-b1c2-5d6e7f8a9b0c"),
        RiskSignalRaised | RiskSignalResolved => {
            json!({ "riskSignalName": "ani_mismatch", "riskSignalWeight": 0.25 })
        }
    };
    with(fields, "eventType", kind.as_str())
}

#[tokio::test]
async fn each_type_needs_exactly_its_required_fields_and_reads_back_as_sent() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let ann = person(&app, &bank).await;
    assert_eq!(EventType::ALL.len(), 14);
    for &kind in EventType::ALL {
        let sent = minimal(kind, workspace(&bank), ann);
        let recorded = report(&app, &bank, sent.clone()).await.unwrap();
        assert_eq!(
            feed(&app, &bank, &format!("type={kind}")).await[0],
            recorded
        );
        for (field, value) in sent.as_object().unwrap() {
            assert_eq!(&json!(recorded)[field], value, "{kind}");
            if field != "eventType" {
                let refused = report(&app, &bank, with(sent.clone(), field, Value::Null)).await;
                assert_eq!(
                    faulty_fields(refused.unwrap_err()),
                    [field.as_str()],
                    "{kind}"
                );
            }
        }
    }
}

#[tokio::test]
async fn a_field_that_contradicts_the_type_is_named() {
    use EventType::*;
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let ann = person(&app, &bank).await;
    let tomorrow = (app.now() + TimeDelta::days(1)).to_rfc3339();
    for (kind, field, value) in [
        (FactorAdded, "factorCategory", json!("possession")),
        (FactorAdded, "evidenceRef", json!("x".repeat(501))),
        (FactorAdded, "promptVersion", json!("v\u{0}")),
        (FactorAdded, "riskSignalWeight", json!(0.5)),
        (QuestionAsked, "evidenceRef", json!("tool:")),
        (QuestionAsked, "factorType", json!("sms_otp")),
        (LockedPerCall, "evidenceRef", json!("lockout:per_24h:cap=3")),
        (LockedPer24h, "evidenceRef", json!("lockout:per_24h:cap=0")),
        (AniBlocked, "scopeValues", json!([])),
        (AniBlocked, "scopeValues", json!(["withheld"])),
        (AniBlocked, "scopeDimension", json!("account_id")),
        (AssuranceLevelReached, "scopeValues", json!(["certain"])),
        (
            VerificationNotConfigured,
            "scopeValues",
            json!([app.operator]),
        ),
        (ScopeSet, "scopeValues", json!(["savings"])),
        (ScopeSet, "scopeValues", json!(vec![app.operator; 1001])),
        (ScopeSet, "occurredAt", json!(tomorrow)),
        (ScopeSet, "occurredAt", json!("2001-01-01T00:00:00Z")),
        (ScopeSet, "occurredAt", json!("noon")),
    ] {
        let sent = with(minimal(kind, workspace(&bank), ann), field, value);
        let faults = faulty_fields(report(&app, &bank, sent).await.unwrap_err());
        assert!(
            faults.len() == 1 && faults[0].starts_with(field),
            "{kind} {field}: {faults:?}"
        );
    }
    for (sent, kept) in [(7.5, 1.0), (-2.0, 0.0)] {
        let signal = with(
            minimal(RiskSignalRaised, workspace(&bank), ann),
            "riskSignalWeight",
            sent,
        );
        assert_eq!(
            report(&app, &bank, signal)
                .await
                .unwrap()
                .risk_signal_weight,
            Some(kept)
        );
    }
}

#[tokio::test]
async fn concurrent_repeats_under_one_key_record_one_event() {
    let app = TestPlatform::start().await;
    let mut bank = app.merchant("Bank").await;
    bank.idempotency_key = Some("call-17".into());
    let (first, second) = tokio::join!(
        report(&app, &bank, blocked()),
        report(&app, &bank, blocked())
    );
    assert_eq!(first, second);
    assert_eq!(feed(&app, &bank, "").await, [first.unwrap()]);
    let other = report(&app, &bank, with(blocked(), "promptVersion", "v4")).await;
    assert_eq!(
        other.unwrap_err().code(),
        Some(ErrorCode::IdempotencyKeyReused)
    );
}

#[tokio::test]
async fn a_person_is_known_to_their_own_workspace_and_to_staff_who_reach_all() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let ann = person(&app, &bank).await;
    let about_ann = with(blocked(), "factorBoundToPrincipal", ann.to_string());
    assert_eq!(
        report(&app, &shop, about_ann.clone())
            .await
            .unwrap_err()
            .status(),
        404
    );
    let event = report(&app, &bank, about_ann).await.unwrap();
    report(&app, &bank, blocked()).await.unwrap();
    assert_eq!(event.description(), "Calls from +15551234567 blocked");

    let staff = app.staff(Role::Auditor);
    for caller in [&bank, &staff] {
        assert_eq!(
            event_log::list_identity_events(&app, caller, ann)
                .await
                .unwrap()[0],
            event
        );
    }
    let timeline = event_log::list_identity_events(&app, &shop, ann).await;
    assert_eq!(timeline.unwrap_err().status(), 404);
    assert_eq!(feed(&app, &shop, &format!("contact={ann}")).await, []);
    let whole = events::list_events(&app, &staff, workspace(&bank), FeedQuery::default()).await;
    assert_eq!(whole.unwrap_err().status(), 404);
}

#[tokio::test]
async fn numbers_and_free_text_are_sealed_under_the_person_or_else_the_tenant() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let ann = person(&app, &bank).await;
    let event = with(blocked(), "evidenceRef", "Hollyhock rang");
    report(&app, &bank, event.clone()).await.unwrap();
    report(
        &app,
        &bank,
        with(event, "factorBoundToPrincipal", ann.to_string()),
    )
    .await
    .unwrap();

    let rows: Vec<(String, bool)> = sqlx::query_as(
        "select e::text || encode(e.details, 'escape'), e.key_id = coalesce(i.key_id, t.key_id)
         from identity_events e join tenant_keys t using (tenant_id)
         left join identities i on i.id = e.contact_id where event_type = 'ani_blocked'",
    )
    .fetch_all(&app.db)
    .await
    .unwrap();
    assert_eq!(rows.len(), 2);
    for (stored, has_right_key) in rows {
        assert!(has_right_key && !stored.contains("5551234567") && !stored.contains("Hollyhock"));
    }
}

#[tokio::test]
async fn the_sweep_deletes_what_each_workspace_was_told_it_would() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let id = workspace(&bank);
    for caller in [&bank, &shop] {
        report(&app, caller, blocked()).await.unwrap();
    }
    // More than one batch.
    sqlx::query(
        "insert into identity_events (id, tenant_id, conversation_id, key_id, event_type, details, occurred_at, created_at)
         select gen_random_uuid(), tenant_id, conversation_id, key_id, event_type, details,
                occurred_at - n * interval '1 second', created_at
         from identity_events, generate_series(1, 5100) n where tenant_id = $1",
    )
    .bind(id.uuid())
    .execute(&app.db)
    .await
    .unwrap();
    app.advance_clock(TimeDelta::days(100));
    let recent = report(&app, &bank, blocked()).await.unwrap();

    for months in [2, 85, -3] {
        let refused = events::set_retention(&app, &bank, id, NewRetention { months }).await;
        assert_eq!(faulty_fields(refused.unwrap_err()), ["months"]);
    }
    let shortest = NewRetention { months: 3 };
    let proposed = events::view_retention(&app, &bank, id, Some(shortest))
        .await
        .unwrap();
    let current = events::view_retention(&app, &bank, id, None).await.unwrap();
    assert_eq!(
        (proposed.events_due, current.months, current.events_due),
        (5101, 24, 0)
    );
    assert_eq!(events::sweep(&app).await, Ok(0));

    events::set_retention(&app, &bank, id, shortest)
        .await
        .unwrap();
    assert_eq!(events::sweep(&app).await, Ok(5101));
    assert_eq!(feed(&app, &bank, "").await, [recent]);
    assert_eq!(feed(&app, &shop, "").await.len(), 1);
    app.advance_clock(TimeDelta::days(640));
    assert_eq!(events::sweep(&app).await, Ok(2));
}
