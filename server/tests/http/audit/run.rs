//! Makes the writes of one subject on a demo of their own, and looks for their audit entries.

use std::{cell::RefCell, collections::BTreeSet, ops::RangeInclusive};

use chrono::Utc;
use serde_json::{Map, Value};

use super::table::{self, JsonRoute, Write};
use crate::{
    app::TestApp,
    client::{Client, JSON, Reply, text},
};

/// Runs `steps` through the server functions, and again through the JSON routes if it has any.
pub fn check(subject: &str, steps: fn(&mut Run)) {
    let writes = || table::writes().filter(|write| write.subject == subject);
    let has_json_routes = writes().any(|write| write.json_route.is_some());
    for prefers_json_routes in BTreeSet::from([false, has_json_routes]) {
        let mut run = Run {
            app: TestApp::demo(),
            writes: writes().collect(),
            prefers_json_routes,
            calls: RefCell::default(),
        };
        steps(&mut run);
        let faults = [run.writes_never_made(), run.calls_without_an_entry()].concat();
        assert!(faults.is_empty(), "\n{}", faults.join("\n"));
    }
}

pub struct Run {
    pub app: TestApp,
    writes: Vec<Write>,
    prefers_json_routes: bool,
    calls: RefCell<Vec<Call>>,
}

/// A write that succeeded.
struct Call {
    name: &'static str,
    action: &'static str,
    route: String,
    /// From the request to the reply, in microseconds since 1970.
    time: RangeInclusive<i64>,
}

impl Run {
    /// Makes the write that `writes.txt` calls `name`, which must succeed. `arguments` are those
    /// of its server function. Gives the reply, or null if that is empty.
    #[track_caller]
    pub fn write(&self, caller: &Client, name: &str, arguments: Value) -> Value {
        let Some(write) = self.writes.iter().find(|write| write.name == name) else {
            panic!("{name} is not under this subject in writes.txt");
        };
        let start = Utc::now().timestamp_micros();
        let (route, reply) = match &write.json_route {
            Some(route) if self.prefers_json_routes => (
                format!("{} {}", route.method, route.path),
                call_json_route(caller, route, arguments.as_object().unwrap()),
            ),
            _ => (
                format!("POST {}", write.function_path()),
                caller.post(&write.function_path(), arguments),
            ),
        };
        let time = start..=Utc::now().timestamp_micros();
        let (status, body) = (reply.status, reply.text());
        assert!(
            (200..300).contains(&status),
            "{route} answered {status}: {body:.600}"
        );
        self.calls.borrow_mut().push(Call {
            name: write.name,
            action: write.action,
            route,
            time,
        });
        serde_json::from_str(&body).unwrap_or_default()
    }

    fn writes_never_made(&self) -> Vec<String> {
        let calls = self.calls.borrow();
        self.writes
            .iter()
            .filter(|write| calls.iter().all(|call| call.name != write.name))
            .map(|write| format!("{} is in writes.txt, but no step makes it", write.name))
            .collect()
    }

    /// An entry counts only if it has the right action and was made during the call, so neither
    /// a view nor an earlier step can stand in for it. Nor can a job that ran at the same time.
    fn calls_without_an_entry(&self) -> Vec<String> {
        let log = self.app.sql(
            "select action, (extract(epoch from created_at) * 1000000)::bigint
             from audit_entries where actor_kind <> 'system'",
        );
        let has_entry = |call: &Call| {
            log.lines()
                .map(|row| row.split_once('|').unwrap())
                .any(|(action, at)| {
                    action == call.action && call.time.contains(&at.parse().unwrap())
                })
        };
        let calls = self.calls.borrow();
        calls
            .iter()
            .filter(|call| !has_entry(call))
            .map(|call| format!("{} left no audit entry {}", call.route, call.action))
            .collect()
    }
}

/// Puts the server function's arguments where the route's path and body name them in braces.
fn call_json_route(caller: &Client, route: &JsonRoute, arguments: &Map<String, Value>) -> Reply {
    let (mut path, mut body) = (route.path.to_owned(), route.body.to_owned());
    for (name, value) in arguments {
        let placeholder = format!("{{{name}}}");
        path = path.replace(&placeholder, value.as_str().unwrap_or_default());
        body = body.replace(&placeholder, &value.to_string());
    }
    match route.method {
        "UPLOAD" => upload(caller, &path, &serde_json::from_str(&body).unwrap()),
        method => caller.send(method, &path, JSON, body.as_bytes()),
    }
}

/// Sends each array of bytes as a file, and each string as a field.
fn upload(caller: &Client, path: &str, parts: &Map<String, Value>) -> Reply {
    let (mut fields, mut files) = (Vec::new(), Vec::new());
    for (name, value) in parts {
        match serde_json::from_value::<Vec<u8>>(value.clone()) {
            Ok(bytes) => files.push((name.as_str(), bytes)),
            Err(_) => fields.push((name.as_str(), text(value))),
        }
    }
    let files = Vec::from_iter(files.iter().map(|(name, bytes)| (*name, bytes.as_slice())));
    caller.upload(path, &fields, &files)
}
