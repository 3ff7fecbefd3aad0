//! Changes of status, their history and their webhook.

use serde_json::json;

use super::{
    assert_no_personal_data_in_clear,
    shop::{Shop, assert_like, count, create, move_to, refused, refused_for},
};
use crate::{app::TestApp, client::text, receiver::Receiver, scene::WEBHOOKS};

#[test]
fn only_the_listed_transitions_are_made() {
    let app = TestApp::demo();
    let api = app.merchant(0);
    // The way from ACTIVE to a status, and where a person may go from there.
    let lifecycle: [(&[&str], &[&str]); 5] = [
        (&[], &["IN_REVIEW", "BLOCKED"]),
        (&["IN_REVIEW"], &["ACTIVE", "DENIED", "FROZEN"]),
        (&["BLOCKED"], &["IN_REVIEW", "DENIED"]),
        (&["IN_REVIEW", "FROZEN"], &["IN_REVIEW"]),
        (&["BLOCKED", "DENIED"], &[]),
    ];
    for (way, allowed) in lifecycle {
        for next in [
            "PENDING",
            "ACTIVE",
            "IN_REVIEW",
            "DENIED",
            "BLOCKED",
            "FROZEN",
        ] {
            let path = create(&api, json!({}));
            for step in way {
                move_to(&api, &path, step).expect(200);
            }
            let (reply, is_allowed) = (move_to(&api, &path, next), allowed.contains(&next));
            if is_allowed {
                assert_eq!(reply.json(200)["nextStatus"], next);
            } else {
                refused(reply, 400, "invalid_status_transition");
            }
            let recorded = count(&api, &format!("{path}/status-history"));
            assert_eq!(recorded, 1 + way.len() + usize::from(is_allowed));
        }
    }
    refused_for(
        move_to(&api, &create(&api, json!({})), "LOST"),
        "invalid_payload",
        "nextStatus",
    );
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn a_change_is_recorded_and_sent_to_the_webhook() {
    let app = TestApp::demo();
    let (Shop { api, admin, .. }, receiver) = (Shop::new(&app), Receiver::new());
    let webhook = admin
        .post(
            WEBHOOKS,
            json!({ "url": receiver.url(), "topics": ["identities"] }),
        )
        .json(201);
    let decisions_only = json!({ "url": format!("{}?decisions", receiver.url()) });
    admin.post(WEBHOOKS, decisions_only).expect(201);
    let no_topic = json!({ "url": receiver.url(), "topics": [] });
    admin.post(WEBHOOKS, no_topic).expect(400);
    let next_event = || receiver.answer(204).verified(text(&webhook["secret"]));
    let path = create(&api, json!({}));
    assert_like(
        &next_event(),
        json!({ "previousStatus": "PENDING", "nextStatus": "ACTIVE", "actorId": "system" }),
    );

    let change = json!({ "nextStatus": "BLOCKED", "comment": "Chargeback fraud detected", "actorId": "usr_ops_42" });
    let changed = api.put(&format!("{path}/status"), change.clone()).json(200);
    assert_like(
        &changed,
        json!({ "identityId": "<id_>", "previousStatus": "ACTIVE", "nextStatus": "BLOCKED", "updatedAt": "<time>" }),
    );
    let history = api.get(&format!("{path}/status-history")).json(200);
    assert_like(
        &history,
        json!([
            {
                "statusHistoryId": "<hist_>", "fromStatus": "ACTIVE", "toStatus": "BLOCKED", "comment": change["comment"],
                "actorId": "usr_ops_42", "authenticatedAs": history[0]["authenticatedAs"], "changedAt": changed["updatedAt"],
            },
            {
                "statusHistoryId": "<hist_>", "fromStatus": "PENDING", "toStatus": "ACTIVE",
                "comment": "Compliance approved", "actorId": "system", "changedAt": "<time>",
            },
        ]),
    );
    assert!(text(&history[0]["authenticatedAs"]).contains("Program"));
    assert_eq!(
        api.get(&format!("{path}/status-history?limit=1")).json(200),
        json!([history[0]])
    );
    refused_for(
        api.get(&format!("{path}/status-history?limit=0")),
        "invalid_filter",
        "limit",
    );

    assert_eq!(
        next_event(),
        json!({
            "event": "identity.status_changed", "occurredAt": changed["updatedAt"], "identityId": changed["identityId"],
            "statusHistoryId": history[0]["statusHistoryId"], "previousStatus": "ACTIVE", "nextStatus": "BLOCKED",
            "comment": change["comment"], "actorId": "usr_ops_42",
        })
    );
    let log = admin.get(&format!("{WEBHOOKS}/deliveries")).json(200);
    let deliveries = log["records"].as_array().unwrap();
    let told: Vec<_> = deliveries.iter().map(|one| &one["webhookId"]).collect();
    assert_eq!(told, [&webhook["id"]; 2]);
    assert_no_personal_data_in_clear(&app);
}
