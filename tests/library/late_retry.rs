//! A correction that waited out an outage of the compliance service.

use axum::http::StatusCode;
use countersign::console::identity_page;
use countersign::kernel::ids::IdentityId;
use countersign::people::identities::Correction;
use countersign::people::onboarding::correct_identity;
use countersign::platform::providers::ComplianceService;
use countersign::tenancy::accounts::{self, NewApiKey};
use countersign::{Caller, ErrorCode, Privilege, Role};

use crate::{
    TestPlatform,
    desk::{Desk, user},
    erasure::count,
    people::{person, with_key},
    receiver::{Receiver, skip_to_retry},
};

/// Two servers of one installation. The second cannot reach its compliance service.
struct Outage {
    desk: Desk,
    down: TestPlatform,
    id: IdentityId,
}

fn names(first: Option<&str>, last: &str) -> Correction {
    Correction {
        first_name: first.map(Into::into),
        last_name: Some(last.into()),
        ..Correction::default()
    }
}

impl Outage {
    async fn begin() -> Self {
        let desk = Desk::open().await;
        let id = desk
            .app
            .add(&desk.bank, person("Ann", "Lee"))
            .await
            .identity_id;
        let service = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
        let service = ComplianceService::new(&service.url, None).ok();
        let down = desk
            .app
            .beside_with(|settings| settings.compliance_service = service)
            .await;
        Self { desk, down, id }
    }

    async fn defer(&self, caller: &Caller, key: &str, correction: Correction) {
        let refused =
            correct_identity(&self.down, &with_key(caller, key), self.id, correction).await;
        assert_eq!(
            refused.unwrap_err().code(),
            Some(ErrorCode::ComplianceUnavailable)
        );
    }

    async fn correct(&self, caller: &Caller, correction: Correction) {
        correct_identity(&self.desk.app, caller, self.id, correction)
            .await
            .unwrap();
    }

    async fn name_after_the_retries(&self) -> String {
        let app = &self.desk.app;
        skip_to_retry(app).await;
        assert_eq!(count(app, "idempotency_keys where is_deferred").await, 0);
        let view = identity_page::view_identity(app, &self.desk.bank, self.id).await;
        view.unwrap().summary.display_name
    }
}

#[tokio::test]
async fn the_newer_value_of_each_field_stands_whichever_is_written_first() {
    let outage = Outage::begin().await;
    let bank = &outage.desk.bank;
    outage.defer(bank, "1", names(Some("Anna"), "Older")).await;
    outage.correct(bank, names(None, "Newer")).await;
    assert_eq!(outage.name_after_the_retries().await, "Anna Newer");

    // The caller repeats one of two waiting calls before the job does.
    for (first, keys) in [(0, ["2", "3"]), (1, ["4", "5"])] {
        let calls = [(keys[0], "Earlier"), (keys[1], ["Later", "Latest"][first])];
        for (key, name) in calls {
            outage.defer(bank, key, names(None, name)).await;
        }
        let (key, name) = calls[first];
        outage
            .correct(&with_key(bank, key), names(None, name))
            .await;
        assert_eq!(
            outage.name_after_the_retries().await,
            format!("Anna {}", calls[1].1)
        );
    }

    outage.defer(bank, "6", names(None, "Mistaken")).await;
    outage.correct(bank, names(None, "Latest")).await;
    assert_eq!(outage.name_after_the_retries().await, "Anna Latest");
}

#[tokio::test]
async fn a_retry_acts_with_the_rights_that_its_caller_has_now() {
    let outage = Outage::begin().await;
    let Desk {
        app,
        admin,
        reviewer,
        ..
    } = &outage.desk;
    let privileges = vec![Privilege::WriteIdentities, Privilege::AllIdentities];
    let order = NewApiKey {
        name: "Sync".into(),
        privileges,
    };
    let made = accounts::create_api_key(app, admin, order).await.unwrap();
    let key = accounts::authenticate_key(app, &made.secret)
        .await
        .unwrap()
        .unwrap()
        .into();

    outage.defer(&key, "1", names(None, "Allowed")).await;
    assert_eq!(outage.name_after_the_retries().await, "Ann Allowed");
    outage.defer(&key, "2", names(None, "Revoked")).await;
    accounts::revoke_api_key(app, admin, made.key.id)
        .await
        .unwrap();
    assert_eq!(outage.name_after_the_retries().await, "Ann Allowed");

    outage.defer(reviewer, "3", names(None, "Demoted")).await;
    accounts::change_roles(app, admin, user(reviewer), vec![Role::Auditor])
        .await
        .unwrap();
    assert_eq!(outage.name_after_the_retries().await, "Ann Allowed");

    accounts::change_roles(app, admin, user(reviewer), vec![Role::Operations])
        .await
        .unwrap();
    outage.defer(reviewer, "4", names(None, "Disabled")).await;
    accounts::disable_user(app, admin, user(reviewer))
        .await
        .unwrap();
    assert_eq!(outage.name_after_the_retries().await, "Ann Allowed");
}
