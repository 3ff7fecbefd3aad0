//! Taking an approval back. Whatever overturns a clearance calls this in its own transaction, so the
//! change and the webhook to every merchant commit together. Start with `retract`.
//!
//! A merchant whose access the customer has revoked is told nothing more, of this or anything else.

use std::collections::BTreeSet;

use sqlx::PgConnection;

use crate::kernel::ids::{IdentityId, ReportId, TenantId};
use crate::people::events::{Event, FactorType};
use crate::people::identities;
use crate::platform::audit::Action;
use crate::verification::notices;
use crate::verification::records::{
    Record, Report, ReportStatus, Request, RequestStatus, RetractionCause, outcome,
};
use crate::{Actor, Platform, Result};

/// The requests whose merchants were told of the report's clearance: the approved ones, and those that
/// wait only for a TRN or a proof. Call it before the report's status changes.
pub(crate) async fn relying_on(conn: &mut PgConnection, report: &Report) -> Result<Vec<Request>> {
    let mut relying = Vec::new();
    let was_cleared = report.cleared_at.is_some() && report.status != ReportStatus::Rejected;
    for request in Request::of_report(conn, report).await? {
        if (was_cleared || request.status == RequestStatus::Approved)
            && request.is_granted(conn).await?
        {
            relying.push(request);
        }
    }
    Ok(relying)
}

/// The names of those who would be told if the report and its copies were overturned or deleted.
pub(crate) async fn merchants_relying_on(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<Vec<String>> {
    let mut names = BTreeSet::new();
    if report.cleared_at.is_some() {
        let copies = report.copies(conn, platform).await?;
        for report in copies.iter().chain([report]) {
            let mut requests = relying_on(conn, report).await?;
            requests.retain(|request| request.tenant != platform.operator);
            names.extend(requests.into_iter().map(|request| request.organisation));
        }
    }
    Ok(names.into_iter().collect())
}

/// The merchants that rely on any clearance of the people behind these reports.
pub(crate) async fn merchants_of(
    conn: &mut PgConnection,
    reports: &[ReportId],
) -> Result<Vec<TenantId>> {
    let ids: Vec<_> = reports.iter().map(|id| id.uuid()).collect();
    let merchants = sqlx::query_scalar!(
        "select distinct g.tenant_id from reports named, same_person(named.customer_id) person
         join reports r on r.customer_id = person and r.status in ('cleared', 'expired')
         join access_grants g on g.report_id = r.id where named.id = any($1)",
        &ids
    );
    let merchants = merchants.fetch_all(conn).await?;
    Ok(merchants.into_iter().map(Into::into).collect())
}

/// `report` is as the cause has left it.
pub(crate) async fn retract(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    report: &Report,
    requests: Vec<Request>,
    cause: RetractionCause,
) -> Result<()> {
    let has_fallen = report.status == ReportStatus::Deleted
        || (report.status == ReportStatus::Rejected && !report.may_try_again());
    for mut request in requests {
        request.retract(conn, platform, cause).await?;
        let evidence = format!("retraction:{}", request.promised_report_id.uuid());
        let kind = FactorType::Document;
        request
            .emit_factor(conn, platform, Event::FactorFailed, kind, &evidence)
            .await?;
        // Or the merchant would go on reading "cleared" on the report.
        if !has_fallen {
            request.end_access(conn, platform).await?;
        }
        notices::publish(conn, platform, report, &request, Some(cause)).await?;
        request
            .entry(by, Action::RequestRetracted)
            .with_detail(format!("{}.", cause.label()))
            .record(conn, platform)
            .await?;
    }
    Ok(())
}

/// Retracts all of a person's verifications if they are denied, blocked or frozen. Their reports stay cleared.
/// If the identity is a party of a company, that is retracted.
pub(crate) async fn of_barred_customer(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    customer: IdentityId,
) -> Result<()> {
    match identities::bar_of(conn, customer).await? {
        Some(bar) => {
            outcome::tell_companies(conn, platform, &[customer.uuid()]).await?;
            let cause = RetractionCause::of_bar(bar);
            of_person(conn, platform, by, customer, None, cause).await
        }
        None => Ok(()),
    }
}

/// For a confirmed hit on one merchant's own list.
pub(crate) async fn of_listed_customer(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    customer: IdentityId,
    merchant: TenantId,
) -> Result<()> {
    let cause = RetractionCause::Listed;
    of_person(conn, platform, by, customer, Some(merchant), cause).await
}

async fn of_person(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    customer: IdentityId,
    only: Option<TenantId>,
    cause: RetractionCause,
) -> Result<()> {
    let people = identities::lock_person(conn, customer).await?;
    let ids = sqlx::query_scalar!(
        "select distinct report_id from requests where customer_id = any($1) and status in ('approved', 'awaitingClearance')",
        &people
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    for report in Report::peek_all(conn, platform, &ids).await? {
        let mut requests = relying_on(conn, &report).await?;
        requests.retain(|request| only.is_none_or(|merchant| request.tenant == merchant));
        retract(conn, platform, by, &report, requests, cause).await?;
    }
    Ok(())
}
