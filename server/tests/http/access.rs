//! Every route, replayed as an anonymous caller, as each role that lacks it, and as another tenant.

use countersign::Role;
use serde_json::json;

use crate::{
    app::TestApp,
    client::{Client, JSON, Reply, text},
    receiver::Receiver,
    routes::{Route, Who, table},
    scene::{
        SPECIMEN, WEBHOOKS, ask, decide, furnished_identity, new_merchant, report_path,
        send_address, submitted, token_of, types,
    },
};

/// In the owner's customers, webhook and key, and in its user's email address.
const OWNERS_WORDS: [&str; 2] = ["hollyhock", "larkspur@"];

#[test]
fn every_route_refuses_those_whom_it_is_not_for() {
    let app = TestApp::demo();
    let (staff, receiver) = (app.signed_in(Role::Admin), Receiver::new());
    let (owner, objects) = furnish(&app, &staff, &receiver);
    let outsider = new_merchant(&app, &staff, "Outsider").admin;
    let roles: Vec<_> = Role::ALL
        .iter()
        .map(|&role| (role, app.signed_in(role)))
        .collect();

    let mut replay = Replay {
        objects,
        faults: Vec::new(),
    };
    for route in table() {
        replay.expect(&route, "another tenant", &outsider, route.status);
        match route.who {
            Who::Anyone => {
                replay.expect(&route, "anonymous", &app.anonymous(), route.status);
                replay.expect(&route, "staff", &staff, route.status);
            }
            Who::Member => replay.expect(&route, "anonymous", &app.anonymous(), 401),
            Who::Holder(privilege) => {
                replay.expect(&route, "anonymous", &app.anonymous(), 401);
                for (role, browser) in roles
                    .iter()
                    .filter(|(role, _)| !role.privileges().contains(&privilege))
                {
                    replay.expect(&route, role.as_str(), browser, 403);
                }
                // The refusals mean something only if the objects are there to be had.
                if matches!(route.method, "GET" | "PAGE") {
                    let rightful = if route.status == 403 { &staff } else { &owner };
                    replay.send(&route, rightful).expect(200);
                }
            }
        }
    }
    assert!(replay.faults.is_empty(), "\n{}", replay.faults.join("\n"));
}

/// A new merchant, and one of each kind of object that a route can name.
pub fn furnish(
    app: &TestApp,
    staff: &Client,
    receiver: &Receiver,
) -> (Client, Vec<(&'static str, String)>) {
    let merchant = new_merchant(app, staff, "Larkspur");
    let owner = merchant.admin;
    // Before the webhook, whose one delivery is to be the decision.
    let identity = furnished_identity(&owner);
    let webhook = owner
        .post(
            WEBHOOKS,
            json!({ "url": format!("{}/hollyhock", receiver.url()) }),
        )
        .json(201);
    let key = owner
        .post(
            "/api/v1/api-keys",
            json!({ "name": "Hollyhock", "privileges": ["manage_users"] }),
        )
        .json(201);
    let pending = ask(
        &owner,
        json!({ "name": "Pat Hollyhock", "emailAddress": "hollyhock@example.com" }),
    );
    let cleared = submitted(&owner, "Chris Hollyhock");
    decide(
        staff,
        &cleared,
        "cleared",
        json!({ "lastName": "Hollyhock" }),
    )
    .expect(200);
    let delivery = receiver.answer(204);
    let report = owner.get(&report_path(&cleared)).json(200);
    let picture = token_of(&report["media"][0]["url"])
        .split('?')
        .next()
        .unwrap();

    let at_counter = |kind| {
        ask(
            &owner,
            json!({ "name": "Pru Hollyhock", "mode": "in-person", "verificationRequests": types(&[kind]) }),
        )
    };
    let (proof, company) = (at_counter("address"), at_counter("company"));
    send_address(&owner, &proof, &SPECIMEN).expect(201);

    let list: [(&str, &[u8]); 1] = [("files", b"name\nBarred Person\n")];
    let watchlist = owner
        .upload("/api/cis/v1/watchlists", &[("name", "Hollyhock")], &list)
        .json(200);

    let authentication = owner
        .post(
            "/api/v1/merchant/identity/authentication/initiate",
            json!({ "requestId": pending["requestId"] }),
        )
        .json(201);

    let trn = staff.get("/api/v1/merchant/identity/trn/results").json(200);
    let registers = staff.get("/api/v1/registers").json(200);

    let meetings = staff.get("/api/v1/merchant/identity/meetings").json(200);
    let cases = staff
        .get("/api/v1/merchant/identity/recovery-sessions")
        .json(200);

    let batch = owner
        .upload(
            "/api/v1/merchant/identity/request-batches",
            &[],
            &[("file", b"name,email\nHollyhock,h@example.com\n")],
        )
        .json(201);
    let people: [(&str, &[u8]); 1] = [("files", b"name,email\nHollyhock,h@example.com\n")];
    let people = owner
        .upload("/api/v1/customer-imports", &[], &people)
        .json(201);
    let view = owner
        .post(
            "/api/v1/views",
            json!({ "list": "results", "name": "Hollyhock", "query": "status=cleared" }),
        )
        .json(201);
    let flow = owner
        .post("/api/v1/merchant/flows", json!({ "name": "Hollyhock" }))
        .json(201);
    let rules = staff.get("/api/v1/review/rules").json(200);
    let objects = [
        ("{batch}", text(&batch["id"])),
        ("{people}", text(&people["id"])),
        ("{view}", text(&view["id"])),
        ("{flow}", text(&flow["id"])),
        ("{rule}", text(&rules["rules"][0]["id"])),
        ("{list}", "requests"),
        ("{data}", "messages"),
        ("{reason}", "other"),
        ("{meeting}", text(&meetings["records"][0]["meetingId"])),
        ("{case}", text(&cases["records"][0]["recoverySessionId"])),
        ("{customer}", text(&report["userId"])),
        ("{trn}", text(&trn["records"][0]["_id"])),
        (
            "{import}",
            text(&registers["records"][0]["imports"][0]["id"]),
        ),
        ("{authentication}", text(&authentication["resultId"])),
        ("{selfie}", token_of(&authentication["authenticationUrl"])),
        ("{template}", "passport"),
        ("{watchlist}", text(&watchlist["records"][0]["id"])),
        ("{tenant}", text(&merchant.tenant)),
        ("{user}", text(&merchant.user)),
        ("{key}", text(&key["key"]["id"])),
        ("{webhook}", text(&webhook["id"])),
        ("{delivery}", &delivery.headers["webhook-id"]),
        ("{request}", text(&pending["requestId"])),
        ("{link}", token_of(&pending["verificationUrl"])),
        ("{report}", text(&cleared["resultId"])),
        ("{proof}", text(&proof["resultId"])),
        ("{company}", text(&company["requestId"])),
        ("{picture}", picture),
        ("{receiver}", &receiver.url()),
        ("{stranger}", text(&pending["resultId"])),
        ("{kind}", "id"),
        ("{publisher}", "uk"),
        ("{category}", "verified"),
        ("{guess}", "0123456789abcdef"),
        ("{password}", "walnut harbour tin comet"),
    ];
    let objects = objects.map(|(name, value)| (name, value.to_owned()));
    (owner, objects.into_iter().chain(identity).collect())
}

struct Replay {
    objects: Vec<(&'static str, String)>,
    faults: Vec<String>,
}

impl Replay {
    fn fill(&self, template: &str) -> String {
        self.objects
            .iter()
            .fold(template.to_owned(), |text, (name, value)| {
                text.replace(name, value)
            })
    }

    fn send(&self, route: &Route, caller: &Client) -> Reply {
        let path = self.fill(route.path);
        match route.method {
            "GET" | "PAGE" => caller.get(&path),
            "UPLOAD" => caller.upload(
                &path,
                &[
                    ("documentType", "passport"),
                    ("requestId", &self.fill("{request}")),
                    ("resultId", &self.fill("{authentication}")),
                ],
                &[("front", &SPECIMEN), ("file", &SPECIMEN)],
            ),
            method => caller.send(method, &path, JSON, self.fill(route.body).as_bytes()),
        }
    }

    fn expect(&mut self, route: &Route, name: &str, caller: &Client, status: u16) {
        let mut replies = vec![(route.method, self.send(route, caller))];
        if route.method == "PAGE" && status >= 400 {
            replies.push(("FORM", caller.submit(&self.fill(route.path), &[])));
        }
        for (method, reply) in replies {
            let (call, body) = (
                format!("{method} {} as {name}", route.path),
                reply.text().to_lowercase(),
            );
            // A page's 401 is the way to the sign-in page.
            let got = if reply.header("location").starts_with("/sign-in") {
                401
            } else {
                reply.status
            };
            if got != status {
                self.faults
                    .push(format!("{call}: {got}, not {status}: {body:.120}"));
            }
            if OWNERS_WORDS.iter().any(|word| body.contains(word)) {
                self.faults.push(format!("{call} shows the owner's data"));
            }
        }
    }
}
