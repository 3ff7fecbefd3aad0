-- A row's other times follow its creation, unless a clock was wrong. These all but empty indexes hold the
-- exceptions, so that a list of what was created since a date knows where a sort by such a time can start.
create index requests_expiring_early on requests (expires_at) where expires_at < created_at;
create index reports_submitted_early on reports (submitted_at) where submitted_at < created_at;
create index reports_cleared_early on reports (cleared_at) where cleared_at < created_at;
create index shared_reports_submitted_early on shared_reports (submitted_at) where submitted_at < created_at;
create index shared_reports_cleared_early on shared_reports (cleared_at) where cleared_at < created_at;
create index trn_reports_updated_early on trn_reports (updated_at) where updated_at < created_at;
create index trn_reports_cleared_early on trn_reports (cleared_at) where cleared_at < created_at;
