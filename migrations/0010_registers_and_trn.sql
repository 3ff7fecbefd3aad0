-- One edition of a register. Its rows count only while its status is 'in_force'.
create table register_imports (
    id uuid primary key,
    register text not null,
    status text not null,
    key_id uuid not null references person_keys,
    as_of date not null,
    rows_read bigint not null default 0,
    -- The file's name, its first rows and its faults, sealed.
    details bytea not null,
    created_at timestamptz not null,
    updated_at timestamptz not null
);
create unique index register_imports_one_in_force on register_imports (register) where status = 'in_force';
create index register_imports_by_time on register_imports (created_at);

-- No foreign key: checking one for each of a million rows would take as long as writing them.
create table register_rows (
    import_id uuid not null,
    -- Keyed digests, which differ from edition to edition: of the TRN, and of what no two rows may share.
    holder bytea not null,
    identity bytea not null,
    line bigint not null,
    content bytea not null
);
create index register_rows_by_holder on register_rows (import_id, holder);

create table trn_reports (
    id uuid primary key,
    customer_id uuid not null references identities,
    -- The ID that it was taken from, or the request that it was sent for, if either.
    source_id uuid unique references reports,
    request_id uuid references requests,
    status text not null,
    document_type text not null,
    details bytea not null,
    trn_digest bytea not null,
    picture_id uuid references media,
    search tsvector not null,
    created_at timestamptz not null,
    updated_at timestamptz not null,
    cleared_at timestamptz,
    deleted_at timestamptz
);
create index trn_reports_by_time on trn_reports (created_at, id);
create index trn_reports_by_status on trn_reports (status, created_at);
create index trn_reports_by_customer on trn_reports (customer_id, created_at);
create index trn_reports_by_trn on trn_reports (trn_digest);
create index trn_reports_search on trn_reports using gin (search);

-- The printout is sealed, and is emptied when the link expires.
create table ticket_links (
    id uuid primary key,
    digest bytea not null unique,
    customer_id uuid not null references identities,
    printout bytea,
    expires_at timestamptz not null
);
create index ticket_links_by_expiry on ticket_links (expires_at) where printout is not null;

-- A code or a session without a request is for the customer's own page.
alter table one_time_codes alter column request_id drop not null;
alter table customer_sessions
    alter column request_id drop not null,
    add column customer_id uuid references identities;

create table badges (
    customer_id uuid primary key references identities,
    settings jsonb not null,
    is_published boolean not null,
    updated_at timestamptz not null
);

-- Empty for a request without a reference number. A digest takes the master key, so the server fills
-- this in for earlier requests when it starts.
alter table requests add column reference_digest bytea;
create index requests_by_reference on requests (tenant_id, reference_digest);
create index requests_without_reference_digest on requests (id) where reference_digest is null;
