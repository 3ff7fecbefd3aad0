//! A report's analysis, from the upload to the reviewer.

use chrono::TimeDelta;
use countersign::Role;
use countersign::journeys::customer::{self, Step};
use countersign::operate::worker;
use countersign::platform::installation::NO_MODELS;
use countersign::platform::media::{Retake, Side};
use countersign::verification::analysis::{
    CheckStatus::{self, *},
    NOT_ACCEPTED,
};
use countersign::verification::records::{
    DocumentType::{DriverLicence, Passport},
    ReportStatus,
};
use countersign::verification::reports::{self, StaffFindings};
use countersign::vision::{
    CheckName, RgbImage,
    document::{FieldName, Kind},
    picture, specimen,
};

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields},
    specimens::{Person, events_of, model_folder},
};

async fn internal(journey: &Journey<'_>) -> StaffFindings {
    journey.audited().await.internal.unwrap()
}

pub fn summary(StaffFindings { analysis, .. }: &StaffFindings) -> [CheckStatus; 3] {
    [
        &analysis.face_match,
        &analysis.liveness,
        &analysis.document_authenticity,
    ]
    .map(|check| check.status)
}

fn failed(internal: &StaffFindings) -> Vec<CheckName> {
    internal
        .analysis
        .checks
        .iter()
        .filter(|check| check.failed())
        .map(|check| check.name)
        .collect()
}

#[tokio::test]
async fn a_clean_report_is_read_and_checked_before_anyone_opens_it() {
    let app = TestPlatform::seeing().await;
    let (bank, marcia) = (
        app.merchant("Bank").await,
        Person::new(DriverLicence, 1, "Marcia Ann Ellington"),
    );
    let journey = marcia.submits(&app, &bank, "Marcia Ellington").await;

    let report = journey.audited().await;
    assert_eq!(
        (report.summary.status, report.summary.name.as_str()),
        (ReportStatus::Submitted, "MARCIA ANN ELLINGTON")
    );
    assert_eq!(report.document_info.id_number, Some(marcia.holder.trn));
    assert_eq!(
        report.document_info.control_number,
        Some(marcia.holder.control_number)
    );
    assert_eq!(
        report.personal_info.biography.date_of_birth,
        Some(marcia.holder.born)
    );
    let found = report.internal.unwrap();
    assert_eq!(
        summary(&found),
        [Match, NotChecked, Authentic],
        "{:?}",
        found.analysis
    );
    assert_eq!(
        (
            found.analysis.fields[&FieldName::ControlNumber].page,
            found.matches.len()
        ),
        (1, 0)
    );
    assert!(journey.view(&bank).await.unwrap().internal.is_none());

    let (operator, merchant) = (app.operator, bank.member().unwrap().tenant);
    let face_match = "factor_added face_match".to_owned();
    assert!(
        events_of(&app, operator).await.contains(&face_match)
            && !events_of(&app, merchant).await.contains(&face_match)
    );
    journey.clear("900-418-263").await.unwrap();
    assert!(events_of(&app, merchant).await.contains(&face_match));
    assert_eq!(
        journey.audited().await.summary.unique_id_number.as_deref(),
        Some("900-418-263"),
        "the TRN follows a corrected number"
    );
}

#[tokio::test]
async fn the_same_pictures_under_another_name_are_found_by_another_server() {
    let app = TestPlatform::seeing().await;
    let same_installation =
        |settings: &mut countersign::Settings| *settings = (*app.settings).clone();
    let second_server = TestPlatform::on(app.database.clone(), same_installation).await;
    let (bank, andre) = (
        app.merchant("Bank").await,
        Person::new(DriverLicence, 2, "Andre Whitlock"),
    );
    // This one fills the first server's index, which must then take in what the second server adds.
    Person::new(Passport, 3, "Priya Ramdeen")
        .submits(&app, &bank, "Priya Ramdeen")
        .await;
    let first = andre.submits(&second_server, &bank, "Andre Whitlock").await;
    let second = andre.submits(&app, &bank, "Damian Rooke").await;

    let found = internal(&second).await;
    assert_eq!(second.audited().await.summary.status, ReportStatus::Flagged);
    assert_eq!(
        failed(&found),
        [CheckName::Name, CheckName::SubmittedBefore]
    );
    assert_eq!(
        Vec::from_iter(found.matches.iter().map(|other| other.report_id)),
        [first.report]
    );
    assert_eq!(
        [&found.duplicate_ids, &found.duplicate_trns].map(|others| others[0].reports[0].id),
        [first.report; 2]
    );
    assert_eq!(internal(&first).await.matches[0].report_id, second.report);

    second.clear("1").await.unwrap();
    let trail = second.audit_trail().await.join("\n");
    assert!(
        trail.contains("report.cleared: Cleared against failed checks: Face of another customer"),
        "{trail}"
    );
    let events = events_of(&app, app.operator).await;
    for event in [
        "risk_signal_raised duplicate_face",
        "risk_signal_raised duplicate_document",
        "risk_signal_resolved duplicate_face",
    ] {
        assert!(events.contains(&event.into()), "{event}");
    }
    assert!(
        !events_of(&app, bank.member().unwrap().tenant)
            .await
            .join(" ")
            .contains("risk")
    );
}

#[tokio::test]
async fn the_customer_hears_at_once_when_a_picture_needs_retaking() {
    let app = TestPlatform::seeing().await;
    let (bank, kemar) = (
        app.merchant("Bank").await,
        Person::new(Passport, 4, "Kemar Thorne"),
    );
    let journey = kemar.arrives(&app, &bank, "Kemar Thorne").await;
    let advice = async || match journey.step().await {
        Step::Retake { reason, .. } => Some(reason),
        _ => None,
    };
    let blank = picture::jpeg(&RgbImage::new(600, 400), 80).unwrap();
    let visa = picture::jpeg(
        &specimen::document(Kind::Visa, specimen::Side::Front, &kemar.holder),
        80,
    )
    .unwrap();
    let mut couple = RgbImage::new(960, 576);
    for (person, left) in [(&kemar, 0), (&Person::new(Passport, 5, "Other"), 480)] {
        image::imageops::replace(&mut couple, &specimen::selfie(&person.holder, 0.0), left, 0);
    }

    assert_eq!(
        journey
            .upload(Side::Front, visa)
            .await
            .unwrap_err()
            .to_string(),
        NOT_ACCEPTED
    );
    for (side, picture, expected) in [
        (Side::Front, blank.clone(), Some(Retake::Unreadable)),
        (Side::Front, kemar.picture(Side::Front), None),
        (
            Side::Selfie,
            picture::jpeg(&couple, 80).unwrap(),
            Some(Retake::SeveralPeople),
        ),
        (Side::Selfie, blank, Some(Retake::NoFace)),
    ] {
        journey.upload(side, picture).await.unwrap();
        assert_eq!(advice().await, expected);
    }
    customer::keep_picture(&app, &journey.customer, journey.token.clone(), Side::Selfie)
        .await
        .unwrap();
    assert!(matches!(journey.step().await, Step::Confirm { .. }));
    journey.send().await;
    assert_eq!(summary(&internal(&journey).await)[0], NoFace);
    assert_eq!(
        journey.audited().await.summary.status,
        ReportStatus::Flagged
    );
}

#[tokio::test]
async fn head_turns_show_liveness_and_holding_still_does_not() {
    let app = TestPlatform::seeing().await;
    let bank = app.merchant("Bank").await;
    for (seed, name, effort, expected) in
        [(6, "Odane", 1.0, Live), (7, "Alicia Lindo", 0.0, NotLive)]
    {
        let person = Person::new(Passport, seed, name);
        let journey = person.arrives(&app, &bank, name).await;
        journey
            .upload(Side::Front, person.picture(Side::Front))
            .await
            .unwrap();
        let challenge = async || {
            customer::view_step(&app, &journey.customer, journey.token.clone())
                .await
                .unwrap()
                .challenge
                .unwrap()
        };
        let send = |challenge| {
            customer::upload_live_selfie(
                &app,
                &journey.customer,
                journey.token.clone(),
                person.selfie(0.0),
                person.perform(challenge, effort),
            )
        };

        let stale = challenge().await;
        app.advance_clock(TimeDelta::minutes(31));
        assert_eq!(faulty_fields(send(stale).await.unwrap_err()), ["challenge"]);
        send(challenge().await).await.unwrap();
        journey.send().await;
        assert_eq!(
            summary(&internal(&journey).await),
            [Match, expected, Authentic]
        );
    }
}

#[tokio::test]
async fn a_report_from_before_the_models_can_be_analysed_and_a_lost_picture_stops_nothing() {
    let blind = TestPlatform::start().await;
    let (bank, reviewer) = (blind.merchant("Bank").await, blind.staff(Role::Operations));
    let journey = Person::new(Passport, 8, "Renee Beaumont")
        .submits(&blind, &bank, "Renee Beaumont")
        .await;
    let found = internal(&journey).await;
    assert_eq!(
        (summary(&found), found.analysis.face_match.cause.as_deref()),
        ([NotChecked; 3], Some(NO_MODELS))
    );
    assert_eq!(
        reports::analyse_report(&blind, &reviewer, journey.report)
            .await
            .unwrap_err()
            .status(),
        409
    );

    let with_models = |settings: &mut countersign::Settings| {
        *settings = countersign::Settings {
            models: Some(model_folder()),
            ..(*blind.settings).clone()
        }
    };
    let app = TestPlatform::on(blind.database.clone(), with_models).await;
    let selfie =
        journey.audited().await.summary.media[1].path()["/media/".len()..][..24].to_owned();
    let file = app
        .settings
        .data_dir
        .join(format!("media/{}/{selfie}.full", &selfie[22..]));
    let analyse = async || {
        reports::analyse_report(&app, &reviewer, journey.report)
            .await
            .unwrap();
        assert!(internal(&journey).await.analysis.pending);
        worker::drain(&app).await.unwrap();
        internal(&journey).await
    };

    std::fs::rename(&file, file.with_extension("away")).unwrap();
    let found = analyse().await;
    assert_eq!(
        (summary(&found), found.analysis.complete),
        ([NotChecked, NotChecked, Suspicious], false)
    );
    assert_eq!(
        failed(&found),
        [CheckName::Specimen],
        "a live installation flags a specimen"
    );
    std::fs::rename(file.with_extension("away"), &file).unwrap();

    // A file in the place of its folder fails every read, without saying that a picture is lost.
    let media = app.settings.data_dir.join("media");
    std::fs::rename(&media, media.with_extension("away")).unwrap();
    std::fs::write(&media, "").unwrap();
    assert!(analyse().await.analysis.pending, "an outage is waited out");
    std::fs::remove_file(&media).unwrap();
    std::fs::rename(media.with_extension("away"), &media).unwrap();
    sqlx::query("update graphile_worker._private_jobs set run_at = now()")
        .execute(&app.db)
        .await
        .unwrap();
    assert_eq!(summary(&analyse().await)[0], Match);
    assert!(journey.clear("U1").await.unwrap().success);
}
