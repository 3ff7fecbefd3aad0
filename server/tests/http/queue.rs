//! Working through the queue in a browser that runs no JavaScript.

use countersign::Role;
use serde_json::{Value, json};

use crate::{
    app::TestApp,
    client::{Client, Reply, text},
    scene::{decide, identity, new_merchant, submitted},
};

/// The attribute value that follows the first `start`.
fn value_after(page: &str, start: &str) -> String {
    let rest = page.split_once(start).expect(start).1;
    rest.split('"')
        .next()
        .unwrap()
        .replace("&amp;", "&")
        .replace("&#x27;", "'")
}

fn page_of(asked: &Value) -> String {
    format!("/identity/report/{}/details", text(&asked["resultId"]))
}

/// Where a form's reply leads, and the notice that it leaves for that page.
fn led_to(reply: Reply) -> (String, String) {
    let reply = reply.expect(303);
    let cookie = url::form_urlencoded::parse(reply.header("set-cookie").as_bytes());
    let notice = cookie.map(|(_, value)| value).collect();
    (reply.header("location").into(), notice)
}

fn page(browser: &Client, url: &str) -> String {
    browser.get(url).expect(200).text()
}

#[test]
fn next_case_keeps_its_lane_and_filters_through_a_deletion_and_a_merge() {
    let app = TestApp::demo();
    let (admin, reviewer) = (app.signed_in(Role::Admin), app.signed_in(Role::Operations));
    let merchant = new_merchant(&app, &admin, "Larkspur");
    let [cleared, opened, deleted, merged, last] =
        ["Gail", "Ann", "Bo", "Gayle", "Cy"].map(|name| submitted(&merchant.admin, name));
    let fields = json!({ "firstName": "Gail", "idNumber": "G-100" });
    decide(&admin, &cleared, "cleared", fields).expect(200);
    let filters = format!("lane=free&kind=id&tenantId={}", text(&merchant.tenant));
    let (queue, place) = (format!("/queue?{filters}"), format!("{filters}&queue=1"));
    let at = |asked| format!("{}?{place}", page_of(asked));

    page(&admin, &page_of(&opened));
    let listed = page(&reviewer, &queue);
    assert!(listed.contains(">Free</span><strong class=\"\">3<"));
    assert!(page(&reviewer, &page_of(&opened)).contains("Nadine Castell has this case open"));
    assert_eq!(led_to(reviewer.submit(&queue, &[])).0, at(&deleted));
    assert_eq!(
        led_to(reviewer.submit(&at(&deleted), &[("action", "delete")])).0,
        at(&merged)
    );

    let same_number = [
        ("action", "cleared"),
        ("decision.documentType", "passport"),
        ("decision.idNumber", "G-100"),
    ];
    let stopped = reviewer.submit(&at(&merged), &same_number).text();
    let link = stopped
        .split_once(">See who<")
        .unwrap()
        .0
        .rsplit_once("<a ")
        .unwrap()
        .1;
    assert_eq!(value_after(link, "href=\""), page_of(&cleared));

    let (primary, other) = (text(&cleared["resultId"]), text(&merged["resultId"]));
    let asked = format!("/identity/report/{other}/merge?{primary}=merge&{place}");
    let preview = led_to(reviewer.get(&asked)).0;
    let shown = page(&reviewer, &preview);
    assert!(shown.contains("Name given"));
    let previewed = value_after(&shown, "name=\"previewed\" value=\"");
    let done = reviewer.submit(&preview, &[(other, "merge"), ("previewed", &previewed)]);
    assert_eq!(led_to(done).0, at(&last));

    // The only case left is not handed straight back, and the notice does not deny that it waits.
    let toolbar = format!("/cases/{}?{place}", text(&last["resultId"]));
    let (url, notice) = led_to(reviewer.submit(&toolbar, &[("action", "assign")]));
    assert_eq!(url, queue);
    assert!(
        notice.contains("No other case waits for you in this lane."),
        "{notice}"
    );
}

#[test]
fn each_resolution_of_a_recovery_has_a_key_and_its_report_offers_no_clearance() {
    let app = TestApp::demo();
    let reviewer = app.signed_in(Role::Operations);
    let cases = reviewer.get(&identity("recovery-sessions")).json(200);
    let cases = cases["records"].as_array().unwrap().iter();
    let pending: Vec<_> = cases.filter(|case| case["status"] == "pending").collect();
    assert!(!pending.is_empty());
    for case in pending {
        let shown = page(
            &reviewer,
            &format!("/identity/recovery/{}", text(&case["recoverySessionId"])),
        );
        let offers = shown.split_once("class=\"offers\"").unwrap().1;
        let keys = offers.split("data-key=\"").skip(1);
        let mut keys =
            Vec::from_iter(keys.flat_map(|rest| rest.split('"').next().unwrap().split(' ')));
        keys.retain(|key| "cdr".contains(key));
        keys.sort();
        assert_eq!(keys, ["c", "d", "r"]);

        let mut before_links: Vec<_> = shown.split(">Open report<").collect();
        before_links.pop();
        let links = before_links
            .iter()
            .map(|text| text.rsplit_once("<a ").unwrap().1);
        let reports =
            String::from_iter(links.map(|link| page(&reviewer, &value_after(link, "href=\""))));
        assert!(
            reports.contains("resolve its recovery case") && !reports.contains("value=\"cleared\"")
        );
    }
}
