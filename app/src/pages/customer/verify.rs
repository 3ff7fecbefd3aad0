//! The verification link. One address shows whichever step is due, so the link always resumes.

use countersign::journeys::customer::{Agreement, Answer, CustomerScreen, Step};
use countersign::platform::media::Side;
use countersign::verification::records::{DocumentType, RequestType, RetryScope};
use countersign::{Error, FieldError, Result, say};

use super::{
    code::{self, Delivery},
    consent, handoff, merchant_site, needs, pictures, proof, questions, recover,
    screen::{Journey, Screen},
    status, trn,
};
use crate::{
    functions::customer,
    page::{Cookie, Fields, Form, Reply, Visit},
    shared::{self, company_form, proof_form},
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    let (mut handoff, mut refusal) = (None, None);
    match visit.form.clone() {
        Some(form) if form.get("action") == "handoff" => {
            match customer::start_handoff(token.clone()).await {
                Ok(link) => handoff = Some(handoff::code(link, &visit.path)),
                Err(failure) => refusal = Some(failure.0),
            }
        }
        Some(form) => match act(&mut visit, token.clone(), &form).await {
            Ok(reply) => return Ok(reply),
            Err(error) => refusal = Some(error),
        },
        None => {}
    }
    // An error is shown on the step that is due now, even if the form came from an earlier one.
    match customer::view_step(token).await.map_err(Error::from) {
        Ok(flow) => {
            let typed = refusal
                .as_mut()
                .zip(visit.form.clone())
                .and_then(|(refusal, posted)| typed(&flow.step, posted, refusal));
            let screen = match handoff {
                Some(screen) => screen,
                None => due_screen(&visit, &flow, typed)?,
            };
            let is_stuck = visit.query.get("view") == "unable"
                || matches!(flow.step, Step::Retake { reason, .. } if reason.is_about_the_flow());
            let screen = merchant_site::connect(screen, &flow, is_stuck).brand(flow.brand);
            Ok(screen.reply(&visit, Some((flow.merchant, flow.operator)), refusal))
        }
        Err(Error::NotFound(_)) => Ok(status::unknown().reply(&visit, None, None).with_status(404)),
        Err(error) => Err(error),
    }
}

/// What was typed into a form that has just been refused, if that is the form of `step`. Where its fields show the
/// faults, the `refusal` only points to them.
fn typed(step: &Step, posted: Fields, refusal: &mut Error) -> Option<Form> {
    let is_of_step = match (posted.get("action"), step) {
        ("answer-questions", _) => !refusal.fields().is_empty(),
        (company_form::ACTION, Step::Proof(step)) => step.kind == RequestType::Company,
        (proof::SEND, Step::Proof(step)) => step.kind.as_str() == posted.get("type"),
        _ => false,
    };
    let form = Form::refused(is_of_step.then_some(posted)?, refusal.clone()).ok()?;
    let is_at_a_control = |fault: &FieldError| {
        !matches!(
            &*fault.field,
            "action" | "entries" | "picture" | "body" | "of"
        )
    };
    if refusal.fields().iter().any(is_at_a_control) {
        *refusal = Error::invalid("answers", say!("questions-faulty"));
    }
    Some(form)
}

async fn act(visit: &mut Visit, token: String, form: &Fields) -> Result<Reply> {
    let onwards = Reply::redirect(&visit.path);
    match form.get("action") {
        "send-code" => customer::send_code(token).await?,
        "resend-code" => {
            customer::send_code(token).await?;
            return Ok(onwards.with_notice(say!("code-resent")));
        }
        action @ ("check-code" | "accept-handoff") => {
            let token = match action {
                "check-code" => customer::check_code(token, form.get("code").to_owned()).await?,
                _ => customer::accept_handoff(token, form.get("pass").to_owned()).await?,
            };
            return Ok(onwards.with_cookie(Cookie::Customer {
                path: visit.path.clone(),
                token,
            }));
        }
        "answer-questions" => {
            customer::answer_questions(token, shared::questions::posted(form)).await?
        }
        "answer" => {
            let agreement = Agreement {
                version: form.opt("version"),
                biometrics: form.has("biometrics"),
            };
            customer::answer_with(
                token,
                Answer::parse("answer", form.get("answer"))?,
                agreement,
            )
            .await?
        }
        "choose-document" => {
            let document_type = DocumentType::parse("documentType", form.get("documentType"))?;
            customer::choose_document(token, document_type).await?;
        }
        "keep" => customer::keep_picture(token, Side::parse("side", form.get("side"))?).await?,
        "submit" => customer::submit_documents(token).await?,
        "send-trn" => customer::submit_trn(token, trn::submission(visit, form)?).await?,
        proof::SEND => customer::submit_proof(token, proof_form::submission(visit, form)?).await?,
        "share-proof" => {
            customer::share_proof(token, RequestType::parse("type", form.get("type"))?).await?
        }
        "skip-proof" => {
            customer::skip_proof(token, RequestType::parse("type", form.get("type"))?).await?
        }
        company_form::ACTION => {
            customer::change_company(token, company_form::posted(form)?).await?
        }
        "try-again" => customer::try_again(token).await?,
        // An upload that is cut off for its size may arrive without its other fields.
        action if action == "upload" || visit.files.is_err() => {
            let picture = visit.take_file("picture")?;
            let side = Side::parse("side", form.get("side"))?;
            let performance = pictures::head_turn_frames(visit, form);
            customer::store_picture(token, side, picture, performance).await?
        }
        _ => {
            return Err(Error::invalid("action", say!("error-unknown-action")));
        }
    }
    Ok(onwards)
}

/// A screen of `flow` as its editor shows it.
pub fn preview(visit: &Visit, flow: &CustomerScreen) -> Result<Screen> {
    Ok(due_screen(visit, flow, None)?.brand(flow.brand.clone()))
}

/// The screen of the current step. `?view=` and `?retake=` pick another, where the step allows it. `refused`
/// is the step's form, if that has just been refused.
fn due_screen(visit: &Visit, flow: &CustomerScreen, refused: Option<Form>) -> Result<Screen> {
    let (path, merchant) = (visit.path.as_str(), flow.merchant.as_str());
    let aside = visit.query.get("view");
    let retake = |document: DocumentType| {
        document
            .sides()
            .iter()
            .copied()
            .find(|side| side.as_str() == visit.query.get("retake"))
    };
    let screen = match &flow.step {
        Step::Code { .. }
        | Step::ChooseDocument
        | Step::Picture { .. }
        | Step::Retake { .. }
        | Step::Confirm { .. }
            if aside == "unable" =>
        {
            needs::unable(flow, path)
        }
        Step::Code { .. } if visit.query.has("pass") && visit.form.is_none() => {
            handoff::arrival(visit.query.get("pass").into())
        }
        Step::Code {
            contact,
            by_email,
            sent: false,
        } => code::welcome(flow, contact, Delivery::of(*by_email)?, path),
        Step::Code {
            contact,
            by_email,
            sent: true,
        } => code::enter(flow, contact, Delivery::of(*by_email)?),
        Step::Questions | Step::Consent { .. } if aside == "refuse" => consent::refuse(flow, path),
        Step::Questions => questions::ask(flow, refused, path),
        Step::Consent { .. } if aside == "questions" && flow.answers.is_some() => {
            questions::ask(flow, refused, path)
        }
        Step::Consent { .. } => match (&flow.sharing, &flow.consent) {
            (Some(text), _) if aside != "new" => consent::share(flow, text, path),
            (_, Some(text)) => consent::ask(flow, text, path),
            _ => return Err(Error::internal("the step of consent came without its text")),
        },
        Step::ChooseDocument => pictures::choose_document(&flow.flow, false, path),
        Step::Picture { .. } | Step::Retake { .. } | Step::Confirm { .. }
            if aside == "documents" =>
        {
            pictures::choose_document(&flow.flow, true, path)
        }
        Step::Retake { side, reason, .. } if reason.is_about_the_flow() => {
            needs::unmet(flow, *side, *reason, path)
        }
        Step::Picture {
            document_type,
            side,
        } => pictures::take(*document_type, *side, flow, path),
        Step::Retake {
            document_type,
            side,
            reason,
        } => pictures::retake_with_advice(*document_type, *side, *reason, flow, path),
        Step::Confirm {
            document_type,
            pictures,
        } => match retake(*document_type) {
            Some(side) => pictures::retake(*document_type, side, flow, path),
            None => pictures::check(*document_type, pictures, path),
        },
        Step::Checking { side } => pictures::checking(*side, path),
        Step::Proof(step) => proof::ask(visit, flow, step, refused),
        Step::Owners { people } => proof::owners(people, path),
        Step::Waiting => status::waiting(flow, path),
        Step::Cleared => status::cleared(flow),
        Step::Rejected { reason } => status::rejected(
            reason,
            flow.sequel.unwrap_or(RetryScope::Everything),
            merchant,
        ),
        Step::Refused => status::refused(flow),
        Step::Expired => status::expired(say!("expired-lead", merchant = merchant)),
        Step::Withdrawn => status::withdrawn(merchant),
        Step::Trn { rejection } => trn::screen(
            visit,
            say!("trn-lead", merchant = merchant),
            rejection.clone(),
            false,
        ),
        Step::Recovered { may_sign_in } => recover::outcome(*may_sign_in),
        Step::MerchantClosed => status::merchant_closed(merchant),
        Step::InPerson => status::in_person(merchant),
        Step::Revoked => status::revoked(merchant),
        Step::DueAgain => status::due_again(merchant),
        Step::Lapsed => status::lapsed(merchant),
    };
    Ok(screen.of_journey(Journey {
        skips_code: !flow.flow.contact_code,
        skips_id: !flow.asks_for_id(),
        proofs: flow.proofs().count(),
    }))
}
