//! A case's notes, its report's history and the audit entries around it, as one story. It includes the
//! cases that were merged into it.

use std::collections::HashMap;

use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    CaseEvent,
    notes::{BODY, NoteKind},
    subject::Subject,
};
use crate::platform::audit;
use crate::verification::records::{HISTORY_NOTE, Record, Report, ReportStatus};
use crate::{Actor, Platform, Result};

/// The notes that a merged case brings along: those in which staff may have written about the person.
const WRITTEN: [NoteKind; 6] = [
    NoteKind::Comment,
    NoteKind::Escalated,
    NoteKind::Assigned,
    NoteKind::HandedOver,
    NoteKind::Unassigned,
    NoteKind::Declined,
];

/// The newest 500. Views are left to the audit log.
///
/// The condition on `action` is that of the index `audit_entries_in_timelines`, and must stay so to the letter.
pub(crate) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    subject: &Subject,
) -> Result<Vec<CaseEvent>> {
    let merged = merged_into(conn, platform, subject).await?;
    let rows = sqlx::query!(
        r#"select source as "source!", kind as "kind!", row_id as "row_id!", sealed, detail, wrapped_key(key_id) as key,
                  actor_kind as "actor_kind!", actor_id, created_at as "at!", merged_from
           from (
             select 'note' as source, n.kind, n.id as row_id, n.body as sealed, null as detail, n.key_id,
                    n.actor_kind, n.actor_id, n.created_at, null::uuid as merged_from
             from case_notes n where n.case_id in ($1, $2)
           union all
             select 'note', kind, id, body, null, key_id, actor_kind, actor_id, created_at, case_id
             from case_notes where case_id = any($3) and kind = any($4)
           union all
             select 'merge', status, report_id, null, null, null, actor_kind, actor_id, created_at, report_id
             from report_history where report_id = any($3) and status = 'duplicated' and not is_remark
           union all
             select case when is_remark then 'remark' else 'status' end, status, report_id, note, null, null,
                    actor_kind, actor_id, created_at, null
             from report_history where report_id = $2 and (status not in ('new', 'processing') or note is not null)
           union all
             select 'audit', action, id, null, detail, null, actor_kind, actor_id, created_at, null
             from audit_entries
             where subject_id in (select $1 union all select id from requests where report_id = $2
                                  union all select request_id from proofs where id = $2
                                  union all select id from meetings where report_id = $2)
               and action !~ '^(case|code|report)[.]|viewed$'
           ) story order by created_at desc limit 500"#,
        subject.id(),
        subject.row,
        &Vec::from_iter(merged.keys().copied()),
        &WRITTEN.map(|kind| kind.as_str().to_owned())
    )
    .fetch_all(&mut *conn)
    .await?;
    let actors: Vec<Actor> = rows
        .iter()
        .map(|row| Actor::from_columns(&row.actor_kind, row.actor_id))
        .collect();
    let names = audit::actor_names(conn, platform, platform.operator, &actors).await?;

    let mut events = Vec::with_capacity(rows.len());
    for (row, actor) in rows.into_iter().zip(actors) {
        let note = match row.sealed.filter(|_| !subject.is_masked) {
            None => row.detail,
            Some(sealed) if row.key.is_some() => platform
                .keyring
                .open_row(&row.key, BODY, row.row_id, &sealed)?,
            Some(sealed) => Some(subject.key.open(HISTORY_NOTE, row.row_id, &sealed)?),
        };
        let title: String = match row.source.as_str() {
            "note" => row.kind.parse::<NoteKind>()?.label().into(),
            "status" => row.kind.parse::<ReportStatus>()?.label().into(),
            "remark" => "Remark".into(),
            "merge" => "Merged in".into(),
            _ => audit::in_words(&row.kind),
        };
        let title = match row.merged_from.and_then(|id| merged.get(&id)) {
            Some(name) => format!("{title} (the case given as {name})"),
            None => title,
        };
        events.push(CaseEvent {
            at: row.at,
            kind: row.kind,
            title,
            by: names.get(&actor).cloned().unwrap_or_default(),
            note,
        });
    }
    Ok(events)
}

/// The reports that were merged into the subject, each with the name under which it was asked for.
async fn merged_into(
    conn: &mut PgConnection,
    platform: &Platform,
    subject: &Subject,
) -> Result<HashMap<Uuid, String>> {
    let ids = sqlx::query_scalar!(
        "select id from reports where merged_into = $1 and status <> 'deleted'",
        subject.row
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    if ids.is_empty() || subject.is_masked {
        return Ok(HashMap::new());
    }
    let named = |report: Report| (report.id.uuid(), report.details.requested_name);
    let reports = Report::peek_all(conn, platform, &ids).await?;
    Ok(reports.into_iter().map(named).collect())
}
