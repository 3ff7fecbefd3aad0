-- What the operator has switched off.
create table disabled_features (name text primary key);

-- A file of customers on its way in. Everything personal is encrypted under the import's own key.
create table customer_imports (
    id uuid primary key,
    tenant_id uuid not null references tenants,
    key_id uuid not null references person_keys,
    status text not null check (status in ('checking', 'ready', 'importing', 'done')),
    details bytea not null,
    -- The upload, until the import starts.
    file bytea,
    created_at timestamptz not null,
    updated_at timestamptz not null
);
create index customer_imports_by_tenant on customer_imports (tenant_id, created_at);

-- The sound rows that are still to be imported. The transaction that imports a part deletes it.
create table customer_import_parts (
    import_id uuid not null references customer_imports on delete cascade,
    first_line bigint not null,
    content bytea not null,
    primary key (import_id, first_line)
);

create table customer_import_faults (
    import_id uuid not null references customer_imports on delete cascade,
    line bigint not null,
    content bytea not null,
    primary key (import_id, line)
);

-- Keyed digests of each row that was imported, and of its name and contact alone, with their tenant. They are tied to no
-- identity and outlast an erasure, so that importing a file again neither undoes a correction nor brings anyone back.
create table imported_rows (digest bytea primary key);

-- Of an identity that another vendor verified: when that lapses, or infinity.
alter table identities add column imported_until timestamptz;
create index identities_imported on identities (tenant_id, imported_until) where imported_until is not null;

insert into pending_upgrades (name) values ('identity_contacts.search');

-- All that the report for a period counts: a row for each thing, with its section and the figure that it adds to.
-- Without `merchant` it is the operator's report. Hits and erasures are of identities, whose scope is `identities_of`.
create function period_facts(merchant uuid, identities_of uuid, since timestamptz, until timestamptz)
returns table (section text, figure text, subject_id uuid, happened_at timestamptz, seconds float8, actor_kind text, actor_id uuid, detail text)
language sql stable as $$
    with entries as not materialized (
        select * from audit_entries where created_at >= since and created_at < until
    ), decisions as not materialized (
        select 'id' || initcap(d.status) as figure, d.report_id, d.created_at, d.took, h.actor_kind, h.actor_id
        from decisions_to_chart d
        left join lateral (select actor_kind, actor_id from report_history
                           where merchant is null and report_id = d.report_id and status = d.status and created_at = d.created_at limit 1) h on true
        where d.created_at >= since and d.created_at < until and (d.tenant_id = merchant or (merchant is null and d.tenant_id is null))
      union all
        select case e.action when 'proof.cleared' then 'proofCleared' else 'proofRejected' end, e.subject_id, e.created_at,
               extract(epoch from e.created_at - (select max(s.created_at) from audit_entries s
                                                  where s.subject_id = e.subject_id and s.action = 'proof.submitted' and s.created_at <= e.created_at))::float8,
               case when merchant is null then e.actor_kind end, case when merchant is null then e.actor_id end
        from entries e
        where e.action in ('proof.cleared', 'proof.rejected')
          and (merchant is null or exists (select from proofs p join access_grants g on g.request_id = p.request_id
                                           where p.id = e.subject_id and g.tenant_id = merchant))
    )
    select 'outcomes', outcome, id, created_at, null::float8, null::text, null::uuid, null::text
    from requests where created_at >= since and created_at < until and (merchant is null or tenant_id = merchant)
  union all
    select 'decisions', figure, report_id, created_at, null, actor_kind, actor_id, null from decisions
  union all
    select 'times', duration_bucket(took), report_id, created_at, took, actor_kind, actor_id, null from decisions where took is not null
  union all
    select 'hits', status, id, opened_at, null, decider_kind, decider_id, null
    from screening_hits where opened_at >= since and opened_at < until and (identities_of is null or tenant_id = identities_of)
  union all
    -- The words are those of `Judgement::remarks` and of a TRN's decision.
    select 'overrides', kind, subject_id, created_at, null, actor_kind, actor_id, regexp_replace(detail, ' Fields entered: .*', '')
    from entries, lateral (select case when action like '%.overturned' then 'overturned'
                                       when detail like '%Duplicate ID override%' then 'duplicate'
                                       when detail like '%Cleared although the document has expired%' then 'expired'
                                       when detail like '%Cleared against failed checks%' then 'failedCheck'
                                       when detail like '%Cleared against the register%' then 'register' end as kind) gravest
    where merchant is null and kind is not null
      and action in ('report.cleared', 'report.upheld', 'report.merged', 'report.overturned', 'proof.cleared', 'proof.overturned', 'trn.cleared', 'recovery.resolved')
  union all
    -- A rule that only assigns or escalates a case has decided nothing.
    select 'automatic', case when not is_sampled then 'notSampled' when is_right then 'right' when not is_right then 'wrong' else 'unchecked' end,
           report_id, a.created_at, null, null, null, rule_name
    from rule_actions a
    where merchant is null and a.created_at >= since and a.created_at < until
      and exists (select from audit_entries e where e.subject_id = a.report_id and e.action in ('report.cleared', 'proof.cleared')
                    and e.actor_kind = 'system' and e.created_at between a.created_at and a.created_at + interval '1 minute')
  union all
    select 'retractions', coalesce((select retraction_cause from requests where id = subject_id), 'erased'),
           subject_id, created_at, null, actor_kind, actor_id, null
    from entries where action = 'request.retracted' and (merchant is null or tenant_id = merchant)
  union all
    select 'erasures', case when actor_kind = 'system' then 'automatic' else 'asked' end, subject_id, created_at, null, actor_kind, actor_id, detail
    from entries where action = 'identity.erased' and (identities_of is null or tenant_id = identities_of)
  union all
    select 'erasures', 'requests', subject_id, created_at, null, null, null, null
    from entries where action = 'request.erased' and tenant_id = merchant
$$;
