//! Recovery cases, from the customer's first step to who can sign in afterwards.

use std::collections::HashMap;

use chrono::TimeDelta;
use countersign::journeys::customer::{self, Answer, Step};
use countersign::journeys::portal;
use countersign::journeys::recovery::{
    self, CaseRow, CaseStatus, Recovered, RecoveryDecision, RecoveryRequest, SignInOutcome,
};
use countersign::kernel::ids::{IdentityId, ReportId};
use countersign::platform::listing::ListQuery;
use countersign::platform::messaging;
use countersign::verification::records::{Corrections, ReportStatus};
use countersign::verification::reports::{self, MergeRequest};
use countersign::{Caller, Result, Role};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
};

fn on(device: &str) -> Caller {
    Caller {
        device_token: Some(device.into()),
        ..Caller::default()
    }
}

/// Recipient and body, newest first.
async fn mail(app: &TestPlatform) -> Vec<(String, String)> {
    let outbox = messaging::list_outbox(app, &app.staff(Role::Admin), ListQuery::default())
        .await
        .unwrap();
    outbox
        .records
        .into_iter()
        .map(|message| (message.to, message.body.unwrap()))
        .collect()
}

/// Cleared from the device "old", with the user of their address as the document number.
pub async fn verified<'a>(app: &'a TestPlatform, merchant: &Caller, email: &str) -> Journey<'a> {
    let mut journey = Journey::proven(app, merchant, new_request("Ann Sukarno", email)).await;
    journey.customer.device_token = Some("old".into());
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    journey.clear(email).await.unwrap();
    journey
}

pub async fn sign_in(app: &TestPlatform, contact: &str, device: &str) -> Option<SignInOutcome> {
    portal::send_sign_in_code(app, &on(device), contact.into())
        .await
        .unwrap();
    let code = mail(app)
        .await
        .remove(0)
        .1
        .get(..6)
        .filter(|code| code.parse::<u32>().is_ok())?
        .to_owned();
    portal::check_sign_in_code(app, &on(device), contact.into(), code)
        .await
        .ok()
}

/// Whose page the contact opens on this device.
async fn account(app: &TestPlatform, contact: &str, device: &str) -> Option<IdentityId> {
    sign_in(app, contact, device)
        .await
        .filter(|entrance| entrance.path == "/me")?;
    let newest = sqlx::query_scalar::<_, uuid::Uuid>(
        "select subject_id from audit_entries where action = 'customer.signed_in' order by created_at desc",
    );
    Some(newest.fetch_one(&app.db).await.unwrap().into())
}

pub struct Claim<'a> {
    pub journey: Journey<'a>,
    pub case: CaseRow,
}

impl<'a> Claim<'a> {
    pub async fn begin(app: &'a TestPlatform, contact: &str, old: Option<&str>) -> Self {
        let wish = RecoveryRequest {
            name: "Ann Sukarno".into(),
            contact: contact.into(),
            old_contact: old.map(Into::into),
        };
        Self::submit(
            app,
            recovery::begin_recovery(app, &on("new"), wish)
                .await
                .unwrap(),
        )
        .await
    }

    pub async fn submit(app: &'a TestPlatform, entrance: SignInOutcome) -> Self {
        let newest = sqlx::query_as::<_, (uuid::Uuid, uuid::Uuid, uuid::Uuid)>(
            "select id, request_id, report_id from recovery_cases order by created_at desc",
        );
        let (id, request, report) = newest.fetch_one(&app.db).await.unwrap();
        let token = entrance.path.rsplit('/').next().unwrap().into();
        let mut journey = Journey {
            app,
            request: request.into(),
            report: report.into(),
            token,
            customer: Caller {
                customer_token: entrance.session,
                ..on("new")
            },
        };
        if journey.customer.customer_token.is_none() {
            let code = journey.send_code().await.unwrap();
            journey.customer.customer_token = Some(journey.check_code(&code).await.unwrap());
        }
        journey.answer(Answer::Consent).await.unwrap();
        journey.send_passport().await;
        Self {
            journey,
            case: recovery::view_session(app, &app.staff(Role::Operations), id.into())
                .await
                .unwrap(),
        }
    }

    async fn order(
        &self,
        report: ReportId,
        resolution: &str,
        number: Option<&str>,
    ) -> Result<Recovered> {
        let decision = Corrections {
            last_name: Some("Newcomer".into()),
            id_number: number.map(Into::into),
            ..Corrections::default()
        };
        let order = RecoveryDecision {
            identity_verification_id: report,
            resolution_type: resolution.into(),
            recovery_session_id: self.case.recovery_session_id,
            decision: Some(decision),
        };
        recovery::resolve_recovery(
            self.journey.app,
            &self.journey.app.staff(Role::Operations),
            order,
        )
        .await
    }

    pub async fn resolve(&self, resolution: &str) -> Result<Recovered> {
        self.order(self.journey.report, resolution, None).await
    }
}

#[tokio::test]
async fn a_lost_contact_is_replaced_and_all_that_it_opened_closes() {
    let app = TestPlatform::start().await;
    let (bank, reviewer) = (app.merchant("Bank").await, app.staff(Role::Operations));
    let ann = verified(&app, &bank, "old@example.com").await;
    let id = ann.audited().await.user_id;
    let thief = Caller {
        customer_token: sign_in(&app, "old@example.com", "old")
            .await
            .unwrap()
            .session,
        ..on("old")
    };
    let asked = Journey::proven(&app, &bank, new_request("Ann", "old@example.com")).await;

    let claim = Claim::begin(&app, "new@example.com", Some("old@example.com")).await;
    assert_eq!(account(&app, "new@example.com", "new").await, None);
    assert_eq!(
        claim.journey.clear("U9").await.unwrap_err().status(),
        409,
        "only the case can clear its report"
    );
    for (report, resolution) in [
        (claim.journey.report, "new_device_verified"),
        (claim.journey.report, "maybe"),
        (ann.report, "same_user"),
    ] {
        assert_eq!(
            claim
                .order(report, resolution, None)
                .await
                .unwrap_err()
                .status(),
            400,
            "{resolution}"
        );
    }
    assert_eq!(
        claim
            .order(
                claim.journey.report,
                "different_user",
                Some("old@example.com")
            )
            .await
            .unwrap_err()
            .status(),
        409,
        "it is Ann's passport"
    );
    let (first, second) = tokio::join!(claim.resolve("same_user"), claim.resolve("same_user"));
    assert_eq!(first.clone().and(second.clone()).unwrap_err().status(), 409);
    assert_eq!(first.or(second).unwrap().idv_result_action, "deleted");
    let told: Vec<_> = mail(&app)
        .await
        .into_iter()
        .take(2)
        .map(|(to, _)| to)
        .collect();
    assert_eq!(told, ["new@example.com", "old@example.com"]);

    assert!(matches!(
        claim.journey.step().await,
        Step::Recovered { may_sign_in: true }
    ));
    assert!(portal::view_overview(&app, &thief).await.is_err());
    assert_eq!(asked.answer(Answer::Share).await.unwrap_err().status(), 403);
    asked.send_code().await.unwrap();
    assert_eq!(
        mail(&app).await[0].0,
        "new@example.com",
        "an old link's code follows the account"
    );
    assert_eq!(
        (
            account(&app, "new@example.com", "new").await,
            account(&app, "old@example.com", "old").await
        ),
        (Some(id), None)
    );
    assert_eq!(
        recovery::view_original_user(&app, &reviewer, id, None)
            .await
            .unwrap()
            .user
            .replaced_contacts,
        ["old@example.com"]
    );
}

#[tokio::test]
async fn a_false_claim_takes_nothing_and_a_true_one_takes_only_its_contact() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let ann = verified(&app, &bank, "ann@example.com").await;
    let id = ann.audited().await.user_id;
    let stranger = Claim::begin(&app, "bo@example.com", Some("ann@example.com"))
        .await
        .resolve("different_user")
        .await
        .unwrap();
    assert_eq!(
        (
            stranger.original_user_updated,
            account(&app, "ann@example.com", "old").await
        ),
        (false, Some(id))
    );
    let nobody = Claim::begin(&app, "cy@example.com", Some("nobody@example.com")).await;
    assert_eq!(nobody.resolve("same_user").await.unwrap_err().status(), 400);

    let asked = Journey::proven(&app, &bank, new_request("Di", "ann@example.com")).await;
    let (heir, rival) = (
        Claim::begin(&app, "ann@example.com", None).await,
        Claim::begin(&app, "ann@example.com", None).await,
    );
    let made = heir
        .resolve("different_user")
        .await
        .unwrap()
        .new_user_account
        .unwrap();
    assert_eq!(
        (
            made.status.as_str(),
            account(&app, "ann@example.com", "new").await
        ),
        ("active", Some(made.user_id))
    );
    assert!(matches!(asked.step().await, Step::Withdrawn));
    assert!(matches!(ann.step().await, Step::Expired));
    assert_eq!(rival.resolve("same_user").await.unwrap_err().status(), 409);
}

#[tokio::test]
async fn an_unknown_device_opens_a_case_instead_of_the_page() {
    for (resolution, report, on_new, on_old) in [
        (
            "new_device_verified",
            ReportStatus::Cleared,
            Some(true),
            Some(true),
        ),
        (
            "new_device_rejected",
            ReportStatus::Rejected,
            None,
            Some(true),
        ),
        (
            "different_persons",
            ReportStatus::Cleared,
            Some(false),
            None,
        ),
    ] {
        let app = TestPlatform::start().await;
        let id = verified(&app, &app.merchant("Bank").await, "ann@example.com")
            .await
            .audited()
            .await
            .user_id;
        let entrance = sign_in(&app, "ann@example.com", "new").await.unwrap();
        assert_eq!(
            sign_in(&app, "ann@example.com", "new").await.unwrap().path,
            entrance.path,
            "one case for one device"
        );
        let claim = Claim::submit(&app, entrance).await;
        assert!(
            portal::view_overview(&app, &claim.journey.customer)
                .await
                .is_err()
        );
        assert_eq!(
            (
                claim.case.status,
                claim.resolve("same_user").await.unwrap_err().status()
            ),
            (CaseStatus::Pending, 400)
        );

        claim.resolve(resolution).await.unwrap();
        assert_eq!(claim.journey.audited().await.summary.status, report);
        assert!(
            customer::try_again(&app, &claim.journey.customer, claim.journey.token.clone())
                .await
                .is_err()
        );
        let is_anns = async |device| {
            account(&app, "ann@example.com", device)
                .await
                .map(|own| own == id)
        };
        assert_eq!(
            (is_anns("new").await, is_anns("old").await),
            (on_new, on_old),
            "{resolution}"
        );
    }
}

#[tokio::test]
async fn a_sign_in_contact_never_belongs_to_two_active_people() {
    let (app, mut rng) = (TestPlatform::start().await, StdRng::seed_from_u64(6));
    let (bank, reviewer) = (app.merchant("Bank").await, app.staff(Role::Operations));
    let contacts = [
        "a@example.com",
        "b@example.com",
        "c@example.com",
        "d@example.com",
    ];
    let (mut owners, mut people) = (HashMap::new(), Vec::new());
    for contact in &contacts[..2] {
        people.push(verified(&app, &bank, contact).await.audited().await.user_id);
        owners.insert(contact.to_string(), people[people.len() - 1]);
    }
    for _ in 0..14 {
        app.advance_clock(TimeDelta::days(1));
        let (contact, old) = (
            contacts[rng.random_range(0..4)],
            contacts.get(rng.random_range(0..5)).copied(),
        );
        let claim = Claim::begin(&app, contact, old).await;
        let winner = match claim.case.original_user_id.filter(|_| rng.random_bool(0.6)) {
            Some(original) => claim.resolve("same_user").await.map(|_| original).unwrap(),
            None => {
                claim
                    .resolve("different_user")
                    .await
                    .unwrap()
                    .new_user_account
                    .unwrap()
                    .user_id
            }
        };
        people.extend((!people.contains(&winner)).then_some(winner));
        owners.retain(|_, owner| *owner != winner);
        owners.insert(contact.into(), winner);

        let mut held = HashMap::new();
        for &person in &people {
            let own = recovery::view_original_user(&app, &reviewer, person, None)
                .await
                .unwrap()
                .user
                .contact;
            assert!(own.is_none_or(|own| held.insert(own, person).is_none()));
        }
        assert_eq!(held, owners);
        assert_eq!(account(&app, contact, "new").await, Some(winner));
    }
}

#[tokio::test]
async fn a_merge_is_not_offered_the_report_of_an_open_case() {
    let app = TestPlatform::start().await;
    let merchant = app.merchant("Harbour Bank").await;
    let own = verified(&app, &merchant, "ann@example.com").await.report;
    let twin = verified(&app, &merchant, "twin@example.com").await.report;
    let claim = Claim::begin(&app, "new@example.com", Some("ann@example.com")).await;
    sqlx::query("insert into face_matches (report_id, other_id, similarity, confidence) select $1, unnest($2), 0.9, 0.9")
        .bind(own.uuid()).bind([twin.uuid(), claim.journey.report.uuid()]).execute(&app.db).await.unwrap();

    let nothing_chosen = MergeRequest {
        report_id: own,
        face_matches: None,
        face_to_merge: None,
        faces_to_delete: None,
    };
    let preview = reports::preview_merge(&app, &app.staff(Role::Operations), nothing_chosen)
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(preview.others.iter().map(|side| side.report_id)),
        [twin]
    );
}
