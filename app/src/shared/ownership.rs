//! Who is behind a company: as a diagram, and as a table.

use countersign::verification::proofs::CompanyPerson;
use countersign::verification::records::{Ownership, OwnershipParty, PartyKind, Stake};
use leptos::prelude::*;

use crate::{
    components::{column, status_badge, table, text, text_or_dash, two_lines},
    paths,
};

/// Across and down, in the diagram's own units.
type Point = (f64, f64);

const BOX: Point = (160.0, 46.0);
const STEP: Point = (176.0, 104.0);
/// A wider diagram scrolls, since its names would become too small.
const WIDEST_TO_SHRINK: f64 = 5.0 * STEP.0;
const LONGEST_LABEL: usize = 22;

/// The middle of each party that owns something, with the company at the bottom and each level of owners above the last.
fn places(tree: &Ownership) -> (Vec<Option<Point>>, Point) {
    let levels = tree
        .parties
        .iter()
        .filter_map(|party| party.level)
        .max()
        .unwrap_or_default();
    let count = |level| {
        tree.parties
            .iter()
            .filter(|party| party.level == Some(level))
            .count()
    };
    let width = (0..=levels).map(count).max().unwrap_or(1) as f64 * STEP.0;
    let mut places: Vec<Option<Point>> = vec![None; tree.parties.len()];
    for level in 0..=levels {
        // Owners stand in the order of what they own, so that few lines cross.
        let under = |party| {
            tree.stakes
                .iter()
                .filter(|stake| stake.owner == party)
                .find_map(|stake| places[stake.company])
                .map_or(0.0, |(x, _)| x)
        };
        let mut row = Vec::from_iter(
            (0..tree.parties.len())
                .filter(|&party| tree.parties[party].level == Some(level))
                .map(|party| (under(party), party)),
        );
        row.sort_by(|a, b| a.0.total_cmp(&b.0));
        let left = (width - row.len() as f64 * STEP.0) / 2.0;
        for (column, (_, party)) in row.into_iter().enumerate() {
            places[party] = Some((
                left + (column as f64 + 0.5) * STEP.0,
                (levels - level) as f64 * STEP.1 + BOX.1 / 2.0 + 2.0,
            ));
        }
    }
    (places, (width, levels as f64 * STEP.1 + BOX.1 + 4.0))
}

fn shortened(name: &str) -> String {
    match name.chars().count() > LONGEST_LABEL {
        true => name.chars().take(LONGEST_LABEL - 1).chain(['…']).collect(),
        false => name.into(),
    }
}

fn share_of(party: &OwnershipParty) -> String {
    match party.controls > party.owns {
        true => format!("Owns {}%, controls {}%", party.owns, party.controls),
        false => format!("Owns {}%", party.owns),
    }
}

pub fn diagram(tree: &Ownership) -> AnyView {
    let (places, (width, height)) = places(tree);
    let line = |stake: &Stake| {
        let ((from_x, from_y), (to_x, to_y)) = places[stake.owner].zip(places[stake.company])?;
        let (from_y, to_y) = (from_y + BOX.1 / 2.0, to_y - BOX.1 / 2.0);
        let (x, y) = (
            from_x + (to_x - from_x) * 0.3,
            from_y + (to_y - from_y) * 0.3 + 4.0,
        );
        let (path, percent) = (
            format!("M{from_x},{from_y}L{to_x},{to_y}"),
            format!("{}%", stake.percent),
        );
        Some(view! { <g class="stake" class:back={to_y < from_y}><path d=path /> <text x=x y=y>{percent}</text></g> }.into_any())
    };
    let node = |(party, place): (&OwnershipParty, &Option<Point>)| {
        let ((x, y), is_person) = ((*place)?, party.entry.kind == PartyKind::Person);
        let note = if is_person {
            share_of(party)
        } else {
            shortened(
                party
                    .entry
                    .registration_number
                    .as_deref()
                    .unwrap_or_default(),
            )
        };
        let (left, top, corner) = (
            x - BOX.0 / 2.0,
            y - BOX.1 / 2.0,
            if is_person { BOX.1 / 2.0 } else { 4.0 },
        );
        Some(
            view! {
                <g class="party" class:verifies=party.must_verify>
                    <rect x=left y=top width={BOX.0} height={BOX.1} rx=corner />
                    <text x=x y={y - 3.0}>{shortened(&party.entry.name)}</text>
                    <text x=x y={y + 13.0} class="note">{note}</text>
                </g>
            }
            .into_any(),
        )
    };
    let (lines, nodes) = (
        Vec::from_iter(tree.stakes.iter().filter_map(line)),
        Vec::from_iter(tree.parties.iter().zip(&places).filter_map(node)),
    );
    let label = "Diagram of who owns the company. The table below says the same.";
    view! {
        <div class="ownership" tabindex="0" role="group" aria-label="Ownership diagram">
            <svg class:fits={width <= WIDEST_TO_SHRINK} role="img" aria-label=label viewBox=format!("0 0 {width} {height}") width=width height=height>{lines} {nodes}</svg>
        </div>
    }.into_any()
}

/// `people` are those who were sent a link.
pub fn parties(tree: &Ownership, people: &[CompanyPerson]) -> AnyView {
    let row = |(at, party): (usize, &OwnershipParty)| {
        let entry = &party.entry;
        let about = [
            entry.date_of_birth.map(|day| format!("Born {day}")),
            entry.registration_number.clone(),
            entry.country.clone(),
        ];
        let holds = tree
            .stakes
            .iter()
            .filter(|stake| stake.owner == at)
            .map(|stake| {
                format!(
                    "{}% of {}",
                    stake.percent, tree.parties[stake.company].entry.name
                )
            });
        let roles = party
            .is_director
            .then(|| "Director".into())
            .into_iter()
            .chain(holds);
        let verification = match people
            .iter()
            .find(|person| person.party == at)
            .map(|person| person.request_id.zip(person.outcome))
        {
            Some(Some((id, outcome))) => {
                view! { <a href=paths::request(id)>{status_badge(outcome)}</a> }.into_any()
            }
            Some(None) => text("Erased"),
            None if entry.is_representative => text("The representative"),
            None => text("Screened only"),
        };
        vec![
            two_lines(
                entry.name.clone(),
                Vec::from_iter(about.into_iter().flatten()).join(", "),
            ),
            text(Vec::from_iter(roles).join("; ")),
            text_or_dash(
                (entry.kind == PartyKind::Person && party.level.is_some()).then(|| share_of(party)),
            ),
            verification,
        ]
    };
    let rows = tree.parties.iter().enumerate().skip(1).map(row).collect();
    table(
        &["Party", "Role", "Of the company", "Verification"].map(column),
        rows,
    )
}
