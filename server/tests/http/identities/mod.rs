//! The identities API as a merchant's program meets it.

mod compliance_service;
mod contacts;
mod examples;
mod factors;
mod hits;
mod idempotency;
mod lifecycle;
mod outage;
mod refusals;
mod search;
mod shop;

use crate::{app::TestApp, journey::files_holding};

#[test]
fn the_identities_api_keeps_its_contract() {
    let mut app = TestApp::demo();
    app.run(&[
        examples::a_person_is_created_read_and_found,
        examples::metadata_profile_and_correction,
        examples::a_deleted_person_is_gone,
        examples::the_reference_shows_the_api,
        contacts::addresses,
        contacts::phones,
        search::words_match_by_their_start_in_any_script,
        search::filters_and_pages,
        search::only_staff_with_the_scope_cross_tenants,
        lifecycle::only_the_listed_transitions_are_made,
        lifecycle::a_change_is_recorded_and_sent_to_the_webhook,
        hits::a_listed_person_waits_for_a_decision,
        factors::a_code_works_once,
        factors::codes_end_by_age_tries_replacement_or_revocation,
        factors::a_contact_gets_ten_codes_a_day,
        refusals::bodies,
        refusals::metadata_limits,
        refusals::keys_and_tenants,
        refusals::each_scope_opens_only_its_own_routes,
        refusals::paths_methods_and_sizes,
        idempotency::every_write_replays,
        idempotency::simultaneous_repeats_make_one_person,
        idempotency::a_key_belongs_to_one_call_of_one_tenant,
    ]);
    idempotency::a_reply_outlives_a_crash(&mut app);
}

/// The log is new at each start, so this is asked before every stop.
#[track_caller]
fn assert_nothing_in_clear(app: &TestApp, secrets: &[&str]) {
    let everywhere = [app.data(), app.log_path()];
    assert_eq!(files_holding(secrets, &everywhere), "");
    // What is stored in clear on purpose is found, so the search does see the database's rows.
    assert_ne!(files_holding(&["identity.created"], &everywhere), "");
}
