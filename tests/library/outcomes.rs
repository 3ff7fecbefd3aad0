//! A request's outcome, wherever it is shown.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use countersign::console::exports::{self, ListName};
use countersign::console::{dashboard, insights};
use countersign::journeys::customer::{Answer, Step};
use countersign::journeys::portal;
use countersign::verification::records::{
    Corrections, RejectionCode,
    RequestOutcome::{self, *},
};
use countersign::verification::reports;
use countersign::verification::requests::{self, Expiration, ReferenceQuestion};
use countersign::{Caller, Platform};
use serde_json::json;

use crate::{
    journey::query,
    market::{Market, typed},
};

/// The outcome of each of the caller's requests, once the list, its filter, the dashboard and the export agree.
pub async fn agreed(app: &Platform, caller: &Caller) -> BTreeMap<String, RequestOutcome> {
    let list = async |filters| {
        let asked = query(json!({ "pageSize": 100, "filters": filters }));
        let page = requests::list_requests(app, caller, asked).await.unwrap();
        assert_eq!(page.records.len() as i64, page.paging.record_count);
        BTreeMap::from_iter(
            page.records
                .into_iter()
                .map(|row| (row.id.to_string(), row.outcome)),
        )
    };
    let all = list(json!({})).await;
    for counted in dashboard::dashboard_summary(app, caller)
        .await
        .unwrap()
        .outcomes
    {
        let mut expected = all.clone();
        expected.retain(|_, outcome| *outcome == counted.outcome);
        assert_eq!(counted.count, expected.len() as i64, "{}", counted.outcome);
        assert_eq!(list(json!({ "outcome": counted.outcome })).await, expected);
    }

    let mut export = exports::start_export(app, caller, ListName::Requests, Default::default())
        .await
        .unwrap();
    let mut file = Vec::new();
    while let Some(part) = export.next_part().await.unwrap() {
        file.extend(part);
    }
    let mut file = csv::Reader::from_reader(&file[..]);
    let column = file
        .headers()
        .unwrap()
        .iter()
        .position(|heading| heading == "Outcome")
        .unwrap();
    let rows = file.records().map(Result::unwrap);
    let exported = rows.map(|row| {
        (
            row[0].trim_start_matches('\'').to_owned(),
            row[column].parse().unwrap(),
        )
    });
    assert_eq!(BTreeMap::from_iter(exported), all);
    all
}

#[tokio::test]
async fn every_outcome_is_the_same_in_the_list_the_filter_the_counts_the_chart_and_the_export() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let expired = market.asked(bank, "Ex Pired").await;
    let lapsed = market.submitted(bank, "La Psed").await;
    let ends_today = Corrections {
        expiration_date: Some(app.today().to_string()),
        ..typed("La Psed")
    };
    lapsed.clear_as(ends_today).await.unwrap();
    let rejected = market.submitted(bank, "Re Jected").await;
    rejected
        .reject_for(RejectionCode::Ineligible)
        .await
        .unwrap();
    assert_eq!(
        [expired.outcome().await, lapsed.outcome().await],
        [Waiting, Verified]
    );
    app.advance_clock(TimeDelta::days(4));

    let retry = market.submitted(bank, "Re Try").await;
    retry.reject_for(RejectionCode::Unreadable).await.unwrap();
    let refused = market.asked(bank, "Re Fused").await;
    refused.answer(Answer::Refuse).await.unwrap();
    let withdrawn = market.asked(bank, "With Drawn").await;
    requests::withdraw_request(app, bank, withdrawn.request)
        .await
        .unwrap();
    let revoked = market.verified(bank, "Re Voked").await;
    let page = market.signed_in(revoked.customer_id().await).await;
    portal::revoke_access(app, &page, bank.member().unwrap().tenant)
        .await
        .unwrap();
    let retracted = market.verified(bank, "Re Tracted").await;
    reports::delete_report(app, &market.staff, retracted.report)
        .await
        .unwrap();
    let (waiting, review) = (
        market.asked(bank, "Wai Ting").await,
        market.submitted(bank, "Re View").await,
    );
    let verified = market.verified(bank, "Veri Fied").await;
    market.verified(&market.shop, "An Other").await;

    let in_order = [
        &waiting, &retry, &review, &verified, &rejected, &refused, &expired, &withdrawn, &revoked,
        &lapsed, &retracted,
    ];
    let expected = in_order
        .iter()
        .map(|journey| journey.request.to_string())
        .zip(RequestOutcome::ALL.iter().copied());
    assert_eq!(agreed(app, bank).await, BTreeMap::from_iter(expected));
    assert_eq!(agreed(app, &market.staff).await.len(), 12);
    let chart = query(json!({ "filters": { "measure": "requestOutcomes" } }));
    let bars = insights::view_insights(app, bank, chart)
        .await
        .unwrap()
        .charts
        .remove(0)
        .bars;
    assert_eq!(Vec::from_iter(bars.iter().map(|bar| bar.count)), [1; 11]);
    assert_eq!(
        dashboard::dashboard_summary(app, bank)
            .await
            .unwrap()
            .counts
            .pending_requests,
        1
    );

    let reference = ReferenceQuestion {
        reference_number: "La Psed".into(),
    };
    assert!(
        requests::verify_reference(app, bank, reference)
            .await
            .unwrap_err()
            .to_string()
            .ends_with("has expired")
    );
    assert!(matches!(revoked.step().await, Step::Revoked));
    let extended = requests::extend_request(app, bank, expired.request, Expiration::default())
        .await
        .unwrap();
    assert_eq!(extended.outcome, Waiting);
    crate::lists::assert_kept(app).await;
}

#[tokio::test]
async fn a_withdrawn_request_stays_withdrawn_when_its_merchant_loses_access() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let withdrawn = market.submitted(bank, "Ann Lee").await;
    reports::delete_report(app, &market.staff, withdrawn.report)
        .await
        .unwrap();
    let verified = market.verified(bank, "Ann Lee").await;
    let page = market.signed_in(verified.customer_id().await).await;
    portal::revoke_access(app, &page, bank.member().unwrap().tenant)
        .await
        .unwrap();
    assert_eq!(
        [withdrawn.outcome().await, verified.outcome().await],
        [Withdrawn, Revoked]
    );
}
