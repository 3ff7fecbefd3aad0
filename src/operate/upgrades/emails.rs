//! Gives one spelling to the email addresses that were stored as they were typed, so that any spelling finds them.

use sqlx::{PgConnection, Row};
use uuid::Uuid;

use super::pass::{self, Pass};
use crate::kernel::contact::{Contact, canonical_email};
use crate::people::identities::stored::{CONTACT, DETAILS, IdentityDetails, contact_digest};
use crate::platform::audit::USER_PROFILE;
use crate::platform::messaging::replaced_contacts::{CHANGE, Change};
use crate::tenancy::accounts::{Profile, email_digest};
use crate::verification::records::{Details, RequestDetails};
use crate::{Platform, Result};

pub(super) async fn respell_earlier_emails(platform: &Platform) -> Result<()> {
    identities(platform).await?;
    users(platform).await?;
    lost_contacts(platform).await?;
    recoveries(platform).await
}

fn is_outdated(address: &str) -> bool {
    address != canonical_email(address)
}

async fn identities(platform: &Platform) -> Result<()> {
    let pass = Pass {
        name: "identities.email",
        table: "identities",
        columns: "wrapped_key(r.key_id) as key, case when r.deleted_at is null then r.details end as details, r.contact_digest",
    };
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        for row in rows {
            let mut details: IdentityDetails =
                pass::details(platform, DETAILS, &row)?.unwrap_or_default();
            let Some(typed) = details.email.take_if(|address| is_outdated(address)) else {
                continue;
            };
            details.email = Some(canonical_email(&typed));
            let (id, key): (Uuid, _) = (
                row.try_get("id")?,
                platform.keyring.open_key(&row.try_get("key")?)?,
            );
            sqlx::query!(
                "update identities set details = $2 where id = $1",
                id,
                key.seal(DETAILS, id, &details)?
            )
            .execute(&mut *tx)
            .await?;
            let found_by: Option<Vec<u8>> = row.try_get("contact_digest")?;
            if found_by == Some(platform.keyring.digest(CONTACT, &typed)) {
                claim(&mut tx, id, &contact_digest(platform, &typed)).await?;
            }
        }
        tx.commit().await?;
    }
    Ok(())
}

/// Two spellings may have made two identities. The address then leads to the one that is verified, or else stays
/// where it is.
async fn claim(conn: &mut PgConnection, id: Uuid, digest: &[u8]) -> Result<()> {
    let holder = sqlx::query!(
        r#"select h.id, exists (select from reports where id in (select held_reports($1)) and status = 'cleared')
                        > exists (select from reports where id in (select held_reports(h.id)) and status = 'cleared') as "gives_way!"
           from identities i join identities h on h.tenant_id = i.tenant_id where i.id = $1 and h.contact_digest = $2"#,
        id,
        digest
    );
    let set_digest = |id: Uuid, digest: Option<&[u8]>| {
        sqlx::query!(
            "update identities set contact_digest = $2 where id = $1",
            id,
            digest
        )
    };
    if let Some(holder) = holder.fetch_optional(&mut *conn).await? {
        tracing::warn!(%id, other = %holder.id, "two identities have one email address, in different spellings");
        if !holder.gives_way {
            return Ok(());
        }
        set_digest(holder.id, None).execute(&mut *conn).await?;
    }
    set_digest(id, Some(digest)).execute(conn).await?;
    Ok(())
}

async fn users(platform: &Platform) -> Result<()> {
    let pass = Pass {
        name: "users.email",
        table: "users",
        columns: "wrapped_key(r.key_id) as key, r.profile as details",
    };
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        for row in rows {
            let profile: Option<Profile> = pass::details(platform, USER_PROFILE, &row)?;
            let Some(profile) = profile.filter(|profile| is_outdated(&profile.email)) else {
                continue;
            };
            let id: Uuid = row.try_get("id")?;
            let moved = sqlx::query!(
                "update users u set email_digest = $2 where id = $1 and not exists (
                     select from users other where other.email_digest = $2 and other.id <> u.id
                       and (other.tenant_id = u.tenant_id or (other.password_hash is not null and u.password_hash is not null)))",
                id,
                email_digest(platform, &profile.email)
            );
            if moved.execute(&mut *tx).await?.rows_affected() == 0 {
                tracing::warn!(%id, "another user has this user's email address, in a different spelling");
            }
        }
        tx.commit().await?;
    }
    Ok(())
}

async fn lost_contacts(platform: &Platform) -> Result<()> {
    let pass = Pass {
        name: "contact_changes.email",
        table: "contact_changes",
        columns: "wrapped_key(r.key_id) as key, r.change as details, r.position",
    };
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        for row in rows {
            let change: Option<Change> = pass::details(platform, CHANGE, &row)?;
            if let Some(Contact::Email(lost)) = change.and_then(|change| change.lost)
                && is_outdated(&lost)
            {
                let (position, digest): (i64, _) =
                    (row.try_get("position")?, contact_digest(platform, &lost));
                sqlx::query!(
                    "update contact_changes set lost_digest = $2 where position = $1",
                    position,
                    digest
                )
                .execute(&mut *tx)
                .await?;
            }
        }
        tx.commit().await?;
    }
    Ok(())
}

/// A case's contact is stored in its request.
async fn recoveries(platform: &Platform) -> Result<()> {
    let pass = Pass {
        name: "recovery_cases.email",
        table: "(select * from requests where id in (select request_id from recovery_cases)) q",
        columns: "key_of(r.customer_id) as key, r.details",
    };
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        for row in rows {
            let request: Option<RequestDetails> =
                pass::details(platform, RequestDetails::TABLE.details_label, &row)?;
            if let Some(address) = request.and_then(|request| request.contact.email_address)
                && is_outdated(&address)
            {
                let (id, digest): (Uuid, _) =
                    (row.try_get("id")?, contact_digest(platform, &address));
                sqlx::query!(
                    "update recovery_cases set contact_digest = $2 where request_id = $1",
                    id,
                    digest
                )
                .execute(&mut *tx)
                .await?;
            }
        }
        tx.commit().await?;
    }
    Ok(())
}
