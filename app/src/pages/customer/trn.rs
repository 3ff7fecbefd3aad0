//! Sending a TRN card or letter, for a request or from the customer's own page.

use countersign::platform::media::picture::MAX_BYTES;
use countersign::verification::records::TrnDocument;
use countersign::verification::trn::{TrnStanding, TrnSubmission};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::screen::{Screen, main_button, quiet_link};
use super::sign_in;
use crate::{
    components::{choice, field, hidden, once},
    functions::portal,
    islands::upload_status,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    let mut refusal = None;
    if let Some(form) = visit.form.clone() {
        let sending =
            async { Ok::<_, Error>(portal::submit_own_trn(submission(&mut visit, &form)?).await?) };
        match sending.await {
            Ok(()) => {
                return Ok(Reply::redirect(paths::CUSTOMER_HOME)
                    .with_notice("We have your TRN. Its result will show on this page."));
            }
            Err(error) => refusal = Some(error),
        }
    }
    match portal::view_overview()
        .await
        .map(|overview| overview.trn)
        .map_err(Error::from)
    {
        Ok(TrnStanding::Missing(rejection)) => {
            let lead = "Have your Taxpayer Registration Number verified once, and it is ready whenever you are asked for it.";
            screen(&visit, lead.into(), rejection, true)
                .reply_as_operator(&visit, refusal)
                .await
        }
        Ok(_) => {
            let home = Reply::redirect(paths::CUSTOMER_HOME);
            Ok(match refusal {
                Some(refusal) => home.with_warning(refusal.to_string()),
                None => home,
            })
        }
        Err(Error::Forbidden(_)) => Ok(sign_in::required(&visit)),
        Err(error) => Err(error),
    }
}

pub fn submission(visit: &mut Visit, form: &Fields) -> Result<TrnSubmission> {
    Ok(TrnSubmission {
        picture: visit.take_file("picture")?,
        document_type: TrnDocument::parse("documentType", form.get("documentType"))?,
        trn: form.get("trn").into(),
    })
}

pub fn screen(visit: &Visit, lead: String, rejection: Option<String>, leads_home: bool) -> Screen {
    let form = Form::prefilled(
        visit
            .form
            .clone()
            .unwrap_or_else(|| Fields::default().with("documentType", TrnDocument::Card)),
    );
    let screen = Screen::new("Send your TRN", lead).body(move || {
        let fields = vec![
            hidden("action", "send-trn"),
            field(&form, "documentType", "What do you have?")
                .radios(TrnDocument::SENT.map(|kind| choice(kind, kind.label()))),
            field(&form, "trn", "Your TRN")
                .hint("Nine digits, such as 123-456-789.")
                .autocomplete("off")
                .required()
                .input("text"),
            field(&form, "picture", "A photo of it")
                .hint("Lay it flat, and show all four corners. A PDF will do.")
                .required()
                .input("file"),
            upload_status(MAX_BYTES as u32),
            main_button("Send for review"),
        ];
        (
            view! { <form method="post" enctype="multipart/form-data">{once()} {fields}</form> }
                .into_any(),
            leads_home.then(|| quiet_link(paths::CUSTOMER_HOME.into(), "Go back")),
        )
    });
    match rejection {
        Some(reason) => screen.warning(format!("We could not verify the last one. {reason}")),
        None => screen,
    }
}
