//! The screens that a flow would show, for its editor.

use super::{CustomerScreen, ProofStep, Step, consent::Asking};
use crate::tenancy::branding;
use crate::verification::proofs::CompanyDraft;
use crate::verification::records::{Asked, FlowDefinition, RequestType, Requirements, Statement};
use crate::verification::requests;
use crate::{Caller, Platform, Privilege, Result};

/// Those that a flow changes, in their order, with the consent in `language`. Nothing is stored.
pub async fn preview_flow(
    platform: &Platform,
    caller: &Caller,
    flow: FlowDefinition,
    language: Option<String>,
) -> Result<Vec<CustomerScreen>> {
    let member = caller.require(Privilege::ListRequests)?;
    let flow = flow.checked(platform, "")?;
    let mut conn = platform.db.acquire().await?;
    let operator = platform.operator_name(&mut conn).await?;
    let brand = branding::of(&mut conn, member.tenant).await?;
    let asked = Requirements(requests::requirements_of(&[], Some(&flow))).asked();
    let asking = Asking {
        merchant: &member.tenant_name,
        operator: &operator,
        is_alone: member.is_operator,
        asks_for_trn: false,
        flow: &flow,
        asked: asked.clone(),
        owner_of: None,
    };
    let language = platform.settings.languages.or_english(language.as_deref());
    let consent = language.during(|| asking.text(platform, None));
    let code = Step::Code {
        contact: "a•••@example.com".into(),
        by_email: true,
        sent: false,
    };
    let steps = [
        flow.contact_code.then_some(code),
        (!flow.questions.is_empty()).then_some(Step::Questions),
        Some(Step::Consent { clearance: None }),
        flow.asks_for_id().then_some(Step::ChooseDocument),
    ];
    let proof = |one: &Asked| {
        Step::Proof(Box::new(ProofStep {
            kind: one.kind,
            is_required: one.required,
            most_days: one.kind.must_be_recent().then(|| flow.most_days()),
            stated: Statement::default(),
            rejection: None,
            earlier: None,
            company: (one.kind == RequestType::Company).then(CompanyDraft::default),
        }))
    };
    let proofs = asked
        .iter()
        .filter(|one| one.kind != RequestType::Identity)
        .map(proof);
    let screen = |step| CustomerScreen {
        merchant: member.tenant_name.clone(),
        operator: operator.clone(),
        trn_requested: false,
        step,
        challenge: None,
        brand: brand.clone(),
        sequel: None,
        code_delivery: None,
        is_alone: member.is_operator,
        flow: flow.clone(),
        answers: None,
        consent: Some(consent.clone()),
        sharing: None,
        request_id: None,
        outcome: None,
        return_url: None,
        asked: asked.clone(),
        owner_of: None,
    };
    Ok(steps
        .into_iter()
        .flatten()
        .chain(proofs)
        .map(screen)
        .collect())
}
