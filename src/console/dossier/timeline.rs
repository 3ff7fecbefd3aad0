//! One timeline of all that has happened to a customer, from the histories that each part keeps.

use std::cmp::Reverse;
use std::collections::HashSet;

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{Bearing, DocumentRow, Dossier, Reach, TimelineEntry};
use crate::people::identities::{IdentityStatus, StatusHistoryEntry};
use crate::people::screening::{ComplianceResult, Hit, HitStatus, Outcome};
use crate::platform::audit::{self, Action};
use crate::verification::cases::{self, subject::Subject};
use crate::{Actor, Member, Platform, Result};

/// What the audit log adds about a request, an identity or an authentication. A merchant gets the entries of its own log.
#[rustfmt::skip]
const TOLD: &[Action] = {
    use Action::*;
    &[
        RequestCreated, RequestConsented, RequestShared, RequestRefused, RequestAnswered, RequestCompleted, RequestExtended,
        RequestContactCorrected, RequestWithdrawn, RequestAccessRevoked, RequestRetracted, RequestSimulated,
        IdentityImported, IdentityImportLapsed, IdentityCorrected, IdentityDeleted, IdentityHoldPlaced, IdentityHoldReleased,
        IdentityExported, EvidenceExported, AuthenticationStarted, AuthenticationCleared, AuthenticationRejected, AuthenticationFailed,
    ]
};

pub(super) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    reach: &Reach,
    dossier: &Dossier,
    changes: &[StatusHistoryEntry],
) -> Result<Vec<TimelineEntry>> {
    let id = reach.id.uuid();
    let mut entries = Vec::from_iter(changes.iter().map(|change| of_change(id, change)));
    entries.extend(dossier.hits.iter().flat_map(of_hit));
    entries.extend(
        dossier
            .screenings
            .iter()
            .map(|result| of_screening(id, result)),
    );
    entries.extend(audited(conn, platform, member, reach, dossier).await?);
    if member.is_operator {
        entries.extend(of_cases(conn, platform, dossier).await?);
    } else {
        let operator = platform.operator_name(conn).await?;
        entries.extend(
            dossier
                .documents
                .iter()
                .flat_map(|document| as_a_merchant_sees(document, &operator)),
        );
    }
    // The sort is stable, so among entries of the same instant an effect stays above its cause.
    entries.sort_by_key(|entry| Reverse(entry.at));
    Ok(entries)
}

fn entry(at: DateTime<Utc>, subject: impl Into<Uuid>, kind: &str, title: String) -> TimelineEntry {
    let bearing = match kind.rsplit('.').next().unwrap_or(kind) {
        "cleared" | "completed" | "shared" | "sample_confirmed" => Bearing::For,
        "rejected" | "retracted" | "overturned" | "deleted" | "sample_disputed" | "refused" => {
            Bearing::Against
        }
        "flagged" | "expired" | "escalated" | "failed" | "access_revoked" | "hold_placed"
        | "import_lapsed" | "hit" => Bearing::Doubt,
        _ => Bearing::Neutral,
    };
    TimelineEntry {
        at,
        subject_id: subject.into().into(),
        kind: kind.into(),
        title,
        by: None,
        detail: None,
        bearing,
    }
}

fn of_change(id: Uuid, change: &StatusHistoryEntry) -> TimelineEntry {
    let title = format!(
        "{} → {}",
        change.from_status.label(),
        change.to_status.label()
    );
    TimelineEntry {
        by: Some(change.authenticated_as.clone()),
        detail: change.comment.clone(),
        bearing: match change.to_status {
            IdentityStatus::Active => Bearing::For,
            status if status.is_barred() => Bearing::Against,
            _ => Bearing::Doubt,
        },
        ..entry(change.changed_at, id, "status", title)
    }
}

fn of_screening(id: Uuid, result: &ComplianceResult) -> TimelineEntry {
    let outcome = result.decision.outcome;
    TimelineEntry {
        detail: result.decision.reason.clone(),
        bearing: match outcome {
            Outcome::Allow => Bearing::For,
            Outcome::Review => Bearing::Doubt,
            Outcome::Denied => Bearing::Against,
        },
        ..entry(
            result.checked_at,
            id,
            "screening",
            format!("Screened: {}", outcome.label().to_lowercase()),
        )
    }
}

fn of_hit(hit: &Hit) -> Vec<TimelineEntry> {
    let listed = hit
        .matched
        .entry
        .names
        .first()
        .map_or("", |name| &name.text);
    let decided =
        |at, status: HitStatus, by: &Option<String>, comment: &Option<String>| TimelineEntry {
            by: by.clone(),
            detail: comment.clone(),
            bearing: if status == HitStatus::Confirmed {
                Bearing::Against
            } else {
                Bearing::Neutral
            },
            ..entry(
                at,
                hit.hit_id,
                "hit",
                format!("Hit on {listed} {}", status.label().to_lowercase()),
            )
        };
    let mut entries = Vec::from_iter(
        hit.decided_at
            .map(|at| decided(at, hit.status, &hit.decided_by, &hit.comment)),
    );
    entries.push(entry(
        hit.opened_at,
        hit.hit_id,
        "hit",
        format!("Possible match with {listed}, on {}", hit.list),
    ));
    entries.extend(
        hit.earlier_decisions
            .iter()
            .map(|one| decided(one.decided_at, one.status, &one.decided_by, &one.comment)),
    );
    entries
}

async fn audited(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    reach: &Reach,
    dossier: &Dossier,
) -> Result<Vec<TimelineEntry>> {
    let mut subjects = [reach.request_ids(), reach.identities.clone()].concat();
    subjects.extend(dossier.authentications.iter().map(|one| one.id.uuid()));
    let rows = sqlx::query!(
        "select subject_id, action, actor_kind, actor_id, detail, created_at from audit_entries
         where subject_id = any($1) and action = any($2) and ($3::uuid is null or tenant_id = $3)",
        &subjects,
        &Vec::from_iter(TOLD.iter().map(|action| action.as_str().to_owned())),
        member.verification_scope().tenant()
    );
    let rows = rows.fetch_all(&mut *conn).await?;
    let actors = Vec::from_iter(
        rows.iter()
            .map(|row| Actor::from_columns(&row.actor_kind, row.actor_id)),
    );
    let names = audit::actor_names(conn, platform, member.tenant, &actors).await?;
    let entries = rows.into_iter().zip(actors).map(|(row, actor)| {
        let request = dossier
            .requests
            .iter()
            .find(|request| request.id.uuid() == row.subject_id && member.is_operator);
        let whose = request
            .map(|request| format!(" ({})", request.organisation))
            .unwrap_or_default();
        TimelineEntry {
            by: names.get(&actor).cloned(),
            detail: row.detail,
            ..entry(
                row.created_at,
                row.subject_id,
                &row.action,
                audit::in_words(&row.action) + &whose,
            )
        }
    });
    Ok(entries.collect())
}

/// Each document's and each recovery's story, and staff's notes on the hits.
async fn of_cases(
    conn: &mut PgConnection,
    platform: &Platform,
    dossier: &Dossier,
) -> Result<Vec<TimelineEntry>> {
    let documents = dossier
        .documents
        .iter()
        .map(|document| (document.id.uuid(), document.title.as_str()));
    let hits = dossier.hits.iter().map(|hit| (hit.hit_id.uuid(), "Hit"));
    let recoveries = dossier
        .recoveries
        .iter()
        .map(|case| (case.id.uuid(), "Recovery"));
    let cases = Vec::from_iter(documents.chain(hits).chain(recoveries));
    let ids = Vec::from_iter(cases.iter().map(|&(id, _)| id));
    let subjects = Subject::all(conn, platform, &ids).await?;
    let (mut entries, mut seen) = (Vec::new(), HashSet::new());
    for (id, name) in cases {
        let Some(subject) = subjects.get(&id) else {
            continue;
        };
        for event in cases::of(conn, platform, subject).await? {
            let title = match event.kind.split_once('.').map(|(area, _)| area) {
                Some("hit" | "request") => continue,
                // A recovery's story includes its report's.
                _ if !seen.insert((event.at, event.kind.clone(), subject.row)) => continue,
                Some("proof" | "trn") => format!(
                    "{name}: {}",
                    event.title.split_once(' ').map_or("", |(_, step)| step)
                ),
                Some("case") | None => format!("{name}: {}", event.title),
                Some(_) => event.title,
            };
            entries.push(TimelineEntry {
                by: Some(event.by),
                detail: event.note,
                ..entry(event.at, id, &event.kind, title)
            });
        }
    }
    Ok(entries)
}

/// A merchant is not told which reviewer or rule decided.
fn as_a_merchant_sees(document: &DocumentRow, operator: &str) -> Vec<TimelineEntry> {
    let steps = [
        (document.cleared_at, "cleared", operator),
        (document.rejected_at, "rejected", operator),
        (document.submitted_at, "submitted", ""),
    ];
    let step = |(at, kind, by): (Option<DateTime<Utc>>, &str, &str)| {
        let title = format!("{}: {}", document.title, audit::in_words(kind));
        let by = (!by.is_empty()).then(|| by.into());
        let detail = document
            .rejection_reason
            .clone()
            .filter(|_| kind == "rejected");
        Some(TimelineEntry {
            by,
            detail,
            ..entry(at?, document.id, kind, title)
        })
    };
    steps.into_iter().filter_map(step).collect()
}
