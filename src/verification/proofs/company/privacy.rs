//! What an export or an erasure does about the companies that a person represents or is listed in.

use sqlx::PgConnection;
use uuid::Uuid;

use super::follow::{follow, release_parties};
use crate::verification::records::{Company, CompanyEntry, Proof, Record};
use crate::{Platform, Result};

/// For an erasure, before it deletes the companies that these customers represent.
pub(crate) async fn abandon(
    conn: &mut PgConnection,
    platform: &Platform,
    customers: &[Uuid],
) -> Result<()> {
    let companies = sqlx::query_scalar!(
        "select id from proofs where customer_id = any($1) and type = 'company'",
        customers
    );
    for id in companies.fetch_all(&mut *conn).await? {
        let (proof, request) = Proof::lock_by_reference(conn, platform, id.into()).await?;
        release_parties(
            conn,
            platform,
            &request,
            &proof.details.company.unwrap_or_default(),
        )
        .await?;
    }
    Ok(())
}

/// For an export: what other people's companies state of these customers and identities.
pub(crate) async fn entries_about(
    conn: &mut PgConnection,
    platform: &Platform,
    people: &[Uuid],
) -> Result<Vec<(Company, CompanyEntry)>> {
    let listings = sqlx::query!(
        "select proof_id, subject_id from company_parties
         where subject_id in (select unnest($1::uuid[]) union select id from requests where customer_id = any($1))",
        people
    );
    let mut found = Vec::new();
    for listing in listings.fetch_all(&mut *conn).await? {
        let proof = Proof::peek(conn, platform, listing.proof_id.into())
            .await?
            .details;
        let (company, details) = (
            Company::of(&proof.statement),
            proof.company.unwrap_or_default(),
        );
        for link in details
            .links
            .iter()
            .filter(|link| link.subject.uuid() == listing.subject_id)
        {
            let current = details
                .entries
                .iter()
                .filter(|entry| entry.is_same_party(&link.party));
            found.extend(
                current
                    .chain([&link.party])
                    .map(|entry| (company.clone(), entry.clone())),
            );
        }
    }
    found.dedup();
    Ok(found)
}

/// For an erasure, once it has deleted these requests and identities: takes the person's name out of each company that
/// lists them. A company that needed them to be verified falls.
pub(crate) async fn forget(
    conn: &mut PgConnection,
    platform: &Platform,
    subjects: &[Uuid],
) -> Result<()> {
    let companies = sqlx::query_scalar!(
        "select distinct proof_id from company_parties where subject_id = any($1)",
        subjects
    );
    for id in companies.fetch_all(&mut *conn).await? {
        let (mut proof, _) = Proof::lock_by_reference(conn, platform, id.into()).await?;
        proof
            .details
            .company
            .get_or_insert_default()
            .forget(subjects);
        proof.save(conn, platform).await?;
        follow(conn, platform, proof.id).await?;
    }
    Ok(())
}
