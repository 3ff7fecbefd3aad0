create table identity_events (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    conversation_id uuid not null,
    contact_id uuid references identities,
    -- The contact's key, or the tenant's when the event is about nobody.
    key_id uuid not null references person_keys,
    event_type text not null,
    factor_category text,
    factor_type text,
    risk_signal_name text,
    risk_signal_weight double precision check (risk_signal_weight between 0 and 1),
    scope_dimension text,
    -- Scope values, evidence and prompt version, sealed.
    details bytea not null,
    occurred_at timestamptz not null,
    created_at timestamptz not null,
    -- The time is the feed's cursor, so a tie could lose an event between two pages.
    constraint identity_events_time_unique unique (tenant_id, occurred_at)
);
create index identity_events_by_type on identity_events (tenant_id, event_type, occurred_at);
create index identity_events_by_conversation on identity_events (tenant_id, conversation_id, occurred_at);
-- The contact leads, because a customer's events stand in several workspaces.
create index identity_events_by_contact on identity_events (contact_id, tenant_id, occurred_at)
    where contact_id is not null;

-- A workspace without a row keeps its events for the default period.
create table event_retention (
    tenant_id uuid primary key references tenants,
    months integer not null check (months between 3 and 84)
);
