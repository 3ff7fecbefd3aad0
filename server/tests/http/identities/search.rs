//! Finding people whose names stay sealed.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{
    assert_no_personal_data_in_clear,
    shop::{IDENTITIES, SCOPES, Shop, create, move_to, path_of, refused, refused_for},
};
use crate::{app::TestApp, client::Client};

fn search(api: &Client, query: &str) -> Value {
    api.get(&format!("{IDENTITIES}?{query}")).json(200)
}

fn paths(page: &Value) -> Vec<String> {
    page["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(path_of)
        .collect()
}

#[test]
fn words_match_by_their_start_in_any_script() {
    let app = TestApp::demo();
    let api = Shop::new(&app).api;
    let people = [
        (
            "José",
            "Núñez-O'Hara",
            &[
                "jose",
                "JOSÉ NUN",
                "nunez jo",
                "Jose\u{301}",
                "o'hara",
                "hara",
            ][..],
        ),
        ("Ярослава", "Щербак", &["яро", "ЩЕРБАК"]),
        ("Οδυσσέας", "Ελύτης", &["οδυσ", "ΕΛΥΤΗΣ", "οδυσσεας"]),
        ("小龙", "李", &["李", "小"]),
        ("مريم", "خليل", &["مري", "خليل"]),
        ("प्रिया", "शर्मा", &["प्रि", "शर्मा"]),
        ("민준", "김", &["김", "민"]),
    ];
    for (first, last, queries) in people {
        let path = create(&api, json!({ "firstName": first, "lastName": last }));
        for query in queries {
            assert_eq!(
                paths(&api.list(IDENTITIES, query).json(200)),
                [path.as_str()],
                "{query}"
            );
        }
    }
    let path = create(
        &api,
        json!({ "email": "wren.tallow+shop@mail.example.org" }),
    );
    for query in [
        "wren",
        "Wren.Tal",
        "wren.tallow+shop@mail.example.org",
        "mail.example.org",
    ] {
        assert_eq!(
            paths(&api.list(IDENTITIES, query).json(200)),
            [path.as_str()],
            "{query}"
        );
    }
    for query in ["unez", "jose tallow", "%", "' & !(:*"] {
        assert_eq!(api.list(IDENTITIES, query).json(200)["total"], 0, "{query}");
    }
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn results_are_filtered_and_paged() {
    let app = TestApp::demo();
    let api = Shop::new(&app).api;
    let kinds = ["DEVELOPER", "MERCHANT_ADMIN", "STAFF"]
        .into_iter()
        .chain(["INDIVIDUAL"; 99]);
    let created: Vec<_> = kinds
        .map(|kind| create(&api, json!({ "type": kind })))
        .collect();
    move_to(&api, &created[0], "BLOCKED").expect(200);
    move_to(&api, &created[1], "IN_REVIEW").expect(200);

    for (query, total, shown) in [
        ("", 102, 10),
        ("limit=100", 102, 100),
        ("limit=5000", 102, 100),
        ("offset=100", 102, 2),
        ("offset=99999999999", 102, 0),
        ("query=&status=&limit=&unknown=1", 102, 10),
        ("status=BLOCKED,IN_REVIEW", 2, 2),
        ("status=BLOCKED&status=IN_REVIEW", 2, 2),
        ("status=PENDING,DENIED,FROZEN", 0, 0),
        ("type=DEVELOPER,STAFF&status=ACTIVE&query=ysol", 1, 1),
    ] {
        let page = search(&api, query);
        assert_eq!(
            (&page["total"], paths(&page).len()),
            (&json!(total), shown),
            "{query}"
        );
    }
    let walked =
        (0..3).flat_map(|page| paths(&search(&api, &format!("limit=40&offset={}", page * 40))));
    assert!(
        walked.eq(created.iter().rev().cloned()),
        "each person once, newest first"
    );

    for query in [
        "status=LOST",
        "status=ACTIVE,7",
        "type=COMPANY",
        "limit=ten",
        "limit=0",
        "limit=-1",
        "limit=1.5",
        "offset=-1",
        "offset=x",
        "tenantId=7",
        "query=%00",
    ] {
        let field = query.split('=').next().unwrap();
        refused_for(
            api.get(&format!("{IDENTITIES}?{query}")),
            "invalid_filter",
            field,
        );
    }
    assert_no_personal_data_in_clear(&app);
}

#[test]
fn only_staff_with_the_scope_cross_tenants() {
    let app = TestApp::demo();
    let (first, second) = (app.merchant(0), app.merchant(1));
    let [mine, theirs] =
        [&first, &second].map(|api| create(api, json!({ "lastName": "Overreach" })));
    let their_tenant = second.get(&theirs).json(200)["tenantId"].take();
    let narrowed = format!(
        "query=overreach&tenantId={}",
        their_tenant.as_str().unwrap()
    );
    assert_eq!(paths(&search(&first, "query=overreach")), [mine.as_str()]);
    assert_eq!(search(&first, &narrowed)["total"], 0);
    refused(first.get(&theirs), 404, "not_found");

    let staff = app.operator();
    let all = BTreeSet::from_iter(paths(&search(&staff, "query=overreach")));
    assert_eq!(all, BTreeSet::from([mine, theirs.clone()]));
    assert_eq!(paths(&search(&staff, &narrowed)), [theirs.as_str()]);

    let key = staff.post(
        "/api/v1/api-keys",
        json!({ "name": "Own people", "privileges": SCOPES }),
    );
    let confined = staff.with_key(&key.json(201)["secret"]);
    assert_eq!(search(&confined, "query=overreach")["total"], 0);
    refused(confined.get(&theirs), 404, "not_found");
    let elevated = json!({ "name": "Everyone", "privileges": ["identities:all_tenants"] });
    assert!((400..404).contains(&first.post("/api/v1/api-keys", elevated).status));
    assert_no_personal_data_in_clear(&app);
}
