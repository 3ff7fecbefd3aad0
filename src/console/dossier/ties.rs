//! What else a customer is tied to: companies, authentications, recoveries, other records and devices.

use std::cmp::Reverse;

use chrono::TimeDelta;
use sqlx::PgConnection;

use super::{AuthenticationSummary, CompanyTie, Device, Documents, OtherRecord, Reach, namesakes};
use crate::people::identities::stored::Identity;
use crate::verification::cases::{NamedSubject, subject::Subject};
use crate::verification::proofs;
use crate::verification::records::{Proof, Record};
use crate::{Member, Platform, Result};

pub(super) async fn companies(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    reach: &Reach,
) -> Result<Vec<CompanyTie>> {
    let rows = sqlx::query!(
        r#"select p.id, min(tie.role) as "role!"
           from (select id, 'Representative' as role from proofs where request_id = any($1) and type = 'company'
                 union all select proof_id, 'Owner or director, asked for an ID' from company_parties where subject_id = any($1)
                 union all select proof_id, 'Party that is only screened' from company_parties where subject_id = any($2)) tie
           join proofs p on p.id = tie.id and p.status not in ('new', 'skipped')
           where $3::uuid is null or exists (select from access_grants where request_id = p.request_id and tenant_id = $3)
           group by p.id order by p.created_at desc"#,
        &reach.request_ids(),
        &reach.identities,
        member.verification_scope().tenant()
    );
    let rows = rows.fetch_all(&mut *conn).await?;
    let ids = Vec::from_iter(rows.iter().map(|row| row.id));
    let companies = Proof::peek_all(conn, platform, &ids).await?;
    let companies = proofs::list::rows(conn, platform, &companies)
        .await?
        .into_iter();
    let tie = |company: proofs::ProofRow| {
        let role = rows
            .iter()
            .find(|row| row.id == company.id.uuid())?
            .role
            .clone();
        Some(CompanyTie {
            id: company.id,
            name: company.name,
            role,
            status: company.status,
        })
    };
    Ok(companies.filter_map(tie).collect())
}

pub(super) async fn authentications(
    conn: &mut PgConnection,
    platform: &Platform,
    reach: &Reach,
) -> Result<Vec<AuthenticationSummary>> {
    let rows = sqlx::query!(
        r#"select a.id, t.name, a.created_at, case when a.status = 'waiting' and a.expires_at <= $2 then 'expired' else a.status end as "status!"
           from authentications a join tenants t on t.id = a.tenant_id where a.request_id = any($1) order by a.created_at desc"#,
        &reach.request_ids(),
        platform.now()
    );
    let rows = rows.fetch_all(conn).await?.into_iter();
    rows.map(|row| {
        Ok(AuthenticationSummary {
            id: row.id.into(),
            organisation: row.name,
            status: row.status.parse()?,
            created_at: row.created_at,
        })
    })
    .collect()
}

/// Those that the customer began, and those in which someone claims their account.
pub(super) async fn recoveries(
    conn: &mut PgConnection,
    platform: &Platform,
    reach: &Reach,
) -> Result<Vec<NamedSubject>> {
    let ids = sqlx::query_scalar!(
        "select id from recovery_cases where pending_id = any($1) or original_id = any($1) order by created_at desc",
        &reach.identities
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    let mut subjects = Subject::all(conn, platform, &ids).await?;
    Ok(ids
        .iter()
        .filter_map(|id| Some(subjects.remove(id)?.named))
        .collect())
}

pub(super) async fn other_records(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    reach: &Reach,
) -> Result<Vec<OtherRecord>> {
    if !member.is_operator {
        return Ok(Vec::new());
    }
    let merged = reach
        .records
        .iter()
        .skip(1)
        .filter(|record| !record.is_deleted);
    let mut others = Vec::from_iter(merged.map(|record| OtherRecord {
        identity_id: record.id,
        name: record.details.display_name(),
        relation: "Merged with this record".into(),
    }));
    for request in &reach.requests {
        let id = match request.identity_id {
            _ if !reach.is_whole_person => Some(request.customer.id),
            None => namesakes::record_for(conn, platform, request).await?,
            named => named,
        };
        let relation = if !reach.is_whole_person {
            "The customer whom a request reached".into()
        } else if request.tenant == platform.operator {
            "The customer whom a request names".into()
        } else {
            format!("{}'s own record", request.organisation)
        };
        let is_new = |id: &_| {
            !reach.records.iter().any(|own| own.id == *id)
                && !others.iter().any(|other| other.identity_id == *id)
        };
        let Some(id) = id.filter(is_new) else {
            continue;
        };
        if let Some(identity) =
            Identity::read(&mut *conn, platform, member.identity_scope(), &[id.uuid()])
                .await?
                .pop()
        {
            others.push(OtherRecord {
                identity_id: id,
                name: identity.details.display_name(),
                relation,
            });
        }
    }
    Ok(others)
}

/// A known device is only a digest. It becomes known as an ID is sent from it, and that report describes it.
pub(super) async fn devices(
    conn: &mut PgConnection,
    reach: &Reach,
    documents: &Documents,
) -> Result<Vec<Device>> {
    if !reach.is_whole_person {
        return Ok(Vec::new());
    }
    let known = sqlx::query_scalar!(
        "select created_at from customer_devices where customer_id = any($1)",
        &reach.identities
    );
    let known = known.fetch_all(conn).await?.into_iter();
    let mut devices = Vec::from_iter(known.map(|seen_at| Device {
        description: None,
        is_known: true,
        seen_at,
    }));
    for report in &documents.reports {
        let Some((device, seen_at)) = report.details.device.as_ref().zip(report.submitted_at)
        else {
            continue;
        };
        let description = Some(format!("{} on {}", device.browser, device.platform));
        match devices.iter_mut().find(|known| {
            known.description.is_none() && (known.seen_at - seen_at).abs() < TimeDelta::seconds(5)
        }) {
            Some(known) => known.description = description,
            None => devices.push(Device {
                description,
                is_known: false,
                seen_at,
            }),
        }
    }
    devices.sort_by_key(|device| Reverse(device.seen_at));
    Ok(devices)
}
