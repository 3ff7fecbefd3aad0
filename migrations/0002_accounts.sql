-- A user without a password has been invited and has not yet accepted.
create table users (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    key_id uuid not null references person_keys,
    -- Name and email address, sealed.
    profile bytea not null,
    email_digest bytea not null,
    password_hash text,
    roles text[] not null check (cardinality(roles) > 0),
    created_at timestamptz not null,
    last_sign_in_at timestamptz,
    disabled_at timestamptz,
    constraint users_email_in_tenant unique (tenant_id, email_digest)
);
-- An unanswered invitation does not keep an address from joining another tenant.
create unique index users_email_signs_in on users (email_digest) where password_hash is not null;

create table user_sessions (
    token_digest bytea primary key,
    user_id uuid not null references users,
    created_at timestamptz not null,
    last_seen_at timestamptz not null
);
create index user_sessions_by_user on user_sessions (user_id);

-- Invitation and reset links. A user has one at most, so a new link voids the old.
create table user_links (
    user_id uuid primary key references users,
    token_digest bytea not null unique,
    expires_at timestamptz not null
);

-- Attempts counted against a keyed digest of an email or network address.
create table throttles (
    bucket bytea primary key,
    attempts integer not null,
    ends_at timestamptz not null
);
create index throttles_by_end on throttles (ends_at);

create table api_keys (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    name text not null,
    token_digest bytea not null unique,
    hint text not null,
    privileges text[] not null,
    created_at timestamptz not null,
    last_used_at timestamptz,
    revoked_at timestamptz
);
create index api_keys_by_tenant on api_keys (tenant_id, created_at desc);
