//! Sending a TRN card or letter, for a request or from the customer's own page.

use countersign::platform::media::picture::MAX_BYTES;
use countersign::say;
use countersign::verification::records::TrnDocument;
use countersign::verification::trn::{TrnStanding, TrnSubmission};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::screen::{Screen, main_button, quiet_link};
use super::sign_in;
use crate::{
    components::{choice, field, hidden, once},
    functions::{current, portal},
    islands::upload_status,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    if !current()?.0.offers_trns() {
        return Err(Error::NotFound(say!("error-no-page")));
    }
    let mut refusal = None;
    if let Some(form) = visit.form.clone() {
        let sending =
            async { Ok::<_, Error>(portal::submit_own_trn(submission(&mut visit, &form)?).await?) };
        match sending.await {
            Ok(()) => {
                return Ok(Reply::redirect(paths::CUSTOMER_HOME).with_notice(say!("trn-received")));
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
            screen(&visit, say!("trn-own-lead"), rejection, true)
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
    let screen = Screen::new(say!("trn-heading"), lead).body(move || {
        let fields = vec![
            hidden("action", "send-trn"),
            field(&form, "documentType", say!("trn-which")).radios([
                choice(TrnDocument::Card, say!("trn-card")),
                choice(TrnDocument::Letter, say!("trn-letter")),
            ]),
            field(&form, "trn", say!("trn-number"))
                .hint(say!("trn-number-hint"))
                .autocomplete("off")
                .required()
                .input("text"),
            field(&form, "picture", say!("trn-photo"))
                .hint(say!("trn-photo-hint"))
                .required()
                .input("file"),
            upload_status(MAX_BYTES as u32),
            main_button(say!("send-for-review")),
        ];
        (
            view! { <form method="post" enctype="multipart/form-data">{once()} {fields}</form> }
                .into_any(),
            leads_home.then(|| quiet_link(paths::CUSTOMER_HOME.into(), say!("go-back"))),
        )
    });
    match rejection {
        Some(reason) => screen.warning(say!("trn-last-rejected", reason = reason)),
        None => screen,
    }
}
