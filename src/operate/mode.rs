//! Whether an installation is a sandbox or live. It stays what it was, unless the operator converts it.
//!
//! A sandbox verifies specimens, which must never pass for real customers.

use crate::platform::audit::{Action, Entry};
use crate::{Error, Platform, Result};

words! {
    /// What an installation is for.
    Mode {
        Live = "live", "Live";
        Sandbox = "sandbox", "Sandbox";
    }
}

/// Records the mode of a server or worker that is starting. One that differs from the last is refused, unless
/// `convert_to` names it. A live installation that holds nobody yet may become a sandbox without that.
pub async fn confirm_mode(platform: &Platform, convert_to: Option<Mode>) -> Result<()> {
    let is_sandbox = platform.settings.sandbox;
    let mode = if is_sandbox {
        Mode::Sandbox
    } else {
        Mode::Live
    };
    if let Some(other) = convert_to.filter(|&other| other != mode) {
        let needs = if is_sandbox { "leave out" } else { "add" };
        return Err(Error::conflict(format!(
            "--convert-to {other} contradicts the other settings; {needs} --sandbox"
        )));
    }
    let mut tx = platform.db.begin().await?;
    let stored = sqlx::query!(
        r#"select is_sandbox, exists (select from identities) as "has_people!" from installation for no key update"#
    );
    let stored = stored.fetch_one(&mut *tx).await?;
    if stored.is_sandbox == Some(!is_sandbox) {
        match (convert_to, mode) {
            (None, Mode::Live) => {
                return Err(Error::conflict(
                    "this installation is a sandbox, so specimens may stand verified in it. Add --sandbox, or start once with --convert-to live to make it live with all that it holds",
                ));
            }
            (None, Mode::Sandbox) if stored.has_people => {
                return Err(Error::conflict(
                    "this installation is live, and a sandbox would verify specimens among its customers. Leave out --sandbox, or start once with --convert-to sandbox as well",
                ));
            }
            _ => {}
        }
        let entry = Entry::by_system(platform, Action::InstallationConverted, platform.operator);
        entry
            .with_detail(format!("To {mode}."))
            .record(&mut tx, platform)
            .await?;
    }
    sqlx::query!("update installation set is_sandbox = $1", is_sandbox)
        .execute(&mut *tx)
        .await?;
    Ok(tx.commit().await?)
}
