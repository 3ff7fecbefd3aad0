-- src/requests/outcome.rs derives `outcome`. At `outcome_until` time alone changes it, and it is derived again.
-- Earlier requests start with a time that has passed, so the server derives theirs when it starts.
alter table requests
    add column outcome text not null default 'waiting',
    add column outcome_until timestamptz default '-infinity',
    add column is_revoked boolean not null default false,
    add column retraction_cause text;
alter table requests alter column outcome_until drop default;
create index requests_by_outcome_until on requests (outcome_until) where outcome_until is not null;

-- Lists of requests are tallied and paged by status and outcome.
create or replace function tallied(r requests) returns setof tally_key language sql stable as $$
    select 'requests.created_at', r.tenant_id, day_of(r.created_at), r.status, r.outcome
$$;
update tallies set kind = 'waiting' where list = 'requests.created_at';
update tally_changes set kind = 'waiting' where list = 'requests.created_at';

drop index requests_by_state, requests_by_state_expiry, requests_by_tenant_state, requests_by_tenant_state_expiry,
    requests_by_name, requests_by_originator, requests_by_tenant_name, requests_by_tenant_originator;
create index requests_by_state on requests (status, outcome, created_at, id);
create index requests_by_state_expiry on requests (status, outcome, expires_at, id) include (created_at);
create index requests_by_tenant_state on requests (tenant_id, status, outcome, created_at, id);
create index requests_by_tenant_state_expiry on requests (tenant_id, status, outcome, expires_at, id) include (created_at);
create index requests_by_name on requests (name_order, id) include (status, outcome, created_at);
create index requests_by_originator on requests (originator_order, id) include (status, outcome, created_at);
create index requests_by_tenant_name on requests (tenant_id, name_order, id) include (status, outcome, created_at);
create index requests_by_tenant_originator on requests (tenant_id, originator_order, id) include (status, outcome, created_at);

update requests set is_revoked = true
where id in (select subject_id from audit_entries where action = 'request.access_revoked');

alter table reports
    -- A clearance that went back to a reviewer at this time.
    add column recheck_since timestamptz,
    -- The clearance that it is a copy of, made when a customer's share needed a reviewer.
    add column shared_from uuid references reports on delete set null;
create index reports_to_recheck on reports (recheck_since) where recheck_since is not null;
create index reports_by_share on reports (shared_from) where shared_from is not null;

-- The customers whom merges have found to be one person, the named one included.
create function same_person(customer uuid) returns setof uuid language sql stable rows 2 as $$
    with recursive person (id) as (
        select customer
        union
        select next.id from person, lateral (
            select p.customer_id as id from reports r join reports p on p.id = r.merged_into where r.customer_id = person.id
            union all select r.customer_id from reports p join reports r on r.merged_into = p.id where p.customer_id = person.id
            union all select to_id from passed_reports where from_id = person.id
            union all select from_id from passed_reports where to_id = person.id) next)
    select id from person
$$;

-- A customer's own reports, and those that took theirs in.
create function held_reports(customer uuid) returns setof uuid language sql stable rows 2 as $$
    select id from reports where customer_id = customer
    union select merged_into from reports where customer_id = customer and merged_into is not null
$$;

-- It follows from `held_reports`.
alter table identities drop column id_verified;

alter table screening_hits
    -- The try whose document has the name that matched. Null for a hit on the identity's own name.
    add column report_id uuid references reports on delete set null,
    add column attempt integer,
    -- For a customer's hit on a merchant's own list: that merchant, for whose requests alone it counts.
    add column merchant_id uuid references tenants;
create index screening_hits_by_report on screening_hits (report_id) where report_id is not null;

-- What was decided about a hit before it opened again.
create table hit_decisions (
    id uuid primary key,
    hit_id uuid not null references screening_hits,
    status text not null,
    -- The entry as it was then, and the comment, sealed.
    details bytea not null,
    decider_kind text not null,
    decider_id uuid,
    decided_at timestamptz not null
);
create index hit_decisions_by_hit on hit_decisions (hit_id, decided_at);

-- A clearance goes back to a reviewer when a later document of the same person is found to be altered.
update reports r set recheck_since = forged.rejected_at
from (select same_person(f.customer_id) as customer_id, h.created_at as rejected_at
      from report_history h join reports f on f.id = h.report_id where h.reason = 'forged') forged
where r.customer_id = forged.customer_id and r.status = 'cleared' and r.cleared_at < forged.rejected_at;

-- Customers whose earlier approvals or waiting reports the server has yet to judge; see src/retraction/upgrade.rs.
create table customers_to_judge (id uuid primary key);
insert into customers_to_judge
select q.customer_id from requests q join reports r on r.id = q.report_id
where q.status = 'approved' and r.status not in ('cleared', 'expired')
union
select q.customer_id from requests q join identities i on i.id = q.identity_id
where q.status = 'approved' and i.status in ('DENIED', 'BLOCKED', 'FROZEN')
union
select i.id from identities i join tenants t on t.id = i.tenant_id and t.is_operator
where i.status in ('DENIED', 'BLOCKED', 'FROZEN')
union
select identity_id from screening_hits where status = 'confirmed'
union
select r.customer_id from rule_actions a join reports r on r.id = a.report_id where not a.is_right
union
select customer_id from reports where status in ('submitted', 'processing', 'flagged');

-- Merchants whose own lists have yet to be held against the reports that they rely on.
create table merchants_to_screen (id uuid primary key);
insert into merchants_to_screen
select distinct w.tenant_id from watchlists w join tenants t on t.id = w.tenant_id where not t.is_operator;

create or replace view open_cases as
with undecided as (
    select coalesce(c.id, r.id) as id, case when c.id is null then 'id' else 'recovery' end as kind,
           'review' as stage, r.submitted_at as opened_at, r.id as report_id, null::uuid as request_id,
           null::uuid as tenant_id,
           exists (select from report_analyses a
                   where a.report_id = r.id and a.attempt = r.attempt and a.findings is null) as is_analysing
    from reports r left join recovery_cases c on c.report_id = r.id and c.resolution is null
    where r.status in ('submitted', 'processing', 'flagged')
  union all
    -- A TRN that was taken from an ID is decided with that ID.
    select t.id, 'trn', 'review', t.created_at, t.source_id, t.request_id, null, false
    from trn_reports t
    where t.status in ('submitted', 'processing', 'flagged') and not exists (
        select from reports r where r.id = t.source_id and r.status in ('submitted', 'processing', 'flagged'))
  union all
    select h.id, 'hit', 'review', h.opened_at, null, null, h.tenant_id, false
    from screening_hits h join identities i on i.id = h.identity_id
    where h.status = 'open' and i.deleted_at is null
  union all
    select a.report_id, 'id', 'sample', a.created_at, a.report_id, null, null, false
    from rule_actions a join reports r on r.id = a.report_id
    where a.is_sampled and a.is_right is null and r.status = 'cleared' and r.recheck_since is null
  union all
    select id, 'id', 'recheck', recheck_since, id, null, null, false
    from reports where recheck_since is not null and status = 'cleared'
), waiting as (
    select u.*, null::uuid as author_id from undecided u
    where not exists (select from approvals p where p.case_id = u.id and p.outcome is null)
  union all
    select case_id, kind, 'approval', waiting_since, report_id, null, null, false, author_id
    from approvals where outcome is null
)
select w.id, w.kind, w.stage, w.opened_at, w.is_analysing, w.author_id, t.id as tenant_id, t.name as tenant_name,
       w.opened_at + make_interval(mins => coalesce(t.service_minutes, p.service_minutes)) as due_at,
       assignee.id as assignee_id, k.holder_kind, k.holder_id, k.held_until,
       coalesce(k.is_escalated, false) as is_escalated
from waiting w
cross join review_policy p
-- Of several merchants that wait on one report, the one with the shortest service level counts.
join tenants t on t.id = coalesce(
    w.tenant_id,
    (select m.id from requests q join tenants m on m.id = q.tenant_id
     where (q.report_id = w.report_id or q.id = w.request_id) and q.status <> 'withdrawn'
     order by coalesce(m.service_minutes, p.service_minutes), q.created_at limit 1),
    (select id from tenants where is_operator))
left join case_work k on k.id = w.id and k.opened_at = w.opened_at
left join users assignee on assignee.id = k.assignee_id and assignee.disabled_at is null;

create or replace function insight_facts(tenant uuid, since timestamptz, until timestamptz, zone text, unit text, at_time timestamptz)
returns table (measure text, bucket text, subject_id uuid, happened_at timestamptz, seconds double precision)
language sql stable as $$
    with asked as not materialized (
        select * from requests q
        where (tenant is null or q.tenant_id = tenant) and q.created_at >= since and q.created_at < until
          and not exists (select from recovery_cases c where c.request_id = q.id)
    ), decided as not materialized (
        select h.*, extract(epoch from h.created_at - (
                   select max(s.created_at) from report_history s
                   where s.report_id = h.report_id and s.position < h.position
                     and s.status = 'submitted' and not s.is_remark))::float8 as took
        from report_history h
        where h.status in ('cleared', 'rejected') and not h.is_remark and h.created_at >= since and h.created_at < until
          and (tenant is null or exists (
              select from access_grants g
              where g.tenant_id = tenant and g.report_id = h.report_id and g.created_at <= h.created_at))
    )
    select 'volume', to_char(date_trunc(unit, created_at at time zone zone), 'YYYY-MM-DD'), id, created_at, null::float8
    from asked
  union all
    select 'requestOutcomes', q.outcome, q.id, q.created_at, null from requests q
    where (tenant is null or q.tenant_id = tenant) and q.created_at >= since and q.created_at < until
  union all
    select 'outcomes', status, report_id, created_at, null from decided
  union all
    select 'timeToDecision', width_bucket(took, '{900,3600,14400,86400}'::float8[])::text, report_id, created_at, took
    from decided where took is not null
  union all
    select 'reasons', coalesce(reason, 'other'), report_id, created_at, null from decided where status = 'rejected'
  union all
    select 'backlog', width_bucket(extract(epoch from at_time - r.submitted_at)::float8, '{900,3600,14400,86400}'::float8[])::text,
           r.id, r.submitted_at, null
    from reports r
    where r.status in ('submitted', 'processing', 'flagged')
      and (tenant is null or exists (select from access_grants g where g.tenant_id = tenant and g.report_id = r.id))
  union all
    select 'dropOut', case
            when q.outcome = 'retracted' then 'finished'
            when q.status = 'denied' then 'refused'
            when q.status = 'pending' then (
                select case when bool_or(e.action = 'code.accepted') then 'consent'
                            when bool_or(e.action = 'code.sent') then 'code' else 'link' end
                from audit_entries e where e.subject_id = q.id)
            when r.status = 'rejected' or (r.status = 'new' and r.attempt > 1) then 'retry'
            when r.status = 'new' and r.document_type is null then 'document'
            when r.status = 'new' then 'pictures'
            else 'finished' end,
        q.id, q.created_at, null
    from asked q join reports r on r.id = q.report_id where q.mode = 'full' and (q.status <> 'withdrawn' or q.outcome = 'retracted')
  union all
    select 'reviewers', concat_ws(':', e.actor_kind, e.actor_id), e.subject_id, e.created_at, null
    from audit_entries e
    where e.action in ('report.cleared', 'report.rejected', 'trn.cleared', 'trn.rejected',
                       'hit.confirmed', 'hit.dismissed', 'recovery.resolved')
      and e.created_at >= since and e.created_at < until and tenant is null
      -- What was decided along with another case is no work of its own.
      and e.detail is distinct from 'With its ID report.'
      -- A deleted identity's hits have no page.
      and not exists (select from screening_hits h join identities i on i.id = h.identity_id
                      where h.id = e.subject_id and i.deleted_at is not null)
$$;
