//! The page on which a merchant checks one of its reference numbers.

use countersign::verification::requests::{ReferenceQuestion, ReferencedReport};
use countersign::{Error, ErrorCode, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Tone, callout, card, console, definitions, field, once, page_header, status_badge,
        submit,
    },
    functions::requests,
    page::{Form, PageRoute, Reply, Visit},
    paths,
};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new("/identity/verify-reference", page)]
}

async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ListReports)?;
    let (mut form, mut answer) = (Form::blank(), None);
    if let Some(posted) = visit.form.clone() {
        let question = ReferenceQuestion {
            reference_number: posted.get("referenceNumber").into(),
        };
        (form, answer) = match requests::verify_reference(question)
            .await
            .map_err(Error::from)
        {
            Ok(report) => (Form::prefilled(posted), Some(Ok(report))),
            Err(Error::Coded(
                ErrorCode::ReferenceNotFound | ErrorCode::ReferenceNotVerified,
                why,
            )) => (Form::prefilled(posted), Some(Err(why))),
            Err(error) => (Form::refused(posted, error)?, None),
        };
    }
    let (clock, status) = (Clock::of(&visit), form.status());
    let reply = console(&visit, "Check a reference", move || {
        let input = field(&form, "referenceNumber", "Reference number")
            .hint("The one that your organisation gave the request.")
            .autocomplete("off")
            .required()
            .autofocus();
        let answer = answer.map(|answer| match answer {
            Ok(report) => verified(&report, clock),
            Err(why) => callout(Tone::Warning, format!("Not verified. {why}.")),
        });
        let ask = view! { <form method="post" class="form" data-lookup>{once()} {input.input("text")} <div class="actions">{submit("Check")}</div></form> };
        view! {
            {page_header("Check a reference").description("Is the customer behind one of your reference numbers verified?").view()}
            <div class="stack max-w-xl">{card("Reference", ask)} {answer}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn verified(report: &ReferencedReport, clock: Clock) -> AnyView {
    let link =
        view! { <a class="link" href=paths::report(report.id)>"Open the report"</a> }.into_any();
    let rows = vec![
        ("Status", status_badge(report.status)),
        ("Created", clock.relative(report.created_at)),
        ("Updated", clock.relative(report.updated_at)),
        ("Report", link),
    ];
    (
        callout(
            Tone::Success,
            "Verified. This reference belongs to a cleared report.",
        ),
        card("Result", definitions(rows)),
    )
        .into_any()
}
