//! The report for a period, its workbook, and the export of results.

use countersign::journeys::customer::Answer;
use std::io::{Cursor, Read};

use chrono::TimeDelta;
use countersign::console::exports::{self, ListName};
use countersign::console::{period_report, privacy};
use countersign::people::screening::HitVerdict;
use countersign::verification::records::{Corrections, RejectionCode};
use countersign::verification::reports::{self, Overturning};
use countersign::{Caller, Role};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields, new_request, query},
    market::{Market, typed},
};

/// Each figure that is not zero, as `section figure count`. It must be the number of its rows.
pub async fn figures(app: &TestPlatform, caller: &Caller, filters: Value) -> Vec<String> {
    let report =
        period_report::view_period_report(app, caller, query(json!({ "filters": filters })))
            .await
            .unwrap();
    let mut lines = Vec::new();
    for section in report.sections {
        assert_eq!(
            section.total,
            section
                .figures
                .iter()
                .map(|figure| figure.count)
                .sum::<i64>()
        );
        for figure in section.figures.iter().filter(|figure| figure.count > 0) {
            let mut filters = filters.clone();
            (filters["section"], filters["figure"]) =
                (json!(section.section), json!(figure.figure));
            let rows =
                period_report::list_period_rows(app, caller, query(json!({ "filters": filters })))
                    .await
                    .unwrap();
            assert_eq!(
                (rows.records.len() as i64, &rows.records[0].figure),
                (figure.count, &figure.label)
            );
            lines.push(format!(
                "{} {} {}",
                section.section, figure.figure, figure.count
            ));
        }
    }
    lines
}

/// The bank's customers are sanctioned, cleared with an expired ID and overturned, and erased. The shop's is rejected.
async fn eventful() -> Market {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&[]).await;
    let ann = market.verified(bank, "Ann Lee").await;
    app.list(&["1,Ann Lee,,"]).await;
    market
        .settle(
            &market.hits(ann.customer_id().await).await[0],
            HitVerdict::Confirmed,
        )
        .await;

    let bo = market.submitted(bank, "Bo Roe").await;
    app.advance_clock(TimeDelta::minutes(20));
    let expired = Corrections {
        expiration_date: Some("2001-02-03".into()),
        country_of_issue: Some("Utopia".into()),
        ..typed("Bo Roe")
    };
    bo.clear_as(expired).await.unwrap();
    let cy = market.verified(bank, "Cy Poe").await;
    reports::overturn_report(
        app,
        &market.staff,
        cy.report,
        Overturning {
            reason: "Forged.".into(),
        },
    )
    .await
    .unwrap();
    let di = market.verified(bank, "Di Doe").await.customer_id().await;
    privacy::erase_identity(app, &app.staff(Role::Admin), di)
        .await
        .unwrap();
    let request = new_request("=1+1 <b>王伟", "eve@example.com");
    let eve = Journey::proven(app, &market.shop, request).await;
    eve.answer(Answer::Consent).await.unwrap();
    eve.send_passport().await;
    eve.reject_for(RejectionCode::ALL[0]).await.unwrap();
    market
}

#[tokio::test]
async fn each_figure_counts_its_rows_and_a_merchant_gets_only_its_own() {
    let market = eventful().await;
    let (app, staff) = (&market.app, &market.staff);
    let all = figures(app, staff, json!({})).await;
    for line in [
        "outcomes retracted 2",
        "decisions idCleared 3",
        "times 1 1",
        "hits confirmed 1",
        "overrides expired 1",
        "overrides overturned 1",
        "retractions denied 1",
        "retractions overturned 1",
        "erasures asked 1",
    ] {
        assert!(all.contains(&line.into()), "{line}: {all:?}");
    }
    let shop = figures(app, &market.shop, json!({})).await;
    assert_eq!(
        shop,
        ["outcomes retry 1", "decisions idRejected 1", "times 0 1"]
    );
    assert_eq!(
        figures(
            app,
            staff,
            json!({ "tenantId": market.shop.member().unwrap().tenant })
        )
        .await,
        shop
    );
    assert_eq!(
        figures(
            app,
            &market.shop,
            json!({ "tenantId": market.bank.member().unwrap().tenant })
        )
        .await,
        shop
    );
    let overrides = query(json!({ "filters": { "section": "overrides" } }));
    assert!(
        period_report::list_period_rows(app, &market.bank, overrides)
            .await
            .unwrap()
            .records
            .is_empty()
    );

    assert_eq!(
        figures(
            app,
            staff,
            json!({ "from": "1999-01-01", "to": "2009-01-01" })
        )
        .await,
        [""; 0]
    );
    let backwards = query(json!({ "filters": { "from": "2020-01-02", "to": "2020-01-01" } }));
    assert_eq!(
        faulty_fields(
            period_report::view_period_report(app, staff, backwards)
                .await
                .unwrap_err()
        ),
        ["filters.to"]
    );
}

#[tokio::test]
async fn the_workbook_links_its_figures_and_keeps_names_as_text() {
    let market = eventful().await;
    let workbook = period_report::export_period_report(&market.app, &market.shop, query(json!({})))
        .await
        .unwrap();
    let mut archive = zip::ZipArchive::new(Cursor::new(workbook.bytes)).unwrap();
    let mut sheet = |number| {
        let mut text = String::new();
        archive
            .by_name(&format!("xl/worksheets/sheet{number}.xml"))
            .unwrap()
            .read_to_string(&mut text)
            .unwrap();
        text
    };
    assert!(sheet(1).contains(r#"location="'Times to decision'!A2""#));
    let outcomes = sheet(2);
    assert!(
        outcomes.contains("<t>=1+1 &lt;b&gt;王伟</t>")
            && !outcomes.contains("<f>")
            && !outcomes.contains("Ann Lee"),
        "{outcomes}"
    );
}

#[tokio::test]
async fn the_export_of_results_ends_with_the_decision_and_names_no_reviewer_to_a_merchant() {
    let market = eventful().await;
    let row_of_bo = async |caller| {
        let mut export = exports::start_export(
            &market.app,
            caller,
            ListName::Results,
            query(json!({ "keywords": "roe" })),
        )
        .await
        .unwrap();
        let file = export.next_part().await.unwrap().unwrap();
        let rows = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(&file[..])
            .into_records();
        Vec::from_iter(
            rows.map(|row| Vec::from_iter(row.unwrap().iter().skip(9).map(String::from))),
        )
    };
    let (staffs, banks) = (
        row_of_bo(&market.staff).await,
        row_of_bo(&market.bank).await,
    );
    assert_eq!(
        staffs[0],
        [
            "Cleared",
            "Reference",
            "Outcome",
            "Reviewer",
            "Reason",
            "Country",
            "Expiry"
        ]
    );
    assert_eq!(
        staffs[1][1..],
        [
            "Bo Roe",
            "lapsed",
            "Staff member",
            "Cleared although the document has expired.",
            "Utopia",
            "2001-02-03"
        ]
    );
    assert_eq!(
        banks[1][1..],
        ["Bo Roe", "lapsed", "", "", "Utopia", "2001-02-03"]
    );
}
