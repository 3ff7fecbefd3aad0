//! Every form acts once, and a refused one saves nothing.
//!
//! `walk.rs` finds each form on each page of `routes.txt`, and `every_form.rs` holds them all to those rules.
//! `cases.rs` has single forms in awkward situations.

mod cases;
mod every_form;
mod typing;
mod walk;
