//! Upgrades of data that an earlier release stored. They run at start-up and not as SQL migrations, because they need
//! the master key.
//!
//! Every step is safe to interrupt, and to run on several servers at once. [`run`] has their order.

mod approvals;
mod customers;
mod documents;
mod emails;
mod pass;
mod phones;
mod references;
mod search_terms;
mod sort_keys;

use crate::{Platform, Result};

pub(super) async fn run(platform: &Platform) -> Result<()> {
    customers::describe_earlier_customers(platform).await?;
    emails::respell_earlier_emails(platform).await?;
    search_terms::index_again(platform).await?;
    phones::index_earlier_phones(platform).await?;
    references::index_earlier_references(platform).await?;
    sort_keys::add_sort_keys(platform).await?;
    documents::note_cleared_documents(platform).await?;
    approvals::judge_earlier_approvals(platform).await
}
