//! Merging reports. No model is needed: staff say which reports are one person's.

use countersign::kernel::ids::ReportId;
use countersign::platform::media::{self, Side};
use countersign::verification::records::{
    Corrections,
    DocumentType::{DriverLicence, Passport},
    Mode, ReportStatus, RequestStatus, Verdict,
};
use countersign::verification::reports::{self, Decision, MergeRequest, Merged, ReportView};
use countersign::verification::requests::{self, Documents, NewRequest};
use countersign::{Caller, Result, Role};

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields, new_request, picture},
    specimens::Person,
};

fn order(primary: ReportId, merging: &[ReportId], deleting: &[ReportId]) -> MergeRequest {
    MergeRequest {
        report_id: primary,
        face_matches: Some(merging.into()),
        face_to_merge: None,
        faces_to_delete: Some(deleting.into()),
    }
}

async fn merge(app: &TestPlatform, order: MergeRequest) -> Result<Merged> {
    reports::merge_reports(app, &app.staff(Role::Operations), order).await
}

async fn request_status(journey: &Journey<'_>, merchant: &Caller) -> RequestStatus {
    requests::view_request(journey.app, merchant, journey.request)
        .await
        .unwrap()
        .summary
        .status
}

/// Opens each picture, which fails if it is sealed under the wrong key.
async fn pictures(app: &TestPlatform, report: &ReportView) -> Vec<(Side, bool)> {
    for link in &report.summary.media {
        let url = url::Url::parse(&link.url).unwrap();
        let query: std::collections::HashMap<_, _> = url.query_pairs().collect();
        let signature = media::Signature {
            size: media::Size::Full,
            expires: query["expires"].parse().unwrap(),
            signature: query["signature"].to_string(),
        };
        media::fetch(
            app,
            url.path().trim_start_matches("/media/").parse().unwrap(),
            signature,
        )
        .await
        .unwrap();
    }
    report
        .summary
        .media
        .iter()
        .map(|link| (link.side, link.merged))
        .collect()
}

#[tokio::test]
async fn a_merge_keeps_every_picture_and_grant_and_answers_the_waiting_merchant() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let primary = Journey::submitted(&app, &bank, "Ann Lee", "ann@example.com").await;
    let licence = Person::new(DriverLicence, 1, "Ann Lee")
        .submits(&app, &shop, "Annie Lee")
        .await;
    let junk = Journey::submitted(&app, &shop, "Test", "test@example.com").await;
    let typed = Corrections {
        last_name: Some("Lee".into()),
        town: Some("Sampletown".into()),
        control_number: Some("77".into()),
        ..Corrections::default()
    };
    licence
        .decide(Decision {
            corrections: typed,
            ..licence.decision(Verdict::Rejected, "")
        })
        .await
        .unwrap();
    primary.clear("P1").await.unwrap();

    let wanted = order(primary.report, &[licence.report], &[junk.report]);
    let preview = reports::preview_merge(&app, &app.staff(Role::Operations), wanted.clone())
        .await
        .unwrap();
    assert!(
        preview.outcome.contains(
            &"Shop gets access to the primary. Its request is approved, and it is told.".into()
        ),
        "{:?}",
        preview.outcome
    );
    assert_eq!(
        (preview.others.len(), licence.audited().await.summary.status),
        (2, ReportStatus::Rejected)
    );

    assert_eq!(
        merge(&app, wanted.clone()).await.unwrap().message,
        "Successfully processed 2 faces (1 merged, 1 deleted)"
    );
    let (kept, duplicate) = (primary.audited().await, licence.audited().await);
    assert_eq!(
        pictures(&app, &kept).await,
        [
            (Side::Front, false),
            (Side::Selfie, false),
            (Side::Selfie, true)
        ]
    );
    assert_eq!(
        (
            pictures(&app, &duplicate).await.len(),
            duplicate.summary.status
        ),
        (3, ReportStatus::Duplicated)
    );
    assert_eq!(
        duplicate.internal.unwrap().merged_into,
        Some(primary.report)
    );
    assert_eq!(
        (
            kept.summary.name.as_str(),
            kept.personal_info.address.town.as_deref(),
            kept.document_info.control_number
        ),
        ("Sukarno", Some("Sampletown"), None)
    );

    assert_eq!(
        licence.view(&shop).await.unwrap().summary.id,
        primary.report,
        "the merchant's result id leads on"
    );
    assert_eq!(
        primary
            .view(&shop)
            .await
            .unwrap()
            .personal_info
            .contact
            .email_address
            .as_deref(),
        Some("annie.lee@example.com")
    );
    assert_eq!(
        [
            request_status(&licence, &shop).await,
            request_status(&junk, &shop).await
        ],
        [RequestStatus::Approved, RequestStatus::Withdrawn]
    );
    assert!(
        primary
            .audit_trail()
            .await
            .iter()
            .any(|entry| entry.starts_with("report.merged"))
    );
    assert_eq!(merge(&app, wanted).await.unwrap_err().status(), 409);
    crate::lists::assert_kept(&app).await;
}

#[tokio::test]
async fn a_report_taken_in_person_passes_to_the_customer_whose_report_it_takes_in() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let counter = Journey::start(
        &app,
        &bank,
        NewRequest {
            mode: Some(Mode::InPerson),
            ..new_request("Ann Lee", "desk@example.com")
        },
    )
    .await;
    let documents = || Documents {
        document_type: Passport,
        front: picture(),
        back: None,
        selfie: None,
    };
    requests::submit_in_person(&app, &bank, counter.request, documents())
        .await
        .unwrap();
    counter
        .decide(counter.decision(Verdict::Rejected, "P1"))
        .await
        .unwrap();
    requests::submit_in_person(&app, &bank, counter.request, documents())
        .await
        .unwrap();
    let remote = Journey::submitted(&app, &shop, "Ann Lee", "ann@example.com").await;
    let customer = remote.audited().await.user_id;

    merge(
        &app,
        MergeRequest {
            face_to_merge: Some(remote.report),
            ..order(counter.report, &[], &[])
        },
    )
    .await
    .unwrap();
    let report = counter.audited().await;
    assert_eq!(
        (report.user_id, &report.temporary_user_code),
        (customer, &None)
    );
    assert_eq!(pictures(&app, &report).await.len(), 3);
    assert!(
        report
            .internal
            .unwrap()
            .history
            .iter()
            .any(|entry| entry.status == ReportStatus::Rejected && entry.note.is_some())
    );
    counter.clear("P1").await.unwrap();
    assert_eq!(
        [
            request_status(&counter, &bank).await,
            request_status(&remote, &shop).await
        ],
        [RequestStatus::Approved; 2]
    );
    crate::lists::assert_kept(&app).await;
}

#[tokio::test]
async fn a_merge_that_cannot_be_done_whole_changes_nothing() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let one = Journey::submitted(&app, &bank, "Ann Lee", "ann@example.com").await;
    let other = Journey::submitted(&app, &bank, "Ann Lee", "lee@example.com").await;
    let unsent = Journey::start(&app, &bank, new_request("Ann Lee", "new@example.com")).await;
    let (a, b) = (one.report, other.report);
    for (order, field) in [
        (order(a, &[], &[]), "faceMatches"),
        (order(a, &[a], &[]), "faceMatches"),
        (order(a, &[b], &[b]), "facesToDelete"),
    ] {
        assert_eq!(
            faulty_fields(merge(&app, order).await.unwrap_err()),
            [field]
        );
    }
    assert_eq!(
        merge(&app, order(a, &[b], &[ReportId::new(app.now())]))
            .await
            .unwrap_err()
            .status(),
        404
    );
    assert_eq!(
        merge(&app, order(a, &[b, unsent.report], &[]))
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(
        (
            other.audited().await.summary.status,
            one.audited().await.summary.media.len()
        ),
        (ReportStatus::Submitted, 2)
    );

    let (forth, back) = tokio::join!(
        merge(&app, order(a, &[b], &[])),
        merge(&app, order(b, &[a], &[]))
    );
    let mut statuses =
        [forth, back].map(|outcome| outcome.map_or_else(|error| error.status(), |_| 200));
    statuses.sort_unstable();
    assert_eq!(statuses, [200, 409]);
}
