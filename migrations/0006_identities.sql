-- For what a tenant stores about no one person, such as its watchlists.
create table tenant_keys (
    tenant_id uuid primary key references tenants,
    key_id uuid not null references person_keys
);

-- contact_digest also makes an email address unique among a merchant's identities. Deletion frees it.
alter table identities
    add column kind text not null default 'INDIVIDUAL',
    add column status text not null default 'PENDING',
    -- A person made the latest change of status, so screening may not end a review.
    add column moved_by_person boolean not null default false,
    -- Names, email address, birth date, profile and metadata, sealed. Sealing takes the master key,
    -- so the server fills this in for earlier customers when it starts.
    add column details bytea,
    add column search tsvector not null default '',
    add column updated_at timestamptz,
    add column screened_at timestamptz,
    add column deleted_at timestamptz;
update identities set updated_at = created_at;
alter table identities alter column updated_at set not null;
create index identities_by_tenant on identities (tenant_id, created_at desc, id desc) where deleted_at is null;
create index identities_by_time on identities (created_at desc, id desc) where deleted_at is null;
create index identities_search on identities using gin (search);
create index identities_without_details on identities (id) where details is null;
create index requests_by_customer on requests (customer_id);
create index requests_by_identity on requests (identity_id) where identity_id is not null;

create table status_history (
    id uuid primary key,
    position bigint generated always as identity,
    identity_id uuid not null references identities,
    from_status text not null,
    to_status text not null,
    actor_kind text not null,
    actor_id uuid,
    -- The comment and the actor id that the caller gave, sealed.
    remarks bytea not null,
    created_at timestamptz not null
);
create index status_history_by_identity on status_history (identity_id, position);

create function refuse_change() returns trigger language plpgsql as $$
begin
    raise exception '% can only be added to', tg_table_name;
end
$$;
create trigger status_history_is_final before update or delete or truncate on status_history
    for each statement execute function refuse_change();

-- Postal addresses and phones.
create table identity_contacts (
    id uuid primary key,
    identity_id uuid not null references identities,
    kind text not null check (kind in ('address', 'phone')),
    details bytea not null,
    created_at timestamptz not null,
    updated_at timestamptz not null,
    deleted_at timestamptz
);
create index identity_contacts_by_identity on identity_contacts (identity_id, created_at);

create table factors (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    identity_id uuid not null references identities,
    kind text not null,
    status text not null,
    handle bytea not null,
    handle_digest bytea not null,
    code_digest bytea not null,
    tries_left integer not null,
    created_at timestamptz not null,
    updated_at timestamptz not null,
    expires_at timestamptz not null
);
create index factors_by_identity on factors (identity_id, created_at);
create index factors_by_handle on factors (tenant_id, handle_digest, created_at);

-- The decision is sealed, because the id of a listed entry is as good as a name.
create table compliance_results (
    id uuid primary key,
    position bigint generated always as identity,
    identity_id uuid not null references identities,
    decision bytea not null,
    created_at timestamptz not null
);
create index compliance_results_by_identity on compliance_results (identity_id, position);

-- One person's likeness to one listed entry. Both digests are keyed and differ from person to person.
create table screening_hits (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    identity_id uuid not null references identities,
    entry_digest bytea not null,
    content_digest bytea not null,
    status text not null,
    evidence bytea not null,
    comment bytea,
    decider_kind text,
    decider_id uuid,
    decided_at timestamptz,
    opened_at timestamptz not null,
    unique (identity_id, entry_digest)
);
create index screening_hits_by_tenant on screening_hits (tenant_id, status, opened_at);
create index screening_hits_by_status on screening_hits (status, opened_at);

-- `content` is the reply or, while `is_deferred`, the call that a job is retrying.
create table idempotency_keys (
    tenant_id uuid not null references tenants,
    key_digest bytea not null,
    call_digest bytea not null,
    id uuid not null unique,
    key_id uuid not null references person_keys on delete cascade,
    content bytea not null,
    is_deferred boolean not null,
    created_at timestamptz not null,
    primary key (tenant_id, key_digest)
);
create index idempotency_keys_by_time on idempotency_keys (created_at);
create index idempotency_keys_by_key on idempotency_keys (key_id);

alter table webhooks add column topics text[] not null default '{decisions}';
alter table webhook_deliveries
    alter column request_id drop not null,
    add column identity_id uuid;
