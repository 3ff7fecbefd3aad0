create table identities (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    key_id uuid not null references person_keys,
    -- The one contact that codes go to. A temporary customer has none.
    contact_digest bytea,
    temporary_code text unique,
    id_verified boolean not null default false,
    created_at timestamptz not null,
    constraint identities_contact_unique unique (tenant_id, contact_digest)
);

create table reports (
    id uuid primary key,
    customer_id uuid not null references identities,
    status text not null,
    document_type text,
    -- Counts tries: pictures of earlier tries stay, outside the report.
    attempt integer not null default 1,
    details bytea not null,
    number_digest bytea,
    trn_digest bytea,
    document_expires_on date,
    search tsvector not null,
    created_at timestamptz not null,
    submitted_at timestamptz,
    cleared_at timestamptz,
    rejected_at timestamptz,
    deleted_at timestamptz
);
create index reports_by_time on reports (created_at, id);
create index reports_by_status on reports (status, created_at);
create index reports_by_customer on reports (customer_id);
create index reports_by_number on reports (number_digest) where number_digest is not null;
create index reports_by_trn on reports (trn_digest) where trn_digest is not null;
create index reports_search on reports using gin (search);

create table report_history (
    position bigint generated always as identity primary key,
    report_id uuid not null references reports on delete cascade,
    status text not null,
    actor_kind text not null,
    actor_id uuid,
    note bytea,
    created_at timestamptz not null
);
create index report_history_by_report on report_history (report_id, position);

create table media (
    id uuid primary key,
    report_id uuid not null references reports,
    attempt integer not null,
    side text not null,
    created_at timestamptz not null,
    unique (report_id, attempt, side)
);

create table requests (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    customer_id uuid not null references identities,
    -- The merchant's own record of the customer.
    identity_id uuid references identities,
    report_id uuid not null references reports,
    -- The result id that the merchant was given. It differs from report_id once a clearance is shared.
    promised_report_id uuid not null unique,
    mode text not null,
    status text not null,
    details bytea not null,
    link_digest bytea not null unique,
    search tsvector not null,
    created_at timestamptz not null,
    expires_at timestamptz not null
);
create index requests_by_tenant on requests (tenant_id, created_at, id);
create index requests_by_time on requests (created_at, id);
create index requests_by_report on requests (report_id);
create index requests_search on requests using gin (search);

-- A customer's consent to one request. The merchant's reference number is sealed in that request.
create table access_grants (
    request_id uuid primary key references requests,
    tenant_id uuid not null references tenants,
    report_id uuid not null references reports,
    created_at timestamptz not null
);
create index access_grants_by_tenant on access_grants (tenant_id, report_id);
create index access_grants_by_report on access_grants (report_id);

create table one_time_codes (
    position bigint generated always as identity primary key,
    customer_id uuid not null references identities,
    request_id uuid not null references requests,
    digest bytea not null,
    tries_left integer not null,
    created_at timestamptz not null,
    expires_at timestamptz not null
);
create index one_time_codes_by_customer on one_time_codes (customer_id, created_at);
create index one_time_codes_by_request on one_time_codes (request_id, position);

create table customer_sessions (
    digest bytea primary key,
    request_id uuid not null references requests,
    expires_at timestamptz not null
);
