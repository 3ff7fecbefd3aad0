//! What becomes of an import whose command is killed.

use chrono::TimeDelta;
use countersign::kernel::ids::ImportId;
use countersign::kernel::tabular::Source;
use countersign::operate::worker;
use countersign::people::imports::{self, CustomerImportStatus, FileImport, ImportOptions};

use super::{after_jobs, count, tally};
use crate::{TestPlatform, market::Market};

/// Begins to import 250 people for the bank as the command does, and stops after the first batch of this pass.
async fn kill_command_while(market: &Market, pass: CustomerImportStatus) -> ImportId {
    let rows =
        String::from_iter((0..250).map(|row| format!("Ann Lee{row},ann{row}@example.com\n")));
    let file = FileImport {
        merchant: Some("bank".into()),
        file_name: "people.csv".into(),
        source: Source::InMemory(format!("name,email\n{rows}").into_bytes().into()),
        options: ImportOptions::default(),
        is_a_trial: false,
    };
    let (kill, mut killed) = tokio::sync::watch::channel(false);
    let progress = |status, _: &_| kill.send_modify(|is_killed| *is_killed |= status == pass);
    tokio::select! {
        _ = imports::import_file(&market.app, file, progress, async |_, _| Ok(())) => panic!("it ran to its end"),
        _ = killed.wait_for(|is_killed| *is_killed) => {}
    }
    imports::list_customer_imports(&market.app, &market.bank)
        .await
        .unwrap()[0]
        .id
}

/// Lets minutes pass, and runs the jobs that were delayed.
async fn wait(app: &TestPlatform, minutes: i64) {
    app.advance_clock(TimeDelta::minutes(minutes));
    sqlx::query("update graphile_worker._private_jobs set run_at = now()")
        .execute(&app.db)
        .await
        .unwrap();
    worker::drain(app).await.unwrap();
}

#[tokio::test]
async fn a_check_whose_command_was_killed_is_discarded() {
    let market = Market::open().await;
    let app = &market.app;
    kill_command_while(&market, CustomerImportStatus::Checking).await;
    wait(app, 2).await;
    assert_eq!(count(app, "customer_import_parts").await, 1);
    wait(app, 4).await;
    for table in ["customer_imports", "customer_import_parts", "identities"] {
        assert_eq!(count(app, table).await, 0, "{table}");
    }
}

#[tokio::test]
async fn a_job_finishes_what_a_killed_command_began() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&[]).await;
    let id = kill_command_while(&market, CustomerImportStatus::Importing).await;
    assert_eq!(
        tally(&after_jobs(app, &market.bank, id).await),
        [100, 0, 0, 0]
    );

    wait(app, 2).await;
    let import = after_jobs(app, &market.bank, id).await;
    assert_eq!(
        (
            import.status,
            tally(&import),
            count(app, "identities").await
        ),
        (CustomerImportStatus::Done, [250, 0, 0, 0], 250)
    );
}
