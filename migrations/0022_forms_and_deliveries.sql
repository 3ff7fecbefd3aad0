-- What a posted form did, so that a repeat of it gets the same answer. A null result is still being worked out.
-- The key that encrypts a result comes from what the browser posted, and is stored nowhere.
create table form_results (
    digest bytea primary key,
    result bytea,
    created_at timestamptz not null,
    expires_at timestamptz not null
);
create index form_results_by_expiry on form_results (expires_at);

-- The messages of a request, for its page. `is_void` marks those that went to a contact that was then corrected.
alter table messages
    add column request_id uuid references requests on delete cascade,
    add column purpose text,
    add column channel text,
    add column is_void boolean not null default false;
create index messages_by_request on messages (request_id, created_at) where request_id is not null;
