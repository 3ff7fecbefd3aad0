//! A request's outcome. It is derived here and nowhere else, and stored so that lists can filter and count by it.
//!
//! Whatever changes a request, its report, a proof or a TRN report calls [`refresh`]. Time changes an outcome
//! too, so whatever reads outcomes first calls [`catch_up`].

use std::collections::HashMap;

use chrono::{DateTime, Days, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    Details, Mode, ReportDetails, ReportStatus, RequestDetails, RequestStatus, RetryScope,
};
use crate::kernel::ids::IdentityId;
use crate::platform::installation::Change;
use crate::platform::listing::start_of;
use crate::{Platform, Result};

const BATCH: i64 = 2000;

words! {
    /// Where a request stands for the merchant. Only `verified` means that the customer may be trusted.
    RequestOutcome {
        Waiting = "waiting", "Waiting for customer";
        Retry = "retry", "Waiting for a new try";
        Review = "review", "In review";
        Verified = "verified", "Verified";
        Rejected = "rejected", "Rejected";
        Refused = "refused", "Refused";
        Expired = "expired", "Link expired";
        Withdrawn = "withdrawn", "Withdrawn";
        Revoked = "revoked", "Access revoked";
        Lapsed = "lapsed", "Lapsed";
        Retracted = "retracted", "Retracted";
    }
}

impl RequestOutcome {
    /// It is the customer's turn or the staff's.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Waiting | Self::Retry | Self::Review)
    }
}

words! {
    /// What holds a proof up, as the query in [`derive`] names it.
    ProofProgress {
        Failed = "failed", "Rejected for good";
        Retry = "retry", "Rejected, and to be sent again";
        Unsent = "unsent", "Not sent";
        Owners = "owners", "A company's people have not finished";
        Sent = "sent", "Sent";
    }
}

struct Facts {
    status: RequestStatus,
    is_revoked: bool,
    is_retracted: bool,
    is_merchant_closed: bool,
    link_ends: DateTime<Utc>,
    report: ReportStatus,
    attempt: i32,
    is_rejected_finally: bool,
    /// The start of the day after the document's last.
    document_ends: Option<DateTime<Utc>>,
    /// The flow's time to verify again.
    reverify_at: Option<DateTime<Utc>>,
    /// The request waits for a TRN, which the report lacks, and none waits for staff.
    lacks_trn: bool,
    /// Of the required proofs, the one that is furthest from being cleared.
    proofs: Option<ProofProgress>,
}

impl Facts {
    /// The outcome, and the time at which it ends by itself.
    fn outcome(&self, now: DateTime<Utc>) -> (RequestOutcome, Option<DateTime<Utc>>) {
        use {ReportStatus as Report, RequestOutcome::*, RequestStatus as Status};
        let lasting = |outcome| (outcome, None);
        let until = |end: Option<DateTime<Utc>>, before, after| match end {
            Some(end) if end <= now => (after, None),
            end => (before, end),
        };
        let while_link_lasts = |outcome| until(Some(self.link_ends), outcome, Expired);
        let while_document_lasts = |outcome| until(self.document_ends, outcome, Lapsed);
        match (self.status, self.report) {
            _ if self.is_retracted => lasting(Retracted),
            _ if self.is_revoked => lasting(Revoked),
            (Status::Denied, _) => lasting(Refused),
            (Status::Withdrawn, _) => lasting(Withdrawn),
            // No retraction reaches a request without a grant, so it may not go on reading verified.
            (Status::Approved, _) if self.is_merchant_closed => lasting(Withdrawn),
            (Status::Pending, _) => while_link_lasts(Waiting),
            (_, Report::Expired) => lasting(Lapsed),
            (Status::Approved, Report::Cleared | Report::Skipped) => {
                let ends = self.document_ends.into_iter().chain(self.reverify_at);
                until(ends.min(), Verified, Lapsed)
            }
            // A merge leaves a request with its report only once it has lapsed.
            (Status::Approved, Report::Duplicated) => lasting(Lapsed),
            (Status::Approved, _) => lasting(Retracted),
            _ if self.is_rejected_finally || self.proofs == Some(ProofProgress::Failed) => {
                lasting(Rejected)
            }
            (_, Report::New) if self.attempt == 1 => while_link_lasts(Waiting),
            (_, Report::New | Report::Rejected) => while_link_lasts(Retry),
            _ if self.proofs == Some(ProofProgress::Retry) => while_link_lasts(Retry),
            _ if self.proofs == Some(ProofProgress::Unsent) => while_link_lasts(Waiting),
            _ if self.proofs == Some(ProofProgress::Owners) => lasting(Waiting),
            // The ID is cleared, and the request asked for a TRN too.
            (_, Report::Cleared | Report::Duplicated) if self.lacks_trn => {
                while_document_lasts(Waiting)
            }
            (_, Report::Cleared | Report::Duplicated) => while_document_lasts(Review),
            _ => lasting(Review),
        }
    }
}

/// Derives the outcomes of a locked customer's requests again.
pub(crate) async fn refresh(
    conn: &mut PgConnection,
    platform: &Platform,
    customer: IdentityId,
) -> Result<()> {
    let ids = sqlx::query_scalar!(
        "select id from requests where customer_id = $1",
        customer.uuid()
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    derive(conn, platform, &ids).await
}

/// Derives again the outcomes whose time has come. It skips locked requests, since their holder refreshes them.
pub(crate) async fn catch_up(platform: &Platform) -> Result<()> {
    let now = platform.now();
    let is_any_due = sqlx::query_scalar!("select min(outcome_until) <= $1 from requests", now);
    if is_any_due.fetch_one(&platform.db).await? != Some(true) {
        return Ok(());
    }
    loop {
        let mut tx = platform.db.begin().await?;
        let due = sqlx::query_scalar!(
            "select id from requests where outcome_until <= $1 order by outcome_until limit $2 for no key update skip locked",
            now,
            BATCH
        );
        let due = due.fetch_all(&mut *tx).await?;
        derive(&mut tx, platform, &due).await?;
        tx.commit().await?;
        if due.len() < BATCH as usize {
            return Ok(());
        }
    }
}

async fn derive(conn: &mut PgConnection, platform: &Platform, ids: &[Uuid]) -> Result<()> {
    let rows = sqlx::query!(
        r#"select q.id, q.status, q.outcome, q.reverify_at, q.is_revoked, q.retraction_cause, q.expires_at, q.report_id, r.status as report_status,
                  r.attempt, r.document_expires_on, key_of(waiting.customer_id) as key, waiting.details as "details?", waiting.has_trn as "has_waiting_trn?",
                  (select closed_at from tenants where id = q.tenant_id) as merchant_closed_at, q.mode,
                  case when cardinality(proofs.progress) > 0 then q.details end as request_details, proofs.progress as "proofs?"
           from unnest((select $1::uuid[])) wanted (id)
           join requests q on q.id = wanted.id join reports r on r.id = q.report_id
           left join lateral (
               select r.customer_id, r.details,
                      exists (select from trn_reports t where t.customer_id = r.customer_id and t.status in ('submitted', 'processing', 'flagged')) as has_trn
               where q.status = 'awaitingClearance' limit 1) waiting on true
           left join lateral (
               select array(select case when p.is_final then 'failed' when p.status = 'rejected' or (p.status = 'new' and p.attempt > 1) then 'retry'
                                        when p.status = 'new' then 'unsent'
                                        when exists (select from company_parties c join requests o on o.id = c.subject_id
                                                     where c.proof_id = p.id and o.outcome in ('waiting', 'retry')) then 'owners'
                                        else 'sent' end
                            from proofs p where p.request_id = q.id and p.is_required) as progress
               where q.status = 'awaitingClearance') proofs on true"#,
        ids
    )
    .fetch_all(&mut *conn)
    .await?;
    let (now, zone) = (platform.now(), platform.settings.time_zone);
    let (keyring, label) = (&platform.keyring, ReportDetails::TABLE.details_label);
    let (mut ids, mut outcomes, mut ends) = (Vec::new(), Vec::new(), Vec::new());
    let mut changed_from = HashMap::new();
    for row in rows {
        let open = |encrypted: Vec<u8>| {
            keyring.open_unless_damaged(&row.key, label, row.report_id, &encrypted)
        };
        let details: ReportDetails = row.details.and_then(open).unwrap_or_default();
        // Without proofs, a TRN is all that a request can wait for once its ID is cleared.
        let waits_for_trn = row.request_details.is_none_or(|encrypted| {
            let request: Option<RequestDetails> = keyring.open_unless_damaged(
                &row.key,
                RequestDetails::TABLE.details_label,
                row.id,
                &encrypted,
            );
            request.is_some_and(|request| request.requirements.has_trn())
                && (row.mode == Mode::Full.as_str() || details.register.is_some())
        });
        let proofs = row.proofs.iter().flatten().map(|progress| progress.parse());
        let facts = Facts {
            proofs: proofs
                .collect::<Result<Vec<ProofProgress>>>()?
                .into_iter()
                .min(),
            status: row.status.parse()?,
            is_revoked: row.is_revoked,
            is_retracted: row.retraction_cause.is_some(),
            is_merchant_closed: row.merchant_closed_at.is_some(),
            link_ends: row.expires_at,
            report: row.report_status.parse()?,
            attempt: row.attempt,
            is_rejected_finally: details.sequel == Some(RetryScope::Final),
            document_ends: row
                .document_expires_on
                .map(|last| start_of(last + Days::new(1), zone)),
            reverify_at: row.reverify_at,
            lacks_trn: waits_for_trn && details.trn.is_none() && row.has_waiting_trn != Some(true),
        };
        let (outcome, end) = facts.outcome(now);
        if row.outcome != outcome.as_str() {
            changed_from.insert(row.id, row.outcome);
        }
        ids.push(row.id);
        outcomes.push(outcome.as_str());
        ends.push(end);
    }
    let written = sqlx::query_scalar!(
        "update requests q set outcome = new.outcome, outcome_until = new.until
         from unnest((select $1::uuid[]), (select $2::text[]), (select $3::timestamptz[])) new (id, outcome, until)
         where q.id = new.id and (q.outcome, q.outcome_until) is distinct from (new.outcome, new.until)
         returning q.id",
        &ids,
        &outcomes as &[&str],
        &ends as &[Option<DateTime<Utc>>]
    )
    .fetch_all(&mut *conn)
    .await?;
    let change = |id| Some((id, Some(changed_from.remove(&id)?)));
    let (ids, previous): (Vec<_>, Vec<_>) = written.into_iter().filter_map(change).unzip();
    note_changes(conn, platform, &ids, &previous).await?;
    tell_companies(conn, platform, &ids).await
}

/// Announces each company that was asked for by one of these requests, or that rests on one of these requests or identities.
pub(crate) async fn tell_companies(
    conn: &mut PgConnection,
    platform: &Platform,
    ids: &[Uuid],
) -> Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    let companies = sqlx::query_scalar!(
        r#"select proof_id as "id!" from company_parties where subject_id = any((select $1::uuid[])::uuid[])
           union select id from proofs where request_id = any((select $1::uuid[])::uuid[]) and type = 'company'"#,
        ids
    );
    for id in companies.fetch_all(&mut *conn).await? {
        platform
            .announce(conn, Change::CompanyAffected(id.into()))
            .await?;
    }
    Ok(())
}

/// Leaves the changes for a job to act on, where the merchant listens or the flow may ask again. Each request has its
/// `previous` outcome, or none if it has just been opened.
pub(super) async fn note_changes(
    conn: &mut PgConnection,
    platform: &Platform,
    ids: &[Uuid],
    previous: &[Option<String>],
) -> Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    let noted = sqlx::query!(
        r#"insert into outcome_changes (request_id, previous, outcome, occurred_at)
           select q.id, changed.previous, q.outcome, $3
           from unnest((select $1::uuid[]), (select $2::text[])) changed (id, previous) join requests q on q.id = changed.id
           where (q.asks_again and q.outcome = 'lapsed') or exists (select from webhooks where tenant_id = q.tenant_id and 'requests' = any(topics))
           on conflict (request_id, transaction_id) do update set outcome = excluded.outcome
           returning request_id, xmax = 0 as "is_first!""#,
        ids,
        previous as &[Option<String>],
        platform.now()
    );
    for change in noted.fetch_all(&mut *conn).await? {
        if change.is_first {
            platform
                .announce(conn, Change::OutcomeChanged(change.request_id.into()))
                .await?;
        }
    }
    Ok(())
}
