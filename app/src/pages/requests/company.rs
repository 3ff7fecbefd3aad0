//! Entering the company of an in-person request, with its representative at the counter.

use countersign::kernel::ids::RequestId;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{console, form_error, page_header},
    functions::proofs,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{
        company_form::{self, Part},
        proof_form,
    },
};

const SEND: &str = "proof";

pub async fn page(mut visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let (id, mut refused) = (visit.id("id")?, None);
    if let Some(posted) = visit.form.clone() {
        match act(&mut visit, id, &posted).await {
            Ok(reply) => return Ok(reply),
            Err(error) => refused = Some(Form::refused(posted, error)?),
        }
    }
    let draft = match proofs::view_company_draft(id).await.map_err(Error::from) {
        Err(error @ (Error::Conflict(_) | Error::Invalid(_))) => {
            return Ok(Reply::redirect(paths::request(id)).with_warning(error.to_string()));
        }
        draft => draft?,
    };
    let (part, status) = (
        Part::of(&draft, &visit),
        refused.as_ref().map_or(200, Form::status),
    );
    let reply = console(&visit, "Company", move || {
        let header = page_header(part.heading())
            .back(paths::request(id), "Request")
            .description(part.lead(&draft))
            .view();
        let (error, body) = (
            refused.as_ref().map(form_error),
            part.view(&draft, refused, &paths::request_company(id), SEND),
        );
        (header, view! { <div class="card max-w-xl"><div class="card-body stack">{error} {body}</div></div> }.into_any())
    });
    Ok(reply.with_status(status))
}

async fn act(visit: &mut Visit, id: RequestId, posted: &Fields) -> Result<Reply> {
    if posted.get("action") == company_form::ACTION {
        proofs::change_company_in_person(id, company_form::posted(posted)?).await?;
        return Ok(Reply::redirect(paths::request_company(id)));
    }
    proofs::submit_proof_in_person(id, proof_form::submission(visit, posted)?).await?;
    Ok(Reply::redirect(paths::request(id))
        .with_notice("The company is submitted, and its people are being sent their links."))
}
