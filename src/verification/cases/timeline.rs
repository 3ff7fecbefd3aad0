//! A case's notes, its report's history and the audit entries around it, as one story.

use sqlx::PgConnection;

use super::{
    CaseEvent,
    notes::{BODY, NoteKind},
    subject::Subject,
};
use crate::platform::audit;
use crate::verification::records::{HISTORY_NOTE, ReportStatus};
use crate::{Actor, Platform, Result};

/// The newest 500. Views are left to the audit log.
///
/// The condition on `action` is that of the index `audit_entries_in_timelines`, and must stay so to the letter.
pub(crate) async fn of(
    conn: &mut PgConnection,
    platform: &Platform,
    subject: &Subject,
) -> Result<Vec<CaseEvent>> {
    let rows = sqlx::query!(
        r#"select source as "source!", kind as "kind!", row_id as "row_id!", sealed, detail, wrapped_key(key_id) as key,
                  actor_kind as "actor_kind!", actor_id, created_at as "at!"
           from (
             select 'note' as source, n.kind, n.id as row_id, n.body as sealed, null as detail, n.key_id,
                    n.actor_kind, n.actor_id, n.created_at
             from case_notes n where n.case_id in ($1, $2)
           union all
             select case when is_remark then 'remark' else 'status' end, status, report_id, note, null, null,
                    actor_kind, actor_id, created_at
             from report_history where report_id = $2 and (status not in ('new', 'processing') or note is not null)
           union all
             select 'audit', action, id, null, detail, null, actor_kind, actor_id, created_at
             from audit_entries
             where subject_id in (select $1 union all select id from requests where report_id = $2
                                  union all select id from meetings where report_id = $2)
               and action !~ '^(case|code|report)[.]|viewed$'
           ) story order by created_at desc limit 500"#,
        subject.id(),
        subject.row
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
        let title = match row.source.as_str() {
            "note" => row.kind.parse::<NoteKind>()?.label().into(),
            "status" => row.kind.parse::<ReportStatus>()?.label().into(),
            "remark" => "Remark".into(),
            _ => audit::in_words(&row.kind),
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
