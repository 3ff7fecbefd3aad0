//! Opening one proof.

use sqlx::PgConnection;

use super::{CompanyPerson, PageMark, ProofAnalysis, ProofFindings, ProofView, analyse, list};
use crate::kernel::ids::{MediaId, ReportId};
use crate::platform::media::{MediaLink, Side, Size};
use crate::verification::gate::{self, PersonProgress, ReportDigest};
use crate::verification::records::{
    Company, Proof, ReportStatus, Request, RetryScope, Reviewed, outcome,
};
use crate::{Caller, Member, Platform, Privilege, Result};

/// Every view is audited. A reviewer who opens a proof that is in the queue thereby starts processing it.
pub async fn view_proof(platform: &Platform, caller: &Caller, id: ReportId) -> Result<ProofView> {
    let member = caller.require(Privilege::ViewReport)?;
    outcome::catch_up(platform).await?;
    let mut tx = platform.db.begin().await?;
    let (mut proof, request) =
        Proof::lock_with_request(&mut tx, platform, member.verification_scope(), id).await?;
    proof.note_view(&mut tx, platform, member).await?;
    let is_shown = list::is_shown(proof.status);
    let pages = if is_shown {
        proof.kept_pages(&mut tx).await?
    } else {
        Vec::new()
    };
    let link = |&(number, id): &(usize, MediaId)| MediaLink {
        label: format!("Page {number}"),
        ..MediaLink::within(
            platform,
            member.verification_scope(),
            id,
            Side::Front,
            Size::Full,
        )
    };
    let (mut ownership, mut people) = (None, Vec::new());
    if let Some(details) = proof.details.company.as_ref().filter(|_| is_shown) {
        let tree = details.ownership(platform, &Company::of(&proof.details.statement));
        let person = |PersonProgress {
                          party,
                          name,
                          request,
                          outcome,
                      }| CompanyPerson {
            party,
            name,
            request_id: request,
            outcome,
        };
        people.extend(
            gate::people_of(&mut tx, details, &tree)
                .await?
                .into_iter()
                .map(person),
        );
        ownership = Some(tree);
    }
    let is_rejected = proof.status == ReportStatus::Rejected;
    let summary = list::row(&proof, &request);
    let view = ProofView {
        user_id: request.customer.id,
        customer_name: if is_shown {
            request.details.name.clone()
        } else {
            summary.name.clone()
        },
        outcome: request.outcome(&mut tx).await?,
        identity_result_id: request
            .details
            .requirements
            .has_identity()
            .then_some(request.report_id),
        media: pages.iter().map(link).collect(),
        rejection_code: proof
            .details
            .rejection_code
            .filter(|_| is_rejected && member.is_operator),
        rejection_reason: proof
            .details
            .rejection
            .as_ref()
            .filter(|_| is_rejected)
            .map(|wording| wording.text_in("en").into()),
        sequel: is_rejected.then_some(if proof.is_final {
            RetryScope::Final
        } else {
            RetryScope::Document
        }),
        ownership,
        people,
        internal: match member.is_operator && is_shown {
            true => Some(findings(&mut tx, platform, member, &proof, &request, &pages).await?),
            false => None,
        },
        summary,
    };
    tx.commit().await?;
    Ok(view)
}

async fn findings(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    proof: &Proof,
    request: &Request,
    pages: &[(usize, MediaId)],
) -> Result<ProofFindings> {
    let judgement = gate::judge_proof(conn, platform, proof, request).await?;
    let mut marks = Vec::new();
    for finding in &proof.details.findings {
        marks.extend(finding.marks.iter().filter_map(|mark| {
            Some(PageMark {
                check: finding.name,
                media_index: pages.iter().position(|&(number, _)| number == mark.page)?,
                size: *proof.details.sizes.get(mark.page - 1)?,
                place: mark.place,
            })
        }));
    }
    Ok(ProofFindings {
        analysis: ProofAnalysis {
            pending: proof.is_analysing,
            can_repeat: analyse::may_repeat(platform, proof).is_ok(),
            checks: judgement.checks().into(),
            marks,
        },
        assessment: judgement.assessment(
            platform,
            member,
            &ReportDigest::of_proof(platform, proof),
        ),
        shared_from: proof.shared_from,
    })
}
