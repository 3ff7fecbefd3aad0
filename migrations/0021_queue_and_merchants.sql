alter table tenants add column closed_at timestamptz;

-- The headings of a bulk file's columns that were not read, and how many of its rows are left out.
alter table request_batches
    add column unused_columns text[] not null default '{}',
    add column skipped integer not null default 0;

-- The case that each reviewer opened last. As in case_work, the row counts for one opening of the case.
create table case_viewers (
    user_id uuid primary key,
    case_id uuid not null,
    opened_at timestamptz not null,
    seen_at timestamptz not null,
    open_until timestamptz not null,
    -- They put the case back or passed it on, although its page may still be on their screen.
    has_let_go boolean not null default false
);
create index case_viewers_by_case on case_viewers (case_id);

-- Who is at work on each case. A proposer is not: the case waits for someone else.
create function viewers_at(at_time timestamptz)
returns table (case_id uuid, opened_at timestamptz, user_id uuid, seen_at timestamptz)
language sql stable as $$
    select v.case_id, v.opened_at, v.user_id, v.seen_at from case_viewers v
    where v.open_until > at_time and not v.has_let_go
      and not exists (select from users u where u.id = v.user_id and u.disabled_at is not null)
      and not exists (select from approvals p where p.case_id = v.case_id and p.outcome is null and p.author_id = v.user_id)
$$;

-- The queue as one reviewer sees it. The list, its counts and "Next case" all read this.
--
-- A proposal cannot be approved by its author. So a claim or an assignment of the author's does not count, and
-- neither does an escalation while the author is the only manager.
create function queue_for(reviewer uuid, at_time timestamptz, manager_roles text[])
returns table (id uuid, kind text, stage text, tenant_id uuid, tenant_name text, opened_at timestamptz, due_at timestamptz,
               is_analysing boolean, is_own_proposal boolean, assignee_id uuid, holder_kind text, holder_id uuid,
               held_until timestamptz, is_escalated boolean, is_open_elsewhere boolean, lanes text[])
language sql stable as $$
    select c.id, c.kind, c.stage, c.tenant_id, c.tenant_name, c.opened_at, c.due_at, c.is_analysing, w.is_own_proposal,
           w.assignee_id, c.holder_kind, c.holder_id, w.held_until, w.is_escalated, w.is_open_elsewhere,
           array_remove(array[
               case when w.assignee_id = reviewer or (c.holder_id = reviewer and w.held_until is not null) then 'mine' end,
               case when w.assignee_id is null and w.held_until is null
                         and not (w.is_escalated or w.is_open_elsewhere or w.is_own_proposal) then 'free' end,
               case when c.due_at < at_time then 'overdue' end,
               case when w.is_escalated then 'escalated' end,
               c.stage], null)
    from open_cases c, lateral (
        select coalesce(c.author_id = reviewer, false) as is_own_proposal,
               nullif(c.assignee_id, c.author_id) as assignee_id,
               case when c.held_until > at_time and c.holder_id is distinct from c.author_id then c.held_until end as held_until,
               c.is_escalated and (c.author_id is null or exists (
                   select from users u
                   where u.roles && manager_roles and u.id <> c.author_id
                     and u.disabled_at is null and u.password_hash is not null)) as is_escalated,
               (c.id, c.opened_at) in (select v.case_id, v.opened_at from viewers_at(at_time) v
                                       where v.user_id is distinct from reviewer) as is_open_elsewhere) w
$$;

create index report_history_rejections on report_history (created_at) where status = 'rejected' and not is_remark;

-- The dashboard and Insights both count the decisions on the reports that a tenant may see, less these.
create function uncounted_decisions(tenant uuid, since timestamptz)
returns table (step bigint, status text, created_at timestamptz)
language sql stable as $$
    -- After a merge, the primary's clearance stands for the person.
    select h.position, h.status, h.created_at
    from reports r join report_history h on h.report_id = r.id
    where r.status = 'duplicated' and r.cleared_at is not null
      and h.status = 'cleared' and not h.is_remark and h.created_at >= since
      and (tenant is null or exists (select from access_grants g where g.tenant_id = tenant and g.report_id = r.id))
  union all
    -- A try that was rejected before the merchant had access was made for someone else.
    select h.position, h.status, h.created_at from report_history h
    where tenant is not null and h.status = 'rejected' and not h.is_remark and h.created_at >= since
      and h.created_at < (select min(g.created_at) from access_grants g where g.tenant_id = tenant and g.report_id = h.report_id)
$$;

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
          and (tenant is null or exists (select from access_grants g where g.tenant_id = tenant and g.report_id = h.report_id))
          and not exists (select from uncounted_decisions(tenant, since) u where u.step = h.position)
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
