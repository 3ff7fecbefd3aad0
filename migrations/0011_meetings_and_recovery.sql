create table meetings (
    id uuid primary key,
    code text not null unique,
    report_id uuid not null references reports,
    customer_id uuid not null references identities,
    status text not null,
    details bytea not null,
    link_digest bytea not null unique,
    has_agent boolean not null,
    agent_attended boolean not null,
    starts_at timestamptz not null,
    -- When the customer first came in.
    arrived_at timestamptz,
    created_at timestamptz not null,
    expires_at timestamptz not null
);
create unique index meetings_one_active on meetings (customer_id) where status in ('scheduled', 'meeting');
create index meetings_by_report on meetings (report_id, created_at);
create index meetings_by_status on meetings (status, created_at);

-- What each of the two browsers last said. It holds network addresses, so it is sealed.
create table meeting_seats (
    meeting_id uuid not null references meetings,
    seat text not null,
    tab text not null,
    signal bytea not null,
    seen_at timestamptz not null,
    primary key (meeting_id, seat)
);

create table meeting_stills (
    media_id uuid primary key references media,
    meeting_id uuid not null references meetings
);
create index meeting_stills_by_meeting on meeting_stills (meeting_id);

-- Answers are judged and not kept.
create table meeting_questions (
    meeting_id uuid not null references meetings,
    topic text not null,
    -- Whose record it was drawn from.
    subject_id uuid not null references identities,
    passed boolean,
    asked_at timestamptz not null,
    answered_at timestamptz,
    primary key (meeting_id, topic)
);
create index meeting_questions_by_subject on meeting_questions (subject_id, answered_at);

create table customer_devices (
    customer_id uuid not null references identities,
    digest bytea not null,
    created_at timestamptz not null,
    primary key (customer_id, digest)
);

-- Each change of a customer's sign-in contact: the one that they lost, if any, and its successor, sealed.
create table contact_changes (
    position bigint generated always as identity primary key,
    id uuid not null,
    customer_id uuid not null references identities,
    key_id uuid not null references person_keys,
    lost_digest bytea,
    change bytea not null,
    created_at timestamptz not null
);
create index contact_changes_by_key on contact_changes (key_id, position);
create index contact_changes_by_lost on contact_changes (lost_digest);

create table recovery_cases (
    id uuid primary key,
    kind text not null,
    -- The operator's own request, through which the pending customer sends an ID and a selfie.
    request_id uuid not null unique references requests,
    report_id uuid not null unique references reports,
    pending_id uuid not null references identities,
    -- Absent when the account that was named does not exist.
    original_id uuid references identities,
    contact_digest bytea not null,
    device_digest bytea,
    resolution text,
    created_at timestamptz not null,
    resolved_at timestamptz
);
create index recovery_cases_by_contact on recovery_cases (contact_digest, created_at);
