-- A picture is sealed under its customer's key. One without a report belongs to an authentication.
alter table media
    add column customer_id uuid references identities,
    -- The report that a merge copied it from.
    add column merged_from uuid references reports,
    -- Keyed, of the stored file. Earlier pictures get theirs when they are analysed.
    add column digest bytea,
    -- What the models saw in it, sealed, so that no picture is analysed twice.
    add column seen bytea,
    -- Why the customer is asked for another, until they send one or keep this.
    add column retake text,
    alter column report_id drop not null,
    drop constraint media_report_id_attempt_side_key;
update media set customer_id = reports.customer_id from reports where reports.id = media.report_id;
alter table media alter column customer_id set not null;
create unique index media_one_a_side on media (report_id, attempt, side) where merged_from is null;
create index media_by_report on media (report_id);
create index media_by_customer on media (customer_id);
create index media_by_digest on media (digest) where digest is not null;

alter table reports add column merged_into uuid references reports;
create index reports_by_merge on reports (merged_into) where merged_into is not null;

-- A note that is no change of status, and so is not counted as one.
alter table report_history add column is_remark boolean not null default false;

create table report_analyses (
    report_id uuid not null references reports,
    attempt integer not null,
    -- Sealed. Null while the job is waiting.
    findings bytea,
    primary key (report_id, attempt)
);

-- Rows are added under one lock, so they commit in the order of their positions, and a server
-- brings its index up to date by reading past the last position that it has.
create table faces (
    position bigint generated always as identity primary key,
    media_id uuid not null unique references media on delete cascade,
    vector bytea not null
);

-- One row for each pair, from the report whose analysis found the other.
create table face_matches (
    report_id uuid not null references reports,
    other_id uuid not null references reports,
    similarity real not null,
    confidence real not null,
    primary key (report_id, other_id)
);
create index face_matches_by_other on face_matches (other_id);

create table authentications (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    request_id uuid not null references requests,
    customer_id uuid not null references identities,
    -- A waiting one whose time has passed reads as expired.
    status text not null,
    details bytea not null,
    document_id uuid references media,
    selfie_id uuid references media,
    link_digest bytea not null unique,
    search tsvector not null,
    created_at timestamptz not null,
    expires_at timestamptz not null,
    decided_at timestamptz
);
create index authentications_by_tenant on authentications (tenant_id, created_at, id);
create index authentications_by_time on authentications (created_at, id);
create index authentications_by_request on authentications (request_id, created_at);
create index authentications_search on authentications using gin (search);
