//! How large a list may be. Every server holds every list in memory, so no merchant may crowd out the others.

use sqlx::PgConnection;

use crate::kernel::ids::TenantId;
use crate::people::screening::names::CatalogueBuilder;
use crate::{Error, Result};

/// On average, for each name that a merchant may list, with its notes.
const BYTES_A_NAME: usize = 250;
/// Each is searched on its own.
const MOST_LISTS_OF_A_MERCHANT: i64 = 50;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Aliases count.
    pub names: usize,
    /// Of all that is kept of the entries.
    pub text_bytes: usize,
    pub unpacked_file_bytes: u64,
    pub remedy: &'static str,
}

impl Limits {
    pub const OF_THE_OPERATOR: Self = Self {
        names: CatalogueBuilder::MOST_NAMES,
        text_bytes: 1 << 30,
        unpacked_file_bytes: 4 << 30,
        remedy: "Split it.",
    };

    pub fn of_a_merchant(names: u32) -> Self {
        let names = Self::OF_THE_OPERATOR.names.min(names as usize);
        Self {
            names,
            text_bytes: (names * BYTES_A_NAME).max(1 << 20),
            unpacked_file_bytes: 32 << 20,
            remedy: "Ask the operator for a higher limit.",
        }
    }

    /// For all of a merchant's lists together. Call it after an import, in its transaction.
    pub async fn hold_for(
        self,
        conn: &mut PgConnection,
        merchant: TenantId,
        has_new_list: bool,
    ) -> Result<()> {
        let all = sqlx::query!(
            r#"select count(*) as "lists!", coalesce(sum(name_count), 0)::bigint as "names!",
                      coalesce(sum(text_bytes), 0)::bigint as "text_bytes!" from watchlists where tenant_id = $1"#,
            merchant.uuid()
        );
        let all = all.fetch_one(conn).await?;
        let refusal = if all.names > self.names as i64 {
            format!(
                "Your lists would have {} names, counting aliases, and may have {} in all. Delete one, or ask the operator for a higher limit.",
                all.names, self.names
            )
        } else if all.text_bytes > self.text_bytes as i64 {
            let megabytes = self.text_bytes >> 20;
            format!(
                "Your lists may hold {megabytes} MB of text in all. Shorten their notes, or delete one."
            )
        } else if has_new_list && all.lists > MOST_LISTS_OF_A_MERCHANT {
            format!("You may have {MOST_LISTS_OF_A_MERCHANT} lists. Join two, or delete one.")
        } else {
            return Ok(());
        };
        Err(Error::invalid("files", refusal))
    }
}
