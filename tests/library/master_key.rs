//! The master key's rotation, and what stops a start.

use countersign::Platform;
use countersign::operate::{backup, doctor};
use countersign::platform::crypto::{KEY_FILE, generate_key};
use countersign::platform::key_rotation::rotate_master_key;
use countersign::verification::reports;

use crate::{TestPlatform, desk::Desk, erasure::count};

async fn refusal(app: &TestPlatform) -> String {
    app.beside().await.err().unwrap().cause()
}

#[tokio::test]
async fn a_killed_rotation_is_finished_while_a_server_goes_on() {
    let desk = Desk::open().await;
    let (app, before) = (&desk.app, desk.submitted("ann").await);
    let file = app.settings.data_dir.join(KEY_FILE);
    let old = std::fs::read_to_string(&file).unwrap();

    // A locked key stalls the rotation after it has switched, and there it is dropped.
    let mut stall = app.db.begin().await.unwrap();
    sqlx::query("select from person_keys limit 1 for no key update")
        .execute(&mut *stall)
        .await
        .unwrap();
    let command = app.beside().await.unwrap();
    let is_stalled = async {
        while count(
            app,
            "pg_stat_activity where datname = current_database() and wait_event = 'transactionid'",
        )
        .await
            == 0
        {
            tokio::time::sleep(std::time::Duration::from_millis(20)).await;
        }
    };
    tokio::select! {
        _ = rotate_master_key(&command, |_| {}) => panic!("it ended"),
        () = is_stalled => {}
    }
    count(app, "(select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and wait_event = 'transactionid') ended where pg_terminate_backend").await;
    stall.rollback().await.unwrap();
    let during = desk.submitted("bo").await;
    assert!(
        count(app, "person_keys where generation = 0").await > 0
            && count(app, "person_keys where generation = 1").await > 0
    );

    // A backup of this moment needs both keys.
    let archive = app.settings.data_dir.join("backup.tar");
    backup::take_backup(&app.settings, &app.database, &archive)
        .await
        .unwrap();
    assert!(backup::check_backup(&app.settings, &archive).unwrap().1);
    let both = std::fs::read_to_string(&file).unwrap();
    let new = both.lines().last().unwrap();
    for keys in [new.to_owned(), format!("{},{new}", generate_key())] {
        let mut lacking = (*app.settings).clone();
        lacking.master_key = Some(keys);
        let refused = backup::check_backup(&lacking, &archive).err().unwrap();
        assert!(refused.cause().contains("the old key and the new"));

        // So does a start, and the doctor says so.
        let findings = doctor::examine(&lacking, Ok(app.database.clone())).await;
        let key = findings.iter().find(|one| one.subject == "Master key");
        assert_eq!(key.unwrap().grade, doctor::Grade::Failure);
        let refused = Platform::open(lacking, app.database.clone())
            .await
            .err()
            .unwrap();
        assert!(refused.cause().contains("the old key and the new"));
    }

    let rotation = rotate_master_key(&app.beside().await.unwrap(), |_| {})
        .await
        .unwrap();
    assert_eq!(
        std::fs::read_to_string(rotation.retired_to.unwrap()).unwrap(),
        old
    );
    assert_eq!(count(app, "person_keys where generation <> 1").await, 0);
    let restarted = app.beside().await.unwrap();
    for (journey, platform) in [
        (&before, &restarted),
        (&during, &restarted),
        (&before, &app.platform),
    ] {
        reports::view_report(platform, &desk.admin, journey.report)
            .await
            .unwrap();
    }
    std::fs::write(&file, old).unwrap();
    assert!(
        refusal(app)
            .await
            .contains("not the one that sealed the database")
    );
}

#[tokio::test]
async fn keys_in_the_wrong_order_rotate_nothing() {
    let (old, new) = (generate_key(), generate_key());
    let app = TestPlatform::with(|settings| settings.master_key = Some(old.clone())).await;
    let rotate = async |first: &str, last: &str| {
        let mut settings = (*app.settings).clone();
        settings.master_key = Some(format!("{first},{last}"));
        let command = Platform::open(settings, app.database.clone())
            .await
            .unwrap();
        let outcome = rotate_master_key(&command, |_| {}).await;
        outcome.map(drop).map_err(|error| error.cause())
    };
    let before = rotate(&new, &old).await.unwrap_err();
    assert!(before.contains("is already the master key"), "{before}");
    for _ in 0..2 {
        rotate(&old, &new).await.unwrap();
    }
    let after = rotate(&new, &old).await.unwrap_err();
    assert!(after.contains("replaced by an earlier rotation"), "{after}");
    assert_eq!(count(&app, "installation where generation = 1").await, 1);
}

#[tokio::test]
async fn a_wrong_or_missing_key_or_a_newer_database_stops_the_start_and_changes_nothing() {
    let app = TestPlatform::start().await;
    let file = app.settings.data_dir.join(KEY_FILE);
    let right = std::fs::read(&file).unwrap();
    for (wrong, cause) in [
        (generate_key(), "not the one that sealed"),
        ("abc".into(), "32 bytes in base64"),
    ] {
        std::fs::write(&file, &wrong).unwrap();
        assert!(refusal(&app).await.contains(cause));
        assert_eq!(std::fs::read_to_string(&file).unwrap(), wrong);
    }
    std::fs::remove_file(&file).unwrap();
    assert!(refusal(&app).await.contains("no new key is made") && !file.exists());

    std::fs::write(&file, right).unwrap();
    app.beside().await.unwrap();
    let later = "insert into _sqlx_migrations (version, description, success, checksum, execution_time) values (9999, '', true, '', 0)";
    sqlx::query(later).execute(&app.db).await.unwrap();
    assert!(
        refusal(&app)
            .await
            .contains("newer Countersign (schema 9999")
    );
}
