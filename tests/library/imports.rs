//! Importing customers from another vendor.

mod killed;

use chrono::TimeDelta;
use countersign::console::dossier::StandingKind;
use countersign::console::{attention, exports, privacy};
use countersign::journeys::customer::Answer;
use countersign::kernel::ids::ImportId;
use countersign::operate::worker;
use countersign::people::identities::{
    self, Correction, IdentityRow, IdentitySearch, IdentityStatus, ImportedFilter,
};
use countersign::people::imports::{
    self, CustomerImport, CustomerImportStatus, ImportField, ImportOptions,
};
use countersign::people::onboarding;
use countersign::platform::webhooks::WebhookTopic;
use countersign::{Caller, Role};
use serde_json::json;

use crate::{
    TestPlatform, dossier::open, journey::faulty_fields, market::Market, remains::Remains,
};

const HEADER: &str = "name,dob,email,phone,vendor,verified on,status,document,document no,expiry";

async fn checked(app: &TestPlatform, caller: &Caller, file: impl Into<Vec<u8>>) -> CustomerImport {
    let uploaded = imports::upload_customers(
        app,
        caller,
        "people.csv".into(),
        file.into(),
        ImportOptions::default(),
    );
    let id = uploaded.await.unwrap().id;
    after_jobs(app, caller, id).await
}

async fn after_jobs(app: &TestPlatform, caller: &Caller, id: ImportId) -> CustomerImport {
    worker::drain(app).await.unwrap();
    imports::view_customer_import(app, caller, id)
        .await
        .unwrap()
}

async fn imported(app: &TestPlatform, caller: &Caller, file: impl Into<Vec<u8>>) -> CustomerImport {
    let id = checked(app, caller, file).await.id;
    imports::start_customer_import(app, caller, id)
        .await
        .unwrap();
    let import = after_jobs(app, caller, id).await;
    assert_eq!(import.status, CustomerImportStatus::Done);
    import
}

/// New, updated, unchanged and bad.
fn tally(import: &CustomerImport) -> [i64; 4] {
    let counts = import.details.counts;
    let tally = [counts.created, counts.updated, counts.unchanged, counts.bad];
    assert_eq!(tally.iter().sum::<i64>() + counts.waiting, counts.rows);
    tally
}

async fn find(app: &TestPlatform, caller: &Caller, words: &str) -> Vec<IdentityRow> {
    let search = IdentitySearch {
        query: Some(words.into()),
        ..IdentitySearch::default()
    };
    identities::search_identities(app, caller, search)
        .await
        .unwrap()
        .items
}

async fn count(app: &TestPlatform, table: &str) -> i64 {
    sqlx::query_scalar(sqlx::AssertSqlSafe(format!("select count(*) from {table}")))
        .fetch_one(&app.db)
        .await
        .unwrap()
}

#[tokio::test]
async fn an_imported_customer_is_the_vendors_word_and_is_screened_monitored_and_lapses() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&["1,Cy Poe,1970-01-02,"]).await;
    let expiry = app.today() + TimeDelta::days(40);
    let file = format!(
        "{HEADER}\n\"Lee, Ann\",1990-05-15,,(876) 555-0123,Acme,2025-03-14,Approved,Passport,A1,{expiry}\n\
         Bo Roe,,bo@example.com,,Acme,2025-03-14,declined,,,\nCy Poe,1970-01-02,cy@example.com,,Acme,2025-03-14,clear,,,\n"
    );
    let import = imported(app, bank, file).await;
    assert_eq!(
        (
            tally(&import),
            import.details.counts.verified,
            import.details.counts.held
        ),
        ([3, 0, 0, 0], 2, 1)
    );
    assert_eq!(
        (
            count(app, "messages").await,
            count(app, "webhook_deliveries").await
        ),
        (0, 0)
    );

    let standing = async |words| {
        open(app, bank, find(app, bank, words).await[0].identity_id)
            .await
            .unwrap()
            .standing
    };
    let ann = standing("876-555-0123").await;
    assert_eq!(
        (ann.kind, ann.label.as_str()),
        (StandingKind::VerifiedElsewhere, "Verified by Acme")
    );
    assert!(ann.reason.contains("14 Mar 2025"), "{}", ann.reason);
    assert_eq!(
        (standing("bo roe").await.kind, standing("cy poe").await.kind),
        (StandingKind::NotVerified, StandingKind::Held)
    );
    assert!(standing("bo roe").await.reason.contains("“declined”"));
    let row = find(app, bank, "ann lee").await.remove(0);
    assert_eq!(row.phone.as_deref(), Some("+18765550123"));
    let view = countersign::console::identity_page::view_identity(app, bank, row.identity_id)
        .await
        .unwrap();
    assert_eq!(
        (view.id_verified, row.email, view.last_name.as_deref()),
        (false, None, Some("Lee"))
    );
    assert!(find(app, &market.shop, "ann lee").await.is_empty());

    let listed = async |imported| {
        identities::search_identities(
            app,
            bank,
            IdentitySearch {
                imported: Some(imported),
                ..Default::default()
            },
        )
        .await
        .unwrap()
        .total
    };
    app.advance_clock(TimeDelta::days(20));
    assert_eq!(
        attention::view_attention(app, bank)
            .await
            .unwrap()
            .lapsing_imports,
        Some(1)
    );
    app.advance_clock(TimeDelta::days(21));
    assert_eq!(standing("ann lee").await.kind, StandingKind::Lapsed);
    assert_eq!(
        [
            listed(ImportedFilter::Any).await,
            listed(ImportedFilter::Lapsing).await,
            listed(ImportedFilter::Lapsed).await
        ],
        [2, 0, 1]
    );
    app.list(&["2,Ann Lee,,"]).await;
    assert_eq!(app.status(row.identity_id).await, IdentityStatus::InReview);
}

#[tokio::test]
async fn each_lapse_is_announced_once_and_only_to_its_tenant() {
    let market = Market::hearing(
        TestPlatform::calling_loopback().await,
        Some(vec![WebhookTopic::Imports]),
    )
    .await;
    let (app, bank) = (&market.app, &market.bank);
    let row = |name: &str, verified_on: &str, days| {
        let expiry = app.today() + TimeDelta::days(days);
        format!("{name} Lee,{name}@example.com,C-{name},Acme,{verified_on},{expiry}\n")
    };
    let header = "name,email,reference,vendor,verified on,expiry\n";
    let rows = [("Ann", 10), ("Lapsed", -3), ("Erased", 10), ("Later", 400)]
        .map(|(name, days)| row(name, "2025-03-14", days));
    imported(app, bank, format!("{header}{}", rows.concat())).await;
    let erased = find(app, bank, "erased").await[0].identity_id;
    privacy::erase_identity(app, bank, erased).await.unwrap();
    let told_after = async |days| {
        app.advance_clock(TimeDelta::days(days));
        imports::announce_lapsed_imports(app).await.unwrap();
        let told = market.told(bank).await;
        Vec::from_iter(told.iter().map(|body| body["reference"].clone()))
    };

    assert_eq!(told_after(10).await.len(), 0);
    assert_eq!(told_after(1).await, ["C-Ann"]);
    assert_eq!(told_after(1).await, ["C-Ann"]);
    let body = market.told(bank).await.remove(0);
    assert_eq!(body["event"], "identity.import_lapsed");
    assert_eq!(body["importedVerification"]["verifiedBy"], "Acme");
    let ann = find(app, bank, "ann").await[0].identity_id;
    let timeline = open(app, bank, ann).await.unwrap().timeline;
    assert_eq!(timeline[0].kind, "identity.import_lapsed");

    imported(
        app,
        bank,
        format!("{header}{}", row("Ann", "2025-09-01", 20)),
    )
    .await;
    assert_eq!(told_after(1).await, ["C-Ann"]);
    assert_eq!(told_after(20).await, ["C-Ann", "C-Ann"]);
    assert!(market.told(&market.shop).await.is_empty());
    assert_eq!(count(app, "messages").await, 0);
}

#[tokio::test]
async fn the_operators_imported_customer_has_nothing_to_share() {
    let market = Market::open().await;
    let (app, admin) = (&market.app, &market.app.staff(Role::Admin));
    app.list(&[]).await;
    imported(
        app,
        admin,
        format!("{HEADER}\nAnn Lee,,ann.lee@example.com,,Acme,2025-03-14,verified,,,\n"),
    )
    .await;
    let ann = market.asked(&market.bank, "Ann Lee").await;
    let later = app.beside_with(|_| ()).await;
    later.advance_clock(TimeDelta::days(10));
    let due = async |kind| {
        privacy::preview_retention(&later, admin, kind, Some(1))
            .await
            .unwrap()
            .due
    };
    assert_eq!(
        [
            due(privacy::DataKind::Abandoned).await,
            due(privacy::DataKind::Customers).await
        ],
        [0, 1]
    );
    assert!(ann.answer(Answer::Share).await.is_err());
    let (whole, banks) = (
        open(app, admin, ann.request).await.unwrap(),
        open(app, &market.bank, ann.request).await.unwrap(),
    );
    assert_eq!(
        (whole.standing.kind, banks.standing.kind),
        (StandingKind::VerifiedElsewhere, StandingKind::Waiting)
    );
    assert!(banks.imported_verification.is_none());

    ann.answer(Answer::Consent).await.unwrap();
    ann.send_passport().await;
    ann.clear_as(crate::market::typed("Ann Lee")).await.unwrap();
    assert_eq!(
        open(app, admin, ann.request).await.unwrap().standing.kind,
        StandingKind::Verified
    );
}

#[tokio::test]
async fn a_second_import_changes_nothing_and_brings_nobody_back() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let rows = "Ann Sukarno,,ann@example.com,8765550123,Acme,2025-03-14,yes,Passport,ZQ77,\nBo Roe,,bo@example.com,,Acme,2025-03-14,yes,,,\n";
    imported(app, bank, format!("{HEADER}\n{rows}")).await;
    let (ann, bo) = (
        find(app, bank, "ann").await[0].identity_id,
        find(app, bank, "roe").await[0].identity_id,
    );
    assert!(
        privacy::export_person(app, bank, ann)
            .await
            .unwrap()
            .to_string()
            .contains("ZQ77")
    );
    privacy::erase_identity(app, bank, ann).await.unwrap();
    let remains = Remains::of(app).await;
    assert!(
        ["sukarno", "zq77", "8765550123"]
            .iter()
            .all(|detail| remains.holding(detail).is_empty())
    );
    let correction = Correction {
        email: Some("new@example.com".into()),
        ..Correction::default()
    };
    onboarding::correct_identity(app, bank, bo, correction)
        .await
        .unwrap();

    let again = imported(
        app,
        bank,
        format!("{HEADER}\n{rows}")
            .replace(',', ";")
            .replace("2025-03-14", "14 March 2025"),
    )
    .await;
    assert_eq!(
        (tally(&again), count(app, "identities").await),
        ([0, 0, 2, 0], 2)
    );
    assert_eq!(
        tally(&imported(app, &market.shop, format!("{HEADER}\n{rows}")).await),
        [2, 0, 0, 0]
    );

    let changed = imported(
        app,
        bank,
        format!("{HEADER}\n{rows}").replace("Acme", "Acme Ltd"),
    )
    .await;
    assert_eq!(tally(&changed), [0, 0, 0, 2]);
    assert!(changed.faults[0].cause.contains("brings nobody back"));

    let later = "Bo Roe,1980-02-03,new@example.com,,Beta,2026-01-05,yes,,,\nBo Roe,,new@example.com,,Old,2020-01-05,yes,,,\nFlo Zed,,new@example.com,,,,,,,\n";
    let import = imported(app, bank, format!("{HEADER}\n{later}")).await;
    assert_eq!(
        (tally(&import), import.faults[0].line),
        ([0, 1, 1, 1], Some(4))
    );
    assert_eq!(
        find(app, bank, "roe")
            .await
            .remove(0)
            .imported_verification
            .unwrap()
            .verified_by,
        "Beta"
    );
}

#[tokio::test]
async fn columns_are_mapped_and_bad_rows_come_back_to_be_mended() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let file = "Clientes;;;\nNombre;Móvil;Fecha;Nota\nAnn Lee;+18765550123;14/03/2025;a\nBo Roe;+18765550124;31/02/2025;=1+1\n;+18765550125;01/02/2025;\nDi Doe;12;01/02/2090;\n";
    let import = checked(app, bank, file).await;
    assert_eq!(
        import.details.headings,
        ["Nombre", "Móvil", "Fecha", "Nota"]
    );
    assert_eq!(
        imports::start_customer_import(app, bank, import.id)
            .await
            .unwrap_err()
            .status(),
        409
    );
    let map = async |options| {
        imports::map_customer_import(
            app,
            bank,
            import.id,
            serde_json::from_value(options).unwrap(),
        )
        .await
    };
    assert_eq!(
        faulty_fields(
            map(json!({ "columns": { "phone": "Tel" } }))
                .await
                .unwrap_err()
        ),
        ["columns.phone"]
    );
    assert_eq!(
        faulty_fields(
            map(json!({ "verifiedBy": "countersign" }))
                .await
                .unwrap_err()
        ),
        ["verifiedBy"]
    );
    map(json!({ "columns": { "fullName": "nombre", "phone": "Móvil", "verifiedOn": "Fecha" }, "verifiedBy": "Acme", "reverifyMonths": 36 })).await.unwrap();
    let mapped = after_jobs(app, bank, import.id).await;
    assert_eq!(
        Vec::from_iter(mapped.faults.iter().flat_map(|fault| fault.line)),
        [4, 5, 6]
    );
    assert!(
        mapped.faults[2].cause.starts_with("Phone number: “12”")
            && mapped.faults[2].cause.contains("in the future"),
        "{:?}",
        mapped.faults
    );
    assert_eq!(
        json!(
            mapped.details.preview[0]
                .verification
                .as_ref()
                .unwrap()
                .lapses_on()
        ),
        "2028-03-14"
    );
    assert_eq!(count(app, "identities").await, 0);
    assert_eq!(
        imports::view_customer_import(app, &market.shop, import.id)
            .await
            .unwrap_err()
            .status(),
        404
    );

    imports::start_customer_import(app, bank, import.id)
        .await
        .unwrap();
    assert_eq!(
        imports::start_customer_import(app, bank, import.id)
            .await
            .unwrap_err()
            .status(),
        409
    );
    assert_eq!(tally(&after_jobs(app, bank, import.id).await), [1, 0, 0, 3]);
    let bad = String::from_utf8(
        exports::export_bad_rows(app, bank, import.id)
            .await
            .unwrap(),
    )
    .unwrap();
    assert!(
        bad.contains("Bo Roe,'+18765550124,31/02/2025,'=1+1,4,"),
        "{bad}"
    );
    let mended = imported(app, bank, bad.replacen("31/02/2025", "03/02/2025", 1)).await;
    assert_eq!(
        (
            tally(&mended),
            &mended.details.options.columns[&ImportField::Phone]
        ),
        ([1, 0, 0, 2], &"Móvil".into())
    );
    assert_eq!(
        json!(
            find(app, bank, "roe").await[0]
                .imported_verification
                .as_ref()
                .unwrap()
                .verified_on
        ),
        "2025-02-03"
    );
}

#[tokio::test]
async fn a_discarded_import_leaves_nothing_of_its_file() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let import = checked(
        app,
        bank,
        "name,email\nAnn Sukarno,ann@example.com\nBo Sukarno,none\n",
    )
    .await;
    imports::start_customer_import(app, bank, import.id)
        .await
        .unwrap();
    imports::discard_customer_import(app, bank, import.id)
        .await
        .unwrap();
    worker::drain(app).await.unwrap();
    for table in [
        "identities",
        "customer_imports",
        "customer_import_parts",
        "customer_import_faults",
        "graphile_worker._private_jobs",
    ] {
        assert_eq!(count(app, table).await, 0, "{table}");
    }
}

#[tokio::test]
async fn an_import_hides_no_retraction_and_no_later_refusal() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&[]).await;
    let ann = market.verified(bank, "Ann Lee").await;
    app.set_status(ann.customer_id().await, IdentityStatus::InReview)
        .await
        .unwrap();
    app.set_status(ann.customer_id().await, IdentityStatus::Frozen)
        .await
        .unwrap();
    let file = "name-first,name-last,email,vendor,verified on,Review answer,document no\nAnn,Lee,ann.lee@example.com,Acme,2025-03-14,GREEN,ZQ77\n\
        Bo,Roe,bo@example.com,Acme,2025-03-14,GREEN,\nBo,Roe,bo@example.com,Acme,2026-06-14,RED,\n\
        Cy,Poe,cy@example.com,Acme,2026-06-14,RED,\nCy,Poe,cy@example.com,Acme,2025-03-14,GREEN,\n\
        Di,Doe,di@example.com,Acme,2026-06-14,GREEN,\nDi,Doe,di@example.com,Acme,2025-03-14,RED,\nDi,Doe,di@example.com,Acme,2026-07-01,pending,\n";
    assert!(imported(app, bank, file).await.details.warning().is_none());
    let mut standings = Vec::new();
    for words in ["zq77", "bo roe", "cy poe", "di doe"] {
        standings.push(
            open(app, bank, find(app, bank, words).await[0].identity_id)
                .await
                .unwrap()
                .standing
                .kind,
        );
    }
    use StandingKind::*;
    assert_eq!(
        standings,
        [Retracted, NotVerified, NotVerified, VerifiedElsewhere]
    );
    let record = find(app, bank, "zq77").await[0].identity_id;
    assert_eq!(
        open(app, bank, ann.request).await.unwrap().identity_id,
        Some(record)
    );
    assert_eq!(
        open(app, &market.staff, ann.request)
            .await
            .unwrap()
            .other_records[0]
            .identity_id,
        record
    );

    let unknown = checked(app, bank, file.replace("Review answer", "Ampel")).await;
    assert!(
        unknown
            .details
            .warning()
            .unwrap()
            .contains("every row with a date counts as verified")
    );
}
