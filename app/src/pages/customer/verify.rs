//! The verification link. One address shows whichever step is due, so the link always resumes.

use countersign::journeys::customer::{Answer, CustomerScreen, Step};
use countersign::platform::media::Side;
use countersign::platform::messaging::DeliveryState;
use countersign::verification::records::{DocumentType, RetryScope};
use countersign::{Error, Result};

use super::{
    code::{self, Delivery},
    consent, handoff, pictures, recover,
    screen::Screen,
    status, trn,
};
use crate::{
    functions::customer,
    page::{Cookie, Fields, Reply, Visit},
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
            let screen = match handoff {
                Some(screen) => screen,
                None => due_screen(&visit, &flow)?,
            };
            let screen = screen.brand(flow.brand);
            Ok(screen.reply(&visit, Some((flow.merchant, flow.operator)), refusal))
        }
        Err(Error::NotFound(_)) => Ok(status::unknown().reply(&visit, None, None).with_status(404)),
        Err(error) => Err(error),
    }
}

async fn act(visit: &mut Visit, token: String, form: &Fields) -> Result<Reply> {
    let onwards = Reply::redirect(&visit.path);
    match form.get("action") {
        "send-code" => customer::send_code(token).await?,
        "resend-code" => {
            customer::send_code(token).await?;
            return Ok(onwards.with_notice("Use the new code. The old one no longer works."));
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
        "answer" => {
            customer::answer_request(token, Answer::parse("answer", form.get("answer"))?).await?
        }
        "choose-document" => {
            let document_type = DocumentType::parse("documentType", form.get("documentType"))?;
            customer::choose_document(token, document_type).await?;
        }
        "keep" => customer::keep_picture(token, Side::parse("side", form.get("side"))?).await?,
        "submit" => customer::submit_documents(token).await?,
        "send-trn" => customer::submit_trn(token, trn::submission(visit, form)?).await?,
        "try-again" => customer::try_again(token).await?,
        // An upload that is cut off for its size may arrive without its other fields.
        action if action == "upload" || visit.files.is_err() => {
            let picture = visit.take_file("picture")?;
            let side = Side::parse("side", form.get("side"))?;
            let performance = pictures::head_turn_frames(visit, form);
            customer::store_picture(token, side, picture, performance).await?
        }
        _ => {
            return Err(Error::invalid(
                "action",
                "That did not work. Please try again.",
            ));
        }
    }
    Ok(onwards)
}

/// The screen of the current step. `?view=` and `?retake=` pick another, where the step allows it.
fn due_screen(visit: &Visit, flow: &CustomerScreen) -> Result<Screen> {
    let (path, merchant) = (visit.path.as_str(), flow.merchant.as_str());
    let aside = visit.query.get("view");
    let retake = |document: DocumentType| {
        document
            .sides()
            .iter()
            .copied()
            .find(|side| side.as_str() == visit.query.get("retake"))
    };
    Ok(match &flow.step {
        Step::Code { .. } if visit.query.has("pass") && visit.form.is_none() => {
            handoff::arrival(visit.query.get("pass").into())
        }
        Step::Code {
            contact,
            by_email,
            sent: false,
        } => code::welcome(merchant, &flow.operator, contact, Delivery::of(*by_email)?),
        Step::Code {
            contact,
            by_email,
            sent: true,
        } => code::enter(
            &flow.operator,
            contact,
            Delivery::of(*by_email)?,
            flow.code_delivery,
        ),
        Step::Consent { .. } if aside == "refuse" => consent::refuse(merchant, path),
        Step::Consent {
            clearance: Some(clearance),
        } if aside != "new" => consent::share(flow, clearance, visit),
        Step::Consent { .. } => consent::ask(flow, path),
        Step::ChooseDocument => pictures::choose_document(None),
        Step::Picture { .. } | Step::Retake { .. } | Step::Confirm { .. }
            if aside == "documents" =>
        {
            pictures::choose_document(Some(path))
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
        Step::Waiting => {
            let is_reachable = flow.code_delivery != Some(DeliveryState::Held);
            status::waiting(&flow.operator, is_reachable, path)
        }
        Step::Cleared => status::cleared(merchant),
        Step::Rejected { reason } => status::rejected(
            reason,
            flow.sequel.unwrap_or(RetryScope::Everything),
            merchant,
        ),
        Step::Refused => status::refused(merchant),
        Step::Expired => status::expired(merchant, "more time or a new link"),
        Step::Withdrawn => status::withdrawn(merchant),
        Step::Trn { rejection } => trn::screen(
            visit,
            format!("{merchant} also asks for your Taxpayer Registration Number."),
            rejection.clone(),
            false,
        ),
        Step::Recovered { may_sign_in } => recover::outcome(*may_sign_in),
        Step::MerchantClosed => status::merchant_closed(merchant),
        Step::InPerson => status::in_person(merchant),
        Step::Revoked => status::revoked(merchant),
        Step::Lapsed => status::lapsed(merchant),
    })
}
