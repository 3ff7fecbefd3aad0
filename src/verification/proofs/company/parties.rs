//! Gives each party of a company that is sent the means by which it is watched.

use sqlx::PgConnection;

use crate::kernel::ids::RequestId;
use crate::people::identities::{IdentityDocument, Subject};
use crate::people::screening::{self, EntryKind, Party};
use crate::platform::audit::Action;
use crate::platform::crypto;
use crate::verification::records::{
    Company, CompanyEntry, ContactInfo, FlowDefinition, Mode, PartyKind, PartyLink, PartySubject,
    Proof, Record, Request, RequestDetails, RequestFlow, RequestOutcome,
};
use crate::verification::requests::{self, Opening, Requester};
use crate::{Actor, Error, Platform, Result, TenantScope};

/// On a new try, a party keeps what it has, unless that has ended or its details have changed. The caller saves the proof.
pub(in crate::verification::proofs) async fn link_parties(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    proof: &mut Proof,
    entries: Vec<CompanyEntry>,
    by: Actor,
) -> Result<()> {
    let company = Company::of(&proof.details.statement);
    let details = proof.details.company.get_or_insert_default();
    (details.is_stated, details.entries, details.threshold) =
        (true, entries, Some(platform.settings.ownership_threshold));
    (details.register, details.likenesses) = (None, Vec::new());
    let mut current = Vec::new();
    for party in details
        .ownership(platform, &company)
        .parties
        .into_iter()
        .filter(|party| !party.entry.is_representative)
    {
        let earlier = details
            .links
            .iter()
            .rposition(|link| link.party.is_same_party(&party.entry));
        let is_usable = match earlier.map(|at| &details.links[at]) {
            Some(PartyLink {
                party: was,
                subject: PartySubject::Request(id),
            }) if party.must_verify => {
                let (is_reached, outcome) = (
                    contact_of(was).primary() == contact_of(&party.entry).primary(),
                    outcome_of(conn, *id).await?,
                );
                outcome == Some(RequestOutcome::Verified)
                    || (is_reached && outcome.is_some_and(RequestOutcome::is_open))
            }
            Some(PartyLink {
                party: was,
                subject: PartySubject::Identity(_),
            }) => !party.must_verify && to_screen(was) == to_screen(&party.entry),
            _ => false,
        };
        let subject = match earlier.filter(|_| is_usable) {
            Some(at) => details.links[at].subject,
            None => {
                let subject = match party.must_verify {
                    true => PartySubject::Request(
                        ask(conn, platform, request, &company, &party.entry, by).await?,
                    ),
                    false => PartySubject::Identity(
                        screening::start_watching(conn, platform, to_screen(&party.entry)).await?,
                    ),
                };
                details.links.push(PartyLink {
                    party: party.entry,
                    subject,
                });
                subject
            }
        };
        current.push(subject);
    }
    let left_out = Vec::from_iter(
        details
            .links
            .iter()
            .map(|link| link.subject)
            .filter(|subject| !current.contains(subject)),
    );
    let all = Vec::from_iter(details.links.iter().map(|link| link.subject.uuid()));
    sqlx::query!(
        "insert into company_parties select $1, unnest($2::uuid[]) on conflict do nothing",
        proof.id.uuid(),
        &all
    )
    .execute(&mut *conn)
    .await?;
    withdraw_open(
        conn,
        platform,
        request,
        left_out,
        "The company no longer names this person.",
    )
    .await
}

async fn outcome_of(conn: &mut PgConnection, request: RequestId) -> Result<Option<RequestOutcome>> {
    let outcome = sqlx::query_scalar!("select outcome from requests where id = $1", request.uuid());
    outcome
        .fetch_optional(conn)
        .await?
        .map(|outcome| outcome.parse())
        .transpose()
}

fn contact_of(person: &CompanyEntry) -> ContactInfo {
    ContactInfo {
        email_address: person.email_address.clone(),
        phone_number: person.phone_number.clone(),
    }
}

pub(super) fn to_screen(entry: &CompanyEntry) -> Party {
    Party {
        subject: Subject {
            name: entry.name.clone(),
            date_of_birth: entry.date_of_birth,
        },
        kind: if entry.kind == PartyKind::Company {
            EntryKind::Organisation
        } else {
            EntryKind::Person
        },
        document: IdentityDocument {
            numbers: entry.registration_number.iter().cloned().collect(),
            nationality: entry.country.clone(),
        },
    }
}

/// The merchant's request for this person's ID, with the demands that the company's flow makes on an ID. It has neither
/// the company's reference number nor its metadata, so that no receiver takes the person's clearance for the company's.
async fn ask(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    company: &Company,
    person: &CompanyEntry,
    by: Actor,
) -> Result<RequestId> {
    let own_flow = |flow: RequestFlow| {
        let FlowDefinition {
            name,
            document_types,
            countries,
            minimum_age,
            live_selfie,
            reuse_days,
            link_hours,
            consent,
            ..
        } = flow.definition;
        let definition = FlowDefinition {
            name,
            document_types,
            countries,
            minimum_age,
            live_selfie,
            reuse_days,
            link_hours,
            consent,
            ..FlowDefinition::default()
        };
        RequestFlow { definition, ..flow }
    };
    let details = RequestDetails {
        name: person.name.clone(),
        contact: contact_of(person),
        originator: request.details.originator.clone(),
        link_token: crypto::random_token(),
        flow: request.details.flow.clone().map(own_flow),
        locale: request
            .details
            .language
            .clone()
            .or(request.details.locale.clone()),
        owner_of: Some((request.id, company.name.clone())),
        ..RequestDetails::default()
    };
    let now = platform.now();
    let opening = Opening {
        customer: requests::customer_for(conn, platform, Mode::Full, &details).await?,
        identity_id: None,
        mode: Mode::Full,
        created_at: now,
        // They have had no warning, so they get as long as a link may last.
        expires_at: now + details.flow().longest_link_life(),
        details,
    };
    let requester = Requester {
        tenant: request.tenant,
        organisation: &request.organisation,
        actor: by,
        address: None,
    };
    Ok(requests::open(conn, platform, &requester, opening)
        .await?
        .id)
}

/// Withdraws those of the people's requests that are still open. `company` is the company's request.
pub(super) async fn withdraw_open(
    conn: &mut PgConnection,
    platform: &Platform,
    company: &Request,
    parties: Vec<PartySubject>,
    why: &str,
) -> Result<()> {
    for party in parties {
        let PartySubject::Request(id) = party else {
            continue;
        };
        let mut request =
            match Request::lock(conn, platform, TenantScope::only(company.tenant), id).await {
                Err(Error::NotFound(_)) => continue,
                found => found?,
            };
        if request.status.is_open() && request.outcome(conn).await? != RequestOutcome::Rejected {
            request.withdraw(conn, platform).await?;
            request.end_access(conn, platform).await?;
            request
                .entry(Actor::System, Action::RequestWithdrawn)
                .with_detail(why)
                .record(conn, platform)
                .await?;
        }
    }
    Ok(())
}
