//! From a match on a watchlist to a reviewer's decision.

use serde_json::json;

use super::{
    assert_no_personal_data_in_clear,
    shop::{IDENTITIES, Shop, assert_like, count, create, path_of, person, refused, refused_for},
};
use crate::{app::TestApp, client::text, scene::list_person};

const HITS: &str = "/api/cis/v1/hits";

#[test]
fn a_listed_person_waits_for_a_decision() {
    let app = TestApp::demo();
    let Shop { api, admin, .. } = Shop::new(&app);
    list_person(&admin, "Barnaby Wolvercote", "1960-05-17");
    let namesake = |born| {
        person(json!({ "firstName": "Barnaby", "lastName": "Wolvercote", "dateOfBirth": born }))
    };
    assert_eq!(
        api.post(IDENTITIES, namesake("1960-05-17")).json(201)["status"],
        "DENIED"
    );

    for (verdict, outcome, status) in [
        ("dismissed", "ALLOW", "ACTIVE"),
        ("confirmed", "DENIED", "DENIED"),
    ] {
        let created = api.post(IDENTITIES, namesake("")).json(201);
        assert_eq!(created["status"], "IN_REVIEW");
        let path = path_of(&created);
        let hits = api.get(&format!("{path}/hits")).json(200);
        assert_like(
            &hits,
            json!([{ "hitId": "<hit_>", "status": "open", "identityId": created["identityId"] }]),
        );
        let queue = api
            .get(&format!(
                "{HITS}?status=open&query=wolver&sortOrder=desc&pageSize=1"
            ))
            .json(200);
        assert_eq!(queue["records"], hits);

        let refresh = || {
            api.send("PUT", &format!("{path}/compliance/refresh"), "", b"")
                .json(200)
        };
        assert_like(
            &refresh(),
            json!({
                "decision": { "outcome": "REVIEW", "score": hits[0]["match"]["score"], "matchedRuleIds": [hits[0]["match"]["entry"]["id"]] },
                "identity": { "identityId": created["identityId"], "status": "IN_REVIEW" },
            }),
        );

        let hit = format!("{HITS}/{}", text(&hits[0]["hitId"]));
        let decision = format!("{hit}/decision");
        refused_for(
            api.post(&decision, json!({ "status": "open" })),
            "invalid_payload",
            "status",
        );
        let wanted = json!({ "status": verdict, "comment": "Saw the passport" });
        let keyed = api.with("idempotency-key", verdict);
        let decided = keyed.post(&decision, wanted.clone()).json(200);
        assert_like(
            &decided,
            json!({ "decision": { "outcome": outcome }, "identity": { "status": status } }),
        );
        assert_eq!(keyed.post(&decision, wanted.clone()).json(200), decided);
        refused(api.post(&decision, wanted.clone()), 409, "conflict");
        assert_like(&api.get(&hit).json(200), wanted);
        assert_eq!(refresh()["identity"]["status"], status);
    }
    assert_eq!(api.get(HITS).json(200)["paging"]["recordCount"], 3);
    refused_for(
        api.get(&format!("{HITS}?status=new")),
        "invalid_filter",
        "status",
    );

    let renamed = create(&api, json!({ "dateOfBirth": null }));
    let correction = json!({ "firstName": "Barnaby", "lastName": "Wolvercote" });
    assert_eq!(
        api.patch(&renamed, correction).json(200)["status"],
        "IN_REVIEW"
    );
    for _ in 0..10 {
        api.put(&format!("{renamed}/compliance/refresh"), json!({}))
            .expect(200);
    }
    assert_eq!(count(&api, &format!("{renamed}/compliance")), 10);
    let all = api
        .get(&format!("{renamed}/compliance?limit=500"))
        .json(200);
    assert_like(
        &json!([all[0], all[11], all[12]]),
        json!([{ "outcome": "REVIEW" }, { "outcome": "ALLOW" }, null]),
    );
    assert_no_personal_data_in_clear(&app);
}
