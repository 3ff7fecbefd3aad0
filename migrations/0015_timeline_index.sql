-- A case's timeline leaves out its views, and must not slow down as they pile up.
-- The condition is that of src/cases/timeline.rs, to the letter, or the planner cannot use the index.
create index audit_entries_in_timelines on audit_entries (subject_id)
    where action !~ '^(case|code|report)[.]|viewed$';
