//! The feed's filters, and a cursor that loses nothing.

use std::collections::HashSet;

use chrono::{SubsecRound, TimeDelta};
use countersign::console::event_log;
use countersign::kernel::ids::ConversationId;
use countersign::people::events::{self, Context, Event, FeedQuery, IdentityEvent};
use countersign::{Caller, Platform};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use tokio::task::JoinSet;

use super::{blocked, feed, report, try_feed, with, workspace};
use crate::{TestPlatform, journey::faulty_fields};

async fn walk(app: &Platform, caller: &Caller, query: &str) -> Vec<Vec<IdentityEvent>> {
    let (mut pages, mut before) = (Vec::new(), String::new());
    loop {
        let page = feed(app, caller, &format!("{query}&before={before}")).await;
        let Some(oldest) = page.last() else {
            return pages;
        };
        before = oldest.cursor();
        pages.push(page);
    }
}

#[tokio::test]
async fn events_written_together_at_one_instant_are_each_read_once() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let instant = app.now().trunc_subsecs(0);
    let mut writers = JoinSet::new();
    for _ in 0..10 {
        let (app, bank) = (app.platform.clone(), bank.clone());
        let event = with(blocked(), "occurredAt", instant.to_rfc3339());
        writers.spawn(async move {
            for _ in 0..25 {
                report(&app, &bank, event.clone()).await.unwrap();
            }
        });
    }
    writers.join_all().await;

    let pages = walk(&app, &bank, "").await;
    assert_eq!(
        pages.iter().map(Vec::len).collect::<Vec<_>>(),
        [100, 100, 50]
    );
    let all = pages.concat();
    assert_eq!(
        all.iter()
            .map(|event| event.id)
            .collect::<HashSet<_>>()
            .len(),
        250
    );
    assert!(all.is_sorted_by(|a, b| a.occurred_at > b.occurred_at));
    assert!(all[0].occurred_at - instant < TimeDelta::milliseconds(1));
    assert!(all[249].cursor().ends_with(".000000Z"));

    let page = event_log::browse_events(&app, &bank, FeedQuery::default())
        .await
        .unwrap();
    assert_eq!((page.rows.len(), page.older), (50, Some(all[49].cursor())));
}

/// A writer that waited for the open transaction would never return.
#[tokio::test]
async fn an_open_transaction_does_not_hold_up_a_writer_who_wants_its_instant() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    report(&app, &bank, blocked()).await.unwrap();
    let context = Context {
        tenant: workspace(&bank),
        conversation: ConversationId::new(app.now()).uuid(),
        contact: None,
    };
    let mut open = app.db.begin().await.unwrap();
    events::record(&mut open, &app, context, Event::VerificationNotConfigured)
        .await
        .unwrap();
    let held: chrono::DateTime<chrono::Utc> =
        sqlx::query_scalar("select max(occurred_at) from identity_events")
            .fetch_one(&mut *open)
            .await
            .unwrap();

    let next = report(
        &app,
        &bank,
        with(blocked(), "occurredAt", held.to_rfc3339()),
    )
    .await;
    assert_eq!(next.unwrap().occurred_at, held + TimeDelta::microseconds(1));
    open.commit().await.unwrap();
    assert_eq!(feed(&app, &bank, "").await.len(), 3);
}

#[tokio::test]
async fn any_bounds_and_page_size_give_the_events_between_them() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let mut rng = StdRng::seed_from_u64(8);
    let start = app.now() - TimeDelta::hours(1);
    let mut all = Vec::new();
    for _ in 0..30 {
        let at = start + TimeDelta::microseconds(rng.random_range(0..40));
        let event = with(blocked(), "occurredAt", at.to_rfc3339());
        all.push(report(&app, &bank, event).await.unwrap());
    }
    all.sort_by_key(|event| std::cmp::Reverse(event.occurred_at));
    for _ in 0..20 {
        let newest = rng.random_range(0..all.len());
        let oldest = rng.random_range(newest..all.len());
        let (from, to) = (all[oldest].cursor(), all[newest].cursor());
        let query = format!("from={from}&to={to}&limit={}", rng.random_range(1..12));
        assert_eq!(
            walk(&app, &bank, &query).await.concat(),
            all[newest..=oldest],
            "{query}"
        );
    }
    assert_eq!(feed(&app, &bank, "type=scope_set, ani_blocked").await, all);
    assert_eq!(feed(&app, &bank, "type=scope_set").await, []);
    let one = format!("conversation={}", all[3].conversation_id);
    assert_eq!(feed(&app, &bank, &one).await, all[3..4]);

    let refused = try_feed(&app, &bank, "from=x&type=y&contact=z&limit=501").await;
    assert_eq!(
        faulty_fields(refused.unwrap_err()),
        ["from", "type", "contact", "limit"]
    );
}
