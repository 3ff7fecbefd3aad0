-- An endpoint has a key of its own. Its URL is sealed too, since URLs often carry a token.
create table webhooks (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    key_id uuid not null references person_keys,
    url bytea not null,
    secret bytea not null,
    previous_secret bytea,
    previous_secret_expires_at timestamptz,
    disabled_at timestamptz,
    created_at timestamptz not null,
    check ((previous_secret is null) = (previous_secret_expires_at is null))
);
create index webhooks_by_tenant on webhooks (tenant_id, created_at);

-- One event for one endpoint. The body is sealed under the key of the person it describes.
create table webhook_deliveries (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    webhook_id uuid not null references webhooks on delete cascade,
    key_id uuid not null references person_keys on delete cascade,
    event text not null,
    request_id uuid not null,
    body bytea not null,
    status text not null check (status in ('pending', 'delivered', 'failed')),
    attempts integer not null default 0,
    -- A replay starts the schedule of retries again from here.
    attempts_before_replay integer not null default 0,
    next_attempt_at timestamptz,
    created_at timestamptz not null
);
create index webhook_deliveries_by_tenant on webhook_deliveries (tenant_id, created_at desc, id desc);
create index webhook_deliveries_by_webhook on webhook_deliveries (webhook_id);
create index webhook_deliveries_by_key on webhook_deliveries (key_id);

create table webhook_attempts (
    delivery_id uuid not null references webhook_deliveries on delete cascade,
    number integer not null,
    http_status integer,
    -- Null when the attempt succeeded. Never the receiver's own text.
    cause text,
    created_at timestamptz not null,
    primary key (delivery_id, number)
);
