//! Asking the register and the watchlists about a company. Either may be slow, so no transaction is open meanwhile.

use super::parties::to_screen;
use crate::people::identities::{self, IdentityStatus};
use crate::people::registers::{self, Answer, RegisteredCompany};
use crate::people::screening::{self, ScreenOne};
use crate::platform::jobs::Job;
use crate::verification::gate;
use crate::verification::records::{Company, PartySubject, Proof, Request, RequestOutcome};
use crate::{Platform, Result, TenantScope};

pub(in crate::verification::proofs) struct Answers {
    register: Answer<RegisteredCompany>,
    likenesses: Vec<String>,
}

impl Answers {
    /// A gateway that is down does not wipe out its earlier answer. The caller saves the proof.
    pub fn keep_on(self, proof: &mut Proof) {
        let details = proof.details.company.get_or_insert_default();
        if details.register.is_none() || !matches!(self.register, Answer::GatewayDown(_)) {
            details.register = Some(self.register);
        }
        details.likenesses = self.likenesses;
    }
}

pub(in crate::verification::proofs) async fn consult(
    platform: &Platform,
    proof: &Proof,
    request: &Request,
) -> Result<Answers> {
    let (company, details) = (
        Company::of(&proof.details.statement),
        proof.details.company.clone().unwrap_or_default(),
    );
    for id in details.identities() {
        let status = identities::status_of(&mut *platform.db.acquire().await?, id.into()).await?;
        if status == IdentityStatus::Pending {
            ScreenOne::of(id.into()).run(platform).await?;
        }
    }
    let tree = details.ownership(platform, &company);
    let people = gate::people_of(&mut *platform.db.acquire().await?, &details, &tree).await?;
    let merchants =
        Vec::from_iter(Some(request.tenant).filter(|&tenant| tenant != platform.operator));
    let mut likenesses = Vec::new();
    for (at, party) in tree.parties.iter().enumerate() {
        let is_verified = people
            .iter()
            .any(|person| person.party == at && person.outcome == Some(RequestOutcome::Verified));
        if is_verified
            || party.entry.is_representative
            || platform.settings.compliance_service.is_some()
        {
            continue;
        }
        // An identity gets hits from the operator's lists only, and a person gets none until they send their ID.
        let (found, name) = (
            screening::screen_document(platform, &merchants, to_screen(&party.entry)).await?,
            &party.entry.name,
        );
        likenesses.extend(match details.link_of(&party.entry) {
            Some(PartySubject::Request(_)) => found.has_matches().then(|| format!("{name} matches a watchlist by the name that was stated. Their own ID will settle it.")),
            _ => found.has_match_on_a_merchants_list().then(|| format!("{name} matches a list of {}.", request.organisation)),
        });
    }
    let register =
        registers::company(platform, &company.country, &company.registration_number).await?;
    Ok(Answers {
        register,
        likenesses,
    })
}

/// Before a clearance. The answers are kept even if the clearance is then refused, so that the page shows them.
pub(in crate::verification::proofs) async fn consult_again(
    platform: &Platform,
    scope: TenantScope,
    seen: &Proof,
    request: &Request,
) -> Result<()> {
    if seen.details.company.is_none() || !seen.status.is_undecided() {
        return Ok(());
    }
    let answers = consult(platform, seen, request).await?;
    let mut tx = platform.db.begin().await?;
    let (mut proof, _) = Proof::lock_with_request(&mut tx, platform, scope, seen.id).await?;
    if proof.attempt == seen.attempt && proof.status.is_undecided() {
        answers.keep_on(&mut proof);
        proof.save(&mut tx, platform).await?;
    }
    Ok(tx.commit().await?)
}
