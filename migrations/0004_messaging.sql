-- Every email and SMS. The recipient, subject and body are sealed together in `content`.
create table messages (
    id uuid primary key,
    key_id uuid not null references person_keys on delete cascade,
    content bytea not null,
    -- Keyed digests of the recipient's prefixes.
    search tsvector not null,
    status text not null check (status in ('held', 'queued', 'sent', 'failed')),
    attempts integer not null default 0,
    -- Why the latest attempt failed, in our own words.
    cause text,
    created_at timestamptz not null
);
create index messages_by_time on messages (created_at desc, id desc);
create index messages_by_key on messages (key_id);
create index messages_by_recipient on messages using gin (search);
