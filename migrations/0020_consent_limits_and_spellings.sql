-- The request through which a merchant knows the person of an event. While that request has no grant, the
-- merchant's feed shows its id in place of the customer's.
alter table identity_events add column request_id uuid;

update identity_events e set request_id = known.request_id
from (select id, tenant_id, id as request_id from requests
      union all select id, tenant_id, request_id from authentications) known, identities i
where known.id = e.conversation_id and known.tenant_id = e.tenant_id and i.id = e.contact_id and i.tenant_id <> e.tenant_id;

create index identity_events_by_request on identity_events (request_id, occurred_at) where request_id is not null;

-- Who asked for a sign-in code or began a recovery, so that each has a share of the limit.
alter table one_time_codes
    add column device_digest bytea,
    add column network_digest bytea,
    add column is_known_device boolean not null default false;
alter table recovery_cases add column network_digest bytea;

-- The browsers in which a user has signed in, newest first.
alter table users add column device_digests bytea[] not null default '{}';

-- A user may have several reset links, so that a stranger who asks for one voids none.
alter table user_links drop constraint user_links_pkey, drop constraint user_links_token_digest_key, add primary key (token_digest);
create index user_links_by_user on user_links (user_id);

-- Passes over stored rows that need the master key, and the last id that each has reached. The server makes
-- them when it starts, and deletes each one that is done.
create table pending_upgrades (
    name text primary key,
    reached uuid not null default nil_id()
);

insert into pending_upgrades (name) values
    ('identities.email'), ('users.email'), ('contact_changes.email'), ('recovery_cases.email'),
    ('identities.search'), ('requests.search'), ('reports.search'), ('trn_reports.search'),
    ('authentications.search'), ('messages.search');
