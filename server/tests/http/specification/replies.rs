//! A snapshot of the shape of each specified reply, which needs nothing outside this repository.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    shape::{self, Fact, PRESENT},
    tour::{self, Heard},
};
use crate::routes;

/// What lies under this path depends on how well a randomly worn specimen was read.
const READ_FROM_THE_PICTURE: &str = "/analysis/fields/";

#[test]
fn the_shape_of_each_specified_reply_is_unchanged() {
    // Replies of one route and status are merged only if they have the same outer fields.
    let mut variants: BTreeMap<_, BTreeSet<Fact>> = BTreeMap::new();
    for reply in tour::replies() {
        let outer_fields =
            (reply.body.as_object()).map(|fields| BTreeSet::from_iter(fields.keys()));
        let mut facts = shape::facts("", &reply.body);
        facts.retain(|(path, _)| !path.contains(READ_FROM_THE_PICTURE));
        variants
            .entry((route_of(reply), reply.status, outer_fields))
            .or_default()
            .extend(facts);
    }
    let sections: Vec<_> = variants
        .iter()
        .map(|((route, status, _), facts)| format!("{route} -> {status}\n{}", describe(facts)))
        .collect();
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("replies", sections.join("\n"));
    });
}

/// The route as `routes.txt` spells it, without the ids of this run.
fn route_of(reply: &Heard) -> String {
    let fits = |route: &String| {
        let (listed, called) = (route.split('/'), reply.route.split('/'));
        listed.clone().count() == called.clone().count()
            && listed
                .zip(called)
                .all(|(a, b)| a == b || a.starts_with('{'))
    };
    routes::table()
        .map(|route| format!("{} {}", route.method.replace("UPLOAD", "POST"), route.path))
        .filter(fits)
        .min_by_key(|route| route.matches('{').count())
        .expect(&reply.route)
}

/// One line for each field, with its types and fixed words. A field that was never filled is `null`.
fn describe(facts: &BTreeSet<Fact>) -> String {
    let mut fields: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (path, mark) in facts {
        let marks = fields.entry(path).or_default();
        if mark != PRESENT {
            marks.push(mark);
        }
    }
    let lines = fields.iter().map(|(path, marks)| {
        let depth = path.matches('/').count();
        let name = path.rsplit_once('/').map_or("body", |(_, name)| name);
        let marks = if marks.is_empty() {
            "null".into()
        } else {
            marks.join(" | ")
        };
        format!("{}{name}: {marks}\n", "  ".repeat(depth))
    });
    lines.collect()
}
