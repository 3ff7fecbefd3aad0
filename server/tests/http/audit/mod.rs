//! Every write leaves an audit entry.
//!
//! `writes.txt` names each writing route with the action that it must record, and `exempt.txt`
//! names the rest, with the reason. `table.rs` holds the two files to `routes.txt`. Each file in
//! `subjects/` makes the writes of one subject succeed, and `run.rs` then looks for their entries.

mod provider;
mod run;
mod subjects;
mod table;
