//! The demo's contents and its credentials file.

use std::{collections::BTreeSet, os::unix::fs::PermissionsExt};

use chrono::{TimeDelta, Utc};
use countersign::operate::{demo, worker};
use countersign::people::identities::{self, IdentitySearch, IdentityStatus};
use countersign::people::screening::{self, HitStatus};
use countersign::platform::listing::ListQuery;
use countersign::tenancy::accounts::{self, SignIn};
use countersign::verification::records::{
    ReportStatus, RequestOutcome::*, RequestStatus, RequestType,
};
use countersign::verification::{proofs, reports, requests, trn};
use countersign::{Caller, Role};

use crate::TestPlatform;

fn all() -> ListQuery {
    ListQuery {
        page_size: Some(100),
        ..ListQuery::default()
    }
}

fn everyone() -> IdentitySearch {
    IdentitySearch {
        limit: Some(100),
        ..IdentitySearch::default()
    }
}

#[tokio::test]
async fn the_demo_fills_once_with_every_state_and_working_credentials() {
    let test = TestPlatform::with(|settings| settings.sandbox = true).await;
    let directory = &test.settings.data_dir;
    let credentials = demo::fill(&test, directory).await.unwrap();
    assert!((test.now() - Utc::now()).abs() < TimeDelta::seconds(5));
    let file = directory.join("demo.json");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(demo::fill(&test, directory).await.unwrap(), credentials);

    assert_eq!(
        credentials
            .logins
            .iter()
            .map(|login| login.role)
            .collect::<Vec<_>>(),
        Role::ALL
    );
    for login in credentials.logins {
        let input = SignIn {
            email: login.email,
            password: login.password.into(),
        };
        accounts::sign_in(&test, &Caller::default(), input)
            .await
            .unwrap();
    }
    assert_eq!(credentials.merchants.len(), 2);
    for merchant in credentials.merchants {
        let member = accounts::authenticate_key(&test, &merchant.api_key)
            .await
            .unwrap()
            .unwrap();
        assert_eq!(
            (member.tenant, member.privileges.clone()),
            (merchant.tenant_id, Role::MerchantAdmin.privileges())
        );
        let merchant = member.into();
        // A merchant's record is screened as it is made, so only the operator's customers are pending.
        let mut missing = BTreeSet::from_iter(IdentityStatus::ALL);
        for person in identities::search_identities(&test, &merchant, everyone())
            .await
            .unwrap()
            .items
        {
            missing.remove(&person.status);
        }
        assert_eq!(Vec::from_iter(missing), [&IdentityStatus::Pending]);
        let hits = screening::list_hits(&test, &merchant, all())
            .await
            .unwrap()
            .records;
        let statuses: BTreeSet<_> = hits.iter().map(|hit| hit.status).collect();
        assert_eq!(
            Vec::from_iter(statuses),
            [HitStatus::Open, HitStatus::Confirmed, HitStatus::Dismissed]
        );
        assert!(hits.iter().any(|hit| !hit.name.is_ascii()));
    }

    let staff = accounts::authenticate_key(&test, &credentials.operator.api_key)
        .await
        .unwrap()
        .unwrap()
        .into();
    let requests = requests::list_requests(&test, &staff, all())
        .await
        .unwrap()
        .records;
    let statuses: BTreeSet<_> = requests.iter().map(|request| request.status).collect();
    assert_eq!(Vec::from_iter(statuses), RequestStatus::ALL);
    for outcome in [
        Waiting, Review, Verified, Refused, Expired, Withdrawn, Lapsed, Retracted,
    ] {
        assert!(
            requests.iter().any(|request| request.outcome == outcome),
            "{outcome}"
        );
    }
    let reports = reports::list_reports(&test, &staff, all())
        .await
        .unwrap()
        .records;
    for status in [
        ReportStatus::Submitted,
        ReportStatus::Processing,
        ReportStatus::Cleared,
        ReportStatus::Rejected,
        ReportStatus::Expired,
    ] {
        assert!(
            reports.iter().any(|report| report.status == status),
            "{status}"
        );
    }

    let proofs = proofs::list_proofs(&test, &staff, all())
        .await
        .unwrap()
        .records;
    assert_eq!(
        Vec::from_iter(BTreeSet::from_iter(proofs.iter().map(|proof| proof.kind))),
        RequestType::PROOFS
    );

    worker::drain(&test).await.unwrap();
    let trns = trn::list_trn_reports(&test, &staff, all())
        .await
        .unwrap()
        .records;
    let differing: Vec<_> = trns
        .iter()
        .filter(|report| report.differs)
        .map(|report| report.name.as_str())
        .collect();
    assert_eq!((trns.len(), differing), (5, vec!["Alicia Fairweather"]));

    std::fs::remove_file(file).unwrap();
    assert!(
        demo::fill(&test, directory)
            .await
            .unwrap_err()
            .cause()
            .contains("has users but no demo.json")
    );
    crate::erasure::erasing_everyone_leaves_nothing_about_anyone(&test).await;
}
