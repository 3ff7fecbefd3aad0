//! A person beside the entries that they resemble, and why the two were matched.

use chrono::Datelike;
use countersign::people::screening::{
    Birth, BirthEvidence, Hit, ListedName, NameQuality, country_name,
};
use leptos::prelude::*;

use crate::{
    components::{
        Tone, badge, card, card_with, date, definitions, mono, status_badge, text, text_or_dash,
    },
    paths,
};

/// The hits of one case: the person beside a single entry, or above several.
pub fn case(hits: &[Hit]) -> AnyView {
    let [first, others @ ..] = hits else {
        return ().into_any();
    };
    if others.is_empty() {
        let sides = view! { <div class="side-by-side">{person(first)} {entry(first)}</div> };
        return (sides, reasons(first)).into_any();
    }
    let column = |hit: &Hit| {
        card(
            hit.list.clone(),
            view! { <div class="stack">{particulars(hit)} {evidence(hit)}</div> },
        )
    };
    let columns: Vec<_> = hits.iter().map(column).collect();
    (
        person(first),
        view! { <div class="side-by-side entries">{columns}</div> },
    )
        .into_any()
}

/// The hit that stands for its case: the first of the gravest category.
pub fn gravest(hits: &[Hit]) -> Option<&Hit> {
    hits.iter().min_by_key(|hit| hit.matched.category)
}

pub fn person(hit: &Hit) -> AnyView {
    let mut rows = vec![
        ("Name", name(hit.name.clone())),
        ("Date of birth", text_or_dash(hit.date_of_birth.map(date))),
        ("Status", status_badge(hit.identity_status)),
        ("Organisation", text(&hit.tenant_name)),
    ];
    let numbers = Some(hit.document_numbers.join(", ")).filter(|numbers| !numbers.is_empty());
    rows.splice(2..2, numbers.map(|numbers| ("Document", mono(numbers))));
    rows.splice(
        2..2,
        hit.nationality
            .as_ref()
            .map(|country| ("Nationality", text(country))),
    );
    let document = hit
        .report_id
        .map(|id| (paths::report(id), "Their document"));
    let source = document.or(hit.request_id.map(|id| (paths::request(id), "The request")));
    rows.extend(source.map(|(href, label)| {
        (
            "Name from",
            view! { <a class="link" href=href>{label}</a> }.into_any(),
        )
    }));
    let open =
        view! { <a class="btn btn-sm" href=paths::identity(hit.identity_id)>"Open customer"</a> };
    card_with("The person", open, definitions(rows))
}

pub fn entry(hit: &Hit) -> AnyView {
    card("The listed entry", particulars(hit))
}

fn particulars(hit: &Hit) -> AnyView {
    let entry = &hit.matched.entry;
    let births = entry.births.iter().map(|birth| text(birth_range(*birth)));
    let aliases = entry
        .names
        .iter()
        .skip(1)
        .map(|alias| self::alias(alias, &hit.matched.matched_name));
    let countries = hit
        .matched
        .nationalities
        .iter()
        .map(|code| text(country_name(code)));
    let numbers = hit.matched.numbers.iter().map(|number| {
        let is_same = hit.matched.matched_number.as_ref() == Some(number);
        (mono(number), is_same.then(|| badge(Tone::Danger, "Same"))).into_any()
    });
    let edition = hit
        .edition
        .as_ref()
        .map_or(hit.list.clone(), ToString::to_string);
    let rows = vec![
        ("Name", name(listed_name(hit))),
        ("Category", status_badge(hit.matched.category)),
        ("Date of birth", lines(births.collect())),
        ("Nationality", lines(countries.collect())),
        ("Documents", lines(numbers.collect())),
        ("Aliases", lines(aliases.collect())),
        ("List", text(edition)),
        ("Programs", text_or_dash(Some(entry.programs.join(", ")))),
        ("Remarks", text_or_dash(entry.remarks.clone())),
        ("Entry", mono(&entry.id)),
    ];
    definitions(rows)
}

pub fn reasons(hit: &Hit) -> AnyView {
    card("Why they were matched", evidence(hit))
}

fn evidence(hit: &Hit) -> AnyView {
    let matched = &hit.matched;
    let tone = match matched.birth {
        BirthEvidence::Same => Tone::Danger,
        BirthEvidence::Close => Tone::Warning,
        BirthEvidence::Unknown => Tone::Neutral,
        BirthEvidence::Different => Tone::Success,
    };
    let birth = badge(tone, matched.birth.label());
    let sentences = matched.explanation.iter().cloned();
    let sentences = sentences
        .map(|sentence| view! { <li>{sentence}</li> })
        .collect_view();
    view! {
        <div>
            <div class="verdict">{score(matched.score)} <span class="faint">"of 100"</span> {birth}</div>
            <ul class="reasons">{sentences}</ul>
        </div>
    }
    .into_any()
}

/// `<bdi>` keeps a right-to-left name from reordering the text around it.
fn name(name: String) -> AnyView {
    view! { <bdi class="text-base font-semibold">{name}</bdi> }.into_any()
}

fn alias(alias: &ListedName, closest: &ListedName) -> AnyView {
    let weak = (alias.quality == NameQuality::WeakAlias)
        .then(|| view! { <span class="tag">"Weak"</span> });
    let closest = (alias == closest).then(|| badge(Tone::Warning, "Closest"));
    let name = alias.text.clone();
    view! { <bdi>{name}</bdi> {weak} {closest} }.into_any()
}

fn lines(lines: Vec<AnyView>) -> AnyView {
    if lines.is_empty() {
        return text_or_dash(None::<String>);
    }
    let lines = lines
        .into_iter()
        .map(|line| view! { <li class="actions">{line}</li> });
    view! { <ul class="flex flex-col gap-1">{lines.collect_view()}</ul> }.into_any()
}

/// As exactly as the list knows it: a day, a month, a year or a span.
pub fn birth_range(
    Birth {
        from,
        to,
        approximate,
    }: Birth,
) -> String {
    let after = to.succ_opt().unwrap_or(to);
    let whole_years = from.ordinal() == 1 && after.ordinal() == 1;
    let whole_months = from.day() == 1 && after.day() == 1;
    let [first, last] = [from, to].map(|day| match (whole_years, whole_months) {
        (true, _) => day.year().to_string(),
        (_, true) => day.format("%b %Y").to_string(),
        _ => date(day),
    });
    let about = if approximate { "About " } else { "" };
    match first == last {
        true => format!("{about}{first}"),
        false => format!("{about}{first} to {last}"),
    }
}

/// The entry's primary name, whichever of its names matched.
pub fn listed_name(hit: &Hit) -> String {
    let primary = hit.matched.entry.names.first();
    primary.unwrap_or(&hit.matched.matched_name).text.clone()
}

pub fn decider(hit: &Hit) -> &str {
    hit.decided_by.as_deref().unwrap_or("A reviewer")
}

/// The score as a figure beside a bar.
pub fn score(score: f64) -> AnyView {
    view! {
        <span class="score">
            <strong>{format!("{score:.1}")}</strong>
            <svg viewBox="0 0 100 6" preserveAspectRatio="none" aria-hidden="true">
                <rect width=score.to_string() height="6" />
            </svg>
        </span>
    }
    .into_any()
}

#[cfg(test)]
mod tests {
    use super::{Birth, birth_range};

    #[test]
    fn a_birth_reads_as_exactly_as_it_is_known() {
        for (from, to, approximate, words) in [
            ("1962-01-01", "1962-01-01", false, "1 Jan 1962"),
            ("1964-02-01", "1964-02-29", false, "Feb 1964"),
            ("1962-01-01", "1962-12-31", true, "About 1962"),
            ("1960-01-01", "1963-12-31", false, "1960 to 1963"),
            (
                "1960-03-02",
                "1960-03-31",
                false,
                "2 Mar 1960 to 31 Mar 1960",
            ),
        ] {
            let (from, to) = (from.parse().unwrap(), to.parse().unwrap());
            assert_eq!(
                birth_range(Birth {
                    from,
                    to,
                    approximate
                }),
                words
            );
        }
    }
}
