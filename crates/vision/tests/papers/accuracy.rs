//! How many honest papers pass, and how many with a wrong name, address or age. `--nocapture` shows each mistake.

use chrono::TimeDelta;
use countersign_vision::paper::{Paper, Statement};
use countersign_vision::{Verdict, specimen};

use crate::MODELS;
use crate::layout::{Case, cases};

/// A phone's photo, reduced as an upload is. The page fills about three quarters of its width.
const PHOTO_WIDTH: u32 = 1800;

#[derive(Debug, Default)]
struct Tally {
    honest: usize,
    honest_passed: usize,
    wrong: usize,
    wrong_passed: usize,
}

impl Tally {
    fn of(cases: impl IntoIterator<Item = Case>, as_photos: bool) -> Self {
        let mut tally = Self::default();
        for (seed, case) in (0..).zip(cases) {
            let mut paper = Paper::open(&MODELS, &case.pdf).unwrap();
            if as_photos {
                let photo = specimen::worn_at(&paper.pages()[0], seed, PHOTO_WIDTH).unwrap();
                paper = Paper::open(&MODELS, &photo).unwrap();
            }
            tally.add(&case, &mut paper);
        }
        println!("{tally:?}");
        tally
    }

    fn add(&mut self, case: &Case, paper: &mut Paper) {
        let mut try_it = |name: &str, address, age, is_honest: bool| {
            let statement = Statement {
                name: name.into(),
                address: Some(address),
                most_days: Some(90),
                ..Statement::default()
            };
            let findings = paper
                .check(&MODELS, &statement, case.issued + TimeDelta::days(age))
                .unwrap();
            let passes = findings
                .iter()
                .all(|finding| finding.status == Verdict::Passed);
            let (all, passed) = match is_honest {
                true => (&mut self.honest, &mut self.honest_passed),
                false => (&mut self.wrong, &mut self.wrong_passed),
            };
            (*all, *passed) = (*all + 1, *passed + usize::from(passes));
            if passes != is_honest {
                let telling = findings
                    .iter()
                    .filter(|finding| passes || finding.status != Verdict::Passed);
                let evidence = Vec::from_iter(telling.map(|finding| &finding.evidence));
                println!(
                    "{}, {age} days old, honest: {is_honest}: {statement:?} {evidence:?}",
                    case.title
                );
            }
        };
        // Two days within the limit and two beyond it, so that no other date of the paper gives both answers.
        try_it(&case.name, case.address.clone(), 88, true);
        try_it(&case.name, case.address.clone(), 92, false);
        for name in &case.wrong_names {
            try_it(name, case.address.clone(), 88, false);
        }
        for address in &case.wrong_addresses {
            try_it(&case.name, address.clone(), 88, false);
        }
    }

    /// The target is 95. A lower figure is what the checks reach today, and keeps them from slipping.
    #[track_caller]
    fn assert_at_least(&self, percent_honest: usize) {
        assert!(
            self.honest > 0 && 100 * self.honest_passed >= percent_honest * self.honest,
            "{self:?}"
        );
        assert!(50 * self.wrong_passed <= self.wrong, "{self:?}");
    }
}

#[test]
fn tuning_layouts_as_pdfs() {
    Tally::of(cases("tuning"), false).assert_at_least(95);
}

#[test]
fn held_out_layouts_as_pdfs() {
    Tally::of(cases("held-out"), false).assert_at_least(68);
}

#[test]
fn tuning_layouts_as_photos() {
    // One customer of each layout, since a photo takes seconds.
    Tally::of(cases("tuning").into_iter().step_by(3), true).assert_at_least(80);
}

#[test]
fn held_out_layouts_as_photos() {
    Tally::of(cases("held-out").into_iter().step_by(3), true).assert_at_least(70);
}
