//! Lists and counts of proofs.

use sqlx::PgConnection;

use super::{ProofFigures, ProofRow};
use crate::platform::listing::{CREATED, ListQuery, Order, Paged, to_strings};
use crate::verification::records::{
    Details, Proof, Record, ReportStatus, Request, RequestType, Reviewed, Statement,
};
use crate::{Caller, Member, Platform, Privilege, Result};

words! {
    /// The fields that proofs sort by.
    ProofSort {
        CreatedAt = "createdAt", "Created";
        SubmittedAt = "submittedAt", "Submitted";
        ClearedAt = "clearedAt", "Cleared";
        Name = "name", "Name";
        Status = "status", "Status";
        Kind = "type", "Type";
    }
}

impl ProofSort {
    fn order(self) -> Order {
        match self {
            Self::CreatedAt => Order::Time(CREATED),
            Self::SubmittedAt => Order::Time("submitted_at"),
            Self::ClearedAt => Order::Time("cleared_at"),
            Self::Name => Order::Sealed(Proof::BY_NAME),
            Self::Status => Order::Status,
            Self::Kind => Order::Kind,
        }
    }
}

/// Staff list every proof; a merchant, those of its requests that the customer has agreed to.
pub async fn list_proofs(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<ProofRow>> {
    let member = caller.require(Privilege::ListReports)?;
    let platform = &*query.reader(platform).await;
    let order = |field: &str, text: &str| ProofSort::parse(field, text).map(ProofSort::order);
    let selection =
        Proof::KIND.selection_by(platform, member, &query, order, "type", RequestType::parse)?;
    let (window, mut conn) = (query.window()?, platform.db.acquire().await?);
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    let proofs = Proof::peek_all(&mut conn, platform, &ids).await?;
    Ok(window.paged(rows(&mut conn, platform, &proofs).await?, total))
}

pub(crate) async fn rows(
    conn: &mut PgConnection,
    platform: &Platform,
    proofs: &[Proof],
) -> Result<Vec<ProofRow>> {
    let requests = Vec::from_iter(proofs.iter().map(|proof| proof.request.uuid()));
    let requests = Request::peek_all(conn, platform, &requests).await?;
    let with_request = |proof: &Proof| {
        Some(row(
            proof,
            requests
                .iter()
                .find(|request| request.id == proof.request)?,
        ))
    };
    Ok(proofs.iter().filter_map(with_request).collect())
}

/// What a customer prepares is theirs alone until they send it.
pub(super) fn is_shown(status: ReportStatus) -> bool {
    !matches!(
        status,
        ReportStatus::New | ReportStatus::Skipped | ReportStatus::Deleted
    )
}

pub(super) fn row(proof: &Proof, request: &Request) -> ProofRow {
    let is_deleted = proof.status == ReportStatus::Deleted;
    let (name, stated) = match is_shown(proof.status) {
        true => (proof.details.name(), proof.details.statement.clone()),
        false if is_deleted => (Proof::mask(&proof.details).name(), Statement::default()),
        false => (request.details.name.clone(), Statement::default()),
    };
    ProofRow {
        id: proof.id,
        kind: proof.kind,
        name,
        status: proof.status,
        required: proof.is_required,
        stated,
        request_id: request.id,
        organisation: request.organisation.clone(),
        reference_number: request
            .details
            .reference_number
            .clone()
            .filter(|_| !is_deleted),
        created_at: proof.created_at,
        submitted_at: proof.submitted_at,
        cleared_at: proof.cleared_at,
    }
}

/// For each type of which the member may see any.
pub(crate) async fn figures(platform: &Platform, member: &Member) -> Result<Vec<ProofFigures>> {
    let rows = sqlx::query!(
        r#"select p.type as kind, count(*) filter (where p.status = any($2)) as "undecided!",
                  count(*) filter (where p.status = 'cleared') as "cleared!", count(*) filter (where p.status = 'rejected') as "rejected!"
           from proofs p where $1::uuid is null or $1 = (select tenant_id from access_grants where request_id = p.request_id) group by 1"#,
        member.verification_scope().tenant(),
        &to_strings(ReportStatus::UNDECIDED)
    );
    let mut figures = Vec::new();
    for row in rows.fetch_all(&platform.db).await? {
        figures.push(ProofFigures {
            kind: row.kind.parse()?,
            undecided: row.undecided,
            cleared: row.cleared,
            rejected: row.rejected,
        });
    }
    figures.sort_by_key(|figures| figures.kind);
    Ok(figures)
}
