//! Holds the source to its architecture: imports point downwards, and subjects form no cycle.

mod imports;

use std::{collections::BTreeSet, fs, path::Path};

use imports::{Import, Name};
use proc_macro2::TokenStream;

/// From the bottom.
const LAYERS: [&str; 8] = [
    "kernel",
    "platform",
    "tenancy",
    "people",
    "verification",
    "journeys",
    "console",
    "operate",
];

fn read(folder: &str) -> Vec<Import> {
    let imports = imports::of_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[]);
    assert!(imports.len() > 50, "{folder} was not read");
    imports
}

/// The imports of the layers, with the short names of `lib.rs`, such as `crate::Error`, written out.
fn library() -> Vec<Import> {
    let root = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/src/lib.rs")).unwrap();
    let tokens = Vec::from_iter(root.parse::<TokenStream>().unwrap());
    let uses = (0..tokens.len()).filter(|&at| tokens[at].to_string() == "use");
    // An exported macro is named at the root, wherever it is written.
    let say = ["kernel", "language", "say"].map(String::from).into();
    let short_names: Vec<Name> = uses
        .flat_map(|at| imports::paths(&tokens[at + 1..], Vec::new()))
        .chain([say])
        .collect();

    let mut imports = read("src");
    // `compat` stands above all the layers, and `vision` is a crate below them.
    imports.retain(|import| {
        import.from[0] != "compat" && import.to.first().is_none_or(|name| name != "vision")
    });
    for import in &mut imports {
        if let Some(full) = short_names
            .iter()
            .find(|full| full.len() > 2 && full.last() == import.to.first())
        {
            import.to = full.clone();
        }
    }
    imports
}

/// The imports that do not name a subject of their own layer or of a lower one.
fn misdirected(imports: &[Import]) -> Vec<String> {
    let height = |name: &Name| {
        LAYERS
            .iter()
            .position(|layer| name.len() > 1 && name[0] == *layer)
    };
    let is_allowed = |import: &&Import| {
        height(&import.to)
            .zip(height(&import.from))
            .is_some_and(|(to, from)| to <= from)
    };
    let describe = |import: &Import| {
        format!(
            "{} imports {}",
            import.from.join("::"),
            import.to.join("::")
        )
    };
    imports
        .iter()
        .filter(|import| !is_allowed(import))
        .map(describe)
        .collect()
}

/// The imports between the children of the module `parent` that lie on a cycle.
fn cycles(imports: &[Import], parent: &[&str]) -> BTreeSet<(String, String)> {
    let child = |name: &Name| {
        name.get(parent.len())
            .filter(|_| name[..parent.len()] == *parent)
            .cloned()
    };
    let mut edges: BTreeSet<_> = imports
        .iter()
        .filter_map(|import| child(&import.from).zip(child(&import.to)))
        .filter(|(from, to)| from != to)
        .collect();
    // An import is on no cycle if nothing leads on from it, or nothing leads to it.
    loop {
        let before = edges.clone();
        edges.retain(|(from, to)| {
            before.iter().any(|next| next.0 == *to) && before.iter().any(|last| last.1 == *from)
        });
        if edges == before {
            return edges;
        }
    }
}

#[test]
fn no_import_points_upwards() {
    assert_eq!(misdirected(&library()), Vec::<String>::new());
}

#[test]
fn the_subjects_of_a_layer_form_no_cycle() {
    let imports = library();
    for layer in LAYERS {
        assert_eq!(cycles(&imports, &[layer]), BTreeSet::new(), "in {layer}");
    }
}

#[test]
fn the_pages_and_the_server_form_no_cycle() {
    let app = read("app/src");
    assert_eq!(cycles(&app, &[]), BTreeSet::new());
    assert_eq!(cycles(&app, &["pages"]), BTreeSet::new());
    assert_eq!(cycles(&read("server/src"), &[]), BTreeSet::new());
}

#[test]
fn a_wrong_import_is_found_however_it_is_written() {
    let of = |module: &str, source| {
        imports::of_source(
            source,
            &Vec::from_iter(module.split("::").map(String::from)),
        )
    };
    for source in [
        "use crate::{kernel::ids, verification::{gate::Pass, reports}};",
        "fn f() { log!(crate::verification::gate::judge()); }",
        "mod tests { use super::super::super::console::search::*; }",
        "use crate::reports::Decision;",
        "use crate::verification;",
    ] {
        assert!(
            !misdirected(&of("people::events", source)).is_empty(),
            "{source}"
        );
    }
    assert!(misdirected(&of("people::events", "use crate::platform::jobs::Job;")).is_empty());

    let mut imports = of("people::events", "use super::identities::Identity;");
    imports.extend(of(
        "people::identities::view",
        "type T = crate::people::screening::Hit;",
    ));
    assert!(cycles(&imports, &["people"]).is_empty());
    imports.extend(of(
        "people::screening",
        "use crate::people::{events, registers};",
    ));
    assert_eq!(cycles(&imports, &["people"]).len(), 3);
}
