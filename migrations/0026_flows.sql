-- A merchant's named set of requirements. A request keeps a copy of the definition that it began with.
create table flows (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    version integer not null,
    definition jsonb not null,
    is_default boolean not null default false,
    created_at timestamptz not null,
    updated_at timestamptz not null
);
create index flows_by_tenant on flows (tenant_id, created_at);
create unique index flows_one_default on flows (tenant_id) where is_default;

alter table requests
    -- No foreign key, since a request outlives its flow.
    add column flow_id uuid,
    -- When a verified request lapses by its flow, and whether the customer is then asked again.
    add column reverify_at timestamptz,
    add column asks_again boolean not null default false;

-- The changes of outcome that a job has yet to act on. A transaction may pass through several outcomes, and only its
-- first and its last count.
create table outcome_changes (
    position bigint generated always as identity,
    request_id uuid not null references requests on delete cascade,
    transaction_id bigint not null default txid_current(),
    -- Null for a request that was opened.
    previous text,
    outcome text not null,
    occurred_at timestamptz not null,
    primary key (request_id, transaction_id)
);

-- The operator's wording of a rejection in a language other than English, which is in `rejection_reasons`.
create table rejection_wordings (
    code text not null,
    language text not null,
    wording text not null,
    primary key (code, language)
);
