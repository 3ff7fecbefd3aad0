-- The value of `imported_until` that the tenant was last told of. A later import can renew a verification, which then
-- lapses again. One that had lapsed before its identity was made is no news.
alter table identities add column lapse_announced_for timestamptz;
create index identities_lapse_unannounced on identities (imported_until)
    where imported_until > created_at and lapse_announced_for is distinct from imported_until;
