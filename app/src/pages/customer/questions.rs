//! The merchant's questions.

use countersign::journeys::customer::CustomerScreen;
use countersign::kernel::language::yes_or_no;
use countersign::say;

use super::needs;
use super::screen::{Screen, Stage, facts, main_button, post, quiet_link};
use crate::{page::Form, shared::questions};

/// `refused` holds what was typed, and what is wrong with it.
pub fn ask(screen: &CustomerScreen, refused: Option<Form>, path: &str) -> Screen {
    let earlier = || Form::prefilled(questions::prefilled(screen.answers.iter().flatten()));
    let (form, flow) = (refused.unwrap_or_else(earlier), screen.flow.clone());
    let lead = say!(
        "questions-lead",
        merchant = &screen.merchant,
        alone = yes_or_no(screen.is_alone)
    );
    let needs = needs::unless_welcomed(screen);
    let refuse = format!("{path}?view=refuse");
    Screen::new(say!("questions-heading"), lead)
        .stage(Stage::Consent)
        .body(move || {
            let controls = questions::controls(&flow, &form);
            (
                facts(needs),
                post(
                    "answer-questions",
                    (controls, main_button(say!("continue"))),
                ),
                quiet_link(refuse, say!("consent-disagree")),
            )
        })
}
