use std::time::Duration;

use chrono::TimeDelta;
use countersign::console::{dashboard, privacy};
use countersign::journeys::customer::{self, Step};
use countersign::platform::media::{self, Signature, Size};
use countersign::verification::records::{DocumentType, ReportStatus, RequestStatus, Verdict};
use countersign::verification::reports::{self, Decision};
use countersign::verification::requests;
use countersign::{Error, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    erasure::{count, customer_of},
    journey::{Journey, faulty_fields, new_request, query},
    specimens::Person,
};

#[tokio::test]
async fn of_two_decisions_at_once_one_stands() {
    let app = TestPlatform::start().await;
    let journey =
        Journey::submitted(&app, &app.merchant("Bank").await, "Ann", "ann@example.com").await;
    let (a, b) = tokio::join!(
        journey.clear("A1"),
        journey.decide(journey.decision(Verdict::Rejected, "A1"))
    );
    let mut statuses = [a, b].map(|outcome| outcome.map_or_else(|error| error.status(), |_| 200));
    statuses.sort();
    assert_eq!(statuses, [200, 409]);
}

#[tokio::test]
async fn a_duplicate_number_stops_a_clearance_until_overridden() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let ann = Journey::submitted(&app, &bank, "Ann", "ann@example.com").await;
    let bo = Journey::submitted(&app, &bank, "Bo", "bo@example.com").await;
    let (a, b) = tokio::join!(ann.clear("A 123-45"), bo.clear("a12345"));
    let (a, b) = (a.unwrap(), b.unwrap());
    assert_ne!(a.duplicate, b.duplicate);

    let stopped = if a.duplicate { ann } else { bo };
    let unchanged = stopped.audited().await.summary;
    assert_eq!(
        (unchanged.status, unchanged.document_number),
        (ReportStatus::Submitted, None)
    );
    let decision = Decision {
        override_duplicate: Some(true),
        ..stopped.decision(Verdict::Cleared, "A12345")
    };
    assert!(!stopped.decide(decision).await.unwrap().duplicate);
    assert_eq!(
        stopped
            .audited()
            .await
            .internal
            .unwrap()
            .duplicate_ids
            .len(),
        1
    );
    assert!(
        stopped
            .audit_trail()
            .await
            .iter()
            .any(|entry| entry.starts_with("report.cleared: Duplicate ID override"))
    );
}

#[tokio::test]
async fn a_new_try_moves_the_old_reason_to_the_history() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::submitted(&app, &bank, "Ann", "ann@example.com").await;
    let decision = Decision {
        rejection_reason: Some("Too dark.".into()),
        ..journey.decision(Verdict::Rejected, "A1")
    };
    journey.decide(decision).await.unwrap();
    assert!(matches!(journey.step().await, Step::Rejected { reason } if reason == "Too dark."));
    assert!(journey.last_message().await.contains(&journey.token));

    customer::try_again(&app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    journey.send_passport().await;
    let report = journey.audited().await;
    assert_eq!(
        (report.rejection_reason, report.summary.media.len()),
        (None, 2)
    );
    assert!(
        report
            .internal
            .unwrap()
            .history
            .iter()
            .any(|entry| entry.note.as_deref() == Some("Too dark."))
    );

    journey.clear("A1").await.unwrap();
    assert_eq!(
        requests::get_request(&app, &bank, journey.request)
            .await
            .unwrap()
            .request
            .status,
        RequestStatus::Approved
    );
}

#[tokio::test]
async fn every_view_is_audited_and_only_a_reviewers_starts_processing() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::submitted(&app, &bank, "Ann", "ann@example.com").await;
    assert_eq!(
        journey.view(&bank).await.unwrap().summary.status,
        ReportStatus::Submitted
    );
    assert_eq!(
        journey.audited().await.summary.status,
        ReportStatus::Submitted
    );
    assert_eq!(
        journey
            .view(&app.staff(Role::Operations))
            .await
            .unwrap()
            .summary
            .status,
        ReportStatus::Processing
    );
    assert_eq!(
        journey
            .audit_trail()
            .await
            .iter()
            .filter(|entry| entry.starts_with("report.viewed"))
            .count(),
        3
    );
}

#[tokio::test]
async fn a_faulty_decision_names_each_field_and_changes_nothing() {
    let app = TestPlatform::start().await;
    let journey =
        Journey::submitted(&app, &app.merchant("Bank").await, "Ann", "ann@example.com").await;
    let mut decision = journey.decision(Verdict::Cleared, "--");
    decision.corrections.date_of_birth = Some("1990-02-30".into());
    decision.corrections.trn = Some("12345".into());
    let fields = faulty_fields(journey.decide(decision).await.unwrap_err());
    assert_eq!(
        fields,
        ["decision.dateOfBirth", "decision.idNumber", "decision.trn"]
    );

    let nameless = Decision {
        corrections: Default::default(),
        ..journey.decision(Verdict::Cleared, "")
    };
    assert_eq!(
        faulty_fields(journey.decide(nameless).await.unwrap_err()),
        ["decision.firstName"]
    );
    assert_eq!(
        journey.audited().await.summary.status,
        ReportStatus::Submitted
    );
}

#[tokio::test]
async fn a_clearance_expires_with_its_document() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let journey = Journey::submitted(&app, &bank, "Ann", "ann@example.com").await;
    let mut decision = journey.decision(Verdict::Cleared, "A1");
    decision.corrections.expiration_date = Some((app.today() + TimeDelta::days(1)).to_string());
    journey.decide(decision).await.unwrap();
    assert_eq!(reports::expire_lapsed(&app).await.unwrap(), 0);
    let summary = dashboard::dashboard_summary(&app, &bank).await.unwrap();
    assert_eq!(
        (
            summary.counts.recently_verified_ids,
            summary.daily.iter().map(|day| day.cleared).sum()
        ),
        (1, 1_i64)
    );

    app.advance_clock(TimeDelta::days(2));
    assert_eq!(reports::expire_lapsed(&app).await.unwrap(), 1);
    let counts = dashboard::dashboard_summary(&app, &bank)
        .await
        .unwrap()
        .counts;
    assert_eq!((counts.verified_ids, counts.expired_ids), (0, 1));
    assert_eq!(
        dashboard::dashboard_summary(&app, &shop)
            .await
            .unwrap()
            .counts
            .total_id_results,
        0
    );
}

#[tokio::test]
async fn a_deleted_report_is_masked_and_cannot_be_found_by_name() {
    let app = TestPlatform::start().await;
    let staff = app.staff(Role::Operations);
    let journey =
        Journey::submitted(&app, &app.merchant("Bank").await, "Ann", "ann@example.com").await;
    journey.clear("A12345").await.unwrap();
    let found = async |keywords| {
        reports::list_reports(&app, &staff, query(json!({ "keywords": keywords })))
            .await
            .unwrap()
            .records
    };
    for keywords in ["suk", "a123", "ann@example.com"] {
        assert_eq!(found(keywords).await.len(), 1, "{keywords}");
    }

    reports::delete_report(&app, &staff, journey.report)
        .await
        .unwrap();
    assert!(found("suk").await.is_empty());
    assert_eq!(found("").await[0].name, "S***");
    let json = serde_json::to_string(&journey.audited().await).unwrap();
    for secret in ["Sukarno", "A12345", "ann@", "/media/"] {
        assert!(!json.contains(secret), "{secret} is still shown");
    }
}

#[tokio::test]
async fn a_residence_permit_is_sent_with_its_back_cleared_and_listed_by_its_type() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    Journey::submitted(&app, &bank, "Ann", "ann@example.com").await;
    let mei = Person::new(DocumentType::ResidencePermit, 2, "Mei Chin");
    let journey = mei.submits(&app, &bank, "Mei Chin").await;
    journey.clear("900418263").await.unwrap();

    let report = journey.audited().await.summary;
    assert_eq!(report.media.len(), 3);
    assert_eq!(report.unique_id_number, None, "its number is no TRN");
    for caller in [app.staff(Role::Operations), bank] {
        let permits = query(json!({ "filters": { "documentType": ["residencePermit"] } }));
        let listed = reports::list_reports(&app, &caller, permits).await.unwrap();
        let ids = Vec::from_iter(listed.records.iter().map(|row| row.id));
        assert_eq!(ids, [journey.report]);
    }
}

#[tokio::test]
async fn a_picture_link_serves_one_size_until_it_expires() {
    let app = TestPlatform::start().await;
    let journey =
        Journey::submitted(&app, &app.merchant("Bank").await, "Ann", "ann@example.com").await;
    let url = url::Url::parse(&journey.audited().await.summary.media[0].url).unwrap();
    let id = url.path().trim_start_matches("/media/").parse().unwrap();
    let part = |name| {
        url.query_pairs()
            .find(|(key, _)| key == name)
            .unwrap()
            .1
            .into_owned()
    };
    let link = Signature {
        size: Size::Full,
        expires: part("expires").parse().unwrap(),
        signature: part("signature"),
    };
    assert!(
        media::fetch(&app, id, link.clone())
            .await
            .unwrap()
            .starts_with(&[0xff, 0xd8])
    );

    for forged in [
        Signature {
            size: Size::Thumbnail,
            ..link.clone()
        },
        Signature {
            expires: link.expires + 1,
            ..link.clone()
        },
    ] {
        assert!(matches!(
            media::fetch(&app, id, forged).await,
            Err(Error::Forbidden(_))
        ));
    }
    app.advance_clock(TimeDelta::minutes(16));
    assert!(matches!(
        media::fetch(&app, id, link).await,
        Err(Error::Forbidden(_))
    ));
}

#[tokio::test]
async fn the_sweeps_go_on_past_someone_who_is_erased_meanwhile() {
    const WAITING: &str =
        "pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    let app = TestPlatform::start().await;
    let (bank, admin) = (app.merchant("Bank").await, app.staff(Role::Admin));
    let (emails, mut customers) = (["ann@example.com", "bo@example.com"], Vec::new());
    for email in emails {
        let journey = Journey::submitted(&app, &bank, "Ann", email).await;
        let mut decision = journey.decision(Verdict::Cleared, email);
        decision.corrections.expiration_date = Some((app.today() + TimeDelta::days(1)).to_string());
        journey.decide(decision).await.unwrap();
        customers.push(customer_of(&journey).await);
    }
    app.advance_clock(TimeDelta::days(3));
    for email in emails {
        Journey::start(&app, &bank, new_request("Ann", email)).await;
    }
    app.advance_clock(TimeDelta::hours(19));

    // The erasure queues for the person's lock first, and both sweeps behind it.
    let mut holder = app.db.begin().await.unwrap();
    sqlx::query("select from identities where id = $1 for no key update")
        .bind(customers[0].uuid())
        .execute(&mut *holder)
        .await
        .unwrap();
    let queued = async |waiters: i64| {
        while count(&app, WAITING).await < waiters {
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
    };
    let race = Box::pin(async {
        tokio::join!(
            privacy::erase_identity(&app, &admin, customers[0]),
            async {
                queued(1).await;
                tokio::join!(reports::expire_lapsed(&app), requests::send_reminders(&app))
            },
            async {
                queued(3).await;
                holder.rollback().await.unwrap();
            }
        )
    });
    let (erased, swept, ()) = tokio::time::timeout(Duration::from_mins(2), race)
        .await
        .unwrap();
    assert_eq!((erased, swept), (Ok(()), (Ok(1), Ok(1))));
}
