//! All that is held on one customer, as far as the caller may see it, and the one standing that follows from it.
//!
//! Start with [`view_dossier`]. `reach.rs` decides whose records belong together, and `standing.rs` sums them up.

mod documents;
mod namesakes;
mod reach;
mod standing;
mod ties;
mod timeline;
mod view;

pub(crate) use documents::Documents;
pub(crate) use reach::{Reach, owners};
pub use view::*;

use sqlx::PgConnection;

use crate::console::privacy;
use crate::kernel::ids::SubjectId;
use crate::people::identities;
use crate::people::screening;
use crate::platform::audit::{Action, Entry};
use crate::verification::records::outcome;
use crate::verification::requests;
use crate::{Caller, Member, Platform, Privilege, Result};

/// A part that was left out for want of a privilege would make the rest misleading, so all three are needed.
pub(crate) fn require_reader(caller: &Caller) -> Result<&Member> {
    caller.require(Privilege::ViewReport)?;
    caller.require(Privilege::ViewRequest)?;
    caller.require(Privilege::ReadIdentities)
}

/// `id` is the customer's, or that of anything of theirs: a request, a report, a hit, an authentication, a meeting or a
/// recovery. Every view is audited.
pub async fn view_dossier(platform: &Platform, caller: &Caller, id: SubjectId) -> Result<Dossier> {
    let member = require_reader(caller)?;
    outcome::catch_up(platform).await?;
    let conn = &mut *platform.db.acquire().await?;
    let reach = Reach::of(conn, platform, member, id).await?;
    let documents = Documents::of(conn, platform, &reach).await?;
    let dossier = compile(conn, platform, member, &reach, &documents).await?;
    Entry::by(member, Action::CustomerViewed, dossier.id)
        .record(conn, platform)
        .await?;
    Ok(dossier)
}

/// The id that [`view_dossier`] would give, and the identity among the customer's that the caller can open.
pub async fn locate_dossier(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
) -> Result<DossierAddress> {
    let member = require_reader(caller)?;
    let reach = Reach::of(&mut *platform.db.acquire().await?, platform, member, id).await?;
    Ok(DossierAddress {
        id: reach.id,
        identity_id: reach.live_identity(),
    })
}

pub(crate) async fn compile(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    reach: &Reach,
    documents: &Documents,
) -> Result<Dossier> {
    let identities = &reach.identities;
    let changes =
        identities::status_history(conn, platform, member.tenant, identities, None).await?;
    let (name, date_of_birth) = reach.name_and_birth(documents);
    let hold = privacy::hold_covering(conn, platform, identities).await?;
    let mut dossier = Dossier {
        id: reach.id,
        identity_id: reach.live_identity(),
        name,
        date_of_birth,
        contacts: reach.contacts(conn, platform).await?,
        standing: CustomerStanding::default(),
        imported_verification: reach.imported_verification(),
        documents: documents.rows(),
        requests: requests::list::rows(&mut *conn, platform, member, &reach.request_ids()).await?,
        hits: screening::all_hits_of(conn, platform, member.tenant, identities).await?,
        screenings: screening::results_of(&mut *conn, platform, identities, None).await?,
        companies: ties::companies(conn, platform, member, reach).await?,
        authentications: ties::authentications(conn, platform, reach).await?,
        recoveries: ties::recoveries(conn, platform, reach).await?,
        other_records: ties::other_records(conn, platform, member, reach).await?,
        devices: ties::devices(conn, reach, documents).await?,
        legal_hold: hold.map(|hold| HoldSummary {
            placed_at: hold.placed_at,
            reason: member.can(Privilege::ErasePeople).then_some(hold.reason),
        }),
        timeline: Vec::new(),
    };
    dossier.standing = standing::of(conn, platform, reach, documents, &dossier, &changes).await?;
    dossier.timeline = timeline::of(conn, platform, member, reach, &dossier, &changes).await?;
    Ok(dossier)
}
