//! The steps that make each write succeed, one file for each `[subject]` of `writes.txt`.

mod accounts;
mod analysis;
mod cases;
mod customers;
mod identities;
mod imports;
mod meetings;
mod policy;
mod proofs;
mod providers;
mod registers;
mod requests;
mod settings;
mod setup;
mod two_factor;

/// Gives each subject its test, so that `writes.txt` cannot have a subject that never runs.
macro_rules! test_each {
    ($($subject:ident),* $(,)?) => {
        pub const NAMES: &[&str] = &[$(stringify!($subject)),*];

        mod every_write_leaves_an_entry {
            $(
                #[test]
                fn $subject() {
                    crate::audit::run::check(stringify!($subject), super::$subject::steps);
                }
            )*
        }
    };
}

test_each![
    accounts, analysis, cases, customers, identities, imports, meetings, policy, proofs, providers,
    registers, requests, settings, setup, two_factor,
];
