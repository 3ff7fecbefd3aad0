-- Webhook endpoints and providers whose latest calls all failed.
create table backoffs (
    service text primary key,
    failures integer not null,
    failing_since timestamptz not null,
    -- Of the latest call, or of the latest leave to try one.
    tried_at timestamptz not null
);

-- Files in the media store that no row points to yet. The transaction that stores the row deletes the entry.
create table staged_files (
    path text primary key,
    created_at timestamptz not null default now()
);

alter table media
    -- The customer's page waits for the models' advice on it.
    add column awaits_advice boolean not null default false,
    -- The head turns that came with a selfie are staged beside it, until the models have judged them.
    add column has_frames boolean not null default false;
