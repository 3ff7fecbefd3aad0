//! Finding identities by the start of a name, a contact or a reference, which stay encrypted.

use super::{
    IdentityPage, IdentityRow, IdentitySearch, IdentityStatus, IdentityType, ImportedFilter,
    open_details, phone_numbers, search_query, stored::contact_digest,
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::TenantId;
use crate::kernel::validate;
use crate::platform::listing::{
    self, CREATED, ListQuery, Paged, Period, Selection, Source, Window, to_strings,
};
use crate::{Caller, Platform, Privilege, Result, TenantScope};

const IDENTITIES: Source = Source {
    tally: Some("identities"),
    rows: "select * from identities where deleted_at is null",
};

const FILTERS: [&str; 4] = ["status", "type", "tenantId", "imported"];

impl ImportedFilter {
    /// The tallies know nothing of imports, so these are counted row by row.
    pub(crate) fn source(self) -> &'static Source {
        match self {
            Self::Any => &Source {
                tally: None,
                rows: "select * from identities where imported_until is not null",
            },
            Self::Lapsing => &Source {
                tally: None,
                rows: "select * from identities where imported_until > $6 and imported_until <= $6 + interval '30 days'",
            },
            Self::Lapsed => &Source {
                tally: None,
                rows: "select * from identities where imported_until <= $6",
            },
        }
    }
}

pub(crate) fn selection(scope: TenantScope) -> Selection {
    Selection::of(&IDENTITIES, scope)
}

/// Newest first. Staff with the scope for all tenants search them all.
pub async fn search_identities(
    platform: &Platform,
    caller: &Caller,
    search: IdentitySearch,
) -> Result<IdentityPage> {
    let platform = &platform.for_reading().await;
    search_within(platform, caller, search, Period::default()).await
}

/// The search in the shape of the other lists, with their filters on the time of creation.
pub(crate) async fn list_identities(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<IdentityRow>> {
    let mut known = FILTERS.to_vec();
    known.extend(["createdAt_start", "createdAt_end"]);
    query.allow_filters(&known)?;
    let platform = &*query.reader(platform).await;
    let created = query.created(platform.settings.time_zone)?;
    let found = search_within(platform, caller, IdentitySearch::read(&query)?, created).await?;
    Ok(query.window()?.paged(found.items, found.total))
}

/// Among those who were created in the period.
async fn search_within(
    platform: &Platform,
    caller: &Caller,
    search: IdentitySearch,
    created: Period,
) -> Result<IdentityPage> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let window = Window {
        limit: listing::limit(search.limit, 10, 100)?,
        offset: search.offset.unwrap_or(0).into(),
    };
    let words = validate::optional_line("query", search.query.as_deref(), 300)?;
    let scope = member.identity_scope();
    if search.tenant_id.is_some_and(|named| !scope.includes(named)) {
        return Ok(IdentityPage {
            items: Vec::new(),
            total: 0,
        });
    }
    let mut selection = Selection {
        source: search.imported.map_or(&IDENTITIES, ImportedFilter::source),
        statuses: to_strings(&search.status),
        kinds: to_strings(&search.kind),
        search: words
            .as_ref()
            .and_then(|words| search_query(platform, words)),
        period: (CREATED, created),
        ..selection(scope.narrowed_to(search.tenant_id))
    };
    let mut conn = platform.db.acquire().await?;
    if let Ok(phone) = Contact::phone(
        "query",
        &words.unwrap_or_default(),
        &platform.settings.phone_region,
    ) {
        // The number that a customer's codes go to is stored only as a digest.
        let ids = sqlx::query_scalar!(
            "select id from identities where search @@ $1::text::tsquery or (tenant_id = $2 and contact_digest = $3)",
            selection.search.take(),
            platform.operator.uuid(),
            contact_digest(platform, phone.as_str())
        );
        selection.ids.push(("id", ids.fetch_all(&mut *conn).await?));
    }
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    let rows = sqlx::query!(
        "select i.id, i.tenant_id, t.name, wrapped_key(i.key_id) as key, i.kind, i.status, i.details, i.created_at, i.updated_at
         from unnest($1::uuid[]) with ordinality page (id, place) join identities i on i.id = page.id
         join tenants t on t.id = i.tenant_id
         order by page.place",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;

    let mut items = Vec::with_capacity(rows.len());
    for row in rows {
        let key = platform.keyring.open_key(&row.key)?;
        let details = open_details(&key, row.id, row.details.as_deref())?;
        items.push(IdentityRow {
            identity_id: row.id.into(),
            tenant_id: row.tenant_id.into(),
            tenant_name: row.name,
            kind: row.kind.parse()?,
            status: row.status.parse()?,
            display_name: details.display_name(),
            email: details.email,
            phone: None,
            imported_verification: details.imported,
            created_at: row.created_at,
            updated_at: row.updated_at,
        });
    }
    let without_email = items.iter().filter(|item| item.email.is_none());
    let without_email = Vec::from_iter(without_email.map(|item| item.identity_id.uuid()));
    for (id, number) in phone_numbers(&mut conn, platform, &without_email).await? {
        if let Some(item) = items.iter_mut().find(|item| item.identity_id == id) {
            item.phone.get_or_insert(number);
        }
    }
    Ok(IdentityPage { items, total })
}

impl IdentitySearch {
    /// The identities API counts in offsets, where the other lists count in pages.
    pub fn of(query: &ListQuery) -> Result<Self> {
        query.allow_filters(&FILTERS)?;
        Self::read(query)
    }

    fn read(query: &ListQuery) -> Result<Self> {
        let window = query.window()?;
        Ok(Self {
            query: query.keywords.clone(),
            status: query.choices("status", IdentityStatus::parse)?,
            kind: query.choices("type", IdentityType::parse)?,
            tenant_id: query.choices("tenantId", TenantId::parse)?.pop(),
            imported: query.choices("imported", ImportedFilter::parse)?.pop(),
            limit: window.limit.try_into().ok(),
            offset: Some(window.offset.try_into().unwrap_or(u32::MAX)),
        })
    }
}
