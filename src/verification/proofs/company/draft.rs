//! A company before it is sent. Each change is kept as soon as it is made.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;

use crate::platform::audit::Action;
use crate::verification::proofs::send;
use crate::verification::records::{Company, CompanyEntry, Ownership, Proof, Request, Statement};
use crate::{Actor, Error, Platform, Result, say};

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CompanyDraft {
    pub company: Company,
    /// Its details have been given or confirmed, so its directors and owners can follow.
    pub is_stated: bool,
    pub entries: Vec<CompanyEntry>,
    pub ownership: Ownership,
}

impl CompanyDraft {
    /// `None` for a proof of another type.
    pub(crate) fn of(platform: &Platform, proof: &Proof) -> Option<Self> {
        let (company, details) = (
            Company::of(&proof.details.statement),
            proof.details.company.as_ref()?,
        );
        Some(Self {
            is_stated: details.is_stated,
            entries: details.entries.clone(),
            ownership: Ownership::of(
                &company,
                &details.entries,
                platform.settings.ownership_threshold,
            ),
            company,
        })
    }
}

/// `at` is a place in the list, and `name` the name that stood there when the page was drawn.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "change", rename_all = "camelCase")]
pub enum CompanyChange {
    State {
        company: Company,
    },
    Add {
        entry: CompanyEntry,
    },
    Replace {
        at: usize,
        name: String,
        entry: CompanyEntry,
    },
    Remove {
        at: usize,
        name: String,
    },
}

/// `proof` is [`send::due`].
pub(crate) async fn change(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    mut proof: Proof,
    by: Actor,
    change: CompanyChange,
) -> Result<()> {
    send::reopen(conn, platform, &mut proof, by).await?;
    let mut company = Company::of(&proof.details.statement);
    let details = proof.details.company.get_or_insert_default();
    let entries = &mut details.entries;
    let place = |entries: &[CompanyEntry], at: usize, name: &str| match entries
        .get(at)
        .is_some_and(|entry| entry.name == name)
    {
        true => Ok(at),
        false => Err(Error::conflict(say!("company-list-changed"))),
    };
    match change {
        CompanyChange::State { company: stated } => {
            (company, details.is_stated) = (checked_company(platform, request, &stated)?, true);
        }
        _ if !details.is_stated => return Err(Error::conflict(say!("company-details-first"))),
        CompanyChange::Add { entry } => {
            entries.push(entry.checked(platform, request, &company, entries)?)
        }
        CompanyChange::Replace { at, name, entry } => {
            entries.remove(place(entries, at, &name)?);
            entries.insert(at, entry.checked(platform, request, &company, entries)?);
        }
        CompanyChange::Remove { at, name } => drop(entries.remove(place(entries, at, &name)?)),
    }
    // A holding company that was changed or removed may have left its owners without a place.
    let mut listed = Vec::new();
    for entry in entries.drain(..) {
        let name = entry.name.clone();
        let placed = entry.placed(&company, &listed);
        listed
            .push(placed.map_err(|_| Error::conflict(say!("company-entry-depends", name = name)))?);
    }
    *entries = listed;
    proof.details.statement = (&company).into();
    proof.save(conn, platform).await?;
    request
        .entry_about(proof.id, by, Action::ProofDrafted)
        .record(conn, platform)
        .await
}

fn checked_company(platform: &Platform, request: &Request, stated: &Company) -> Result<Company> {
    let company = stated.checked(platform)?;
    match request
        .details
        .company
        .as_ref()
        .filter(|named| !named.is(&company))
    {
        Some(named) => Err(Error::invalid(
            "registrationNumber",
            say!(
                "company-not-the-named",
                merchant = &request.organisation,
                name = &named.name
            ),
        )),
        None => Ok(company),
    }
}

/// For a company that is given all at once. What is left out is taken from the draft, which starts with the
/// details that the request named.
pub(in crate::verification::proofs) fn checked_whole(
    platform: &Platform,
    request: &Request,
    draft: &Proof,
    stated: Statement,
    mut entries: Vec<CompanyEntry>,
) -> Result<(Statement, Vec<CompanyEntry>)> {
    if entries.is_empty() {
        entries.extend(
            draft
                .details
                .company
                .iter()
                .flat_map(|details| details.entries.clone()),
        );
    }
    let mut whole = draft.details.statement.clone();
    whole.0.extend(stated.0);
    let (company, mut listed) = (
        checked_company(platform, request, &Company::of(&whole))?,
        Vec::new(),
    );
    for (at, entry) in entries.into_iter().enumerate() {
        let checked = entry.checked(platform, request, &company, &listed);
        listed.push(checked.map_err(|error| error.within(&format!("entries[{at}]")))?);
    }
    Ok(((&company).into(), listed))
}

/// Refuses a company that nobody could be verified for. Shares that do not add up are left to the reviewer.
pub(in crate::verification::proofs) fn require_complete(
    platform: &Platform,
    statement: &Statement,
    entries: &[CompanyEntry],
) -> Result<()> {
    let tree = Ownership::of(
        &Company::of(statement),
        entries,
        platform.settings.ownership_threshold,
    );
    match tree.obstacle() {
        Some(obstacle) => Err(Error::invalid("entries", obstacle)),
        None => Ok(()),
    }
}
