//! A program written against the first release of the library still compiles, and its calls still work.
#![allow(deprecated)]

use countersign::{Actor, Role, accounts, audit, listing::ListQuery};

use crate::platform::TestPlatform;

/// Every path that was public in that release.
#[allow(unused_imports)]
#[rustfmt::skip]
mod released_paths {
    mod root { use countersign::{
        Actor, Caller, Error, ErrorCode, FieldError, Member, Platform, Privilege, Result, Role, Settings, vision
    }; }
    mod accounts { use countersign::accounts::{
        ApiKey, AuditRecord, CALLBACK_PATH, CreatedApiKey, Departure, Enrolment, Invitation, InvitationPreview,
        KeyOrder, NewApiKey, NewInvitation, NewTenant, OpenId, OpenIdSettings, PasswordChange, SESSION_LIFETIME,
        SHORTEST_PASSWORD, Secret, Session, Setup, SignIn, SignedIn, Tenant, TotpState, User, UserStatus,
        accept_invitation, authenticate_jwt, authenticate_key, authenticate_session, begin_sign_on, begin_totp,
        change_password, change_roles, check_reset_link, check_setup_link, complete_setup, create_api_key,
        create_tenant, disable_totp, disable_user, enable_user, end_sign_in, enter_totp, finish_sign_on, invite_user,
        is_totp_required, issue_api_key, list_api_keys, list_audit, list_sign_ins, list_tenants, list_users, names_of,
        peek_session, renew_recovery_codes, request_password_reset, require_totp, reset_password, reset_totp,
        revoke_api_key, rotate_api_key, setup_link, sign_in, sign_out, view_invitation, view_totp
    }; }
    mod analysis { use countersign::analysis::{
        Challenge, Engine, NOT_ACCEPTED, NO_MODELS, Performance, Retake, analyse_report
    }; }
    mod approvals { use countersign::approvals::{
        Approval, Ground, approve_proposal, decline_proposal
    }; }
    mod audit { use countersign::audit::{
        Entry, Verification, extend_chain, in_words, record, verify_audit, verify_chain
    }; }
    mod authentications { use countersign::authentications::{
        AuthenticationDocument, AuthenticationFlow, AuthenticationMeta, AuthenticationOutcome, AuthenticationRow,
        AuthenticationSort, AuthenticationStatus, AuthenticationView, DocumentReceived, NewAuthentication, Started,
        list_authentications, send_authentication_document, send_authentication_selfie, start_authentication,
        submit_authentication_document, view_authentication, view_authentication_step
    }; }
    mod backup { use countersign::backup::{
        Manifest, check_backup, restore_backup, take_backup
    }; }
    mod badges { use countersign::badges::{
        AddressVisibility, BadgeSettings, ContactVisibility, NameVisibility, OwnBadge, PublicDocument, PublicMeta,
        PublicReport, set_badge, view_own_badge, view_public_report
    }; }
    mod branding { use countersign::branding::{
        Brand, BrandChange, Palette, change_brand, set_logo, view_brand
    }; }
    mod caller { use countersign::caller::{
        Actor, Caller, Member, Privilege, Role
    }; }
    mod cases { use countersign::cases::{
        Assignment, CaseEvent, CaseFile, Claim, Colleague, Lane, Named, NextCase, OpenCase, QueueCounts, Stage,
        SubjectKind, assign_case, claim_case, comment_on_case, count_queue, escalate_case, list_queue, next_case,
        release_case, view_case_file
    }; }
    mod checklist { use countersign::checklist::{
        Checklist, view_checklist
    }; }
    mod cluster { use countersign::cluster::{
        Borrowed, Cluster
    }; }
    mod contact { use countersign::contact::{
        Contact
    }; }
    mod crypto { use countersign::crypto::{
        KEY_FILE, Keyring, PersonKey, Rotation, generate_key, random_token, rotate_master_key
    }; }
    mod customer { use countersign::customer::{
        Answer, Clearance, Flow, SESSION_LIFE, Step, accept_handoff, answer_request, check_code, choose_document,
        keep_picture, send_code, start_handoff, submit_documents, submit_trn, try_again, upload_live_selfie,
        upload_picture, view_step
    }; }
    mod dashboard { use countersign::dashboard::{
        Category, Counts, DateRange, Day, Drilldown, ResultKind, Summary, dashboard_category, dashboard_summary
    }; }
    mod demo { use countersign::demo::{
        Credentials, Login, TenantAccess, add_crowd, fill
    }; }
    mod doctor { use countersign::doctor::{
        Finding, Grade, examine
    }; }
    mod error { use countersign::error::{
        Error, ErrorCode, FieldError, Result, violated_constraint
    }; }
    mod events { use countersign::events::{
        AssuranceLevel, Context, Event, EventPage, EventRow, EventType, Factor, FactorCategory, FactorType, Feed,
        FeedQuery, IdentityEvent, LinkedRequest, NewEvent, NewRetention, Question, Retention, RiskSignal,
        RiskSignalName, ScopeDimension, browse_events, list_events, list_identity_events, record, report_event,
        set_retention, sweep, view_retention
    }; }
    mod events_time { use countersign::events::time::{
        instant, span
    }; }
    mod exports { use countersign::exports::{
        Export, Listed, start_export
    }; }
    mod health { use countersign::health::{
        Health, JobTally, Provider, ProviderHealth, read_gauges, retry_jobs, retry_messages, view_health
    }; }
    mod idempotency { use countersign::idempotency::{
        sweep
    }; }
    mod identities { use countersign::identities::{
        AddressInput, AddressType, AddressView, Correction, FactorCode, FactorKind, FactorStatus, FactorVerified,
        FactorView, IdentityPage, IdentityReceipt, IdentityRow, IdentitySearch, IdentityStatus, IdentityType,
        IdentityView, Metadata, Mover, NewFactor, NewIdentity, NewMetadata, Phone, PhoneInput, PhoneType, PhoneView,
        PostalAddress, Profile, StatusChange, StatusChanged, StatusEvent, StatusHistoryEntry, Verification, add_address,
        add_phone, change_status, correct_identity, create_factor, create_identity, delete_identity, list_addresses,
        list_factors, list_phones, list_status_history, remove_address, remove_phone, replace_metadata, replace_profile,
        revoke_factor, search_identities, update_address, update_phone, verify_factor, view_identity
    }; }
    mod ids { use countersign::ids::{
        AddressId, ApiKeyId, ApprovalId, AuditId, AuthenticationId, BatchId, ConversationId, DeliveryId, EventId,
        FactorId, HitId, Id, IdentityId, ImportId, InvitationId, KeyId, MediaId, MeetingId, MessageId, NoteId, PhoneId,
        Prefixed, RecoveryId, ReportId, RequestId, RuleId, ScreeningId, SessionId, StatusChangeId, SubjectId, TenantId,
        UserId, ViewId, WatchlistId, WebhookId, prefixed
    }; }
    mod insights { use countersign::insights::{
        Bar, Chart, InsightRow, Insights, Measure, list_insight_rows, view_insights
    }; }
    mod jobs { use countersign::jobs::{
        JobTally, drain, migrate, work
    }; }
    mod listing { use countersign::listing::{
        FilterValue, ListQuery, Paged, Paging, Period, SortOrder, Window, fold_tallies
    }; }
    mod media { use countersign::media::{
        Bucket, MediaLink, Side, Signature, Size, fetch, open_store
    }; }
    mod media_pdf { use countersign::media::pdf::{
        COMMAND, draw_standard_input
    }; }
    mod media_picture { use countersign::media::picture::{
        MAX_BYTES, Picture, prepare
    }; }
    mod media_specimen { use countersign::media::specimen::{
        document, selfie
    }; }
    mod meetings { use countersign::meetings::{
        AskedQuestion, Daily, Exchange, ExternalIds, IceServer, MeetingRow, MeetingStatus, MeetingView, NewMeeting,
        Presence, Room, Seat, Signal, Video, answer_question, ask_question, close_meeting, enter_room, exchange_signal,
        join_meeting, list_meetings, meetings_of_report, request_meeting, save_notes, save_still, view_meeting,
        view_room
    }; }
    mod messaging { use countersign::messaging::{
        Channel, Message, MessageStatus, OutboxMessage, list_outbox, send
    }; }
    mod messaging_providers { use countersign::messaging::providers::{
        Providers
    }; }
    mod money { use countersign::money::{
        Money
    }; }
    mod platform { use countersign::platform::{
        PgConnectOptions, PgPool, Platform
    }; }
    mod policy { use countersign::policy::{
        Draft, Policy, PolicyView, Reason, ReasonChange, Reasons, Rewriter, Rewritten, Sequel, ServiceLevel,
        change_policy, change_reason, list_reasons, rewrite_reason, set_service_level, view_policy
    }; }
    mod portal { use countersign::portal::{
        Grant, OpenAction, Overview, OwnReport, check_sign_in_code, operator_name, revoke_access, send_sign_in_code,
        sign_out_customer, submit_own_trn, view_overview
    }; }
    mod privacy { use countersign::privacy::{
        DataKind, Erased, LegalHold, Privacy, RetentionPeriod, erase_identity, export_person, list_retention,
        place_hold, preview_retention, release_hold, set_retention_period, sweep_retention, view_privacy
    }; }
    mod recovery { use countersign::recovery::{
        Account, CaseKind, CaseRow, CaseStatus, CaseView, Entrance, NewAccount, Offer, OriginalUser, Recovered,
        RecoveryOrder, RecoveryWish, Resolution, begin_recovery, case_of_report, list_cases, resolve_recovery,
        view_case, view_original_user, view_session
    }; }
    mod registers { use countersign::registers::{
        Answer, Edition, Gateway, Gateways, HomeAddress, ImportDetails, ImportStatus, ImportView, Origin, Register,
        RegisterView, RowFault, Taxpayer, Ticket, TicketStatus, discard_import, import_as_operator, list_registers,
        put_in_force, template, upload_register, view_import
    }; }
    mod reports { use countersign::reports::{
        Address, Analysis, Announcement, Biography, Check, CheckStatus, ContactInfo, Corrections, Decided, Decision,
        DecisionField, DeviceInfo, DocumentInfo, DocumentType, Duplicate, DuplicateReport, FaceMatch, HistoryEntry,
        Internal, MergeOrder, MergePreview, MergeSide, Merged, Outcome, PersonalInfo, Rejection, RejectionCode,
        ReportMeta, ReportRow, ReportSort, ReportStatus, ReportView, RequestLink, Verdict, decide_report, delete_report,
        expire_lapsed, list_reports, merge_reports, preview_merge, reject_in_words, view_report
    }; }
    mod requests { use countersign::requests::{
        BULK_TEMPLATE, Batch, BatchOrder, BatchRow, BatchStatus, Documents, Expiration, Initiated, MOST_IN_BATCH, Mode,
        NewRequest, ReferenceQuestion, ReferencedReport, RequestRow, RequestSort, RequestStatus, RequestType,
        RequestView, RequestWithContact, ResultLink, Submitted, TrnWish, Wanted, extend_request, get_request,
        initiate_request, list_requests, preview_batch, send_batch, send_reminders, submit_in_person, verify_reference,
        view_batch, view_request, withdraw_request
    }; }
    mod retry_after { use countersign::retry_after::{
        note, watch
    }; }
    mod rules { use countersign::rules::{
        Condition, Effect, Rule, RuleAction, RuleDefinition, Rules, SampleVerdict, TRIAL_SIZE, Trial, change_rule,
        create_rule, delete_rule, judge_sample, list_rules, switch_rule, try_rule
    }; }
    mod saved_views { use countersign::saved_views::{
        NewView, SavedView, delete_view, list_views, save_view
    }; }
    mod screening { use countersign::screening::{
        Birth, BirthEvidence, ComplianceResult, ComplianceService, Decision, Entry, EntryKind, Hit, HitDecision,
        HitStatus, HitVerdict, Index, ListedName, Match, NameQuality, Outcome, Refreshed, Standing, Subject, decide_hit,
        list_compliance, list_hits, list_identity_hits, refresh_compliance, screen_subject, start_periodic_refresh,
        view_hit
    }; }
    mod screening_lists { use countersign::screening::lists::{
        Changes, Imported, ListFile, ListFormat, Loaded, ParsedList, Schedule, Source, SourceState, TEMPLATE, Upload,
        Watchlist, Watchlists, delete_watchlist, import_as_operator, import_watchlists, in_force, list_watchlists,
        parse, refresh_due, refresh_soon, refresh_watchlists
    }; }
    mod screening_names { use countersign::screening::names::{
        Comparison, MATCH_SCORE, compare
    }; }
    mod search { use countersign::search::{
        MOST_FOUND, search
    }; }
    mod settings { use countersign::settings::{
        Settings
    }; }
    mod specimens { use countersign::specimens::{
        FileKeys, IdType, Specimen, SpecimenOrder, Template, TemplateView, Templates, draw, generate_specimen,
        list_templates, view_template
    }; }
    mod tabular { use countersign::tabular::{
        Column, DateOrder, DateSurvey, Fault, Layout, Period, Record, Records, Row, Source, Table, decode, quoted,
        read_date
    }; }
    mod tabular_people { use countersign::tabular::people::{
        DATE_OF_BIRTH, FIRST_NAME, FULL_NAME, LAST_NAME, MIDDLE_NAME, NAMED, checked_name, name_in
    }; }
    mod tickets { use countersign::tickets::{
        IdentityInfo, NOTICE, Printout, TicketQuestion, Tickets, TicketsSent, find_tickets, send_ticket_email,
        send_ticket_sms, view_printout
    }; }
    mod trn { use countersign::trn::{
        Agreement, ComparedField, RegisterCheck, TrnCorrections, TrnDecided, TrnDecision, TrnDocument, TrnMeta,
        TrnQuestion, TrnRow, TrnSort, TrnStanding, TrnSubmission, TrnView, Validated, ValidatedReport, ValidationStatus,
        decide_trn_report, delete_trn_report, list_trn_reports, validate_trn, view_trn_report
    }; }
    mod upkeep { use countersign::upkeep::{
        keep_up
    }; }
    mod validate { use countersign::validate::{
        Faults, date, line, optional_line, optional_text, within
    }; }
    mod webhooks { use countersign::webhooks::{
        Delivery, DeliveryAttempt, DeliveryStatus, LoggedDelivery, NewWebhook, Subscription, Webhook, WebhookEvent,
        WebhookSecret, WebhookTopic, create_webhook, delete_webhook, enable_webhook, list_deliveries, list_log,
        list_webhooks, publish, replay_delivery, rotate_webhook_secret, subscribe
    }; }
}

#[tokio::test]
async fn an_audit_entry_may_still_name_its_action_in_text() {
    let app = TestPlatform::start().await;
    let (admin, merchant) = (app.staff(Role::Admin), app.merchant("Harbour Bank").await);
    let member = merchant.member().unwrap();
    let entry = audit::Entry::by(member, "loan.granted", member.tenant).with_detail("By hand.");
    let conn = &mut app.db.acquire().await.unwrap();
    audit::record(conn, &app, entry).await.unwrap();

    let log = accounts::list_audit(&app, &admin, ListQuery::default())
        .await
        .unwrap();
    let newest = &log.records[0];
    assert_eq!(
        (&*newest.action, newest.detail.as_deref()),
        ("loan.granted", Some("By hand."))
    );
    assert_eq!(member.confined_to(), Some(member.tenant.uuid()));
    assert_eq!(admin.member().unwrap().identities_of(), None);
    let names = accounts::names_of(&app, &[Actor::System]).await.unwrap();
    assert_eq!(names[&Actor::System], "System");
}

#[test]
fn renamed_types_are_built_and_matched_under_their_old_names() {
    use countersign::{
        policy::Sequel::Final,
        requests::{TrnWish, Wanted},
    };

    let wanted = Wanted {
        required: None,
        ..Wanted::IDENTITY
    };
    let written = serde_json::to_value((wanted, TrnWish::Asked(true), Final)).unwrap();
    assert_eq!(
        written,
        serde_json::json!([{ "type": "identity", "required": null }, true, "final"])
    );
}
