-- The key that an encrypted row needs, as one value: the key's id, then the key as the master key wrapped it.
-- A query selects one of these functions beside the row, and Keyring::open_row decrypts it. They are stable, so
-- they see the same snapshot as that query, and in PL/pgSQL, so that each connection plans them once.

create function wrapped_key(key_id uuid) returns bytea
language plpgsql stable strict parallel safe as $$
begin
    return (select uuid_send(k.id) || k.wrapped from person_keys k where k.id = wrapped_key.key_id);
end $$;

-- The same, for a row that is encrypted under an identity's key.
create function key_of(identity_id uuid) returns bytea
language plpgsql stable strict parallel safe as $$
begin
    return (select uuid_send(k.id) || k.wrapped from identities i join person_keys k on k.id = i.key_id
            where i.id = key_of.identity_id);
end $$;
