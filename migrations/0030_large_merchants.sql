-- The backlog looks up the grant of each waiting report. With `exists`, PostgreSQL would first read all of a merchant's grants.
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
      and (tenant is null or (select true from access_grants g where g.tenant_id = tenant and g.report_id = r.id limit 1))
$$;

-- PostgreSQL takes a term that its statistics lack for half as common as the rarest that they have. With the default
-- target it expects thousands of matches for any name, and reads a large merchant's whole index to narrow them down.
alter table identities alter search set statistics 500;
alter table requests alter search set statistics 500;
alter table reports alter search set statistics 500;
