-- Whether the last server ran as a sandbox. Null until one starts.
alter table installation add column is_sandbox boolean;

-- A customer is gone once their record is deleted, and so is every record that was merged with it.
create function is_gone(customer uuid) returns boolean language sql stable as $$
    select not exists (select from same_person(customer) person join identities i on i.id = person where i.deleted_at is null)
$$;

-- The request of a case that ended with its report deleted has nothing left to lead to.
update requests set search = '' where id in (select request_id from recovery_cases where resolution = 'same_user');

create index recovery_cases_by_pending on recovery_cases (pending_id);
create index recovery_cases_by_original on recovery_cases (original_id);
