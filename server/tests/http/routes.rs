//! Reads `routes.txt`, and holds it to what the server really serves.

use std::collections::BTreeSet;

use countersign::Privilege;

pub struct Route {
    /// An HTTP method, `UPLOAD` for a multipart POST, or `PAGE`.
    pub method: &'static str,
    pub path: &'static str,
    pub who: Who,
    pub status: u16,
    pub body: &'static str,
}

#[derive(Clone, Copy)]
pub enum Who {
    /// Being signed in makes no difference.
    Anyone,
    Member,
    Holder(Privilege),
}

pub fn table() -> impl Iterator<Item = Route> {
    let lines = include_str!("routes.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| {
        let columns: Vec<_> = line.split_whitespace().collect();
        let who = match columns[2] {
            "anyone" | "secret" => Who::Anyone,
            "member" => Who::Member,
            name => Who::Holder(
                *Privilege::ALL
                    .iter()
                    .find(|known| format!("{known:?}") == name)
                    .expect(line),
            ),
        };
        let (status, body) = (
            columns[3].parse().expect(line),
            columns.get(4).unwrap_or(&"{}"),
        );
        Route {
            method: columns[0],
            path: columns[1],
            who,
            status,
            body,
        }
    })
}

/// The method and path, without the names of the path's parameters.
pub fn signature(method: &str, path: &str) -> String {
    let segments: Vec<_> = path
        .split('/')
        .map(|part| if part.starts_with('{') { "{}" } else { part })
        .collect();
    format!("{method} {}", segments.join("/"))
}

#[test]
fn the_table_lists_exactly_what_is_served() {
    let pages: Vec<_> = countersign_app::pages::routes()
        .iter()
        .map(|page| page.path)
        .collect();
    let others = countersign_server::paths()
        .into_iter()
        .map(|path| match path {
            _ if pages.contains(&path) => signature("PAGE", path),
            _ if path.starts_with("/rpc/") => signature("POST", path),
            _ => signature("GET", path),
        });
    let api = countersign_server::api::routes();
    let served: BTreeSet<_> = api
        .iter()
        .map(|(method, path)| signature(method.as_str(), path))
        .chain(others)
        .collect();
    let listed: BTreeSet<_> = table()
        .map(|route| signature(&route.method.replace("UPLOAD", "POST"), route.path))
        .collect();

    assert_eq!(
        &served - &listed,
        BTreeSet::new(),
        "add these to routes.txt"
    );
    assert_eq!(
        &listed - &served,
        BTreeSet::new(),
        "these are in routes.txt but not served"
    );
}
