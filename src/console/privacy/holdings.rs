//! Every table that holds something about a person. An export reads them and an erasure empties them.

use crate::verification::records::{REPORT_KINDS, ReportKind};

/// One table. In the SQL condition `rows`, `$1` is the person's identities and `$2` their keys.
#[derive(Clone, Copy)]
pub(super) struct Holding {
    pub table: &'static str,
    pub rows: &'static str,
    /// The columns that an export decrypts, and the column with the id that their encryption is bound to.
    pub encrypted: &'static [&'static str],
    pub id_column: &'static str,
}

const fn plain(table: &'static str, rows: &'static str) -> Holding {
    encrypted(table, rows, &[], "")
}

const fn encrypted(
    table: &'static str,
    rows: &'static str,
    encrypted: &'static [&'static str],
    id_column: &'static str,
) -> Holding {
    Holding {
        table,
        rows,
        encrypted,
        id_column,
    }
}

/// A `with` clause that names the person's rows for the conditions below.
pub(super) fn own_rows() -> String {
    let tables = REPORT_KINDS.map(|kind| kind.table.name);
    let reports = tables.map(|table| format!("select id from {table} where customer_id = any($1)"));
    format!("with own_reports as (select id from reports where customer_id = any($1)),
    own_requests as (select id from requests where customer_id = any($1)),
    own_meetings as (select id from meetings where customer_id = any($1) or report_id in (table own_reports)),
    own_cases as ({}
        union all select id from screening_hits where identity_id = any($1)
        union all select id from recovery_cases where pending_id = any($1)),
    own_keys as (select unnest($2::uuid[]))", reports.join(" union all "))
}

/// In the order in which an erasure deletes them: rows that refer to others come before them.
pub(super) fn holdings() -> impl Iterator<Item = Holding> {
    let report = |kind: &&ReportKind| {
        encrypted(kind.table.name, "customer_id = any($1)", &["details"], "id")
    };
    let reports = REPORT_KINDS[1..].iter().rev().map(report);
    let earlier = BEFORE_REPORTS.iter().copied().chain(reports);
    earlier.chain(FROM_REQUESTS.iter().copied())
}

#[rustfmt::skip]
const BEFORE_REPORTS: &[Holding] = &[
    encrypted("case_notes", "case_id in (table own_cases) or key_id = any($2)", &["body"], "id"),
    encrypted("approvals", "case_id in (table own_cases) or key_id = any($2)", &["proposal"], "id"),
    plain("case_work", "id in (table own_cases)"),
    plain("case_viewers", "case_id in (table own_cases)"),
    plain("rule_actions", "report_id in (table own_cases)"),
    plain("company_parties", "proof_id in (table own_cases)"),
    encrypted("identity_events", "contact_id = any($1) or key_id = any($2) or (tenant_id, conversation_id) in (
        select t.id, q.id from (select id, tenant_id from requests where customer_id = any($1)
                                union all select id, tenant_id from authentications where customer_id = any($1)) q
        join tenants t on t.id = q.tenant_id or t.is_operator)", &["details"], "id"),
    encrypted("messages", "key_id = any($2)", &["content"], "id"),
    encrypted("webhook_deliveries", "key_id = any($2)", &["body"], "id"),
    encrypted("idempotency_keys", "key_id = any($2)", &["content"], "id"),
    plain("meeting_seats", "meeting_id in (table own_meetings)"),
    plain("meeting_stills", "meeting_id in (table own_meetings)"),
    plain("meeting_questions", "meeting_id in (table own_meetings) or subject_id = any($1)"),
    encrypted("meetings", "id in (table own_meetings)", &["details"], "id"),
    plain("recovery_cases", "pending_id = any($1) or report_id in (table own_reports)"),
    encrypted("contact_changes", "customer_id = any($1) or key_id = any($2)", &["change"], "id"),
    plain("customer_devices", "customer_id = any($1)"),
    plain("customer_sessions", "customer_id = any($1) or request_id in (table own_requests)"),
    plain("one_time_codes", "customer_id = any($1) or request_id in (table own_requests)"),
    plain("badges", "customer_id = any($1)"),
    encrypted("ticket_links", "customer_id = any($1)", &["printout"], "id"),
    encrypted("authentications", "customer_id = any($1) or request_id in (table own_requests)", &["details"], "id"),
];

/// These include the ID reports, to which requests and every other kind of report refer.
#[rustfmt::skip]
const FROM_REQUESTS: &[Holding] = &[
    plain("outcome_changes", "request_id in (table own_requests)"),
    plain("access_grants", "request_id in (table own_requests)"),
    encrypted("requests", "customer_id = any($1)", &["details"], "id"),
    plain("face_matches", "report_id in (table own_reports) or other_id in (table own_reports)"),
    encrypted("media", "customer_id = any($1)", &["seen"], "id"),
    encrypted("report_analyses", "report_id in (table own_reports)", &["findings"], "report_id"),
    encrypted("report_history", "report_id in (table own_reports)", &["note"], "report_id"),
    encrypted("reports", "customer_id = any($1)", &["details"], "id"),
    encrypted("hit_decisions", "hit_id in (table own_cases)", &["details"], "id"),
    encrypted("screening_hits", "identity_id = any($1)", &["evidence", "comment"], "id"),
    encrypted("compliance_results", "identity_id = any($1)", &["decision"], "id"),
    encrypted("factors", "identity_id = any($1)", &["handle"], "id"),
    encrypted("identity_contacts", "identity_id = any($1)", &["details"], "id"),
];

/// An erasure leaves these rows, and the loss of the key makes their encrypted part unreadable.
#[rustfmt::skip]
pub(super) const KEPT_AFTER_ERASURE: &[Holding] = &[
    encrypted("identities", "id = any($1)", &["details"], "id"),
    encrypted("status_history", "identity_id = any($1)", &["remarks"], "id"),
    encrypted("legal_holds", "identity_id = any($1)", &["reason"], "identity_id"),
    plain("audit_entries", "subject_id in (select unnest($1) union all table own_cases union all table own_requests union all table own_meetings)"),
];
