//! The contract of the specified endpoints: held to our own snapshots, and to the examples in
//! `../shared/spec` where that folder is present.

mod examples;
mod openapi;
mod replies;
mod shape;
mod tour;

use std::path::Path;

use examples::Example;
use tour::Heard;

/// What a demo's replies lack on purpose. docs/reference/api.md says why, under "Behaviour you might not expect".
const LEFT_OUT: [&str; 3] = [
    "/analysis/liveness/confidence",
    "/externalMeetingIds/dailyCoMeetingId",
    "/externalMeetingIds/dailyCoMeetingUrl",
];

#[test]
#[ignore = "needs ../shared/spec"]
fn every_example_has_the_shape_of_our_reply() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/spec");
    let examples = examples::read(&folder);
    assert_eq!(examples.len(), 68, "the examples were miscounted");
    let heard = tour::replies();
    let faults: Vec<String> = examples
        .iter()
        .filter_map(|example| fault(example, heard))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn fault(example: &Example, heard: &[Heard]) -> Option<String> {
    let ours: Vec<_> = heard
        .iter()
        .filter(|reply| example.is_of(&reply.route, reply.status))
        .map(|reply| &reply.body)
        .filter(|body| shape::is_same_variant(&example.body, body))
        .collect();
    if ours.is_empty() {
        return Some(format!("{}: no reply like {}", example.route, example.body));
    }
    let mut missing = shape::missing(&example.body, &ours);
    missing.retain(|(path, _)| !LEFT_OUT.iter().any(|end| path.ends_with(end)));
    (!missing.is_empty()).then(|| format!("{}: ours lacks {missing:?}", example.route))
}
