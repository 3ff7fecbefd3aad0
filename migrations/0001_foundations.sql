-- A single row. The key of all digests, wrapped by the master key.
create table installation (
    only_row boolean primary key default true check (only_row),
    digest_key bytea not null
);

-- Each person's key, wrapped by the master key.
create table person_keys (
    id uuid primary key,
    wrapped bytea not null
);

create table tenants (
    id uuid primary key,
    name text not null,
    is_operator boolean not null default false,
    created_at timestamptz not null
);
create unique index tenants_one_operator on tenants (is_operator) where is_operator;
create unique index tenants_name_unique on tenants (lower(name));

create table audit_entries (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    actor_kind text not null,
    actor_id uuid,
    action text not null,
    subject_id uuid not null,
    detail text,
    created_at timestamptz not null
);
create index audit_entries_by_tenant on audit_entries (tenant_id, created_at desc, id desc);
create index audit_entries_by_time on audit_entries (created_at desc, id desc);
create index audit_entries_by_subject on audit_entries (subject_id, created_at);
