//! An export has all that was made about a person, and an erasure leaves none of it.

use std::collections::BTreeSet;

use axum::http::StatusCode;
use base64::{Engine, engine::general_purpose::STANDARD};
use chrono::TimeDelta;
use countersign::console::privacy::{self, DataKind};
use countersign::journeys::badges;
use countersign::journeys::customer::{self, Answer};
use countersign::journeys::meetings::{self, NewMeeting, Presence, Seat, Signal};
use countersign::journeys::specimens::pictures as specimen;
use countersign::journeys::tickets::{self, TicketQuestion};
use countersign::kernel::ids::{IdentityId, RequestId};
use countersign::operate::worker;
use countersign::people::identities::{self, Correction, IdentityStatus, StatusChange};
use countersign::people::onboarding;
use countersign::people::registers::Register;
use countersign::people::screening::HitVerdict;
use countersign::platform::providers::ComplianceService;
use countersign::verification::authentications::{self, NewAuthentication};
use countersign::verification::policy::{self, ApprovalReason};
use countersign::verification::records::{DocumentType::Passport, Mode, RequestType};
use countersign::verification::requests::{self, Documents, NewRequest};
use countersign::verification::{cases, reports};
use countersign::{Caller, ErrorCode, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    desk::Desk,
    flows::input,
    journey::{Journey, new_request, picture},
    market::Market,
    people::with_key,
    proofs::{asking, submission},
    receiver::Receiver,
    recovery::{Claim, sign_in, verified},
    registers::import,
    remains::Remains,
    specimens::{Person, model_folder},
    tickets::licence,
    trn::clear_licence,
};

const NAME: &str = "Ann Sukarno";

/// What [`one_of_everything`] stores of her, in lower case.
const DETAILS: &[&str] = &[
    "sukarno",
    "ann@example.com",
    "ann.second@example.com",
    "ann.new@example.com",
    "ann.unanswered@example.com",
    "ann.cancelled@example.com",
    "900000001",
    "1990-05-15",
    "fern row",
    "8765550123",
    "8765550177",
    "8765550188",
    "her-reference",
    "her branch visit",
    "her comment",
    "her call notes",
    "her escalation",
    "her status remark",
    "her nickname",
    "her street",
    "her late name",
    "her earlier account",
    "her mistaken claim",
    "quarry street",
    "her boatyard",
];

/// What others say of her, which an erasure leaves and an export lacks.
const FROM_ELSEWHERE: [&str; 3] = [
    "register_rows.content",
    "watchlist_parts.entries",
    "watchlists.contents",
];

/// The tables in which [`one_of_everything`] puts no row. Give her a row in a new table, unless it holds nothing about
/// a customer or is emptied like these.
const WITHOUT_HER: &str = "api_keys audit_chain case_viewers chart_counts chart_facts chart_zone customers_to_judge \
    event_retention flows form_results legal_holds merchants_to_screen outcome_changes pending_upgrades provider_calls rejection_reasons rejection_wordings removed_faces request_batches \
    retention_periods review_rules rule_actions saved_views staged_files tallies throttles user_links user_sessions user_totp users \
    watchlist_sources watchlist_subscriptions
    disabled_features customer_imports customer_import_parts customer_import_faults imported_rows";

async fn in_person(
    app: &TestPlatform,
    merchant: &Caller,
    request: NewRequest,
    front: Vec<u8>,
) -> IdentityId {
    let request = NewRequest {
        mode: Some(Mode::InPerson),
        ..request
    };
    let journey = Journey::start(app, merchant, request).await;
    let documents = Documents {
        document_type: Passport,
        front,
        back: None,
        selfie: None,
    };
    requests::submit_in_person(app, merchant, journey.request, documents)
        .await
        .unwrap();
    journey.customer_id().await
}

fn referenced(reference: &str, email: &str) -> NewRequest {
    NewRequest {
        reference_number: Some(reference.into()),
        ..new_request(NAME, email)
    }
}

/// She signs in on a device that is not known, and sends her ID.
async fn new_device<'a>(app: &'a TestPlatform, device: &str) -> Claim<'a> {
    Claim::submit(app, sign_in(app, "ann@example.com", device).await.unwrap()).await
}

pub async fn one_of_everything(market: &Market) -> IdentityId {
    let app = &market.app;
    let earlier = Journey::start(
        app,
        &market.shop,
        referenced("her earlier account", "ann@example.com"),
    )
    .await;
    identities::delete_identity(app, &market.staff, earlier.customer_id().await)
        .await
        .unwrap();

    let (ann, request) = verification(market).await;
    record(market, ann).await;
    dealings(market, request).await;
    proofs(market).await;
    casework(market, &recoveries(market).await).await;
    let visit = referenced("her branch visit", "ann@example.com");
    in_person(app, &market.shop, visit, picture()).await;
    worker::drain(app).await.unwrap();

    let down = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
    let service = ComplianceService::new(&down.url, None).ok();
    let outage = app
        .beside_with(|settings| settings.compliance_service = service)
        .await;
    let late = Correction {
        middle_name: Some("her late name".into()),
        ..Correction::default()
    };
    let deferred =
        onboarding::correct_identity(&outage, &with_key(&market.staff, "late"), ann, late).await;
    assert_eq!(
        deferred.unwrap_err().code(),
        Some(ErrorCode::ComplianceUnavailable)
    );
    ann
}

/// Two analysed reports that are merged and cleared, and a hit that is dismissed and opens again.
async fn verification(market: &Market) -> (IdentityId, RequestId) {
    let (app, staff) = (&market.app, &market.staff);
    let seeing = app
        .beside_with(|settings| (settings.models, settings.sandbox) = (Some(model_folder()), true))
        .await;
    let person = Person::new(Passport, 1, NAME);
    let mut sent = Vec::new();
    for (merchant, email) in [
        (&market.bank, "ann@example.com"),
        (&market.shop, "ann.second@example.com"),
    ] {
        let request = NewRequest {
            phone_number: Some("876 555 0177".into()),
            ..referenced("her-reference", email)
        };
        let mut journey = Journey::proven(&seeing, &with_key(merchant, "asked"), request).await;
        journey.customer.device_token = Some("old".into());
        journey.answer(Answer::Consent).await.unwrap();
        customer::choose_document(&seeing, &journey.customer, journey.token.clone(), Passport)
            .await
            .unwrap();
        for &side in Passport.sides() {
            journey.upload(side, person.picture(side)).await.unwrap();
        }
        journey.send().await;
        sent.push(journey);
    }
    let (journey, ann) = (&sent[0], sent[0].customer_id().await);
    cases::comment_on_case(app, staff, journey.case(), "Her comment".into())
        .await
        .unwrap();
    market.merge(journey.report, sent[1].report).await.unwrap();
    clear_licence(journey, "900000001").await;

    for entry in ["1,Ann Sukarno,,", "1,Ann Sukarno,1990-05-15,"] {
        app.list(&[entry]).await;
        for hit in market.hits(ann).await {
            market.settle(&hit, HitVerdict::Dismissed).await;
        }
    }
    (ann, journey.request)
}

/// What staff add to her identity.
async fn record(market: &Market, ann: IdentityId) {
    let (app, staff) = (&market.app, &market.staff);
    let metadata = input(json!({ "metadata": { "nickname": "her nickname" } }));
    identities::replace_metadata(app, staff, ann, metadata)
        .await
        .unwrap();
    let address = input(
        json!({ "type": "PRIMARY", "street1": "1 Her Street", "city": "Mona", "country": "JM" }),
    );
    identities::add_address(app, staff, ann, address)
        .await
        .unwrap();
    let factor = identities::NewFactor {
        kind: identities::FactorKind::SmsOtp,
        handle: "+18765550188".into(),
    };
    identities::create_factor(app, staff, ann, factor)
        .await
        .unwrap();
    for next_status in [IdentityStatus::InReview, IdentityStatus::Active] {
        if app.status(ann).await != next_status {
            let change = StatusChange {
                next_status,
                comment: Some("Her status remark".into()),
                actor_id: None,
            };
            identities::change_status(app, staff, ann, change)
                .await
                .unwrap();
        }
    }
}

/// An authentication, her tickets and her badge.
async fn dealings(market: &Market, request_id: RequestId) {
    let app = &market.app;
    let authentication = NewAuthentication {
        request_id,
        require_liveness: None,
        expiration: None,
    };
    authentications::start_authentication(app, &market.bank, authentication)
        .await
        .unwrap();

    import(
        app,
        Register::Tickets,
        "licence,ticket,status,fine\n900000001,A,unpaid,3000\n",
    )
    .await;
    let question = TicketQuestion {
        phone_number: Some("876 555 0123".into()),
        ..licence("900000001")
    };
    tickets::send_ticket_sms(app, &app.staff(Role::TrafficTickets), question)
        .await
        .unwrap();

    let customer_token = sign_in(app, "ann@example.com", "old")
        .await
        .unwrap()
        .session;
    let own = Caller {
        customer_token,
        ..Caller::default()
    };
    badges::set_badge(app, &own, Some(badges::BadgeSettings::default()))
        .await
        .unwrap();
}

/// An address, an income, and a company that she owns alone.
async fn proofs(market: &Market) {
    let mut request = asking(NAME, &["address", "income", "company"]);
    request.email_address = Some("ann@example.com".into());
    let journey = Journey::proven(&market.app, &market.bank, request).await;
    journey.answer(Answer::Share).await.unwrap();
    let company = json!({ "name": "Her Company", "registrationNumber": "1", "country": "JM" });
    for change in [
        json!({ "change": "state", "company": company }),
        json!({ "change": "add", "entry": { "isRepresentative": true, "percent": 100 } }),
    ] {
        customer::change_company(
            &market.app,
            &journey.customer,
            journey.token.clone(),
            input(change),
        )
        .await
        .unwrap();
    }
    for kind in [
        RequestType::Address,
        RequestType::Income,
        RequestType::Company,
    ] {
        journey.send_proof(submission(kind)).await.unwrap();
    }
}

/// A case in every state: allowed, refused, resolved, cancelled, open, and one that names no account. Gives the open one.
async fn recoveries(market: &Market) -> Claim<'_> {
    let app = &market.app;
    for (device, resolution) in [
        ("tablet", "new_device_rejected"),
        ("laptop", "new_device_verified"),
    ] {
        let claim = new_device(app, device).await;
        claim.resolve(resolution).await.unwrap();
    }
    let lost = Some("ann@example.com");
    let cancelled = Claim::begin(app, "ann.cancelled@example.com", lost).await;
    reports::delete_report(app, &market.staff, cancelled.journey.report)
        .await
        .unwrap();
    let mistaken = Claim::begin(app, "ann.new@example.com", Some("nobody@example.com")).await;
    cases::comment_on_case(
        app,
        &market.staff,
        mistaken.journey.case(),
        "Her mistaken claim".into(),
    )
    .await
    .unwrap();
    Claim::begin(app, "ann.new@example.com", lost)
        .await
        .resolve("same_user")
        .await
        .unwrap();
    Claim::begin(app, "ann.unanswered@example.com", lost).await
}

/// A call about an open case, and a decision on it that waits for a second person.
async fn casework(market: &Market, open: &Claim<'_>) {
    let (app, staff, admin) = (&market.app, &market.staff, market.app.staff(Role::Admin));
    let meeting =
        meetings::request_meeting(app, staff, open.journey.report, NewMeeting::default()).await;
    let meeting = meeting.unwrap().meeting_id;
    let token = open
        .journey
        .last_message()
        .await
        .rsplit('/')
        .next()
        .unwrap()
        .to_owned();
    meetings::enter_room(app, &Caller::default(), token.clone())
        .await
        .unwrap();
    meetings::join_meeting(app, staff, meeting.clone())
        .await
        .unwrap();
    let signal = Signal {
        attempt: "1".into(),
        to: None,
        description: Some("v=0".into()),
    };
    let presence = Presence {
        tab: "phone".into(),
        enters: true,
        signal,
    };
    meetings::exchange_signal(app, &Caller::default(), Seat::Customer(token), presence)
        .await
        .unwrap();
    meetings::ask_question(app, staff, meeting.clone())
        .await
        .unwrap();
    meetings::save_notes(app, staff, meeting.clone(), "Her call notes".into())
        .await
        .unwrap();
    meetings::save_still(app, staff, meeting, picture())
        .await
        .unwrap();

    cases::escalate_case(app, staff, open.journey.case(), "Her escalation".into())
        .await
        .unwrap();
    let mut strict = policy::view_policy(app, &admin).await.unwrap().policy;
    strict.second_approval = ApprovalReason::ALL.into();
    policy::change_policy(app, &admin, strict).await.unwrap();
    let proposed = open.resolve("same_user").await.unwrap_err();
    assert_eq!(proposed.code(), Some(ErrorCode::AwaitingApproval));
}

/// Where her details stand, as `column: detail`.
fn traces(remains: &Remains) -> Vec<(&str, &'static str)> {
    let places = |&detail: &&'static str| {
        remains
            .holding(detail)
            .into_iter()
            .map(move |place| (place, detail))
    };
    let traces = DETAILS.iter().flat_map(places);
    traces
        .filter(|(place, _)| !FROM_ELSEWHERE.contains(place))
        .collect()
}

#[tokio::test]
async fn a_person_with_one_of_everything_is_exported_whole_and_erased_without_a_trace() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let others_picture = specimen::selfie("Bo Tarrywell").unwrap();
    in_person(
        app,
        &market.bank,
        new_request("Bo Tarrywell", "bo@example.com"),
        others_picture,
    )
    .await;
    let others_files = BTreeSet::from_iter(Remains::of(app).await.files);
    let ann = Box::pin(one_of_everything(&market)).await;

    let before = Remains::of(app).await;
    assert_eq!(
        before.unreadable,
        BTreeSet::new(),
        "this test cannot decrypt these"
    );
    let expected_empty = WITHOUT_HER.split_whitespace().map(String::from).collect();
    assert_eq!(
        Vec::from_iter(before.empty_tables.difference(&expected_empty)),
        [""; 0],
        "she has nothing in these"
    );
    assert!(before.finding(app, "sukarno").len() >= 5);
    let held = traces(&before);
    for detail in DETAILS {
        assert!(
            held.iter().any(|(_, found)| found == detail),
            "{detail} was never stored"
        );
    }

    let export = privacy::export_person(app, &admin, ann).await.unwrap();
    for (place, detail) in held {
        let section = &export[place.split('.').next().unwrap()];
        assert!(
            section.to_string().to_lowercase().contains(detail),
            "the export lacks {detail} of {place}"
        );
    }
    assert!(!export.to_string().contains("Tarrywell"));
    let pictures = export["pictures"].as_array().unwrap();
    for picture in pictures {
        assert!(
            before
                .files
                .contains(&STANDARD.decode(picture["jpeg"].as_str().unwrap()).unwrap())
        );
    }
    // Each has a thumbnail too.
    assert_eq!(2 * pictures.len() + others_files.len(), before.files.len());

    privacy::erase_identity(app, &admin, ann).await.unwrap();
    worker::drain(app).await.unwrap();
    let after = Remains::of(app).await;
    assert_eq!(traces(&after), []);
    assert_eq!(after.finding(app, "sukarno"), BTreeSet::new());
    assert_eq!(
        Vec::from_iter(&after.unreadable),
        ["status_history.remarks"]
    );
    assert!(!after.holding("tarrywell").is_empty());
    assert!(
        after.files.len() == others_files.len() && BTreeSet::from_iter(after.files) == others_files
    );
}

#[tokio::test]
async fn the_search_for_traces_finds_what_an_erasure_does_not_know_of() {
    let app = TestPlatform::start().await;
    let ann = verified(&app, &app.merchant("Bank").await, "ann@example.com")
        .await
        .customer_id()
        .await;
    let mut conn = app.db.acquire().await.unwrap();
    let key = app
        .keyring
        .tenant_key(&mut conn, app.operator, app.now())
        .await
        .unwrap();
    sqlx::query("create table later (id uuid, plain text, sealed bytea, mislabelled bytea)")
        .execute(&app.db)
        .await
        .unwrap();
    sqlx::query("insert into later values ($1, 'Ann@Example.com', $2, $3)")
        .bind(ann.uuid())
        .bind(key.seal("later.sealed", ann, NAME).unwrap())
        .bind(key.seal("another.label", ann, NAME).unwrap())
        .execute(&app.db)
        .await
        .unwrap();
    std::fs::write(app.settings.data_dir.join("media/stray"), picture()).unwrap();

    privacy::erase_identity(&app, &app.staff(Role::Admin), ann)
        .await
        .unwrap();
    let after = Remains::of(&app).await;
    assert_eq!(
        traces(&after),
        [
            ("later.sealed", "sukarno"),
            ("later.plain", "ann@example.com")
        ]
    );
    assert!(after.unreadable.contains("later.mislabelled") && after.unreadable.contains("stray"));
}

#[tokio::test]
async fn a_record_made_in_someones_name_leads_to_no_account_and_to_nobody_else() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, market.app.staff(Role::Admin));
    let ann = verified(app, &market.bank, "ann@example.com")
        .await
        .customer_id()
        .await;
    let claim = new_device(app, "new").await;
    let impostor = claim.journey.customer_id().await;
    claim.resolve("new_device_rejected").await.unwrap();
    let visit = in_person(
        app,
        &market.shop,
        new_request(NAME, "ann@example.com"),
        picture(),
    )
    .await;
    let lodger = in_person(
        app,
        &market.shop,
        new_request("Bo Tarrywell", "ann@example.com"),
        picture(),
    )
    .await;
    let namesake = in_person(
        app,
        &market.shop,
        new_request(NAME, "other.ann@example.com"),
        picture(),
    )
    .await;

    let preview = privacy::view_privacy(app, &admin, ann).await.unwrap();
    // The operator's own request for the device counts as no merchant.
    assert_eq!(
        (
            preview.records,
            preview.unconfirmed_records,
            preview.merchants
        ),
        (3, 2, 2)
    );
    let export = privacy::export_person(app, &admin, ann).await.unwrap();
    let unconfirmed: BTreeSet<String> = input(export["unconfirmed_identities"].clone());
    assert_eq!(
        unconfirmed,
        [impostor, visit].map(|id| id.uuid().to_string()).into()
    );

    let is_erased = async |id| {
        privacy::view_privacy(app, &admin, id)
            .await
            .unwrap()
            .records
            == 0
    };
    privacy::erase_identity(app, &admin, impostor)
        .await
        .unwrap();
    assert!(!is_erased(ann).await);
    privacy::erase_identity(app, &admin, ann).await.unwrap();
    assert!(is_erased(visit).await && !is_erased(lodger).await && !is_erased(namesake).await);
}

#[tokio::test]
async fn the_new_holder_of_a_contact_keeps_nothing_of_the_earlier_one() {
    let app = TestPlatform::start().await;
    let ann = verified(&app, &app.merchant("Bank").await, "ann@example.com")
        .await
        .customer_id()
        .await;
    let claim = new_device(&app, "new").await;
    claim.resolve("different_persons").await.unwrap();

    privacy::erase_identity(&app, &app.staff(Role::Admin), ann)
        .await
        .unwrap();
    let after = Remains::of(&app).await;
    assert_eq!(after.holding("sukarno"), BTreeSet::new());
    assert_eq!(after.finding(&app, "sukarno"), BTreeSet::new());
    assert!(after.holding("newcomer").contains("reports.details"));
}

#[tokio::test]
async fn a_retention_period_takes_the_claims_on_an_account_along() {
    let app = TestPlatform::start().await;
    let admin = app.staff(Role::Admin);
    let ann = verified(&app, &app.merchant("Bank").await, "ann@example.com")
        .await
        .customer_id()
        .await;
    new_device(&app, "new").await;
    identities::delete_identity(&app, &admin, ann)
        .await
        .unwrap();

    privacy::set_retention_period(&app, &admin, DataKind::Deleted, Some(1))
        .await
        .unwrap();
    app.advance_clock(TimeDelta::days(2));
    privacy::sweep_retention(&app).await.unwrap();
    assert_eq!(traces(&Remains::of(&app).await), []);
}

#[tokio::test]
async fn a_proposal_to_merge_her_into_someone_elses_report_keeps_nothing_of_her() {
    let desk = Desk::open().await;
    let (app, other) = (&desk.app, desk.submitted("bo").await);
    let ann = Journey::submitted(app, &desk.bank, NAME, "ann@example.com").await;
    desk.require_approval().await;
    let order = input(json!({ "reportId": other.report, "faceMatches": [ann.report] }));
    let proposed = reports::merge_reports(app, &desk.reviewer, order).await;
    assert_eq!(
        proposed.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );

    privacy::erase_identity(app, &desk.admin, ann.customer_id().await)
        .await
        .unwrap();
    assert_eq!(traces(&Remains::of(app).await), []);
}
