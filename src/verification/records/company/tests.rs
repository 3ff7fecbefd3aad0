use rand::{RngExt, SeedableRng, rngs::StdRng};

use super::*;

fn acme() -> Company {
    Company {
        name: "Acme".into(),
        registration_number: "00100".into(),
        country: "GB".into(),
    }
}

/// A name in capitals is a company, whose number is its name.
fn owner(name: &str, percent: f64, of: &str) -> CompanyEntry {
    let is_company = name.to_uppercase() == name;
    CompanyEntry {
        kind: if is_company {
            PartyKind::Company
        } else {
            PartyKind::Person
        },
        name: name.into(),
        registration_number: is_company.then(|| name.into()),
        country: is_company.then(|| "GB".into()),
        percent: Some(percent),
        of: Some(of.to_owned()).filter(|of| !of.is_empty()),
        ..CompanyEntry::default()
    }
}

fn director(name: &str) -> CompanyEntry {
    CompanyEntry {
        role: CompanyRole::Director,
        name: name.into(),
        ..CompanyEntry::default()
    }
}

fn listed(entries: impl IntoIterator<Item = CompanyEntry>) -> Result<Vec<CompanyEntry>> {
    let mut listed = Vec::new();
    for entry in entries {
        listed.push(entry.placed(&acme(), &listed)?);
    }
    Ok(listed)
}

fn tree(entries: impl IntoIterator<Item = CompanyEntry>) -> Ownership {
    Ownership::of(&acme(), &listed(entries).unwrap(), 25)
}

fn to_verify(tree: &Ownership) -> Vec<(&str, f64, f64)> {
    let people = tree.parties.iter().filter(|party| party.must_verify);
    people
        .map(|party| (&*party.entry.name, party.owns, party.controls))
        .collect()
}

#[test]
fn shares_along_every_chain_are_added_up() {
    let tree = tree([
        owner("Ann Lee", 15.0, ""),
        owner("H", 40.0, ""),
        owner("Bo Ray", 45.0, ""),
        owner("LEE, ann", 25.0, "H"),
        owner("Cy Roe", 40.0, "H"),
        owner("Di Fox", 35.0, "H"),
    ]);
    assert_eq!(
        to_verify(&tree),
        [("Ann Lee", 25.0, 15.0), ("Bo Ray", 45.0, 45.0)]
    );
    assert_eq!(tree.flags, [""; 0]);
}

#[test]
fn a_majority_at_each_step_controls_what_it_does_not_own() {
    let tree = tree([
        owner("H", 30.0, ""),
        owner("G", 51.0, "H"),
        owner("Ann Lee", 51.0, "G"),
        owner("Bo Ray", 49.0, "G"),
    ]);
    assert_eq!(to_verify(&tree), [("Ann Lee", 7.8, 30.0)]);
}

#[test]
fn the_directors_verify_where_nobody_reaches_the_threshold() {
    let owners = ["Aa", "Bb", "Cc", "Dd", "Ee"].map(|name| owner(name, 20.0, ""));
    let entries = listed(owners.into_iter().chain([director("Ann Lee")])).unwrap();
    assert_eq!(
        to_verify(&Ownership::of(&acme(), &entries, 25)),
        [("Ann Lee", 0.0, 0.0)]
    );
    assert_eq!(to_verify(&Ownership::of(&acme(), &entries, 20)).len(), 5);
}

#[test]
fn wrong_sums_circles_and_dead_ends_are_flagged() {
    let tree = tree([
        owner("H", 50.0, ""),
        owner("Ann Lee", 30.0, ""),
        owner("G", 100.0, "H"),
        owner("H", 100.0, "G"),
        owner("K", 10.0, ""),
    ]);
    assert_eq!(
        tree.flags,
        [
            "The shares in Acme add up to 90%, and not to 100%.",
            "H owns a part of itself, through a circle of companies.",
            "No person is listed behind H.",
            "G owns a part of itself, through a circle of companies.",
            "No person is listed behind G.",
            "No person is listed behind K.",
        ]
    );
}

#[test]
fn shares_that_come_round_a_circle_reach_its_people() {
    let root = CompanyEntry {
        name: "Acme".into(),
        ..owner("100", 50.0, "H")
    };
    let tree = tree([
        owner("H", 80.0, ""),
        owner("Ann Lee", 20.0, ""),
        root,
        owner("Bo Ray", 50.0, "H"),
    ]);
    assert_eq!(
        to_verify(&tree),
        [("Ann Lee", 33.33, 20.0), ("Bo Ray", 66.67, 0.0)]
    );
}

#[test]
fn a_repeat_and_a_tree_past_the_limits_are_refused() {
    let refusal = |entries: Vec<CompanyEntry>| listed(entries).unwrap_err().to_string();
    assert!(
        refusal(vec![owner("Ann Lee", 10.0, ""), owner("lee ánn", 5.0, "")])
            .contains("Ann Lee is listed already")
    );
    assert!(refusal(vec![owner("Ann Lee", 10.0, "H")]).contains("List that company first"));
    let with_email = |name| CompanyEntry {
        email_address: Some("a@example.com".into()),
        ..owner(name, 10.0, "")
    };
    assert!(
        refusal(vec![with_email("Ann Lee"), with_email("Annie Lee")])
            .contains("Ann Lee has this contact")
    );
    let chain = |length| {
        Vec::from_iter((1..=length).map(|at| {
            owner(
                &format!("H{at}"),
                100.0,
                &if at > 1 {
                    format!("H{}", at - 1)
                } else {
                    String::new()
                },
            )
        }))
    };
    assert!(listed(chain(MOST_LEVELS)).is_ok());
    assert!(refusal(chain(MOST_LEVELS + 1)).contains("6 levels"));
    assert!(
        refusal(
            (0..=MOST_ENTRIES)
                .map(|at| director(&format!("Person {at}")))
                .collect()
        )
        .contains("at most 50")
    );

    let born = |year| CompanyEntry {
        date_of_birth: NaiveDate::from_ymd_opt(year, 1, 1),
        ..owner("Ann Lee", 50.0, "")
    };
    assert_eq!(tree([born(1950), born(1980)]).parties.len(), 3);
}

#[test]
fn in_any_whole_tree_the_people_own_all_of_the_company() {
    let mut rng = StdRng::seed_from_u64(23);
    for _ in 0..200 {
        let (companies, mut entries) = (rng.random_range(1..6), Vec::new());
        for at in 0..companies {
            let of = if at == 0 {
                String::new()
            } else {
                format!("H{at}")
            };
            let own = f64::from(rng.random_range(10..90));
            entries.push(owner(
                &format!("Person {}", rng.random_range(0..4)),
                own,
                &of,
            ));
            // The last company is held by one of the others, which closes a circle, or by a person.
            let next = match at + 1 < companies {
                true => format!("H{}", at + 1),
                false if at > 1 && rng.random() => "H1".into(),
                false => "Last person".into(),
            };
            entries.push(owner(&next, 100.0 - own, &of));
        }
        let tree = tree(entries);
        let total: f64 = tree.parties.iter().map(|party| party.owns).sum();
        assert!((total - 100.0).abs() < 0.05, "{tree:?}");
        assert!(
            tree.flags.iter().all(|flag| flag.contains("circle")),
            "{tree:?}"
        );
    }
}
