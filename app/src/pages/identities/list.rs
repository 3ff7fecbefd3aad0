//! The list of identities.

use std::collections::BTreeSet;

use countersign::console::exports::ListName;
use countersign::people::identities::{
    IdentityRow, IdentitySearch, IdentityStatus, IdentityType, ImportedFilter,
};
use countersign::platform::listing::{ListQuery, Paged};
use countersign::{Member, Privilege, Result};
use futures_util::future::join;
use leptos::prelude::*;

use crate::{
    components::{
        Choice, Clock, Icon, List, avatar, choice, choices_of, column, console, date, empty_state,
        new_button, page_header, row_link, status_badge, text, text_or_dash, two_lines,
    },
    functions::identities,
    page::{Reply, Visit},
    paths,
    shared::tenant_filter,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ReadIdentities)?;
    let reaches_all = member.identity_scope().is_every_tenant();
    let mut list = List::of(&visit, &["status", "type", "tenantId", "imported"]);
    let tenants = async {
        match reaches_all {
            true => tenant_filter::choices(member).await,
            false => Ok(None),
        }
    };
    let (found, tenants) = join(search(list.query()?), tenants).await;
    let (page, tenants) = (list.accept(found)?, tenants?);
    let organisations = reaches_all
        .then(|| tenants.unwrap_or_else(|| organisations_of_rows(member, &page.records)));
    let may_create = member.can(Privilege::CreateIdentities);
    let (clock, status) = (Clock::of(&visit), list.status());
    let reply = console(&visit, "Identities", move || {
        let about = match reaches_all {
            true => "Customers who verified here, and every merchant's own records.",
            false => "The people in your records, each screened against the watchlists.",
        };
        let statuses = choices_of(IdentityStatus::ALL, IdentityStatus::label);
        let kinds = choices_of(IdentityType::ALL, IdentityType::label);
        let mut filters = list
            .filters()
            .search("Search by name, contact or reference")
            .select("status", "Status", statuses)
            .select("type", "Type", kinds)
            .select(
                "imported",
                "Origin",
                choices_of(ImportedFilter::ALL, ImportedFilter::label),
            );
        let mut columns = vec![
            column("Name"),
            column("Status"),
            column("Contact"),
            column("Type"),
        ];
        if let Some(organisations) = organisations {
            filters = filters.select("tenantId", "Organisation", organisations);
            columns.push(column("Organisation"));
        }
        columns.push(column("Created").end());
        let rows = page
            .records
            .into_iter()
            .map(|one| row(one, reaches_all, clock));
        let next_step = "People who are added here or through the API are screened at once.";
        let empty = empty_state(Icon::Users, "No identities yet", next_step, ());
        let new = may_create.then(|| new_button(paths::NEW_IDENTITY, "New identity"));
        (
            page_header("Identities")
                .action(list.export(ListName::Identities))
                .description(about)
                .action(new)
                .view(),
            filters.view(),
            list.table(&columns, rows.collect(), page.paging, empty),
        )
    });
    Ok(reply.with_status(status))
}

async fn search(query: ListQuery) -> Result<Paged<IdentityRow>> {
    let found = identities::search_identities(IdentitySearch::of(&query)?).await?;
    Ok(query.window()?.paged(found.items, found.total))
}

/// The filter's choices for staff who may not list all tenants: their own, and those on this page.
fn organisations_of_rows(member: &Member, shown: &[IdentityRow]) -> Vec<Choice> {
    let named = shown.iter().map(|one| (&one.tenant_name, one.tenant_id));
    let known: BTreeSet<_> = named
        .chain([(&member.tenant_name, member.tenant)])
        .collect();
    known
        .into_iter()
        .map(|(name, id)| choice(id, name))
        .collect()
}

fn row(identity: IdentityRow, with_organisation: bool, clock: Clock) -> Vec<AnyView> {
    let picture = avatar(&identity.display_name);
    let link = row_link(paths::identity(identity.identity_id), identity.display_name);
    let link = match identity.imported_verification {
        Some(imported) if imported.has_lapsed(clock.today()) => two_lines(
            link,
            format!("Lapsed. Was verified by {}", imported.verified_by),
        ),
        Some(imported) => two_lines(
            link,
            format!(
                "Verified by {}, {}",
                imported.verified_by,
                date(imported.verified_on)
            ),
        ),
        None => link,
    };
    let mut cells = vec![
        view! { <div class="person">{picture} {link}</div> }.into_any(),
        status_badge(identity.status),
        text_or_dash(identity.email.or(identity.phone)),
        text(identity.kind.label()),
    ];
    cells.extend(with_organisation.then(|| text(identity.tenant_name)));
    cells.push(clock.relative(identity.created_at));
    cells
}
