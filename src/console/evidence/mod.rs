//! The evidence on one customer, as an archive for an inspector: a PDF, the pictures, the same data as JSON, and a
//! manifest of their digests.
//!
//! Start with [`export_evidence`]. `gather.rs` collects the data, `pdf/` words them, and `archive.rs` packs and verifies.

mod archive;
mod documents;
mod gather;
mod pdf;
mod view;

pub use archive::{VerifiedArchive, verify_archive};
pub use view::*;

use crate::console::dossier;
use crate::kernel::ids::SubjectId;
use crate::platform::audit::{self, Action, Entry};
use crate::platform::media::store;
use crate::{Caller, Error, Platform, Result};

pub struct EvidenceArchive {
    pub file_name: String,
    /// A ZIP file.
    pub bytes: Vec<u8>,
}

/// `id` is any that [`dossier::view_dossier`] takes. The audit entry records the manifest's digest, by which
/// [`confirm_issue`] later knows the archive.
pub async fn export_evidence(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
) -> Result<EvidenceArchive> {
    let member = dossier::require_reader(caller)?;
    let (mut evidence, sources) = gather::evidence(platform, member, id).await?;
    let mut pictures = Vec::new();
    for source in sources {
        match store::read_unless_lost(platform, &source.key, source.id).await? {
            Some(jpeg) => pictures.push((source.file, jpeg)),
            None => evidence.mark_as_lost(&source.file),
        }
    }
    let (id, zone) = (evidence.customer.id, platform.settings.time_zone);
    let packing = tokio::task::spawn_blocking(move || {
        let pdf = pdf::write(&evidence, &pictures, zone).map_err(Error::internal)?;
        archive::pack(&evidence, pdf, pictures)
    });
    let (bytes, digest) = packing.await.map_err(Error::internal)??;
    let entry = Entry::by(member, Action::EvidenceExported, id).with_detail(issue_note(&digest));
    entry
        .record(&mut *platform.db.acquire().await?, platform)
        .await?;
    Ok(EvidenceArchive {
        file_name: format!("evidence-{id}-{}.zip", platform.today()),
        bytes,
    })
}

fn issue_note(manifest_digest: &str) -> String {
    format!("Manifest {manifest_digest}.")
}

/// Whoever alters a file can also write a new manifest. So this checks that the installation's audit log records this very
/// manifest, and that the log is whole and still holds the archive's checkpoint. Gives what is wrong.
pub async fn confirm_issue(platform: &Platform, archive: &VerifiedArchive) -> Result<Vec<String>> {
    let recorded = sqlx::query_scalar!(
        "select id from audit_entries where action = $1 and detail = $2 limit 1",
        Action::EvidenceExported.as_str(),
        issue_note(&archive.manifest_digest)
    );
    if recorded.fetch_optional(&platform.db).await?.is_none() {
        return Ok(vec!["This installation's audit log does not record the manifest. The archive was altered, or is from another installation.".into()]);
    }
    Ok(audit::verify_chain(platform, archive.checkpoint.as_deref())
        .await?
        .faults)
}
