//! Visits every page of `routes.txt` in a demo, and presses each kind of button on it once.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use countersign::Role;
use serde_json::json;
use totp_rs::{Algorithm, Secret, TOTP};

use super::typing::{CUSTOMER, fill};
use crate::{
    access::furnish,
    app::{TestApp, eventually},
    browser::{Browser, Form, Page},
    client::{Reply, text},
    receiver::Receiver,
    routes::table,
    scene::{ask, decide, enter_code, sent_by_link, token_sent_to},
};

/// Of the pages at one address of the table, such as the demo's reports.
const MOST_PAGES: usize = 40;
/// They would take away what the other forms of their page need, so they are pressed after those.
const ENDINGS: [&str; 10] = [
    "cleared", "rejected", "delete", "withdraw", "revoke", "erase", "close", "disable", "overturn",
    "sign-out",
];
/// They would end the walk, so they are pressed when it is over.
const EXITS: [&str; 6] = [
    "/me: revoke",
    "/me: sign-out",
    "/account: end",
    "/settings/team: Save the rule",
    "/settings/tenants/{tenant}: close",
    "/sign-out",
];
/// A form that is refused is tried again: twice on its page, and this often in all.
const MOST_TRIES: usize = 12;

pub struct Walk<'a> {
    pub app: &'a TestApp,
    /// Sends a filled form, as the test wants it sent.
    press: &'a mut dyn FnMut(&str, &Browser, &Form) -> Reply,
    receiver: Receiver,
    /// The addresses at which each label was tried, and the labels that were accepted.
    tries: BTreeMap<String, Vec<String>>,
    accepted: BTreeSet<String>,
    visits: BTreeMap<&'static str, usize>,
    seen: BTreeSet<String>,
}

/// What has happened so far, as a user could have caused it: each audit entry but those of views, look-ups and
/// the reminders that time brings, and the tries that codes have left.
pub fn history(app: &TestApp) -> Vec<String> {
    let statement = "
        select line from (
            select action, created_at, id from audit_entries where action !~ 'viewed$|^(reference.checked|tickets.looked_up|audit.verified|request.reminded)$'
            union all select coalesce(sum(tries_left), 0)::text, 'infinity', null from one_time_codes) lines (line, at, id)
        where not exists (select from graphile_worker.jobs where run_at <= now() and attempts < max_attempts and task_identifier not like '%deliver%')
        order by at, id";
    let lines = eventually("the jobs are done", || {
        Some(app.sql(statement)).filter(|lines| !lines.is_empty())
    });
    lines.lines().map(Into::into).collect()
}

/// The line of `routes.txt` for a page's address. A fixed word goes before a parameter.
fn route_of(url: &str) -> Option<&'static str> {
    let parts: Vec<_> = url.split(['?', '#']).next()?.split('/').collect();
    let fits = |path: &&str| {
        let pattern: Vec<_> = path.split('/').collect();
        let mut pairs = pattern.iter().zip(&parts);
        pattern.len() == parts.len()
            && pairs.all(|(wanted, part)| wanted == part || wanted.starts_with('{'))
    };
    let pages = table().filter(|route| route.method == "PAGE");
    let fitting = pages.map(|route| route.path).filter(fits);
    fitting.min_by_key(|path| path.matches('{').count())
}

/// Forms of one label differ only in the row or the record that they are about.
fn label(form: &Form) -> String {
    let route = route_of(&form.target).unwrap();
    let action = ["action", "answer", "side"].map(|name| {
        let mut fixed = form.controls.iter().filter(|control| {
            control.name == name && ["hidden", "submit"].contains(&&*control.kind)
        });
        fixed.next().and(form.value(name))
    });
    match Vec::from_iter(action.into_iter().flatten()).join(" ") {
        _ if route == "/sign-out" => route.into(),
        _ if form.value("demo").is_some() => format!("{route}: demo"),
        action if action.is_empty() => format!("{route}: {}", form.button),
        action => format!("{route}: {action}"),
    }
}

impl<'a> Walk<'a> {
    pub fn run(app: &'a TestApp, press: &'a mut dyn FnMut(&str, &Browser, &Form) -> Reply) {
        let mut walk = Self {
            app,
            press,
            receiver: Receiver::new(),
            tries: BTreeMap::new(),
            accepted: BTreeSet::new(),
            visits: BTreeMap::new(),
            seen: BTreeSet::new(),
        };
        let staff = app.signed_in(Role::Admin);
        let (owner, objects) = furnish(app, &staff, &walk.receiver);
        let pages = table().filter(|route| route.method == "PAGE");
        let fill_in = |path: &str| {
            objects.iter().fold(path.to_owned(), |path, (name, value)| {
                path.replace(name, value)
            })
        };
        let urls: Vec<_> = pages.map(|route| fill_in(route.path)).collect();

        walk.as_customer();
        walk.as_newcomer();
        let (mut staff, mut owner) = (Browser::new(&staff), Browser::new(&owner));
        let mut reviewer = Browser::new(&app.signed_in(Role::Operations));
        let in_person = ask(&app.merchant(0), json!({ "mode": "in-person" }));
        let in_person = format!("/identity/requests/{}", text(&in_person["requestId"]));
        let is_public = |url: &String| {
            ["/me", "/verify", "/authenticate", "/recover"]
                .iter()
                .any(|path| url.starts_with(path))
        };
        let (public, console): (Vec<_>, Vec<_>) = urls.into_iter().partition(is_public);
        walk.crawl(&mut Browser::new(&app.anonymous()), public);
        walk.crawl(&mut staff, vec!["/tickets".into(), in_person]);
        walk.crawl(
            &mut reviewer,
            vec![
                "/identity/meetings".into(),
                "/identity/recovery".into(),
                "/queue".into(),
            ],
        );
        walk.crawl(&mut owner, console.clone());
        walk.crawl(&mut staff, console);
        walk.exit(&mut owner, "/settings/team: Save the rule");
        let closing = "/settings/tenants/{tenant}: close";
        walk.exit_at(&mut staff, &fill_in("/settings/tenants/{tenant}"), closing);
        app.signed_in(Role::Admin);
        walk.exit(&mut staff, "/account: end");
        walk.exit(&mut reviewer, "/sign-out");

        let pages = table().filter(|route| route.method == "PAGE");
        let missed: Vec<_> = pages
            .map(|route| route.path)
            .filter(|path| !walk.visits.contains_key(path))
            .collect();
        assert!(missed.is_empty(), "never opened: {missed:?}");
    }

    /// Through a link to a clearance, on their own page, and through other links to the other answers.
    fn as_customer(&mut self) {
        let (app, merchant) = (self.app, self.app.merchant(0));
        let mut browser = Browser::new(&app.anonymous());
        let asked = ask(
            &merchant,
            json!({ "name": "Wendy Walker", "emailAddress": CUSTOMER }),
        );
        self.crawl(&mut browser, vec![text(&asked["verificationUrl"]).into()]);
        let fields = json!({ "firstName": "Wendy", "lastName": "Walker", "idNumber": "W0001" });
        decide(&app.operator(), &asked, "cleared", fields).expect(200);
        self.crawl(&mut browser, vec!["/me".into()]);

        for view in ["", "?view=refuse"] {
            let again = ask(
                &app.merchant(1),
                json!({ "name": "Wendy Walker", "emailAddress": CUSTOMER }),
            );
            let link = format!("{}{view}", text(&again["verificationUrl"]));
            self.crawl(&mut enter_code(app, &again, CUSTOMER), vec![link]);
        }
        self.exit(&mut browser, "/me: revoke");
        self.exit(&mut browser, "/me: sign-out");

        let kinds = json!([{ "type": "address" }, { "type": "income", "required": false }]);
        let proofs = ask(
            &merchant,
            json!({ "emailAddress": "prover@example.com", "verificationRequests": kinds }),
        );
        let link = text(&proofs["verificationUrl"]).into();
        self.crawl(
            &mut enter_code(app, &proofs, "prover@example.com"),
            vec![link],
        );

        let (rejected, mut browser) = sent_by_link(app, &merchant);
        decide(&app.operator(), &rejected, "rejected", json!({})).expect(200);
        self.crawl(
            &mut browser,
            vec![text(&rejected["verificationUrl"]).into()],
        );
    }

    fn exit(&mut self, browser: &mut Browser, exit: &str) {
        self.exit_at(browser, exit.split(':').next().unwrap(), exit);
    }

    fn exit_at(&mut self, browser: &mut Browser, url: &str, exit: &str) {
        let mut forms = browser.open(url).forms().into_iter();
        self.send(browser, forms.find(|form| label(form) == exit).expect(exit));
    }

    /// Through an invitation, a forgotten password and two-factor authentication.
    fn as_newcomer(&mut self) {
        let (app, email) = (self.app, "newcomer@example.com");
        let invitee = json!({ "name": "Nia Newcomer", "email": email, "roles": ["auditor"] });
        let invitation = app
            .operator()
            .post("/api/v1/invitations", invitee)
            .json(201);
        let mut browser = Browser::new(&app.anonymous());
        let form = browser
            .open(text(&invitation["link"]))
            .form("Accept invitation");
        self.send(&mut browser, form);
        let form = browser.open("/forgot-password").form("Send reset link");
        self.send(&mut browser, form.with("email", email));
        let token = token_sent_to(app, email, "/reset-password/");
        let form = browser
            .open(&format!("/reset-password/{token}"))
            .form("Change password");
        let form = self.send(&mut browser, form).form("Sign in");
        self.send(&mut browser, form.with("email", email));

        let page = browser.open("/sign-in/code");
        let secret = Secret::Encoded(page.texts("[data-testid=totp-secret]").remove(0));
        let authenticator =
            TOTP::new_unchecked(Algorithm::SHA1, 6, 0, 30, secret.to_bytes().unwrap());
        let mut form = page
            .form("Continue")
            .with("code", authenticator.generate_current().unwrap());
        for action in ["renew", "disable"] {
            let codes = self
                .send(&mut browser, form)
                .texts("[data-testid=secret]")
                .remove(0);
            let mut forms = browser.open("/account").forms().into_iter();
            form = forms
                .find(|form| form.value("action") == Some(action))
                .unwrap();
            form = form.with("code", codes.split(' ').next().unwrap());
        }
        self.send(&mut browser, form);
        let demo = browser.open("/sign-in").forms().pop().unwrap();
        self.send(&mut browser, demo);
    }

    fn crawl(&mut self, browser: &mut Browser, start: Vec<String>) {
        self.seen.clear();
        self.visits.values_mut().for_each(|count| *count = 0);
        let mut waiting = VecDeque::from(start);
        while let Some(url) = waiting.pop_front() {
            let page = browser.open(&url);
            self.visits
                .entry(route_of(&url).unwrap_or("/"))
                .or_default();
            self.exhaust(browser, page, &mut waiting);
        }
    }

    /// Presses each button that is new, on `page` and on the pages that answer.
    fn exhaust(&mut self, browser: &mut Browser, mut page: Page, waiting: &mut VecDeque<String>) {
        let start = page.url.clone();
        loop {
            for link in page.links() {
                let Some(route) = route_of(&link)
                    .filter(|route| route.contains('{') || route.starts_with("/me/"))
                else {
                    continue;
                };
                let count = self.visits.entry(route).or_default();
                if *count < MOST_PAGES && self.seen.insert(link.split('?').next().unwrap().into()) {
                    *count += 1;
                    waiting.push_back(link);
                }
            }
            page = match self.next_form(&page) {
                Some(form) => self.send(browser, form),
                None => match browser.open(&start) {
                    again if self.next_form(&again).is_some() => again,
                    _ => return,
                },
            };
        }
    }

    fn next_form(&self, page: &Page) -> Option<Form> {
        let mut forms = page.forms();
        for form in &forms {
            assert!(
                form.value("formKey").is_some(),
                "{} lacks once()",
                label(form)
            );
        }
        forms.retain(|form| {
            let label = label(form);
            let tries = self.tries.get(&label).map_or(&[][..], Vec::as_slice);
            let here = tries
                .iter()
                .filter(|target| **target == form.target)
                .count();
            !self.accepted.contains(&label)
                && !EXITS.contains(&&*label)
                && here < 2
                && tries.len() < MOST_TRIES
        });
        // A form that leads onwards would take its page's other forms away too.
        let is_aside = |form: &Form| {
            ["handoff", "resend-code", "accept"].contains(&form.value("action").unwrap_or_default())
        };
        let rank = |form: &Form| {
            (
                ENDINGS.iter().position(|word| label(form).ends_with(word)),
                !is_aside(form),
            )
        };
        forms.into_iter().min_by_key(rank)
    }

    fn send(&mut self, browser: &mut Browser, form: Form) -> Page {
        let label = label(&form);
        self.tries
            .entry(label.clone())
            .or_default()
            .push(form.target.clone());
        let serial = self.tries.values().map(Vec::len).sum();
        let form = fill(self.app, form, serial, &self.receiver.url());
        let reply = (self.press)(&label, browser, &form);
        if reply.status < 400 {
            self.accepted.insert(label);
        }
        browser.receive(&form.target, reply)
    }
}
