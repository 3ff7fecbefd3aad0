//! What a merge brings to the primary's case file, and how it is counted afterwards.

use countersign::console::casework;
use countersign::console::{dashboard, insights};
use countersign::journeys::customer;
use countersign::verification::records::RejectionCode;
use countersign::verification::{cases, reports};
use countersign::{Caller, Role};
use serde_json::json;

use crate::{
    journey::query,
    market::{Market, typed},
};

#[tokio::test]
async fn a_merged_case_brings_its_comments_and_the_name_that_it_was_given_under() {
    let market = Market::open().await;
    let (app, staff) = (&market.app, &market.staff);
    let primary = market.verified(&market.bank, "Gail Brown").await;
    let second = market.submitted(&market.shop, "Gayle Brown").await;
    let third = market.submitted(&market.shop, "Gale Browne").await;
    cases::comment_on_case(app, staff, third.case(), "Rang her.".into())
        .await
        .unwrap();
    market.merge(second.report, third.report).await.unwrap();
    market.merge(primary.report, second.report).await.unwrap();

    let brought = async || {
        let file = casework::view_case_file(app, staff, primary.case())
            .await
            .unwrap();
        let events = file.timeline.into_iter().rev();
        let events = events.filter(|event| event.title.contains("given as"));
        Vec::from_iter(
            events.map(|event| format!("{}: {}", event.title, event.note.unwrap_or_default())),
        )
    };
    assert_eq!(
        brought().await,
        [
            "Comment (the case given as Gale Browne): Rang her.",
            "Merged in (the case given as Gale Browne): ",
            "Merged in (the case given as Gayle Brown): "
        ]
    );
    reports::delete_report(app, staff, primary.report)
        .await
        .unwrap();
    assert!(brought().await.is_empty());
}

/// Cleared and rejected. The dashboard's figure, its chart and Insights must agree.
async fn counted(market: &Market, caller: &Caller) -> (i64, i64) {
    let summary = dashboard::dashboard_summary(&market.app, caller)
        .await
        .unwrap();
    let charted = summary
        .daily
        .iter()
        .fold((0, 0), |(cleared, rejected), day| {
            (cleared + day.cleared, rejected + day.rejected)
        });
    let decisions = query(json!({ "filters": { "measure": "outcomes" } }));
    let insights = insights::view_insights(&market.app, caller, decisions)
        .await
        .unwrap();
    let bars = &insights.charts[0].bars;
    assert_eq!((bars[0].count, bars[1].count), charted);
    assert_eq!(summary.counts.verified_ids, charted.0);
    charted
}

#[tokio::test]
async fn the_dashboard_and_insights_count_alike_after_merges_and_shares() {
    let market = Market::open().await;
    let (bank, shop) = (&market.bank, &market.shop);
    let gail = market.submitted(bank, "Gail Brown").await;
    gail.reject_for(RejectionCode::Other).await.unwrap();
    customer::try_again(&market.app, &gail.customer, gail.token.clone())
        .await
        .unwrap();
    gail.send_passport().await;
    gail.clear_as(typed("Gail Brown")).await.unwrap();
    let gayle = market.submitted(shop, "Gayle Brown").await;
    market.merge(gail.report, gayle.report).await.unwrap();
    assert_eq!(counted(&market, shop).await, (1, 0));

    let (ann, anne) = (
        market.verified(bank, "Ann Roe").await,
        market.verified(shop, "Anne Roe").await,
    );
    market.merge(ann.report, anne.report).await.unwrap();
    market.verified(bank, "Bo Lyle").await;
    market.shared(shop, "Bo Lyle").await;
    assert_eq!(counted(&market, shop).await, (3, 0));
    assert_eq!(counted(&market, bank).await, (3, 1));
    assert_eq!(
        counted(&market, &market.app.staff(Role::Auditor)).await,
        (3, 1)
    );
}
