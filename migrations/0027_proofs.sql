-- The report that answers a request's demand for an address, an income, a qualification, a reference or a company.
create table proofs (
    id uuid primary key,
    -- Whose key encrypts it. A merge may pass its request on to another record of the same person.
    customer_id uuid not null references identities,
    request_id uuid not null references requests on delete cascade,
    type text not null,
    is_required boolean not null,
    status text not null,
    attempt integer not null,
    -- A rejection allows no new try.
    is_final boolean not null,
    is_analysing boolean not null,
    details bytea not null,
    -- The pictures of its current try, in their order. Retention may have removed some.
    pages uuid[] not null,
    -- The proof that it is a copy of, if the customer shared an earlier one.
    shared_from uuid references proofs on delete set null,
    search tsvector not null,
    name_order bytea,
    created_at timestamptz not null,
    updated_at timestamptz not null,
    submitted_at timestamptz,
    -- Since when it waits for staff. A company first waits for its people.
    queued_at timestamptz,
    cleared_at timestamptz,
    unique (request_id, type)
);
create index proofs_by_customer on proofs (customer_id);
create index proofs_by_time on proofs (created_at, id);
create index proofs_by_state on proofs (status, type);
create index proofs_by_name on proofs (name_order, id);
create index proofs_by_share on proofs (shared_from) where shared_from is not null;
create index proofs_search on proofs using gin (search);

-- What a company's proof rests on: the requests of its people, and the identities under which its other parties are screened.
create table company_parties (
    proof_id uuid not null references proofs on delete cascade,
    subject_id uuid not null,
    primary key (proof_id, subject_id)
);
create index company_parties_by_subject on company_parties (subject_id);

-- The first is the one by which a request is listed.
alter table requests add column types text[] not null default '{identity}';

-- The result id that a request's merchant was given: that of its ID report or, where it asks for no ID, of its first proof.
create function result_of(q requests) returns uuid language sql stable as $$
    select case when 'identity' <> all(q.types)
                then coalesce((select id from proofs where request_id = q.id and type = q.types[1]), q.promised_report_id)
                else q.promised_report_id end
$$;

-- A rule may act on a proof too.
alter table rule_actions drop constraint rule_actions_report_id_fkey;

-- Those whose companies an edition of the company register holds.
alter table register_imports add column countries text[] not null default '{}';

-- A request that asks for no ID still has an ID report, which holds its grant. That one is `skipped`, and in no list.
create or replace function tallied(r reports) returns setof tally_key language sql stable as $$
    select * from tallied_result('reports', nil_id(), r.status, coalesce(r.document_type, ''), r.created_at, r.cleared_at)
    where r.status <> 'skipped'
$$;

-- For the sweep that screens, after a list update, the names of those who were asked for no ID.
create index reports_without_id on reports (id) where status = 'skipped';

create or replace view reports_to_share as
select r.id, g.tenant_id, r.status, coalesce(r.document_type, '') as kind, r.created_at, r.submitted_at, r.cleared_at,
       r.name_order, r.number_order, r.trn_order
from reports r, lateral (select distinct tenant_id from access_grants where report_id = r.id) g
where r.status <> 'skipped';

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
  union all
    select id, type, 'review', queued_at, null, request_id, null, is_analysing
    from proofs where status in ('submitted', 'processing', 'flagged') and queued_at is not null
  union all
    select p.id, p.type, 'sample', a.created_at, null, p.request_id, null, false
    from rule_actions a join proofs p on p.id = a.report_id
    where a.is_sampled and a.is_right is null and p.status = 'cleared'
), waiting as (
    select u.*, null::uuid as author_id from undecided u
    where not exists (select from approvals p where p.case_id = u.id and p.outcome is null)
  union all
    select case_id, kind, 'approval', waiting_since, report_id, (select request_id from proofs where id = case_id), null, false, author_id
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

create or replace view facts_to_chart (subject_id, tenant_id, is_for_staff, measure, bucket, happened_at, seconds) as
with asked as not materialized (
    select * from requests q where not exists (select from recovery_cases c where c.request_id = q.id)
)
    select id, tenant_id, true, 'volume'::text, ''::text, created_at, null::float8 from asked
  union all
    select id, tenant_id, true, 'requestOutcomes', outcome, created_at, null::float8 from requests
  union all
    select q.id, q.tenant_id, true, 'dropOut', case
            when q.outcome = 'retracted' then 'finished'
            when q.status = 'denied' then 'refused'
            when q.status = 'pending' then (
                select case when bool_or(e.action = 'code.accepted') then 'consent'
                            when bool_or(e.action = 'code.sent') then 'code' else 'link' end
                from audit_entries e where e.subject_id = q.id)
            when r.status = 'rejected' or (r.status = 'new' and r.attempt > 1) then 'retry'
            when r.status = 'new' and r.document_type is null then 'document'
            when r.status = 'new' then 'pictures'
            when q.outcome <> 'verified' and exists (select from proofs p where p.request_id = q.id and p.is_required and p.status = 'new')
                then 'pictures'
            else 'finished' end,
        q.created_at, null::float8
    from asked q join reports r on r.id = q.report_id where q.mode = 'full' and (q.status <> 'withdrawn' or q.outcome = 'retracted')
  union all
    select report_id, tenant_id, tenant_id is null, 'outcomes', status, created_at, null::float8 from decisions_to_chart
  union all
    select report_id, tenant_id, tenant_id is null, 'timeToDecision', duration_bucket(took), created_at, took
    from decisions_to_chart where took is not null
  union all
    select report_id, tenant_id, tenant_id is null, 'reasons', coalesce(reason, 'other'), created_at, null::float8
    from decisions_to_chart where status = 'rejected'
  union all
    select e.subject_id, null::uuid, true, 'reviewers', concat_ws(':', e.actor_kind, e.actor_id), e.created_at, null::float8
    from audit_entries e
    where e.action in ('report.cleared', 'report.rejected', 'trn.cleared', 'trn.rejected', 'proof.cleared', 'proof.rejected',
                       'hit.confirmed', 'hit.dismissed', 'recovery.resolved')
      -- What was decided along with another case is no work of its own.
      and e.detail is distinct from 'With its ID report.'
      -- A deleted identity's hits have no page.
      and not exists (select from screening_hits h join identities i on i.id = h.identity_id
                      where h.id = e.subject_id and i.deleted_at is not null);

create trigger charts_follow after update of status on proofs for each row execute function chart_again_by_request_id();
create trigger charts_follow_proofs after insert on audit_entries for each row
    when (new.action in ('proof.cleared', 'proof.rejected'))
    execute function chart_again_by_subject_id();
