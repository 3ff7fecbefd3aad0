//! The second pass: screens the people of one part after another, and stores them.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::stored::{BadRow, Import, SoundRow, imported_before};
use super::{CustomerImportStatus, ImportCounts, ImportedPerson};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::{IdentityId, ImportId};
use crate::people::identities::stored::{Identity, IdentityDetails, contact_digest};
use crate::people::identities::{self, IdentityType};
use crate::people::screening::{self, Finding, Outcome, Party, ScreenOne, Trigger, names};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::locks;
use crate::tenancy::accounts;
use crate::{Actor, Error, ErrorCode, Platform, Result, TenantScope};

/// After this long without progress, whoever was importing is taken to have stopped.
pub(super) const STALLED: Duration = Duration::from_mins(1);
/// Other work of the same class gets a turn after this many parts.
const PARTS_IN_A_RUN: usize = 10;

#[derive(Serialize, Deserialize)]
pub(crate) struct ImportCustomers {
    pub(super) id: ImportId,
    /// Who started it. The audit log has each person imported in their name.
    pub(super) by: Actor,
    /// A command is doing the work, and the job takes over only if that stops.
    pub(super) is_standby: bool,
}

impl Job for ImportCustomers {
    const NAME: &'static str = "import_customers";

    fn place(&self) -> Place {
        Place::of(JobClass::Batches)
    }

    async fn run(mut self, platform: &Platform) -> Result<()> {
        let pause = match self.is_standby && self.is_command_at_work(platform).await? {
            true => Some(STALLED),
            false => {
                self.is_standby = false;
                self.import_some_parts(platform).await?
            }
        };
        match pause {
            Some(pause) => {
                jobs::enqueue_after(&mut *platform.db.acquire().await?, self, pause).await
            }
            None => Ok(()),
        }
    }
}

impl ImportCustomers {
    async fn is_command_at_work(&self, platform: &Platform) -> Result<bool> {
        let conn = &mut *platform.db.acquire().await?;
        let import = Import::find(conn, platform, self.scope(), self.id).await?;
        Ok(import.status != CustomerImportStatus::Done
            && platform.now() < import.updated_at + STALLED)
    }

    /// Gives how long to wait before the next run, or `None` if the import is done.
    async fn import_some_parts(&self, platform: &Platform) -> Result<Option<Duration>> {
        for _ in 0..PARTS_IN_A_RUN {
            match import_part(platform, self.scope(), self.id, self.by).await {
                Ok(import) if import.status == CustomerImportStatus::Done => return Ok(None),
                Ok(_) => {}
                Err(error) if error.code() == Some(ErrorCode::ComplianceUnavailable) => {
                    return Ok(Some(STALLED));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Some(Duration::ZERO))
    }
}

/// Imports the next part, or ends the import if none is left. Gives the import as that leaves it.
pub(super) async fn import_part(
    platform: &Platform,
    scope: TenantScope,
    id: ImportId,
    by: Actor,
) -> Result<Import> {
    let mut conn = platform.db.acquire().await?;
    let seen = Import::find(&mut conn, platform, scope, id).await?;
    let is_closed = accounts::is_closed(&mut conn, seen.tenant).await?;
    let part = seen.next_part(&mut conn).await?.filter(|_| !is_closed);
    drop(conn);
    let parties = part
        .iter()
        .flat_map(|(_, rows)| rows)
        .map(|row| Party::of(&row.person.details(platform.today())));
    let findings = screening::consult_all(platform, seen.tenant, parties.collect()).await?;

    let mut tx = platform.db.begin().await?;
    // Two imports of one tenant would otherwise wait for each other's people.
    locks::hold(
        &mut tx,
        &platform
            .keyring
            .digest("customer_imports", &seen.tenant.to_string()),
    )
    .await?;
    let mut import = Import::lock(&mut tx, platform, scope, id).await?;
    match part {
        _ if import.status != CustomerImportStatus::Importing => return Ok(import),
        Some((first_line, _)) if !import.take_part(&mut tx, first_line).await? => {
            return Ok(import);
        }
        Some((_, rows)) => import_rows(&mut tx, platform, &mut import, by, rows, findings).await?,
        None => finish(&mut tx, platform, &mut import).await?,
    }
    import.save(&mut tx, platform).await?;
    tx.commit().await?;
    Ok(import)
}

async fn finish(conn: &mut PgConnection, platform: &Platform, import: &mut Import) -> Result<()> {
    import.status = CustomerImportStatus::Done;
    let ImportCounts {
        created,
        updated,
        unchanged,
        bad,
        held,
        ..
    } = import.details.counts;
    let detail = format!(
        "New: {created}. Updated: {updated}. Unchanged: {unchanged}. Bad rows: {bad}. Held by screening: {held}."
    );
    import
        .entry(Actor::System, Action::ImportFinished)
        .with_detail(detail)
        .record(conn, platform)
        .await
}

/// What became of one sound row.
enum Fate {
    Created(Outcome),
    Updated,
    Unchanged,
    Refused(String),
}

async fn import_rows(
    conn: &mut PgConnection,
    platform: &Platform,
    import: &mut Import,
    by: Actor,
    rows: Vec<SoundRow>,
    findings: Vec<Finding>,
) -> Result<()> {
    let digests = |row: &SoundRow| {
        [
            row.person.digest(platform, import.tenant),
            row.person.person_digest(platform, import.tenant),
        ]
    };
    let digests = Vec::from_iter(rows.iter().map(digests));
    let known = imported_before(conn, digests.as_flattened()).await?;
    let (mut imported, mut bad) = (Vec::new(), Vec::new());
    for ((row, finding), digests) in rows.into_iter().zip(findings).zip(digests) {
        let SoundRow {
            line,
            cells,
            person,
        } = row;
        let [is_known_row, is_known_person] =
            digests.each_ref().map(|digest| known.contains(digest));
        let fate = match (is_known_row, holder_of(conn, platform, import, &person).await?) {
            (true, _) => Fate::Unchanged,
            (_, Some(holder)) => add_to_record(conn, platform, import, by, &person, holder).await?,
            (_, None) if is_known_person => Fate::Refused(
                "This person was imported before, and has since been erased, deleted or given another contact. An import brings nobody back.".into(),
            ),
            (_, None) => create_record(conn, platform, import, by, &person, finding).await?,
        };
        let counts = &mut import.details.counts;
        counts.waiting -= 1;
        match fate {
            Fate::Created(outcome) => {
                counts.created += 1;
                counts.held += i64::from(outcome != Outcome::Allow);
            }
            Fate::Updated => counts.updated += 1,
            Fate::Unchanged => counts.unchanged += 1,
            Fate::Refused(cause) => {
                counts.bad += 1;
                bad.push(BadRow { line, cells, cause });
                continue;
            }
        }
        imported.extend(digests);
    }
    sqlx::query!(
        "insert into imported_rows select unnest($1::bytea[]) on conflict do nothing",
        &imported
    )
    .execute(&mut *conn)
    .await?;
    import.add_bad_rows(conn, &bad).await
}

async fn holder_of(
    conn: &mut PgConnection,
    platform: &Platform,
    import: &Import,
    person: &ImportedPerson,
) -> Result<Option<IdentityId>> {
    let holder = sqlx::query_scalar!(
        "select id from identities where tenant_id = $1 and contact_digest = $2",
        import.tenant.uuid(),
        person
            .contact()
            .map(|contact| contact_digest(platform, contact.as_str()))
    );
    Ok(holder.fetch_optional(conn).await?.map(Into::into))
}

fn entry(identity: &Identity, import: &Import, by: Actor) -> Entry {
    identity
        .entry(by, Action::IdentityImported)
        .with_detail(format!("Import {}.", import.id))
}

/// A job then runs the part again.
fn changed_meanwhile() -> Error {
    Error::conflict(
        "Someone with the same contact was added or deleted a moment ago. Run the import again.",
    )
}

async fn create_record(
    conn: &mut PgConnection,
    platform: &Platform,
    import: &Import,
    by: Actor,
    person: &ImportedPerson,
    finding: Finding,
) -> Result<Fate> {
    let mut identity = Identity::new(
        conn,
        platform,
        import.tenant,
        IdentityType::Individual,
        person.details(platform.today()),
    )
    .await?;
    if !identity
        .insert(conn, platform, person.contact().as_ref(), None)
        .await?
    {
        return Err(changed_meanwhile());
    }
    if let Some(number) = &person.phone {
        identities::add_mobile(conn, platform, &identity, number).await?;
    }
    entry(&identity, import, by).record(conn, platform).await?;
    let decision =
        screening::apply(conn, platform, &mut identity, finding, Trigger::Import).await?;
    Ok(Fate::Created(decision.outcome))
}

/// The record is then screened as after any other change.
async fn add_to_record(
    conn: &mut PgConnection,
    platform: &Platform,
    import: &Import,
    by: Actor,
    person: &ImportedPerson,
    holder: IdentityId,
) -> Result<Fate> {
    let mut identity = Identity::lock(conn, platform, import.scope(), holder)
        .await?
        .ok_or_else(changed_meanwhile)?;
    let Some(details) = joined(&identity.details, person.details(platform.today())) else {
        let contact = if person.email.is_some() {
            "email address"
        } else {
            "phone number"
        };
        return Ok(Fate::Refused(format!(
            "Someone with another name or birth date has this {contact}, on record or in an earlier row. Give each person a contact of their own."
        )));
    };
    let has_new_phone = match &person.phone {
        Some(number) => identities::add_mobile(conn, platform, &identity, number).await?,
        None => false,
    };
    if details == identity.details && !has_new_phone && identity.screened_at.is_some() {
        return Ok(Fate::Unchanged);
    }
    identity.details = details;
    identity.save_details(conn, platform).await?;
    entry(&identity, import, by).record(conn, platform).await?;
    jobs::enqueue(conn, ScreenOne::of(identity.id)).await?;
    Ok(Fate::Updated)
}

/// A row fills the gaps of a record, and replaces nothing but an imported verification that is no newer. `None` if it is about someone else.
fn joined(known: &IdentityDetails, row: IdentityDetails) -> Option<IdentityDetails> {
    let births_differ = known
        .date_of_birth
        .zip(row.date_of_birth)
        .is_some_and(|(one, other)| one != other);
    let (known_name, name) = (known.legal_name(), row.legal_name());
    if births_differ || (known_name != name && !names::compare(&known_name, &name).is_match) {
        return None;
    }
    let mut details = known.clone();
    details.date_of_birth = known.date_of_birth.or(row.date_of_birth);
    details.document = row.document.joined(known.document.clone());
    details.metadata = row.metadata.into_iter().chain(details.metadata).collect();
    details.imported = details
        .imported
        .into_iter()
        .chain(row.imported)
        .max_by_key(|one| one.verified_on);
    details.vendor_refusal = details
        .vendor_refusal
        .into_iter()
        .chain(row.vendor_refusal)
        .max_by_key(|one| one.on);
    let refused_on = details.vendor_refusal.as_ref().map(|refusal| refusal.on);
    details
        .imported
        .take_if(|imported| Some(imported.verified_on) <= refused_on);
    Some(details)
}
