//! The demo's contents and its credentials file.

use std::{collections::BTreeSet, os::unix::fs::PermissionsExt};

use chrono::{TimeDelta, Utc};
use countersign::{
    Caller, Role,
    accounts::{self, SignIn},
    demo,
    listing::ListQuery,
    reports::{self, ReportStatus},
    requests::{self, RequestStatus},
};

use crate::TestPlatform;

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
            (member.tenant, member.privileges),
            (merchant.tenant_id, Role::MerchantAdmin.privileges())
        );
    }

    let staff = accounts::authenticate_key(&test, &credentials.operator.api_key)
        .await
        .unwrap()
        .unwrap()
        .into();
    let all = || ListQuery {
        page_size: Some(100),
        ..ListQuery::default()
    };
    let requests = requests::list_requests(&test, &staff, all())
        .await
        .unwrap()
        .records;
    let statuses: BTreeSet<_> = requests.iter().map(|request| request.status).collect();
    assert_eq!(Vec::from_iter(statuses), RequestStatus::ALL);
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

    std::fs::remove_file(file).unwrap();
    assert!(
        demo::fill(&test, directory)
            .await
            .unwrap_err()
            .cause()
            .contains("has users but no demo.json")
    );
}
