create table watchlists (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    format text not null,
    -- The name in lower-case letters and digits. An import replaces the list of its format and slug.
    slug text not null,
    name text not null,
    version bigint not null,
    key_id uuid not null references person_keys,
    -- Every entry, sealed as one value: a list is only ever read and replaced whole.
    entries bytea not null,
    entry_count bigint not null,
    name_count bigint not null,
    updated_at timestamptz not null,
    constraint watchlists_slug_in_tenant unique (tenant_id, format, slug)
);

-- How the downloads of each configured source went.
create table watchlist_sources (
    -- A keyed digest of the source's name and URLs, which may hold a token.
    digest bytea primary key,
    due_at timestamptz not null,
    succeeded_at timestamptz,
    -- The lists that the last good download held.
    list_ids uuid[] not null default '{}',
    failed_at timestamptz,
    -- Sealed under the operator's key, since a cause may quote a cell.
    failure bytea
);
