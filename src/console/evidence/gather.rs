//! Collects the evidence, and changes nothing.

use super::documents::{Collector, PictureSource};
use super::{Evidence, RequestEvidence};
use crate::console::dossier::{self, Documents, Reach};
use crate::kernel::ids::SubjectId;
use crate::platform::audit;
use crate::verification::records::{ReportStatus, Request, outcome};
use crate::{Member, Platform, Result};

/// Also gives the pictures that it names.
pub(super) async fn evidence(
    platform: &Platform,
    member: &Member,
    id: SubjectId,
) -> Result<(Evidence, Vec<PictureSource>)> {
    outcome::catch_up(platform).await?;
    let audit_checkpoint = audit::checkpoint(platform).await?;
    // One snapshot, so that a decision made meanwhile is in every part or in none.
    let mut tx = platform
        .db
        .begin_with("begin isolation level repeatable read")
        .await?;
    let reach = Reach::of(&mut tx, platform, member, id).await?;
    let documents = Documents::of(&mut tx, platform, &reach).await?;
    let customer = dossier::compile(&mut tx, platform, member, &reach, &documents).await?;
    let requests = reach.requests.iter().map(|request| {
        let is_deleted = documents
            .reports
            .iter()
            .any(|report| report.id == request.report_id && report.status == ReportStatus::Deleted);
        of_request(
            request,
            !member.is_operator && (is_deleted || !reach.granted.contains(&request.id.uuid())),
        )
    });
    let requests = requests.collect();
    let operator = platform.operator_name(&mut tx).await?;
    let mut collector = Collector {
        conn: &mut tx,
        platform,
        member,
        pictures: Vec::new(),
    };
    let documents = collector.all(documents).await?;
    let pictures = collector.pictures;
    tx.rollback().await?;
    let evidence = Evidence {
        drawn_up_at: platform.now(),
        drawn_up_for: member.name.clone(),
        organisation: member.tenant_name.clone(),
        operator,
        is_merchants_copy: !member.is_operator,
        is_sandbox: platform.settings.sandbox,
        audit_checkpoint,
        customer,
        requests,
        documents,
    };
    Ok((evidence, pictures))
}

fn of_request(request: &Request, is_withheld: bool) -> RequestEvidence {
    let details = &request.details;
    RequestEvidence {
        request_id: request.id,
        contact: details.contact.clone(),
        flow_name: Some(details.flow().name.clone()).filter(|name| !name.is_empty()),
        is_withheld,
        consent: details.consent.clone().filter(|_| !is_withheld),
        answers: if is_withheld {
            Vec::new()
        } else {
            details.answered()
        },
    }
}
