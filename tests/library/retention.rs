//! Retention periods.

use chrono::TimeDelta;
use countersign::console::privacy::{self, DataKind};
use countersign::operate::worker;
use countersign::people::events;

use crate::{
    desk::Desk,
    erasure::{count, customer_of, stored_files},
    journey::{Journey, new_request},
};

async fn due(desk: &Desk, kind: DataKind) -> i64 {
    privacy::preview_retention(&desk.app, &desk.admin, kind, Some(30))
        .await
        .unwrap()
        .due
}

async fn sweep(desk: &Desk, kind: DataKind) {
    privacy::set_retention_period(&desk.app, &desk.admin, kind, Some(30))
        .await
        .unwrap();
    privacy::sweep_retention(&desk.app).await.unwrap();
    worker::drain(&desk.app).await.unwrap();
    assert_eq!(due(desk, kind).await, 0);
}

#[tokio::test]
async fn a_sweep_removes_what_its_preview_counted_and_spares_the_held_and_the_waiting() {
    let desk = Desk::open().await;
    let app = &desk.app;
    let (cleared, held, waiting) = (
        desk.submitted("ann").await,
        desk.submitted("bo").await,
        desk.submitted("cy").await,
    );
    cleared.clear("A1").await.unwrap();
    held.clear("B2").await.unwrap();
    privacy::place_hold(app, &desk.admin, customer_of(&held).await, "Dispute".into())
        .await
        .unwrap();
    Journey::start(app, &desk.bank, new_request("Di", "di@example.com")).await;
    assert_eq!(due(&desk, DataKind::Pictures).await, 0);

    app.advance_clock(TimeDelta::days(40));
    let files = stored_files(app);
    privacy::sweep_retention(app).await.unwrap();
    assert_eq!(
        (
            due(&desk, DataKind::Pictures).await,
            count(app, "media").await
        ),
        (2, 6),
        "nothing goes without a period"
    );
    sweep(&desk, DataKind::Pictures).await;
    assert_eq!(
        (count(app, "media").await, stored_files(app)),
        (4, files * 2 / 3)
    );
    assert!(cleared.audited().await.summary.media.is_empty());

    assert_eq!(
        (
            due(&desk, DataKind::Abandoned).await,
            due(&desk, DataKind::Customers).await
        ),
        (1, 2)
    );
    sweep(&desk, DataKind::Abandoned).await;
    cleared.audited().await;
    sweep(&desk, DataKind::Customers).await;
    assert_eq!(cleared.view(&desk.admin).await.unwrap_err().status(), 404);

    let (messages, going) = (
        count(app, "messages").await,
        due(&desk, DataKind::Messages).await,
    );
    sweep(&desk, DataKind::Messages).await;
    assert!(going > 0 && going < messages && count(app, "messages").await == messages - going);
    for spared in [&held, &waiting] {
        assert_eq!(spared.audited().await.summary.media.len(), 2);
    }
    let refusal = privacy::set_retention_period(app, &desk.admin, DataKind::Customers, Some(0))
        .await
        .unwrap_err();
    assert_eq!(refusal.fields()[0].field, "days");

    // Past the 24 months for which events are kept.
    app.advance_clock(TimeDelta::days(750));
    let all = count(app, "identity_events").await;
    let (person, request) = (customer_of(&held).await, held.request.uuid());
    let theirs = format!(
        "identity_events where contact_id = '{}' or conversation_id = '{request}'",
        person.uuid()
    );
    let theirs = count(app, &theirs).await;
    assert!(0 < theirs && theirs < all);
    events::sweep(app).await.unwrap();
    assert_eq!(count(app, "identity_events").await, theirs);
    let bank = desk.bank.member().unwrap().tenant;
    let preview = events::view_retention(app, &desk.bank, bank, None).await;
    assert_eq!(preview.unwrap().events_due, 0);
    privacy::release_hold(app, &desk.admin, person)
        .await
        .unwrap();
    assert_eq!(events::sweep(app).await, Ok(theirs.unsigned_abs()));
}
