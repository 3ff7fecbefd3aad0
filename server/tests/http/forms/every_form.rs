//! The rules that hold for all forms.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
    thread,
};

use super::{
    typing::is_typed,
    walk::{Walk, history},
};
use crate::{
    app::TestApp,
    browser::{Browser, Form},
    client::Reply,
};

/// The walk gets no write out of these. Any other form must do something, or its replay would prove nothing.
const WITHOUT_EFFECT: &[&str] = &[
    // These need the models.
    "/authenticate/{selfie}: upload front",
    "/identity/authentications/{authentication}: Read the ID",
    // These only look something up.
    "/identity/id-generator: Generate",
    "/identity/report/{report}/details: check",
    "/identity/report/{report}/merge: preview",
    "/identity/verify-reference: Check",
    "/settings/audit/verify: Verify",
    "/settings/flows/new: preview",
    "/settings/flows/{flow}: preview",
    "/tickets: Find tickets",
];

/// All that a browser acts on, but the body.
fn result(reply: &Reply) -> (u16, &str, Vec<&str>) {
    let mut cookies = reply.headers("set-cookie");
    // A device's cookie is made anew for each visit that comes without one.
    cookies.retain(|line| !line.starts_with(countersign_server::cookies::DEVICE));
    (reply.status, reply.header("location"), cookies)
}

/// The audit actions that were recorded since `before`.
fn added(before: &[String], after: &[String]) -> Vec<String> {
    let mut added = after[before.len() - 1..after.len() - 1].to_vec();
    added.sort();
    added
}

#[test]
fn every_form_acts_once_when_it_is_sent_twice_in_turn_or_at_once() {
    let (mut once, mut faults) = (Vec::new(), Vec::new());
    let app = TestApp::demo();
    Walk::run(&app, &mut |label, browser, form| {
        let before = history(&app);
        let first = browser.post(form);
        let between = history(&app);
        let second = browser.post(form);
        let after = history(&app);
        if result(&first) != result(&second) || between != after {
            let (again, results) = (added(&between, &after), [&first, &second].map(result));
            faults.push(format!("{label}, in turn: again {again:?}, {results:?}"));
        }
        eprintln!("{label}: {} {:?}", first.status, added(&before, &between));
        once.push((label.to_owned(), added(&before, &between)));
        second
    });
    let last_tries: BTreeMap<_, _> = once.iter().cloned().collect();
    let idle = last_tries.iter().filter(|(_, actions)| actions.is_empty());
    let idle: Vec<_> = idle.map(|(label, _)| label.as_str()).collect();

    let app = TestApp::demo();
    Walk::run(&app, &mut |label, browser, form| {
        let before = history(&app);
        let (first, second) = thread::scope(|scope| {
            let first = scope.spawn(|| browser.post(form));
            let second = browser.post(form);
            (first.join().unwrap(), second)
        });
        let actions = added(&before, &history(&app));
        let alone = once.iter().position(|(known, _)| known == label);
        let alone = alone.map(|place| once.remove(place).1);
        if result(&first) != result(&second) || alone.as_ref() != Some(&actions) {
            let results = [&first, &second].map(result);
            faults.push(format!(
                "{label}, at once: {actions:?} for {alone:?}, {results:?}"
            ));
        }
        second
    });
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    assert_eq!(
        BTreeSet::from_iter(&idle),
        BTreeSet::from_iter(WITHOUT_EFFECT)
    );
}

#[test]
fn a_refused_form_saves_nothing_and_keeps_what_was_typed() {
    let (app, mut faults, mut refusals) = (TestApp::demo(), Vec::new(), 0);
    Walk::run(&app, &mut |label, browser, form| {
        let mut before = history(&app);
        for spoilt in spoilt_copies(form) {
            let reply = browser.post(&spoilt);
            let after = history(&app);
            if reply.status < 400 {
                // This button does not read that field.
                if before != after {
                    return reply;
                }
                continue;
            }
            refusals += 1;
            let mut did = added(&before, &after);
            // A wrong password or code is itself recorded.
            did.retain(|action| !action.ends_with("_refused"));
            if !did.is_empty() {
                faults.push(format!("{label} is refused, but did {did:?}"));
            }
            let lost = lost_text(browser, form, &spoilt, reply);
            if !lost.is_empty() {
                faults.push(format!("{label} is refused, and loses {lost:?}"));
            }
            before = after;
        }
        browser.post(form)
    });
    faults.dedup();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    assert!(refusals > 100, "only {refusals} forms were refused");
}

/// One for each text and each file of the form, in which that one cannot be accepted.
fn spoilt_copies(form: &Form) -> Vec<Form> {
    let spoil = |(index, control): (usize, &crate::browser::Control)| {
        let value = match &*control.kind {
            "file" if control.value.is_some() => vec![0; 64],
            _ if is_typed(control) => "x".repeat(12_000).into_bytes(),
            _ => return None,
        };
        let mut copy = form.clone();
        copy.controls[index].value = Some(value);
        Some(copy)
    };
    form.controls.iter().enumerate().filter_map(spoil).collect()
}

/// The fields whose text the answering page no longer has. A code or a password is never given back.
fn lost_text(browser: &Browser, form: &Form, spoilt: &Form, reply: Reply) -> Vec<String> {
    let page = browser.clone().receive(&form.target, reply);
    let shown: Vec<_> = page
        .forms()
        .into_iter()
        .flat_map(|form| form.controls)
        .collect();
    let typed = spoilt
        .controls
        .iter()
        .filter(|control| is_typed(control) && control.name != "code");
    let typed = typed.filter(|control| {
        control
            .value
            .as_ref()
            .is_some_and(|value| !value.is_empty())
    });
    let lost = typed.filter(|control| {
        !shown
            .iter()
            .any(|kept| (&kept.name, &kept.value) == (&control.name, &control.value))
    });
    lost.map(|control| control.name.clone()).collect()
}

/// Some forms show only in states that the walk does not reach.
#[test]
fn every_form_in_the_source_has_its_key() {
    let mut folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../app/src")];
    let mut forms = 0;
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            // That page posts again the key that it was sent.
            let source = fs::read_to_string(&path).unwrap();
            let starts = source.split("<form method=\"post\"").skip(1);
            for form in starts.filter(|_| !path.ends_with("signed_out.rs")) {
                let form = form.split("</form>").next().unwrap();
                assert!(
                    form.contains("{once()}"),
                    "a form of {} lacks once()",
                    path.display()
                );
                forms += 1;
            }
        }
    }
    assert!(forms > 50);
}
