//! The checks of a company: the register, the screening of every party, the ownership, and the people behind it.

use sqlx::PgConnection;

use super::hits;
use crate::kernel::error::{Concern, ConcernKind};
use crate::kernel::ids::RequestId;
use crate::people::identities::IdentityStatus;
use crate::people::registers;
use crate::people::screening::{self, Hit, HitStatus};
use crate::verification::records::{
    Company, CompanyDetails, Ownership, PartySubject, Proof, Report, ReportStatus, RequestOutcome,
};
use crate::vision::{Check, CheckName};
use crate::{Platform, Result};

pub(super) struct Examined {
    pub checks: Vec<Check>,
    pub concerns: Vec<Concern>,
    pub hits: Vec<Hit>,
}

/// A person who must verify their ID through a request of their own.
pub(crate) struct PersonProgress {
    /// Their place among the parties.
    pub party: usize,
    pub name: String,
    pub request: Option<RequestId>,
    /// `None` if they have no request, as after their erasure.
    pub outcome: Option<RequestOutcome>,
}

/// All who must verify, but for the representative, whose ID is a part of the company's own request.
pub(crate) async fn people_of(
    conn: &mut PgConnection,
    details: &CompanyDetails,
    tree: &Ownership,
) -> Result<Vec<PersonProgress>> {
    let mut people = Vec::new();
    for (party, one) in tree
        .parties
        .iter()
        .enumerate()
        .filter(|(_, one)| one.must_verify && !one.entry.is_representative)
    {
        let request = match details.link_of(&one.entry) {
            Some(PartySubject::Request(id)) => Some(id),
            _ => None,
        };
        let outcome = sqlx::query_scalar!(
            "select outcome from requests where id = $1",
            request.map(RequestId::uuid)
        );
        let outcome = outcome
            .fetch_optional(&mut *conn)
            .await?
            .map(|outcome| outcome.parse())
            .transpose()?;
        people.push(PersonProgress {
            party,
            name: one.entry.name.clone(),
            request: request.filter(|_| outcome.is_some()),
            outcome,
        });
    }
    Ok(people)
}

/// `report` is the representative's ID.
pub(super) async fn examine(
    conn: &mut PgConnection,
    platform: &Platform,
    proof: &Proof,
    details: &CompanyDetails,
    report: &Report,
) -> Result<Examined> {
    let company = Company::of(&proof.details.statement);
    let tree = details.ownership(platform, &company);
    let people = people_of(conn, details, &tree).await?;
    let hits = screening::hits_of(conn, platform, &details.identities()).await?;
    let (screening, mut concerns) = screen(conn, platform, details, &hits).await?;
    let (register, ownership) = (
        registers::check_company(details.register.as_ref(), &company.name),
        check_ownership(&tree),
    );
    for (check, title) in [
        (&register, "Company register"),
        (&ownership, CheckName::Ownership.label()),
    ] {
        concerns.extend(
            check
                .failed()
                .then(|| Concern::new(ConcernKind::FailedCheck, &check.evidence).titled(title)),
        );
    }

    let unverified = Vec::from_iter(
        people
            .iter()
            .filter(|person| person.outcome != Some(RequestOutcome::Verified))
            .map(|person| {
                let outcome = person.outcome.map_or("erased", RequestOutcome::label);
                format!(
                    "{} is not verified: {}.",
                    person.name,
                    outcome.to_lowercase()
                )
            }),
    );
    let remedy = "Wait until they are. If they cannot be, reject the report: a new try sends them a new link.";
    concerns.extend(
        unverified
            .iter()
            .map(|sentence| Concern::new(ConcernKind::CompanyParty, sentence).with_remedy(remedy)),
    );
    let verified = match (unverified.is_empty(), report.status) {
        (false, _) => Check::judged(CheckName::PeopleVerified, false, unverified.join(" ")),
        (true, ReportStatus::Cleared) => Check::judged(
            CheckName::PeopleVerified,
            true,
            "The representative and everyone else who must verify is verified.",
        ),
        (true, _) => Check::skipped(
            CheckName::PeopleVerified,
            "The representative's own ID is not cleared. The request waits for that too.",
        ),
    };
    Ok(Examined {
        checks: vec![register, screening, ownership, verified],
        concerns,
        hits,
    })
}

fn check_ownership(tree: &Ownership) -> Check {
    let reaching = tree
        .parties
        .iter()
        .filter(|party| party.owns.max(party.controls) >= f64::from(tree.threshold));
    let reaching = Vec::from_iter(reaching.map(|party| party.entry.name.as_str()));
    let evidence = match (&tree.flags[..], &reaching[..]) {
        ([], []) => format!(
            "The shares add up. Nobody reaches {}%, so the directors verify.",
            tree.threshold
        ),
        ([], _) => format!(
            "The shares add up. At {}% or more: {}.",
            tree.threshold,
            reaching.join(", ")
        ),
        (flags, _) => flags.join(" "),
    };
    Check::judged(CheckName::Ownership, tree.flags.is_empty(), evidence)
}

async fn screen(
    conn: &mut PgConnection,
    platform: &Platform,
    details: &CompanyDetails,
    found: &[Hit],
) -> Result<(Check, Vec<Concern>)> {
    let mut concerns = Vec::from_iter(found.iter().filter_map(|hit| hits::of_hit(hit, false)));
    let title = "A stated name on a watchlist";
    concerns.extend(
        details
            .likenesses
            .iter()
            .map(|sentence| Concern::new(ConcernKind::OpenOtherHit, sentence).titled(title)),
    );
    let rows = sqlx::query!(
        "select id, status from identities where id = any($1) and deleted_at is null",
        &details.identities()
    );
    let (has_service, mut is_pending) = (platform.settings.compliance_service.is_some(), false);
    for row in rows.fetch_all(&mut *conn).await? {
        let status: IdentityStatus = row.status.parse()?;
        let party = details
            .links
            .iter()
            .find(|link| link.subject.uuid() == row.id)
            .map_or("", |link| &link.party.name);
        let message = format!(
            "The record of {party} is {}.",
            status.label().to_lowercase()
        );
        match status {
            IdentityStatus::Pending => is_pending = true,
            IdentityStatus::InReview if has_service => {
                concerns.push(Concern::new(ConcernKind::ComplianceReview, message))
            }
            _ if status.is_barred() => concerns.push(
                Concern::new(ConcernKind::CompanyParty, message).with_remedy("Reject the report."),
            ),
            _ => {}
        }
    }
    let lists = sqlx::query_scalar!(
        "select name from watchlists where tenant_id = $1 order by name",
        platform.operator.uuid()
    );
    let lists = lists.fetch_all(conn).await?;
    let adverse = Vec::from_iter(concerns.iter().map(|concern| concern.message.clone()));
    let result = if found.iter().any(|hit| hit.status != HitStatus::Lapsed) {
        "No hit stands against any party"
    } else {
        "No party has a match"
    };
    let check = match () {
        () if !adverse.is_empty() => Check::judged(CheckName::Screening, false, adverse.join(" ")),
        () if is_pending => Check::skipped(
            CheckName::Screening,
            "Some parties are still being screened.",
        ),
        () if has_service => Check::judged(
            CheckName::Screening,
            true,
            "The compliance service allows every party.",
        ),
        () if lists.is_empty() => Check::skipped(
            CheckName::Screening,
            "No watchlist is loaded, so nobody is screened.",
        ),
        () => Check::judged(
            CheckName::Screening,
            true,
            format!("{result} on: {}.", lists.join(", ")),
        ),
    };
    concerns.extend(is_pending.then(|| {
        Concern::new(
            ConcernKind::CompanyParty,
            "Some parties are still being screened.",
        )
        .with_remedy("Try again in a moment.")
    }));
    Ok((check, concerns))
}
