-- The charts read counts by the day, so their cost does not grow with the rows of a period.
--
--   facts_to_chart   defines what the charts count
--   chart_changes    the subjects whose facts may have changed; triggers note them
--   chart_facts      the facts as they were last counted
--   chart_counts     their sums, which refresh_charts corrects by the difference between the two

-- Each decision once for staff, with no tenant, and once for each merchant that it counts for.
create view decisions_to_chart as
select h.report_id, audience.tenant_id, h.status, h.reason, h.created_at,
       extract(epoch from h.created_at - (
           select max(s.created_at) from report_history s
           where s.report_id = h.report_id and s.position < h.position
             and s.status = 'submitted' and not s.is_remark))::float8 as took
from report_history h join reports r on r.id = h.report_id,
     lateral (select null::uuid as tenant_id
              union all
              select g.tenant_id from access_grants g where g.report_id = h.report_id group by g.tenant_id
              -- A try that was rejected before the merchant had access was made for someone else.
              having h.status = 'cleared' or min(g.created_at) <= h.created_at) audience
where h.status in ('cleared', 'rejected') and not h.is_remark
  -- After a merge, the primary's clearance stands for the person.
  and not (h.status = 'cleared' and r.status = 'duplicated' and r.cleared_at is not null);

create function duration_bucket(seconds double precision) returns text language sql immutable
    as $$ select width_bucket(seconds, '{900,3600,14400,86400}'::float8[])::text $$;

create view facts_to_chart (subject_id, tenant_id, is_for_staff, measure, bucket, happened_at, seconds) as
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
    where e.action in ('report.cleared', 'report.rejected', 'trn.cleared', 'trn.rejected',
                       'hit.confirmed', 'hit.dismissed', 'recovery.resolved')
      -- What was decided along with another case is no work of its own.
      and e.detail is distinct from 'With its ID report.'
      -- A deleted identity's hits have no page.
      and not exists (select from screening_hits h join identities i on i.id = h.identity_id
                      where h.id = e.subject_id and i.deleted_at is not null);

-- The rows behind the charts. The backlog ages by the minute, so it is never stored.
create or replace function insight_facts(tenant uuid, since timestamptz, until timestamptz, zone text, unit text, at_time timestamptz)
returns table (measure text, bucket text, subject_id uuid, happened_at timestamptz, seconds double precision)
language sql stable as $$
    select f.measure,
           case f.measure when 'volume' then to_char(date_trunc(unit, f.happened_at at time zone zone), 'YYYY-MM-DD') else f.bucket end,
           f.subject_id, f.happened_at, f.seconds
    from facts_to_chart f
    where (tenant is null and f.is_for_staff or f.tenant_id = tenant) and f.happened_at >= since and f.happened_at < until
  union all
    select 'backlog', duration_bucket(extract(epoch from at_time - r.submitted_at)::float8), r.id, r.submitted_at, null
    from reports r
    where r.status in ('submitted', 'processing', 'flagged')
      and (tenant is null or exists (select from access_grants g where g.tenant_id = tenant and g.report_id = r.id))
$$;

drop function uncounted_decisions;
drop index report_history_rejections;

create table chart_changes (subject_id uuid not null);

create table chart_facts as select * from facts_to_chart;
create index chart_facts_by_subject on chart_facts (subject_id);

-- Times are counted in bands of a tenth or so, and a median reads only the facts of the band that holds it.
create function duration_band(seconds double precision) returns integer language sql immutable
    as $$ select floor(10 * ln(greatest(seconds, 1)))::integer $$;
create index chart_facts_by_duration on chart_facts (coalesce(tenant_id, nil_id()), duration_band(seconds), happened_at)
    include (tenant_id, seconds) where seconds is not null;

-- The nil tenant is staff. Days are those of the time zone in chart_zone, which is empty until the first count.
create table chart_counts (
    tenant_id uuid not null,
    day date not null,
    measure text not null,
    bucket text not null,
    band integer not null,
    n bigint not null,
    primary key (tenant_id, day, measure, bucket, band)
);
create table chart_zone (name text not null);

-- Where one fact counts.
create function charted(f chart_facts, zone text)
returns table (tenant_id uuid, day date, measure text, bucket text, band integer) language sql stable as $$
    select audience, (f.happened_at at time zone zone)::date, f.measure, f.bucket, duration_band(f.seconds)
    from (values (f.tenant_id), (case when f.is_for_staff then nil_id() end)) a (audience) where audience is not null
$$;

-- Counts up to `most` changes, and says whether that was all of them. Only this function writes counts, so no
-- decision or request ever waits for a chart.
create function refresh_charts(zone text, most integer) returns boolean language plpgsql as $$
declare
    noted uuid[];
    subjects uuid[];
begin
    if exists (select from chart_zone where name = zone) and not exists (select from chart_changes) then
        return true;
    end if;
    perform pg_advisory_xact_lock(hashtextextended('charts', 0));
    if not exists (select from chart_zone where name = zone) then
        delete from chart_zone;
        insert into chart_zone values (zone);
        delete from chart_counts;
        insert into chart_counts
        select c.*, count(*) from chart_facts f, charted(f, zone) c group by 1, 2, 3, 4, 5 order by 1, 2;
    end if;

    with taken as (delete from chart_changes where ctid = any(array(select ctid from chart_changes limit most)) returning subject_id)
    select coalesce(array_agg(subject_id), '{}') into noted from taken;
    -- A request's step follows its report, and a hit follows its identity.
    subjects := noted || array(select id from requests where report_id = any(noted))
                      || array(select id from screening_hits where identity_id = any(noted));
    with removed as (
        delete from chart_facts f where subject_id = any(subjects) returning f as fact, -1 as n
    ), added as (
        insert into chart_facts as f select * from facts_to_chart where subject_id = any(subjects) returning f as fact, 1 as n
    )
    insert into chart_counts
    select c.*, sum(n) from (table removed union all table added) changed, charted(fact, zone) c
    group by 1, 2, 3, 4, 5 having sum(n) <> 0
    on conflict on constraint chart_counts_pkey do update set n = chart_counts.n + excluded.n;
    return cardinality(noted) < most;
end
$$;

-- Exact: the middle time, or the mean of the middle two.
create function median_time_to_decision(audience uuid, first_day date, last_day date, zone text)
returns double precision language sql stable as $$
    with bands as (
        select band, sum(n)::bigint as n, sum(sum(n)) over (order by band)::bigint as through, sum(sum(n)) over ()::bigint as total
        from chart_counts where tenant_id = audience and day between first_day and last_day and measure = 'timeToDecision'
        group by band
    )
    select avg((select seconds from chart_facts
                where seconds is not null and coalesce(tenant_id, nil_id()) = audience and duration_band(seconds) = band
                  and happened_at >= first_day::timestamp at time zone zone and happened_at < (last_day + 1)::timestamp at time zone zone
                order by seconds offset place - (through - n) - 1 limit 1))
    from bands, lateral (values ((total + 1) / 2), (total / 2 + 1)) middle (place)
    where place > through - n and place <= through
$$;

-- Notes the subject in the column that the trigger names, as it was and as it is.
do $$
declare
    key text;
begin
    foreach key in array '{id, report_id, request_id, subject_id}'::text[] loop
        execute format(
            $sql$
            create function chart_again_by_%1$s() returns trigger language plpgsql as $body$
            begin
                insert into chart_changes select distinct id from (values (old.%1$s), (new.%1$s)) changed (id) where id is not null;
                return null;
            end
            $body$
            $sql$, key);
    end loop;
end
$$;

create trigger charts_follow after insert or delete on requests for each row execute function chart_again_by_id();
create trigger charts_follow_update after update on requests for each row
    when ((old.tenant_id, old.report_id, old.mode, old.status, old.outcome, old.created_at)
          is distinct from (new.tenant_id, new.report_id, new.mode, new.status, new.outcome, new.created_at))
    execute function chart_again_by_id();
create trigger charts_follow after update on reports for each row
    when ((old.status, old.attempt, old.document_type, old.cleared_at) is distinct from (new.status, new.attempt, new.document_type, new.cleared_at))
    execute function chart_again_by_id();
create trigger charts_follow after insert or update or delete on report_history for each row execute function chart_again_by_report_id();
create trigger charts_follow after insert or update or delete on access_grants for each row execute function chart_again_by_report_id();
create trigger charts_follow after insert or update of request_id or delete on recovery_cases for each row
    execute function chart_again_by_request_id();
create trigger charts_follow after insert on audit_entries for each row
    when (new.action in ('code.sent', 'code.accepted', 'report.cleared', 'report.rejected', 'trn.cleared', 'trn.rejected',
                         'hit.confirmed', 'hit.dismissed', 'recovery.resolved'))
    execute function chart_again_by_subject_id();
create trigger charts_follow after update of deleted_at on identities for each row execute function chart_again_by_id();
create trigger charts_follow after update of identity_id or delete on screening_hits for each row execute function chart_again_by_id();

-- For rows that were written without the triggers. Nothing else may write meanwhile.
create function rebuild_charts() returns void language sql as $$
    truncate chart_changes, chart_facts, chart_zone;
    insert into chart_facts select * from facts_to_chart;
$$;

alter function rebuild_lists rename to rebuild_tallies;
create function rebuild_lists() returns void language sql as $$
    select rebuild_tallies();
    select rebuild_charts();
$$;
