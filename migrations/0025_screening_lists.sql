alter table watchlists
    -- Null once the entries are in `watchlist_parts`, which the list's next change brings about.
    alter column entries drop not null,
    -- The gravest category among the entries, and the one that an administrator chose for all of them.
    add column category text not null default 'sanctions',
    add column chosen_category text,
    -- The date that the file gives itself.
    add column published_on date,
    -- The last import, whether or not it changed anything.
    add column imported_at timestamptz,
    add column text_bytes bigint not null default 0,
    -- What the last import understood, sealed.
    add column contents bytea;
update watchlists set imported_at = updated_at;
alter table watchlists alter column imported_at set not null;

-- A list's entries, a few thousand to a row, so that a large list is never held twice. Each is JSON, deflated and sealed.
create table watchlist_parts (
    list_id uuid not null references watchlists on delete cascade,
    position integer not null,
    entries bytea not null,
    primary key (list_id, position)
);

-- The publishers' lists that an administrator has switched on.
create table watchlist_subscriptions (publisher text primary key);

-- It has one row.
create table screening_policy (sensitivity text not null);
insert into screening_policy values ('normal');

alter table screening_hits
    add column category text not null default 'sanctions',
    -- Shared by a person's hits on the entries that several lists have for one party. Null for a hit that stands alone.
    add column case_id uuid;
create index screening_hits_by_case on screening_hits (case_id) where case_id is not null;

-- A case is known by the first of its hits that have the same status.
create view screening_cases as
select h.* from screening_hits h
where not exists (select from screening_hits first where first.case_id = h.case_id and first.status = h.status
                                                     and (first.opened_at, first.id) < (h.opened_at, h.id));

insert into pending_upgrades (name) values ('identities.document');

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
    from screening_cases h join identities i on i.id = h.identity_id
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
